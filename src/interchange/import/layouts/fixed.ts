// Tables whose columns stand at the same place in every line, as in orbit-number files and Fortran's output.
import { describe } from '../../../errors.js';
import type { Body } from './body.js';
import type { Line } from './head.js';
import { type Header, headerText, isRemark } from './header.js';
import type { Cutter, LineCells, LineTable } from './line-table.js';
import { findSpans, overlap } from './spans.js';
import { hasWideGap, isValue, type Span, uncommented, type Word, withoutTabs, wordsOf } from './words.js';

/**
 * For each word, its column, or -1 if it lies in two. A later row may be wider than those that gave the spans, so a
 * word between columns goes with the words that it touches, or else to the nearer column.
 */
function columnsOf(words: readonly Span[], spans: readonly Span[]): number[] {
  let next = 0;
  const found = words.map((word) => {
    while (next < spans.length && spans[next].end <= word.start) next++;
    if (next === spans.length) return next - 1;
    if (word.end > spans[next].start) return word.end > spans[next + 1]?.start ? -1 : next;
    return next === 0 ? 0 : next - 0.5;
  });
  for (const [i, between] of found.entries()) {
    if (Number.isInteger(between)) continue;
    const [left, right] = [Math.floor(between), Math.ceil(between)];
    const before = words[i].start - (found[i - 1] === left ? words[i - 1].end : spans[left].end);
    const after = (found[i + 1] === right ? words[i + 1].start : spans[right].start) - words[i].end;
    found[i] = before <= after ? left : right;
  }
  return found;
}

function cellsAt(text: string, words: readonly Word[], spans: readonly Span[]): LineCells {
  const cells = spans.map(() => '');
  const quoted = spans.map(() => false);
  const columns = columnsOf(words, spans);
  let fault: string | undefined;
  for (let first = 0, last = 0; first < words.length; first = ++last) {
    const c = columns[first];
    while (columns[last + 1] === c) last++;
    if (c < 0) fault ??= `${describe(words[first].text)} lies in two columns, which --widths can place otherwise`;
    else if (first < last) cells[c] = text.slice(words[first].start, words[last].end);
    else [cells[c], quoted[c]] = [words[first].text, words[first].isQuoted];
  }
  return { cells, quoted, fault };
}

function hasTwoValues(cell: string): boolean {
  const words = cell.includes(' ') ? wordsOf(cell, true) : [];
  return words.length > 1 && words.every(({ text }) => isValue(text));
}

/** Cuts lines at spans. A row that a long cell has pushed out of place is cut at its blanks, if that fits. */
export function spanCutter(spans: readonly Span[], sample: readonly Line[]): Cutter {
  const cutInPlace: Cutter = (line) => {
    const text = line.includes('\t') ? withoutTabs(line) : line;
    return cellsAt(text, wordsOf(text), spans);
  };
  const rows = sample.map(({ text }) => cutInPlace(text).cells);
  const isSingle = (cell: string): boolean => isValue(cell) && !cell.includes(' ');
  const singles = [...spans.keys()].filter((c) => 2 * rows.filter((row) => isSingle(row[c])).length > rows.length);
  return (text) => {
    const row = cutInPlace(text);
    const crowded = singles.find((c) => hasTwoValues(row.cells[c]));
    if (!row.fault && crowded === undefined) return row;
    const words = wordsOf(text, true);
    if (words.length === spans.length) {
      return { cells: words.map((word) => word.text), quoted: words.map((word) => word.isQuoted) };
    }
    return { ...row, fault: row.fault ?? `${describe(row.cells[crowded as number])} is two values in one column` };
  };
}

/** Cuts lines after each of these numbers of characters. */
export function widthCutter(widths: readonly number[]): Cutter {
  return (line) => {
    // A character beyond the basic plane is two units of a string.
    const text = /[\ud800-\udbff]/.test(line) ? Array.from(line) : line;
    const part = (start: number, end?: number): string => [text.slice(start, end)].flat().join('').trim();
    let at = 0;
    const written = widths.map((width) => {
      at += width;
      return part(at - width, at);
    });
    const quoted = written.map((cell) => /^"[^"]*"$/.test(cell));
    const cells = written.map((cell, c) => (quoted[c] ? cell.slice(1, -1) : cell));
    const rest = part(at);
    return { cells, quoted, fault: rest ? `${describe(rest)} lies beyond the last of --widths` : undefined };
  };
}

