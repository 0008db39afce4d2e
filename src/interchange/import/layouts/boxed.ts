// Tables drawn with bars and rules, as Markdown and the shells of databases write them.
import type { Line } from './head.js';
import { type Cutter, readLineTable } from './line-table.js';
import type { Reading, ReadingJob } from './reading.js';
import { isBorder } from './words.js';

const BAR = /(?<!\\)[|│]/;

/** Gives `undefined` unless a line with bars has a rule with as many columns under it. */
export function readBoxed(job: ReadingJob): Reading | undefined {
  const { head, notes } = job;
  if (!/[|│]/.test(head.text)) return undefined;
  const bars = (text: string): number => text.split(BAR).length;
  const isHeader = ({ text }: Line, rule = ''): boolean =>
    bars(text) > 1 && !isBorder(text) && isBorder(rule) && rule.split(/[|+┼├┤╪╞╡]/).length === bars(text);
  const last = head.lines.findIndex((line, i) => isHeader(line, head.lines[i + 1]?.text));
  // DuckDB has a line of types below the names.
  const hasTypes =
    last > 1 && isHeader(head.lines[last - 1], head.lines[last + 1].text) && isBorder(head.lines[last - 2].text);
  const at = hasTypes ? last - 1 : last;
  if (at < 0 || head.lines.slice(0, at).some(({ text }) => BAR.test(text) && !isBorder(text))) return undefined;

  const header = head.lines[at];
  const isFramed = /^\s*[|│].*[|│]\s*$/.test(header.text);
  const cut: Cutter = (text) => {
    const cells = text.split(BAR).map((cell) => cell.trim().replaceAll('\\|', '|'));
    return { cells: isFramed && cells[0] === '' && cells.at(-1) === '' ? cells.slice(1, -1) : cells, quoted: [] };
  };
  const fields = cut(header.text).cells.map((name) => ({ header: name }));
  const sample = head.lines.slice(last + 2).filter(({ text }) => BAR.test(text) && !isBorder(text));
  if (head.lines.slice(0, at).some(({ text }) => /\w/.test(text))) {
    notes.add(`line ${header.line} was taken for the header, and what is above it was skipped`);
  }
  const { line } = head.lines[last];
  if (hasTypes) notes.add('the second line of the header was skipped', line);
  return readLineTable(job, { format: 'csv', fields, cut, header: [header], firstLine: line + 1, sample });
}
