// CSV and TSV.
import { MAX_COLUMNS } from '../../ek/schema/limits.js';
import { describe } from '../../errors.js';
import { unguardFormula } from '../guard.js';
import { type CsvRow, csvRows, LINE_END, quotedCells } from './csv-rows.js';
import { type Dialect, findDialect } from './dialect.js';
import { badInput, type Notes } from './faults.js';
import type { ImportOptions } from './options.js';
import type { Cell, InputRecord, InputRecords } from './records.js';

/** Excel's way to state the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])/i;
/** Excel's way to keep a cell such as 007 as text. */
const TEXT_FORMULA = /^="([^"]*)"$/;

const TOTAL = /^\s*(grand )?(totals?|sum)\W*$/i;

function offsetOfLine(text: string, line: number): number {
  const end = [...text.matchAll(LINE_END)][line - 2];
  return end ? end.index + end[0].length : 0;
}

/** Checks rows against the header, and tells null from blank. */
class RowReader {
  readonly #name: string;
  readonly #dialect: Dialect;
  readonly #options: ImportOptions;
  readonly #notes: Notes;
  readonly #headers: readonly string[];
  /** Cells up to the last that has a name. */
  readonly #needed: number;

  constructor(name: string, dialect: Dialect, headers: readonly string[], options: ImportOptions, notes: Notes) {
    this.#name = name;
    this.#dialect = dialect;
    this.#options = options;
    this.#notes = notes;
    this.#headers = headers;
    this.#needed = headers.findLastIndex((header) => header !== '') + 1 || headers.length;
  }

  /** Gives `undefined` for a line that is no row of the table. */
  read(row: CsvRow): InputRecord | undefined {
    const { line, text } = row;
    const { first, quotesAll } = this.#dialect;
    const width = this.#headers.length;
    if (this.#options.skip?.includes(line)) return undefined;
    if (this.#options.header !== 0 && (text === first.text || text === `\ufeff${first.text}`)) {
      if (line === first.line) return undefined;
      if (width > 1) return void this.#notes.add('a repeat of the header was skipped', line);
    }
    const hasBreak = text.includes('\n') || text.includes('\r');
    const quoted = hasBreak || (text.includes('""') && row.cells.includes('')) ? quotedCells(row, this.#dialect) : [];
    if (hasBreak) this.#checkBreaks(row, quoted);
    const cells = row.cells.map(
      (cell, c): Cell => (cell === '' ? (quoted[c] && !quotesAll ? '' : null) : this.#text(cell)),
    );
    if (cells.every((cell) => cell === null || (cell.trim() === '' && !text.includes('"')))) {
      return cells.length === 1 && width > 1 ? undefined : { line };
    }
    if (cells.length === width) return { line, cells };
    if (text.startsWith('#') && !/^#\w/.test(text)) return void this.#notes.add('a comment was skipped', line);
    this.#checkWidth(row);
    return { line, cells: cells.slice(0, width) };
  }

  #text(cell: string): string {
    if (this.#options.guard === false) return cell;
    return cell[0] === '=' ? cell.replace(TEXT_FORMULA, '$1') : unguardFormula(cell);
  }

  /** A stray quote would otherwise swallow the rows up to the next one. */
  #checkBreaks({ line, cells }: CsvRow, quoted: readonly boolean[]): void {
    const c = cells.findIndex((cell, c) => !quoted[c] && /[\r\n]/.test(cell));
    if (c >= 0) throw badInput(this.#place(line, c), 'a quote is never closed');
  }

  #checkWidth({ line, cells }: CsvRow): void {
    const width = this.#headers.length;
    const counts = `the row has ${cells.length} cell${cells.length === 1 ? '' : 's'}, but the header has ${width}`;
    const extra = cells.findIndex((cell, c) => c >= width && cell.trim() !== '');
    if (extra >= 0) {
      throw badInput(
        this.#place(line, extra),
        `${counts}; text with ${describe(this.#dialect.delimiter)} in it needs quotes`,
      );
    }
    if (cells.length < this.#needed && !this.#options.ragged) {
      throw badInput(this.#place(line, cells.length), `${counts}; --ragged takes the missing ones for empty`);
    }
  }

  #place(line: number, c: number): string {
    return `${this.#name}: line ${line}, column ${this.#headers[c] || c + 1}`;
  }
}

/** `head` is the start of the text, and `rest` gives all that follows. */
export function readDelimited(
  name: string,
  head: string,
  rest: AsyncIterable<string>,
  options: ImportOptions & { known: ReadonlySet<string> },
  notes: Notes,
): InputRecords {
  if (head.slice(0, 8).includes('\0')) throw badInput(name, 'this is not a text file');
  if (/^\s*<(!doctype|html|\?xml)/i.test(head)) throw badInput(name, 'this is HTML or XML, not CSV');
  const text = head.replace(SEPARATOR_LINE, '');
  const dialect = findDialect(name, text, {
    ...options,
    delimiter: options.delimiter ?? SEPARATOR_LINE.exec(head)?.[1],
  });
  if (!dialect) throw badInput(name, options.header ? `there is no line ${options.header}` : 'the input is empty');
  const { first, delimiter } = dialect;
  if (first.cells.findLastIndex((cell) => cell.trim() !== '') >= MAX_COLUMNS) {
    throw badInput(
      `${name}: line ${first.line}`,
      `a table has at most ${MAX_COLUMNS} columns, not ${first.cells.length}`,
    );
  }
  const start = offsetOfLine(text, first.line);
  if (options.header === undefined && /[^\s,;|"]/.test(text.slice(0, start))) {
    notes.add(
      `line ${first.line} was taken for the header, and what is above it was skipped; --header names another line`,
    );
  }
  const headers = first.cells.map((cell) => (options.header === 0 ? '' : unguardFormula(cell).trim()));
  const reader = new RowReader(name, dialect, headers, options, notes);

  async function* pieces(): AsyncGenerator<string> {
    yield text.slice(start);
    yield* rest;
  }
  async function* groups(syntax: Dialect): AsyncGenerator<InputRecord[]> {
    let last: InputRecord | undefined;
    for await (const rows of csvRows(name, pieces(), syntax, first.line)) {
      const records = rows.map((row) => reader.read(row)).filter((record) => record !== undefined);
      last = records.findLast(({ cells }) => cells) ?? last;
      yield records;
    }
    if (last && TOTAL.test(last.cells?.find(Boolean) ?? '')) {
      notes.add(`this row looks like a total, but was imported; --skip ${last.line} leaves it out`, last.line);
    }
  }
  const fields = headers.map((header) => ({ header, isText: false }));
  return { format: delimiter === '\t' ? 'tsv' : 'csv', delimiter, fields, groups: groups(dialect) };
}
