// Writes the rows of a table or a query in another format, as chunks of bytes or to a file.
import { describe, invalidArgument } from '../errors.js';
import { beginOutput } from '../io/output.js';
import type { ExportOptions, RowSet } from './export/row-set.js';
import { delimited, jsonLines } from './export/text.js';
import { checkChoice, formatOfName } from './formats.js';

export type { ExportOptions };

/** The options of `exportFile`. */
export interface ExportFileOptions extends ExportOptions {
  /** Replace a file that is there already. */
  overwrite?: boolean;
}

/** The bytes of a table or query result as CSV, TSV, JSON Lines or Parquet. Rows are read as chunks are asked for. */
export async function* exportRows(rows: RowSet, options: ExportOptions = {}): AsyncGenerator<Uint8Array, void> {
  const { format = 'csv' } = options;
  if (typeof rows?.batches !== 'function') {
    throw invalidArgument(`expected a table or the result of a query, not ${describe(rows)}`);
  }
  checkChoice('format', format, ['csv', 'tsv', 'jsonl', 'parquet']);
  checkChoice('time', options.time, ['utc', 'et']);
  if (format === 'parquet') yield* (await import('./export/parquet.js')).parquet(rows, options);
  else if (format === 'jsonl') yield* jsonLines(rows, options);
  else yield* delimited(rows, format === 'tsv' ? '\t' : ',', options);
}

export async function saveChunks(
  chunks: AsyncIterable<Uint8Array>,
  path: string | URL,
  overwrite?: boolean,
): Promise<void> {
  const output = await beginOutput(path, { overwrite });
  try {
    await output.publish(async (sink) => {
      for await (const chunk of chunks) await sink(chunk);
    });
  } finally {
    await output.close();
  }
}

/** Writes what `exportRows` gives to a file, which appears whole or not at all. */
export function exportFile(rows: RowSet, path: string | URL, options: ExportFileOptions = {}): Promise<void> {
  const { format = formatOfName(path), overwrite } = options;
  return saveChunks(exportRows(rows, { ...options, format }), path, overwrite);
}
