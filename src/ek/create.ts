// createEk: a new EK, written as its rows arrive.

import { CallGuard } from '../das/draft/call-guard.js';
import type { Draft } from '../das/draft/draft.js';
import { type CreateOptions, createDraft } from '../das/write-das.js';
import type { FileLocation } from '../io/location.js';
import { closeOnError } from '../io/source.js';
import { BUILT_IN_TIME, type TimeConverter } from './input/entry-encoder.js';
import { PagePool } from './page/page-pool.js';
import { tableFromSchema } from './schema/check-columns.js';
import { type ColumnSet, matchColumns, type RowOf, type TableSchema } from './schema/schema.js';
import { type NewEk, NewTableWriter } from './write/new-table.js';
import { beginFile } from './write/structure.js';
import type { TableWriter } from './write/table-writer.js';

/** How a writer reads times. */
export interface TimeOptions {
  /** A `KernelSet` whose leap seconds convert time strings and Dates. The default is the built-in ones. */
  kernels?: TimeConverter;
}

/** The options of `createEk`. */
export interface CreateEkOptions extends CreateOptions, TimeOptions {}

/** A new EK. Its tables may be written at the same time; nothing is at its path until `close`. */
export interface EkWriter extends AsyncDisposable {
  readonly name: string;
  /** Adds a segment. A name may be used again, with the same columns. */
  addTable<const S extends TableSchema>(name: string, columns: S): TableWriter<RowOf<S>>;
  /** Commits. */
  close(): Promise<void>;
  /** Discards everything, as disposal without `close` does. */
  abort(): Promise<void>;
}

/** Makes an EK of a new draft. Segments may be added through the pool, too. */
export function beginNewEk(draft: Draft, kernels?: TimeConverter): { pool: PagePool; writer: EkWriter } {
  const time = kernels ?? BUILT_IN_TIME;
  const [pool, guard] = [new PagePool(draft.records), new CallGuard(draft)];
  const output: NewEk = { pool, guard, time, checkOpen: () => draft.checkOpen(), waiting: new Set() };
  const tables: NewTableWriter<never>[] = [];
  const known = new Map<string, ColumnSet>();
  draft.records.isStreaming = true;
  beginFile(pool);

  async function commit(): Promise<void> {
    if (output.failure) throw output.failure.cause;
    for (const table of tables) await NewTableWriter.finish(table);
    await draft.commit('tight');
  }

  const writer: EkWriter = {
    name: draft.name,
    addTable<const S extends TableSchema>(name: string, schema: S) {
      guard.checkOpen();
      const table = tableFromSchema(draft.name, name, schema);
      const segment = { columns: table.columns, origin: `segment ${tables.length} of ${draft.name}` };
      const first = known.get(table.name) ?? segment;
      matchColumns(table.name, first, segment);
      const added = draft.records.atomicallySync(() => new NewTableWriter<RowOf<S>>(output, table));
      known.set(table.name, first);
      tables.push(added);
      return added;
    },
    close: () => guard.close(commit),
    abort: () => guard.abort(),
    [Symbol.asyncDispose]: () => guard.abort(),
  };
  return { pool, writer };
}

/** Starts a new EK. Rows go to disk as they arrive, and indexes are sorted in memory at `close`. */
export async function createEk(path: FileLocation, options: CreateEkOptions = {}): Promise<EkWriter> {
  const { kernels } = options;
  return closeOnError(await createDraft(path, 'EK', options), async (draft) => {
    await draft.records.stash.open();
    return beginNewEk(draft, kernels).writer;
  });
}
