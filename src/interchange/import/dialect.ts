// How a delimited file is laid out, judged by its start.
import { describe } from '../../errors.js';
import { type CsvRow, quotedCells, type Syntax, sampleRows } from './csv-rows.js';
import { ambiguous, badInput } from './faults.js';
import { legalName } from './names.js';
import { numeral } from './numbers.js';
import { writtenTime } from './times.js';

export interface Dialect extends Syntax {
  /** The header, or in a file that has none, the first row. */
  readonly first: CsvRow;
  /** Every cell is quoted, so `""` says no more than an empty cell. */
  readonly quotesAll: boolean;
}

export interface DialectHints {
  delimiter?: string;
  header?: number;
  /** Column names that a schema expects. */
  known: ReadonlySet<string>;
}

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_ROWS = 500;

interface Candidate {
  readonly delimiter: string;
  readonly rows: readonly CsvRow[];
  /** The position of the header in `rows`. */
  readonly header: number;
  /** Compared item by item. */
  readonly merits: readonly number[];
}

const isFilled = (cell: string): boolean => cell.trim() !== '';
const extent = ({ cells }: CsvRow): number => cells.findLastIndex(isFilled) + 1;
const isComment = ({ text }: CsvRow): boolean => text.startsWith('#');

/** The commonest value, and of several the greatest. */
function usual(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0][0];
}

/** A cell that shows the row to be data. Years also serve as column names. */
function datum({ cells }: CsvRow): string | undefined {
  const filled = cells.map((cell) => cell.trim()).filter(isFilled);
  const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell);
  const isValue = (cell: string): boolean =>
    /\d/.test(cell) && (numeral(cell, 'point') ?? numeral(cell, 'comma') ?? writtenTime(cell)) !== undefined;
  return filled.find((cell) => isValue(cell) && !(isYear(cell) && !filled.every(isValue)));
}

/** Titles and comments are narrower than the table below them. */
function guessHeader(rows: readonly CsvRow[], body: readonly CsvRow[], width: number): number {
  const wanted = Math.max(usual(body.map(extent)), width > 1 && body.some((row) => extent(row) > 1) ? 2 : 1);
  const isAside = (row: CsvRow, i: number): boolean => {
    const below = rows.slice(i + 1).find((next) => !isComment(next));
    return /^#\W*\s/.test(row.text) && below !== undefined && datum(below) === undefined;
  };
  const found = rows.findIndex((row, i) => extent(row) >= wanted && !isAside(row, i));
  const above = rows[found - 1];
  // A header may leave its last columns unnamed.
  const isShort = above !== undefined && extent(above) > 1 && datum(rows[found]) !== undefined;
  return isShort ? found - 1 : Math.max(found, 0);
}

function candidate(text: string, delimiter: string, { header: line, known }: DialectHints): Candidate | undefined {
  const all = sampleRows(text, { delimiter, isPadded: false }, SAMPLE_ROWS + (line ?? 0));
  const rows = all.filter((row) => extent(row) > 0 && row.line >= (line ?? 0));
  if (rows.length === 0) return undefined;
  const body = rows.every(isComment) ? rows : rows.filter((row) => !isComment(row));
  const width = usual(body.map(({ cells }) => cells.length));
  const matches = rows.map(({ cells }) => cells.filter((cell) => known.has(legalName(cell))).length);
  const most = line === undefined ? Math.max(...matches) : matches[0];
  const header = line !== undefined ? 0 : most > 0 ? matches.indexOf(most) : guessHeader(rows, body, width);
  const { cells } = rows[header];
  const share = body.filter((row) => row.cells.length === cells.length).length / body.length;
  // A lone column of decimal commas splits evenly too, but under no header.
  const isTable = cells.length > 1 && (header === 0 || datum(rows[header]) === undefined);
  const rank = isTable ? 2 : Number(cells.length === 1);
  return { delimiter, rows, header, merits: [most, rank, share, cells.length] };
}

function byMerit(a: Candidate, b: Candidate): number {
  return a.merits.map((merit, i) => b.merits[i] - merit).find((difference) => difference !== 0) ?? 0;
}

/** Gives `undefined` for a text with no rows. */
export function findDialect(name: string, text: string, hints: DialectHints): Dialect | undefined {
  const delimiters = hints.delimiter === undefined ? DELIMITERS : [hints.delimiter];
  const [best] = delimiters.flatMap((delimiter) => candidate(text, delimiter, hints) ?? []).sort(byMerit);
  if (!best) return undefined;
  const { delimiter, rows, header, merits } = best;
  const { line } = rows[header];
  if (hints.header && line !== hints.header) throw badInput(`${name}: line ${hints.header}`, 'the header is empty');
  const value = hints.header === undefined && merits[0] === 0 ? datum(rows[header]) : undefined;
  if (value !== undefined) {
    const advice = `give --header ${line} if these are the column names, or --header 0 if there are none`;
    throw ambiguous(`${name}: line ${line}`, `${describe(value)} looks like data, not like a column name; ${advice}`);
  }

  const table = rows.slice(header);
  const isSpaced = (row: CsvRow): boolean => {
    const quoted = quotedCells(row, { delimiter, isPadded: false });
    return row.cells.slice(1).every((cell, c) => cell === '' || (!quoted[c + 1] && cell[0] === ' '));
  };
  const spaced = (some: readonly CsvRow[]): boolean => some.every(isSpaced) && some.some((row) => extent(row) > 1);
  const isPadded = spaced(table.slice(0, 1)) || (table[0].cells.length > 2 && spaced(table.slice(1)));
  const syntax = { delimiter, isPadded };
  const sample = sampleRows(text, syntax, SAMPLE_ROWS + line).filter((row) => row.line >= line && row.text !== '');
  // The last row of the sample may have been cut short.
  const quotesAll = sample
    .slice(0, Math.max(1, sample.length - 1))
    .every((row) => quotedCells(row, syntax).every(Boolean));
  return { ...syntax, first: sample[0] ?? rows[header], quotesAll };
}
