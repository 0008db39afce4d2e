import type { Draft } from '../das/draft.js';
import { Turns } from '../das/turns.js';
import { type CreateOptions, createDraft } from '../das/writer.js';
import { PagePool } from './page-pool.js';
import { type ColumnSet, matchColumns, type RowOf, type TableSchema } from './schema.js';
import { type NewTable, tableFromSchema } from './write/columns.js';
import { BUILT_IN_TIME, type TimeConverter } from './write/entry-encoder.js';
import { RowEncoder } from './write/row-encoder.js';
import type { RowSource } from './write/row-source.js';
import { type Checkpoint, SegmentBuilder } from './write/segment-builder.js';
import { beginFile, beginSegment } from './write/structure.js';
import { BaseTableWriter, type TableWriter } from './write/table-writer.js';

export interface TimeOptions {
  /** A `KernelSet` whose leap seconds convert time strings and Dates. The default is the built-in ones. */
  kernels?: TimeConverter;
}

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

/** What the tables of one new file share. */
interface Output {
  readonly pool: PagePool;
  readonly turns: Turns;
  readonly time: TimeConverter;
  /** Set when the file can no longer be completed. */
  failure?: { cause: unknown };
}

class NewTableWriter<R> extends BaseTableWriter<R> {
  readonly #output: Output;
  readonly #builder: SegmentBuilder;
  readonly #batch: RowEncoder;

  constructor(output: Output, { name, columns, keys }: NewTable) {
    super(output.pool.records.name, name, columns);
    this.#output = output;
    this.#builder = new SegmentBuilder(output.pool, beginSegment(output.pool, name, columns));
    this.#batch = new RowEncoder(this.where, columns, output.time, keys);
  }

  get rowCount(): number {
    return this.#builder.rowCount + this.#batch.length;
  }

  static finish(table: NewTableWriter<never>): Promise<void> {
    table.#builder.append(table.#batch.data, 0, table.#batch.length);
    table.#batch.truncate(0);
    return table.#builder.finish();
  }

  protected append(source: RowSource): Promise<void> {
    return this.#output.turns.take(() => this.#appendAll(source), this);
  }

  async #appendAll(source: RowSource): Promise<void> {
    const { turns, pool } = this.#output;
    const [batch, builder] = [this.#batch, this.#builder];
    /** Rows in the batch that earlier calls gave, and that must stay if this one fails. */
    let earlier = batch.length;
    let checkpoint: Checkpoint | undefined;
    const flush = (): Promise<void> => {
      if (!checkpoint) {
        this.#mustSucceed(() => builder.append(batch.data, 0, earlier));
        checkpoint = builder.checkpoint();
      }
      const from = earlier;
      earlier = 0;
      builder.append(batch.data, from, batch.length);
      batch.truncate(0);
      return pool.records.relieve();
    };
    try {
      await source((row) => {
        turns.checkOpen();
        batch.add(row, this.rowCount);
        return batch.isFull ? flush() : undefined;
      });
      turns.checkOpen();
    } catch (error) {
      batch.truncate(earlier);
      if (checkpoint && turns.isOpen) await builder.restore(checkpoint).catch((cause) => this.#fail(cause));
      throw error;
    }
  }

  #fail(cause: unknown): void {
    this.#output.failure ??= { cause };
  }

  #mustSucceed(step: () => void): void {
    try {
      step();
    } catch (cause) {
      this.#fail(cause);
      throw cause;
    }
  }
}

function writerFor(draft: Draft, time: TimeConverter): EkWriter {
  const output: Output = { pool: new PagePool(draft.records), turns: new Turns(draft), time };
  const { turns } = output;
  const tables: NewTableWriter<never>[] = [];
  const known = new Map<string, ColumnSet>();
  beginFile(output.pool);

  async function commit(): Promise<void> {
    if (output.failure) throw output.failure.cause;
    for (const table of tables) await NewTableWriter.finish(table);
    await draft.commit('tight');
  }

  return {
    name: draft.name,
    addTable<const S extends TableSchema>(name: string, schema: S) {
      turns.checkOpen();
      const table = tableFromSchema(draft.name, name, schema);
      const segment = { columns: table.columns, origin: `segment ${tables.length} of ${draft.name}` };
      const first = known.get(table.name) ?? segment;
      matchColumns(table.name, first, segment);
      const writer = draft.records.atomicallySync(() => new NewTableWriter<RowOf<S>>(output, table));
      known.set(table.name, first);
      tables.push(writer);
      return writer;
    },
    close: () => turns.close(commit),
    abort: () => turns.abort(),
    [Symbol.asyncDispose]: () => turns.abort(),
  };
}

/** Starts a new EK. Rows go to disk as they arrive; only index keys and record addresses stay in memory. */
export async function createEk(path: string | URL, options: CreateEkOptions = {}): Promise<EkWriter> {
  return writerFor(await createDraft(path, 'EK', options), options.kernels ?? BUILT_IN_TIME);
}
