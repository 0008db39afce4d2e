// The rows that an export reads, and how they become columns of bytes.
import { ColumnData, NULL, PRESENT } from '../../ek/column/column-data.js';
import { hasPieces, type NamedPiece, PIECES } from '../../ek/read/pieces.js';
import type { RowsOptions, Table } from '../../ek/read/table.js';
import type { Batch, BatchColumn } from '../../ek/read/values.js';
import { findColumn } from '../../ek/schema/find.js';
import { type Column, type ColumnSchema, VARIABLE } from '../../ek/schema/schema.js';
import { describe, type ErrorPlace, invalidArgument } from '../../errors.js';
import { ByteBuffer } from './byte-buffer.js';
import type { ExportOptions } from './options.js';

export interface RowSetColumn extends ColumnSchema {
  readonly name: string;
}

/** Rows to export. A table is one, and so is the result of a query. */
export interface RowSet {
  readonly name?: string;
  readonly columns: readonly RowSetColumn[];
  readonly rowCount?: number;
  batches(): AsyncIterable<Batch>;
}

/** Consecutive rows, in the order of a row set's columns. The next piece may overwrite them. */
export type ExportPiece = Omit<NamedPiece, 'names'>;

export function isArray({ size = 1 }: ColumnSchema): boolean {
  return size !== 1;
}

export function checkRowSet(rows: RowSet): void {
  if (typeof rows?.batches === 'function') return;
  throw invalidArgument(`expected a table or the result of a query, not ${describe(rows)}`);
}

/** Some columns or rows of a table, for export. */
export function selectRows(table: Table<unknown>, options: RowsOptions): RowSet {
  return selection({ table: table.name }, table, options);
}

/** `where` names the table in messages. */
export function selection(where: ErrorPlace, table: Table<unknown>, options: RowsOptions): RowSet {
  const known = table.columns as readonly unknown[] as readonly Column[];
  const chosen = options.columns?.map((name) => table.columns[findColumn(where, known, name)]);
  const { start = 0, limit = table.rowCount } = options;
  return {
    name: table.name,
    columns: chosen ? [...new Set(chosen)] : table.columns,
    rowCount: Math.max(0, Math.min(limit, table.rowCount - start)),
    batches: () => table.batches({ columns: chosen?.map(({ name }) => name), start, limit }),
  };
}

/** Passes on the batches or pieces of `rows`, reports progress, and stops when it is aborted. */
export async function* watched<T extends { readonly length: number }>(
  items: AsyncIterable<T>,
  rows: RowSet,
  { signal, onProgress }: ExportOptions,
): AsyncGenerator<T> {
  let done = 0;
  signal?.throwIfAborted();
  for await (const item of items) {
    yield item;
    done += item.length;
    onProgress?.(done, rows.rowCount);
    signal?.throwIfAborted();
  }
}

/** Makes `texts` the strings of a character column, trailing blanks included. */
export function setStrings(data: ColumnData, texts: readonly string[]): void {
  const buffer = new ByteBuffer();
  data.bounds = new Int32Array(texts.length + 1);
  for (let e = 0; e < texts.length; e++) {
    buffer.addText(texts[e]);
    data.bounds[e + 1] = buffer.length;
  }
  data.bytes = buffer.bytes;
  data.byteLength = buffer.length;
  data.elements = texts.length;
}

function columnOfBatch(column: RowSetColumn, { values, nulls, offsets }: BatchColumn, length: number): ColumnData {
  const data = new ColumnData({ type: column.type, size: isArray(column) ? VARIABLE : 1 }, 0);
  data.length = length;
  data.elements = values.length;
  data.states = Uint8Array.from({ length }, (_, row) => (nulls?.[row] ? NULL : PRESENT));
  if (offsets) data.offsets = offsets;
  if (column.type === 'character')
    setStrings(
      data,
      Array.from(values as string[], (text) => text ?? ''),
    );
  else data.numbers = values as ColumnData['numbers'];
  return data;
}

async function* allPieces(rows: RowSet): AsyncGenerator<ExportPiece> {
  const batches = rows.batches();
  if (hasPieces(batches)) {
    for await (const { names, data, length } of batches[PIECES]()) {
      yield { data: rows.columns.map(({ name }) => data[names.indexOf(name)]), length };
    }
  } else {
    for await (const { columns, length } of batches) {
      yield { data: rows.columns.map((column) => columnOfBatch(column, columns[column.name], length)), length };
    }
  }
}

/** The rows of an EK or a query come as the engine holds them. Only batches that a program made are converted. */
export function piecesOf(rows: RowSet, options: ExportOptions): AsyncGenerator<ExportPiece> {
  return watched(allPieces(rows), rows, options);
}
