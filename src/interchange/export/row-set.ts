// The rows that an export reads, and its options.
import type { RowsOptions, Table } from '../../ek/read/table.js';
import type { Batch } from '../../ek/read/values.js';
import { findColumn } from '../../ek/schema/find.js';
import type { Column, ColumnSchema } from '../../ek/schema/schema.js';
import type { ErrorPlace } from '../../errors.js';
import type { LeapSeconds } from '../../time/leap-seconds.js';
import type { ExportFormat } from '../formats.js';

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

/** The options of `exportRows`. */
export interface ExportOptions {
  /** The default goes by the extension of the file, and is otherwise CSV. */
  format?: ExportFormat;
  /** UTC to the microsecond, which is the default, or exact ET seconds. */
  time?: 'utc' | 'et';
  /** CSV and TSV: put an apostrophe before text that a spreadsheet would run. The default is true. */
  guard?: boolean;
  /** A `KernelSet` whose leap seconds convert times. The default is the built-in ones. */
  kernels?: { readonly leapSeconds: LeapSeconds };
  signal?: AbortSignal;
  /** Counted in rows. A query's total is unknown. */
  onProgress?: (done: number, total?: number) => void;
  /** Told of values that the format cannot hold. */
  onNote?: (note: string) => void;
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
    batches: () => table.batches(options),
  };
}

export async function* batchesOf(rows: RowSet, { signal, onProgress }: ExportOptions): AsyncGenerator<Batch> {
  let done = 0;
  signal?.throwIfAborted();
  for await (const batch of rows.batches()) {
    yield batch;
    done += batch.length;
    onProgress?.(done, rows.rowCount);
    signal?.throwIfAborted();
  }
}
