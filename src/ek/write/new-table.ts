import type { CallGuard } from '../../das/draft/call-guard.js';
import type { TimeConverter } from '../input/entry-encoder.js';
import { RowEncoder } from '../input/row-encoder.js';
import type { RowSource } from '../input/row-source.js';
import type { PagePool } from '../page/page-pool.js';
import type { NewTable } from '../schema/check-columns.js';
import { type Checkpoint, SegmentBuilder } from './segment-builder.js';
import { beginSegment } from './structure.js';
import { BaseTableWriter } from './table-writer.js';

/** How many idle tables may keep a partial batch, in the hope that more rows will follow. */
const MAX_WAITING = 16;

/** What the tables of one new file share. */
export interface NewEk {
  readonly pool: PagePool;
  readonly guard: CallGuard;
  readonly time: TimeConverter;
  /** Idle tables that have a batch, the longest idle first. */
  readonly waiting: Set<NewTableWriter<never>>;
  /** Set when the file can no longer be completed. */
  failure?: { cause: unknown };
}

/** One segment of a new file. */
export class NewTableWriter<R> extends BaseTableWriter<R> {
  readonly #output: NewEk;
  readonly #builder: SegmentBuilder;
  readonly #batch: RowEncoder;

  constructor(output: NewEk, { name, columns, keys }: NewTable) {
    super(output.pool.records.name, output.guard, name, columns);
    this.#output = output;
    this.#builder = new SegmentBuilder(output.pool, beginSegment(output.pool, name, columns));
    this.#batch = new RowEncoder(this.where, columns, output.time, keys);
  }

  get rowCount(): number {
    return this.#builder.rowCount + this.#batch.length;
  }

  static finish(table: NewTableWriter<never>): Promise<void> {
    table.#release();
    return table.#builder.finish();
  }

  protected append(source: RowSource): Promise<void> {
    const { guard, waiting, pool } = this.#output;
    return guard.take(async () => {
      waiting.delete(this);
      for (const table of waiting) if (waiting.size >= MAX_WAITING) this.#mustSucceed(() => table.#release());
      if (pool.records.needsDraining) await pool.records.drain();
      await this.#appendAll(source).finally(() => waiting.add(this));
    }, this);
  }

  /** Lays out the batch, and lets go of its memory. */
  #release(): void {
    this.#output.waiting.delete(this);
    this.#builder.append(this.#batch.data, 0, this.#batch.length);
    this.#batch.reset();
  }

  async #appendAll(source: RowSource): Promise<void> {
    const { guard, pool } = this.#output;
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
      return pool.records.drain();
    };
    try {
      await source({
        expect: (count) => builder.reserve(batch.length + count),
        add: (row) => batch.add(row, this.rowCount),
        addPlain: (rows) => batch.addPlain(rows),
        pause() {
          guard.checkOpen();
          return batch.isFull ? flush() : undefined;
        },
      });
      guard.checkOpen();
    } catch (error) {
      batch.truncate(earlier);
      if (checkpoint && guard.isOpen) await builder.restore(checkpoint).catch((cause) => this.#fail(cause));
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
