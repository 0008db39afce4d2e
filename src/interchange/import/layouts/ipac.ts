// IPAC tables: up to four lines between bars give each column's name, type, unit and null, and the bars its place.
import type { InputField } from '../cells.js';
import { spanCutter } from './fixed.js';
import { type Cutter, readLineTable } from './line-table.js';
import type { Reading, ReadingJob } from './reading.js';
import { isBlank } from './words.js';

const isBarred = (text: string): boolean => /^\|.*\|\s*$/.test(text);

/** Names may be padded with dashes. */
const entries = (text: string): string[] =>
  text
    .trimEnd()
    .split('|')
    .slice(1, -1)
    .map((entry) => entry.trim());

/** Types may be cut short, down to their first letter. */
function fieldOf(name: string, type = ''): InputField {
  const header = name.replace(/^-+|(?<!-)-+$/g, '');
  const is = (...types: string[]): boolean => type !== '' && types.some((full) => full.startsWith(type));
  return is('double', 'float', 'real') ? { header, type: 'double' } : { header, isText: is('char', 'date') };
}

/** Gives `undefined` for a text that is no IPAC table. */
export function readIpac(job: ReadingJob): Reading | undefined {
  if (!/^\s*[\\|]/.test(job.head.text)) return undefined;
  const lines = job.head.lines.filter(({ text }) => !isBlank(text) && !text.startsWith('\\'));
  const count = lines.findIndex(({ text }) => !isBarred(text));
  const header = lines.slice(0, count < 0 ? undefined : count);
  const sample = lines.slice(header.length);
  // In a table with bars on every line, the bars are delimiters.
  const hasTypes = entries(header[1]?.text ?? '').some((type) => /^-*(?:char|double|int|long|real|float)/i.test(type));
  if (header.length < 1 || header.length > 4 || (sample.length === 0 && !hasTypes)) return undefined;
  if (sample[0] && !/^ [^|]*$/.test(sample[0].text)) return undefined;

  const [names, types = [], , nulls = []] = header.map(({ text }) => entries(text));
  const bars = Array.from(header[0].text.matchAll(/\|/g), ({ index }) => index);
  const cutInPlace = spanCutter(
    names.map((_, c) => ({ start: bars[c] + 1, end: bars[c + 1] })),
    sample,
  );
  const cut: Cutter = (text) => {
    const row = cutInPlace(text);
    return { ...row, cells: row.cells.map((cell, c) => (cell === (nulls[c] ?? 'null') ? '' : cell)) };
  };
  const fields = names.map((name, c) => fieldOf(name, types[c]?.replaceAll('-', '').toLowerCase()));
  const firstLine = header[header.length - 1].line + 1;
  return readLineTable(job, { format: 'fixed', fields, cut, header, firstLine, sample });
}
