// Rows from csv-parse, with what it does not tell: their lines, and which cells were quoted.
import { type CsvError, type Options, Parser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { MAX_RECORD_LENGTH } from './cells.js';
import { badInput } from './faults.js';
import type { TextRow } from './rows.js';

export interface Syntax {
  readonly delimiter: string;
  /** Blanks around cells are there for looks. */
  readonly isPadded: boolean;
}

export type CsvRow = TextRow;

interface Parsed {
  record: string[];
  raw: string;
}

export const LINE_END = /\r\r?\n|\r|\n/g;

function parserOptions({ delimiter, isPadded }: Syntax): Options {
  return {
    delimiter,
    trim: isPadded,
    raw: true,
    record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_RECORD_LENGTH,
  };
}

class LineCounter {
  next: number;

  readonly #syntax: Syntax;

  constructor(first: number, syntax: Syntax) {
    this.#syntax = syntax;
    this.next = first;
  }

  rowOf({ record, raw }: Parsed): CsvRow {
    // The parser keeps only the first character of a line end.
    const text = raw.endsWith('\n') || raw.endsWith('\r') ? raw.slice(0, -1) : raw;
    const line = this.next;
    this.next += 1 + (text.includes('\n') || text.includes('\r') ? (text.match(LINE_END) as string[]).length : 0);
    return { line, cells: record, text, quoted: quotedCells({ cells: record, text }, this.#syntax) };
  }
}

/** For each cell, whether it stood between quotes. */
export function quotedCells(
  { cells, text }: Pick<CsvRow, 'cells' | 'text'>,
  { delimiter, isPadded }: Syntax,
): boolean[] {
  let at = 0;
  return cells.map((cell) => {
    while (isPadded && text[at] !== delimiter && /\s/.test(text[at] ?? '')) at++;
    const written = `"${cell.replaceAll('"', '""')}"`;
    const isQuoted = text.startsWith(written, at);
    at = text.indexOf(delimiter, at + (isQuoted ? written : cell).length) + 1;
    return isQuoted;
  });
}

/** The first rows of a text that may break off anywhere. */
export function sampleRows(text: string, syntax: Syntax, count: number): CsvRow[] {
  const lines = new LineCounter(1, syntax);
  const parsed = parse(text, { ...parserOptions(syntax), to: count, skip_records_with_error: true });
  return (parsed as unknown as Parsed[]).map((record) => lines.rowOf(record));
}

export async function* csvRows(
  name: string,
  pieces: AsyncIterable<Uint8Array>,
  syntax: Syntax,
  firstLine: number,
): AsyncGenerator<CsvRow[]> {
  const lines = new LineCounter(firstLine, syntax);
  const parser = new Parser(parserOptions(syntax));
  let rows: CsvRow[] = [];
  // Taking records where they are made spares the stream's queue, and keeps those that come before a fault.
  parser.push = (record: Parsed | null) => record === null || rows.push(lines.rowOf(record)) > 0;
  parser.on('error', () => {});
  async function* feed(piece?: Uint8Array): AsyncGenerator<CsvRow[]> {
    const fault = await new Promise((done) =>
      piece === undefined ? parser.end(done) : parser.write(piece.slice(), done),
    );
    yield rows;
    rows = [];
    if (!fault) return;
    const isOpen = ['CSV_QUOTE_NOT_CLOSED', 'CSV_MAX_RECORD_SIZE'].includes((fault as CsvError).code);
    throw badInput(`${name}: line ${lines.next}`, isOpen ? 'a quote is never closed' : 'text follows a closing quote');
  }
  for await (const piece of pieces) yield* feed(piece);
  yield* feed();
}
