// CSV, TSV and JSON Lines.

import type { Batch, BatchColumn } from '../../ek/read/values.js';
import { encodeText } from '../../io/text.js';
import { guardFormula } from '../guard.js';
import { cellsOf, elementWriter, jsonWriter } from './cells.js';
import { batchesOf, type ExportOptions, type RowSet, type RowSetColumn } from './row-set.js';

interface Field {
  readonly name: string;
  /** What comes before the cell. */
  readonly prefix: string;
  cells(data: BatchColumn): (string | null)[];
}

/** Besides what must be quoted: blank text, which is not null, and what readers would trim or take for a comment. */
const NEEDS_QUOTES = { ',': /[",;|\t\r\n]|^[\s#]|[\s\p{Cc}]$|^$/u, '\t': /["\t\r\n]|^[\s#]|[\s\p{Cc}]$|^$/u };

const jsonArray = (elements: string[]): string => `[${elements.join(',')}]`;
const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function lines(batch: Batch, fields: readonly Field[], nullText: string, end: string): Uint8Array {
  const columns = fields.map(({ name, cells }) => cells(batch.columns[name]));
  let text = '';
  for (let row = 0; row < batch.length; row++) {
    for (let c = 0; c < fields.length; c++) text += fields[c].prefix + (columns[c][row] ?? nullText);
    text += end;
  }
  return encodeText(text);
}

function delimitedCells(column: RowSetColumn, needsQuotes: RegExp, options: ExportOptions): Field['cells'] {
  const quote = (text: string): string => (needsQuotes.test(text) ? quoted(text) : text);
  const guard = options.guard === false ? String : guardFormula;
  // Unquoted, a row of the column names would pass for a repeated header.
  const writeText = (text: string): string => (text === column.name ? quoted(text) : quote(guard(text)));
  const scalar = column.type === 'character' ? writeText : elementWriter(column, options);
  const element = jsonWriter(column, options);
  return (data) => cellsOf(data, data.offsets ? element : scalar, (elements) => quote(jsonArray(elements)));
}

export async function* delimited(
  rows: RowSet,
  delimiter: ',' | '\t',
  options: ExportOptions,
): AsyncGenerator<Uint8Array> {
  // A lone column has no delimiter by which a reader could tell the format.
  const needsQuotes = NEEDS_QUOTES[rows.columns.length === 1 ? ',' : delimiter];
  const fields = rows.columns.map((column, c) => ({
    name: column.name,
    prefix: c === 0 ? '' : delimiter,
    cells: delimitedCells(column, needsQuotes, options),
  }));
  const names = fields.map(({ name }) => (options.guard === false ? name : guardFormula(name)));
  yield encodeText(`${names.map((name) => (needsQuotes.test(name) ? quoted(name) : name)).join(delimiter)}\n`);
  for await (const batch of batchesOf(rows, options)) yield lines(batch, fields, '', '\n');
}

export async function* jsonLines(rows: RowSet, options: ExportOptions): AsyncGenerator<Uint8Array> {
  const fields = rows.columns.map((column, c): Field => {
    const write = jsonWriter(column, options);
    const prefix = `${c === 0 ? '{' : ','}${JSON.stringify(column.name)}:`;
    return { name: column.name, prefix, cells: (data) => cellsOf(data, write, jsonArray) };
  });
  for await (const batch of batchesOf(rows, options)) yield lines(batch, fields, 'null', '}\n');
}
