// A table of a new file.

import type { CallGuard } from '../../das/draft/call-guard.js';
import type { TimeConverter } from '../input/entry-encoder.js';
import { RowEncoder } from '../input/row-encoder.js';
import type { RowSource } from '../input/row-source.js';
import type { PagePool } from '../page/page-pool.js';
import type { NewTable } from '../schema/check-columns.js';
import { SegmentAppender } from './segment-appender.js';
import { SegmentBuilder } from './segment-builder.js';
import { beginSegment } from './structure.js';
import { BaseTableWriter } from './table-writer.js';

/** How many idle tables may keep some rows back, in the hope that more rows will follow. */
const MAX_WAITING = 16;

/** What the tables of one new file share. */
export interface NewEk {
  readonly pool: PagePool;
  readonly guard: CallGuard;
  readonly time: TimeConverter;
  /** Throws once the file has been discarded. */
  readonly checkOpen: () => void;
  /** Idle tables that have kept rows back, the longest idle first. */
  readonly waiting: Set<NewTableWriter<never>>;
  /** Set when the file can no longer be completed. */
  failure?: { cause: unknown };
}

/** One segment of a new file. */
export class NewTableWriter<R> extends BaseTableWriter<R> {
  readonly #output: NewEk;
  readonly #appender: SegmentAppender;

  constructor(output: NewEk, { name, columns, keys }: NewTable) {
    const { pool, guard, time, checkOpen } = output;
    super(name, guard, new RowEncoder({ file: pool.records.name, table: name }, columns, time, keys));
    this.#output = output;
    this.#appender = new SegmentAppender(new SegmentBuilder(pool, beginSegment(pool, name, columns), checkOpen));
  }

  static finish(table: NewTableWriter<never>): Promise<void> {
    return table.#appender.finish();
  }

  get rowCount(): number {
    return this.#appender.rowCount;
  }

  protected append(source: RowSource): Promise<void> {
    const { guard, waiting } = this.#output;
    return guard.take(() => {
      waiting.delete(this);
      for (const table of waiting) if (waiting.size >= MAX_WAITING) table.#flush();
      return this.#appendAll(source);
    }, this);
  }

  #flush(): void {
    this.#output.waiting.delete(this);
    try {
      this.#appender.flush();
    } catch (cause) {
      this.#fail(cause);
      throw cause;
    }
  }

  async #appendAll(source: RowSource): Promise<void> {
    const { guard, waiting, pool } = this.#output;
    const appender = this.#appender;
    try {
      await source({
        firstRow: appender.rowCount,
        expect: (count) => appender.expect(count),
        checkOpen: () => guard.checkOpen(),
        add(piece) {
          guard.checkOpen();
          return appender.add(piece);
        },
        addNow(piece) {
          appender.addNow(piece);
          pool.records.drainNow();
        },
      });
      if (pool.records.needsDraining) await pool.records.drain();
      guard.checkOpen();
      appender.keep();
    } catch (error) {
      const checkpoint = appender.undo();
      if (checkpoint && guard.isOpen) await appender.builder.restore(checkpoint).catch((cause) => this.#fail(cause));
      throw error;
    } finally {
      waiting.add(this);
    }
  }

  #fail(cause: unknown): void {
    this.#output.failure ??= { cause };
  }
}