/** The words of a header's line under each span. A word over two goes to the one that it covers more. */
function namesAt(line: Line, spans: readonly Span[]): { names: string[]; fits: boolean } {
  const text = withoutTabs(headerText(line));
  const words = wordsOf(text);
  const names = spans.map((): string[] => []);
  const columns = columnsOf(words, spans);
  for (const [i, word] of words.entries()) {
    const shares = spans.map((span) => overlap(span, word));
    names[columns[i] < 0 ? shares.indexOf(Math.max(...shares)) : columns[i]].push(word.text);
  }
  // A title starts at the margin or runs across columns, but the top of a header stays over its columns.
  const isSpread = hasWideGap(text) || (names[0].length === 0 && new Set(columns).size === 1);
  return {
    names: names.map((words) => words.join(' ')),
    fits: isSpread && !columns.includes(-1) && !/[:=]\s/.test(text),
  };
}

/** The lines of a header from the top, and the name that they give to each span. */
function headerAt(header: Header | undefined, spans: readonly Span[]): Pick<LineTable, 'header' | 'fields'> {
  if (!header) return { header: [], fields: spans.map(() => ({ header: '' })) };
  const misfit = header.upper.findIndex((line) => !namesAt(line, spans).fits);
  const upper = header.upper.slice(0, misfit < 0 ? undefined : misfit).reverse();
  const lines = [...upper, header.names, ...(header.units ? [header.units] : [])];
  const parts = lines.map((line) => namesAt(line, spans).names);
  const name = (c: number): string => parts.flatMap((names) => (/^-?$/.test(names[c]) ? [] : names[c])).join(' ');
  return { header: lines, fields: spans.map((_, c) => ({ header: name(c) })) };
}

function tableAt(body: Body, header: Header | undefined, spans: readonly Span[], cut: Cutter): LineTable {
  return { format: 'fixed', ...headerAt(header, spans), cut, firstLine: body.firstLine, sample: body.rows };
}

/** The table whose header is underlined column by column, if its rows keep to that. */
export function ruledTable(body: Body, header: Header): LineTable | undefined {
  const spans = wordsOf(withoutTabs(uncommented(header.rule?.text ?? '')));
  if (spans.length < 2) return undefined;
  const table = tableAt(body, header, spans, spanCutter(spans, body.rows));
  const misfits = body.rows.filter(({ text }) => table.cut(text).fault);
  return 2 * misfits.length <= body.rows.length ? table : undefined;
}

/** The table whose rows and header are blank in the same places, if there is one. */
export function alignedTable(body: Body, header: Header | undefined): LineTable | undefined {
  if (header && isRemark(header.names)) return undefined;
  const names = header ? wordsOf(withoutTabs(headerText(header.names))) : [];
  for (const joinsTimes of [true, false]) {
    const rows = body.rows.map(({ text }) => wordsOf(withoutTabs(text), joinsTimes));
    const spans = findSpans(rows, names);
    // Names far apart over one column belong to a date and a clock, or to a header that is not in line with its rows.
    const isOneName = (words: readonly Word[]): boolean =>
      words.every((word, i) => i === 0 || word.start - words[i - 1].end < 3);
    if (!spans.every((span) => isOneName(span.names))) continue;
    if (spans.filter((span) => !header || span.names.length > 0).length < 2) return undefined;
    // Several numbers make one cell, as the parts of an angle do, only if they stand apart from the next.
    const isTight = (c: number): boolean => spans[c + 1]?.start - spans[c]?.end < 2;
    const { cells } = cellsAt(withoutTabs(body.rows[0].text), rows[0], spans);
    if (cells.some((cell, c) => hasTwoValues(cell) && (isTight(c - 1) || isTight(c)))) return undefined;
    return tableAt(body, header, spans, spanCutter(spans, body.rows));
  }
  return undefined;
}

/** The table with the columns of the option `widths`. */
export function tableOfWidths(body: Body, header: Header | undefined, widths: readonly number[]): LineTable {
  let end = 0;
  const spans = widths.map((width) => {
    end += width;
    return { start: end - width, end };
  });
  const table = tableAt(body, header, spans, widthCutter(widths));
  if (!header || table.fields.every((field) => field.header !== '')) return table;
  // The names run together, as the cells do.
  const { cells } = table.cut(headerText(header.names));
  return { ...table, header: [header.names], fields: cells.map((name) => ({ header: name })) };
}
