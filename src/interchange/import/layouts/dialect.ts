// How a delimited file is laid out, judged by its start.
import { type Syntax, sampleRows } from '../csv-rows.js';
import { legalName } from '../names.js';
import { numeral } from '../numbers.js';
import { type LineRange, skipsLine } from '../options.js';
import type { TextRow } from '../rows.js';
import { writtenTime } from '../times.js';

export interface Dialect extends Syntax {
  /** The header, or in a file that has none, the first row. */
  readonly first: TextRow;
  /** Every cell is quoted, so `""` says no more than an empty cell. */
  readonly quotesAll: boolean;
  /** Some rows below `first`. */
  readonly rows: readonly TextRow[];
  /** A cell of `first` that is more likely data than a name. */
  readonly datum?: string;
  /** The delimiter cuts `first` and most rows into several cells. */
  readonly isTable: boolean;
}

export interface DialectHints {
  delimiter?: string;
  header?: number;
  skip?: readonly LineRange[];
  /** Column names that a schema expects. */
  known: ReadonlySet<string>;
}

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_ROWS = 500;

interface Candidate {
  readonly delimiter: string;
  readonly all: readonly TextRow[];
  /** Those that may be part of the table. */
  readonly rows: readonly TextRow[];
  /** The position of the header in `rows`. */
  readonly header: number;
  /** Compared item by item. */
  readonly merits: readonly number[];
}

const isFilled = (cell: string): boolean => cell.trim() !== '';
const extent = ({ cells }: TextRow): number => cells.findLastIndex(isFilled) + 1;
const isComment = ({ text }: TextRow): boolean => text.startsWith('#');

/** The commonest value, and of several the greatest. */
export function usual(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0][0];
}

/** A cell that shows the row to be data. Years also serve as column names. */
function datum({ cells }: Pick<TextRow, 'cells'>): string | undefined {
  const filled = cells.map((cell) => cell.trim()).filter(isFilled);
  const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell);
  const isValue = (cell: string): boolean =>
    /\d/.test(cell) && (numeral(cell, 'point') ?? numeral(cell, 'comma') ?? writtenTime(cell)) !== undefined;
  return filled.find((cell) => isValue(cell) && !(isYear(cell) && !filled.every(isValue)));
}

/** Titles and comments are narrower than the table below them. */
function guessHeader(rows: readonly TextRow[], body: readonly TextRow[], width: number): number {
  const wanted = Math.max(usual(body.map(extent)), width > 1 && body.some((row) => extent(row) > 1) ? 2 : 1);
  const isAside = (row: TextRow, i: number): boolean => {
    const below = rows.slice(i + 1).find((next) => !isComment(next));
    if (!isComment(row) || !below || datum(below) !== undefined) return false;
    // A mark without a blank may start a header, but not one that stands amid other comments or apart from its rows.
    return /^#\W*\s/.test(row.text) || (i > 0 && below.line > row.line + 1 && body.some(datum));
  };
  const found = rows.findIndex((row, i) => extent(row) >= wanted && !isAside(row, i));
  const above = rows[found - 1];
  // A header may leave its last columns unnamed.
  const isShort = above !== undefined && extent(above) > 1 && datum(rows[found]) !== undefined;
  return isShort ? found - 1 : Math.max(found, 0);
}

