// Decides when rows that are appended to a segment go the bulk way, and keeps that way open from call to call.

import type { PagePool } from '../page/page-pool.js';
import type { Segment } from '../segment/segment.js';
import { SegmentAppender } from '../write/segment-appender.js';
import { SegmentBuilder } from '../write/segment-builder.js';

const MIN_BULK_ROWS = 1000;
/** About how many rows a rebuild handles in the time of one insertion. */
const REBUILD_ADVANTAGE = 128;

/** While a segment has an appender, its trees and its row count in the file lack the appender's rows. */
export class BulkAppends {
  readonly #pool: PagePool;
  readonly #checkOpen: () => void;
  /** By the segment's position, as the next is. */
  readonly #appenders = new Map<number, SegmentAppender>();
  /** The rows appended one by one since the trees were last rebuilt. */
  readonly #singles = new Map<number, number>();
  /** The segment that the change under way appends to, as it was before. */
  #current: { position: number; singles: number; appender: SegmentAppender | undefined } | undefined;
  #failure: { cause: unknown } | undefined;

  constructor(pool: PagePool, checkOpen: () => void) {
    this.#pool = pool;
    this.#checkOpen = checkOpen;
  }

  get positions(): number[] {
    return [...this.#appenders.keys()];
  }

  /** `undefined` for a segment without an appender. */
  rowCount(position: number): number | undefined {
    return this.#appenders.get(position)?.rowCount;
  }

  /** Throws if rows that were accepted could not be put in place, after which the edit can only be discarded. */
  checkIntact(): void {
    if (this.#failure) throw this.#failure.cause;
  }

  /** Within a change: what is to take the next `count` rows, or `undefined` if they should be inserted one by one. */
  async appenderFor(position: number, count: number, read: () => Segment): Promise<SegmentAppender | undefined> {
    const singles = this.#singles.get(position) ?? 0;
    let appender = this.#appenders.get(position);
    this.#current ??= { position, singles, appender };
    if (appender) return appender;
    const segment = read();
    this.#singles.set(position, singles + count);
    if (singles + count <= MIN_BULK_ROWS + segment.rowCount / REBUILD_ADVANTAGE) return undefined;
    appender = new SegmentAppender(await SegmentBuilder.resume(this.#pool, segment, count, this.#checkOpen));
    this.#appenders.set(position, appender);
    return appender;
  }

  keep(): void {
    if (this.#current) this.#appenders.get(this.#current.position)?.keep();
    this.#current = undefined;
  }

  /** The pages are restored by the draft's savepoint. */
  rollBack(): void {
    if (!this.#current) return;
    const { position, singles, appender } = this.#current;
    const checkpoint = appender?.undo();
    if (checkpoint) appender?.builder.rewind(checkpoint);
    if (!appender) this.#appenders.delete(position);
    this.#singles.set(position, singles);
    this.#current = undefined;
  }

  /** Rebuilds a segment's trees. It has no savepoint, which would have to hold all of the old trees in memory. */
  async finish(position: number): Promise<void> {
    try {
      await this.#appenders.get(position)?.finish();
    } catch (cause) {
      this.#failure = { cause };
      throw cause;
    }
    this.#appenders.delete(position);
    this.#singles.delete(position);
  }
}
