// Writes the rows of a table or a query in another format, as chunks of bytes or to a file.
import { invalidArgument } from '../errors.js';
import { type FileLocation, fixed, shownName } from '../io/location.js';
import { beginOutput } from '../io/output.js';
import { gzipped } from './export/gzip.js';
import { checkOptions, type ExportOptions, takeOptions } from './export/options.js';
import { checkRowSet, type RowSet } from './export/row-set.js';
import { delimited, jsonArray, jsonLines } from './export/text.js';
import { namedOutput } from './formats.js';

export type { ExportOptions };

/** The options of `exportFile`. */
export interface ExportFileOptions extends ExportOptions {
  /** Replace a file that is there already. */
  overwrite?: boolean;
}

/** Each chunk stays intact only while the next is made, since the formats use their memory again. */
async function* encoded(sets: readonly RowSet[], options: ExportOptions): AsyncGenerator<Uint8Array> {
  const { format = 'csv' } = options;
  if (format === 'ek') yield* (await import('./export/ek.js')).ekChunks(sets, options);
  else if (format === 'parquet') yield* (await import('./export/parquet.js')).parquet(sets[0], options);
  else if (format === 'jsonl') yield* jsonLines(sets[0], options);
  else if (format === 'json') yield* jsonArray(sets[0], options);
  else yield* delimited(sets[0], format === 'tsv' ? '\t' : ',', options);
}

async function* copies(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield chunk.slice();
}

function check(sets: readonly RowSet[], options: ExportOptions): void {
  for (const rows of sets) checkRowSet(rows);
  checkOptions(options);
}

/** Like `exportRows`. Only an EK holds more than one set of rows. */
export async function* exportSets(sets: readonly RowSet[], options: ExportOptions): AsyncGenerator<Uint8Array, void> {
  check(sets, options);
  const chunks = copies(encoded(sets, options));
  yield* options.gzip ? gzipped(chunks) : chunks;
}

/** The bytes of a table or query result as CSV, TSV, JSON, Parquet or an EK. Rows are read as chunks are asked for. */
export function exportRows(rows: RowSet, options: ExportOptions = {}): AsyncGenerator<Uint8Array, void> {
  return exportSets([rows], takeOptions(options));
}

/** Each chunk is written while the next is made, and is done with before the one after that is asked for. */
export async function saveChunks(
  chunks: AsyncIterable<Uint8Array>,
  location: FileLocation,
  overwrite?: boolean,
): Promise<void> {
  const output = await beginOutput(location, { overwrite });
  try {
    await output.publish(async (sink) => {
      let writing: Promise<void> | undefined;
      try {
        for await (const chunk of chunks) {
          await writing;
          writing = sink(chunk);
          // A failure is thrown by the next `await`, and must not count as unhandled until then.
          writing.catch(() => {});
        }
      } finally {
        await writing;
      }
    });
  } finally {
    await output.close();
  }
}

/** Like `exportFile`, with the format and compression settled. */
export async function saveSets(
  sets: readonly RowSet[],
  location: FileLocation,
  options: ExportFileOptions,
): Promise<void> {
  if (options.gzip) return saveChunks(exportSets(sets, options), location, options.overwrite);
  check(sets, options);
  if (options.format === 'ek') return (await import('./export/ek.js')).saveEk(sets, location, options);
  return saveChunks(encoded(sets, options), location, options.overwrite);
}

/** Writes what `exportRows` gives to a file or a `MemoryFile`, which appears whole or not at all. */
export async function exportFile(rows: RowSet, location: FileLocation, options: ExportFileOptions = {}): Promise<void> {
  const named = namedOutput(location, options.format !== undefined);
  if (named.refusal) throw invalidArgument(named.refusal, { file: shownName(location) });
  if (named.note) options.onNote?.(named.note);
  const { format = named.format, gzip = named.gzip } = options;
  return saveSets([rows], fixed(location), { ...takeOptions(options), format, gzip });
}