function candidate(
  text: string,
  delimiter: string,
  { header: line, known, skip }: DialectHints,
): Candidate | undefined {
  const all = sampleRows(text, { delimiter, isPadded: false }, SAMPLE_ROWS + (line ?? 0));
  const isKept = (row: TextRow): boolean => row.line === line || (row.line > (line ?? 0) && !skipsLine(skip, row.line));
  const kept = all.filter((row) => extent(row) > 0 && isKept(row));
  const start = line === 0 ? kept.findIndex(({ text }) => !/^#(?!\w)/.test(text)) : 0;
  const rows = kept.slice(Math.max(start, 0));
  if (rows.length === 0) return undefined;
  const body = rows.every(isComment) ? rows : rows.filter((row) => !isComment(row));
  const width = usual(body.map(({ cells }) => cells.length));
  const matches = rows.map(({ cells }) => cells.filter((cell) => known.has(legalName(cell))).length);
  const most = line === undefined ? Math.max(...matches) : matches[0];
  const header = line !== undefined ? 0 : most > 0 ? matches.indexOf(most) : guessHeader(rows, body, width);
  const { cells } = rows[header];
  const share = body.filter((row) => row.cells.length === cells.length).length / body.length;
  // A lone column of decimal commas splits evenly too, but under no header.
  const isOneValue = datum({ cells: [rows[header].text] }) !== undefined;
  const mayBeFirst = header === 0 || (rows.slice(0, header).every(isComment) && !isOneValue);
  const isTable = cells.length > 1 && (mayBeFirst || datum(rows[header]) === undefined);
  const rank = isTable ? 2 : Number(cells.length === 1);
  return { delimiter, all, rows, header, merits: [most, rank, share, cells.length] };
}

function byMerit(a: Candidate, b: Candidate): number {
  return a.merits.map((merit, i) => b.merits[i] - merit).find((difference) => difference !== 0) ?? 0;
}

/** Whether blanks around the cells of a table, from its first row on, are there for looks. */
function isPadded(table: readonly TextRow[], hasHeader: boolean): boolean {
  const isSpaced = ({ cells, quoted }: TextRow): boolean =>
    cells.slice(1).every((cell, c) => cell === '' || (!quoted[c + 1] && cell[0] === ' '));
  const spaced = (some: readonly TextRow[]): boolean => some.every(isSpaced) && some.some((row) => extent(row) > 1);
  const [first] = table;
  if (spaced([first]) || (first.cells.length > 2 && spaced(table.slice(1)))) return true;

  // PDS3 pads each cell to the width of its column, also after the closing quote.
  const hasBare = (pattern: RegExp): boolean =>
    table.some(({ cells, quoted }) => cells.length > 1 && cells.some((cell, c) => !quoted[c] && pattern.test(cell)));
  const whole = table.slice(0, Math.max(2, table.length - 1));
  const isAligned =
    first.cells.length > 2 && whole.length > 1 && whole.every(({ text }) => text.length === first.text.length);
  return hasBare(/^"[^"]*" +$/) || (isAligned && (hasBare(/^ | $/) || (!hasHeader && first.quoted.includes(true))));
}

/** A row that is padded between its quotes to the widths of those below it is one of them, even if it is all text. */
function paddedDatum([first, ...rows]: readonly TextRow[]): string | undefined {
  const isAlike = ({ cells, text }: TextRow): boolean =>
    text !== first.text && first.cells.every((cell, c) => cell.length === cells[c]?.length);
  const whole = rows.slice(0, Math.max(1, rows.length - 1));
  const padded = first.cells.find(
    (cell, c) =>
      first.quoted[c] && [first, ...rows].some(({ cells }) => /\S $| {2}$/.test(cells[c] ?? '')) && isFilled(cell),
  );
  return first.cells.length > 1 && rows.length > 0 && whole.every(isAlike) ? padded?.trim() : undefined;
}

/** Gives `undefined` for a text with no rows. */
export function findDialect(text: string, hints: DialectHints): Dialect | undefined {
  // All delimiters that the text lacks give the same single column.
  const absent = DELIMITERS.find((delimiter) => !text.includes(delimiter));
  const likely = DELIMITERS.filter((delimiter) => delimiter === absent || text.includes(delimiter));
  const delimiters = hints.delimiter === undefined ? likely : [hints.delimiter];
  const [best] = delimiters.flatMap((delimiter) => candidate(text, delimiter, hints) ?? []).sort(byMerit);
  if (!best) return undefined;
  const { delimiter, rows, header, merits } = best;
  const table = rows.slice(header);
  const { line } = table[0];
  const syntax = { delimiter, isPadded: isPadded(table, hints.header !== 0) };
  const sample = (syntax.isPadded ? sampleRows(text, syntax, SAMPLE_ROWS + line) : best.all).filter(
    (row) => row.line >= line && row.text !== '',
  );
  // The last row of the sample may have been cut short.
  const quotesAll = sample.slice(0, Math.max(1, sample.length - 1)).every(({ quoted }) => quoted.every(Boolean));
  const body = table.filter((row) => !isComment(row));
  const unsplit = body.filter(({ cells }) => cells.length === 1);
  return {
    ...syntax,
    first: sample[0] ?? table[0],
    rows: table.slice(1, /[\r\n]$/.test(text) ? undefined : Math.max(2, table.length - 1)),
    quotesAll,
    datum: merits[0] === 0 ? (datum(table[0]) ?? paddedDatum(table)) : undefined,
    isTable: table[0].cells.length > 1 && (merits[0] > 1 || 2 * unsplit.length <= body.length),
  };
}
