// A table of a new file: gathers small calls into pieces, and undoes a call that fails.

import type { CallGuard } from '../../das/draft/call-guard.js';
import { FULL_WEIGHT, newPiece, type PieceData, pieceWeight, truncatePiece } from '../column/piece.js';
import type { TimeConverter } from '../input/entry-encoder.js';
import { RowEncoder } from '../input/row-encoder.js';
import type { RowSource } from '../input/row-source.js';
import type { PagePool } from '../page/page-pool.js';
import type { NewTable } from '../schema/check-columns.js';
import { type Checkpoint, SegmentBuilder } from './segment-builder.js';
import { beginSegment } from './structure.js';
import { BaseTableWriter } from './table-writer.js';

/** How many idle tables may keep some rows back, in the hope that more rows will follow. */
const MAX_WAITING = 16;

/** What the tables of one new file share. */
export interface NewEk {
  readonly pool: PagePool;
  readonly guard: CallGuard;
  readonly time: TimeConverter;
  /** Idle tables that have kept rows back, the longest idle first. */
  readonly waiting: Set<NewTableWriter<never>>;
  /** Set when the file can no longer be completed. */
  failure?: { cause: unknown };
}

/** One segment of a new file. */
export class NewTableWriter<R> extends BaseTableWriter<R> {
  readonly #output: NewEk;
  readonly #builder: SegmentBuilder;
  readonly #columns: NewTable['columns'];
  /** Rows that are too few to lay out yet. */
  #held: PieceData;

  constructor(output: NewEk, { name, columns, keys }: NewTable) {
    const where = { file: output.pool.records.name, table: name };
    super(name, output.guard, new RowEncoder(where, columns, output.time, keys));
    this.#output = output;
    this.#builder = new SegmentBuilder(output.pool, beginSegment(output.pool, name, columns));
    this.#columns = columns;
    this.#held = newPiece(columns);
  }

  get rowCount(): number {
    return this.#builder.rowCount + this.#held[0].length;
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

  /** Lays out the rows held, and lets go of their memory. */
  #release(): void {
    this.#output.waiting.delete(this);
    this.#builder.append(this.#held, 0, this.#held[0].length);
    this.#held = newPiece(this.#columns);
  }

  async #appendAll(source: RowSource): Promise<void> {
    const { guard, pool } = this.#output;
    const [held, builder] = [this.#held, this.#builder];
    /** Rows held that earlier calls gave, and that must stay if this one fails. */
    let earlier = held[0].length;
    let checkpoint: Checkpoint | undefined;
    const layOut = async (piece?: PieceData): Promise<void> => {
      if (!checkpoint) {
        this.#mustSucceed(() => builder.append(held, 0, earlier));
        checkpoint = builder.checkpoint();
      }
      const from = earlier;
      earlier = 0;
      builder.append(held, from, held[0].length);
      truncatePiece(held, 0);
      await (piece ? builder.appendInSteps(piece, () => guard.checkOpen()) : pool.records.drain());
    };
    try {
      await source({
        firstRow: this.rowCount,
        expect: (count) => builder.reserve(held[0].length + count),
        checkOpen: () => guard.checkOpen(),
        add(piece) {
          guard.checkOpen();
          if (pieceWeight(piece) >= FULL_WEIGHT / 2) return layOut(piece);
          for (let c = 0; c < held.length; c++) held[c].addRange(piece[c], 0, piece[c].length);
          return pieceWeight(held) >= FULL_WEIGHT ? layOut() : undefined;
        },
      });
      guard.checkOpen();
    } catch (error) {
      truncatePiece(held, earlier);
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
