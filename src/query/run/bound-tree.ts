// Finds the rows of a stretch that meet further bounds, without looking at the others. With intervals sorted by their
// start, it finds those that end after a given time, however long some of them are.
import type { ColumnData } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import { OUTCOMES } from '../conditions.js';
import type { Bound, ColumnRef } from '../plan.js';
import { type Cells, cellsOf, type Frame } from './frame.js';

const NO_ROW = -1;

/** For one bound: each node's row that is most likely to meet it. */
interface Extremes {
  readonly outer: ColumnRef;
  readonly data: ColumnData;
  readonly rows: Int32Array;
  /** 1 if the inner value must lie above the outer one, and -1 if below. */
  readonly sign: number;
  readonly acceptsEqual: boolean;
}

function extremeRows(data: ColumnData, order: Int32Array, leaves: number, sign: number): Int32Array {
  const rows = new Int32Array(2 * leaves).fill(NO_ROW);
  rows.set(order, leaves);
  for (let node = leaves - 1; node > 0; node--) {
    const left = rows[2 * node];
    const right = rows[2 * node + 1];
    rows[node] = right !== NO_ROW && sign * compareCells(data, right, data, left) > 0 ? right : left;
  }
  return rows;
}

/** A complete binary tree over the places of `order`. Node 1 is the root, and node n has the children 2n and 2n + 1. */
export class BoundTree {
  /** Nodes visited, as a measure of the work done. */
  visits = 0;
  readonly #leaves: number;
  readonly #extremes: readonly Extremes[];

  constructor(inner: Frame, order: Int32Array, bounds: readonly Bound[]) {
    this.#leaves = 2 ** Math.ceil(Math.log2(order.length));
    this.#extremes = bounds.map(({ inner: column, operator, outer }) => {
      const { data } = cellsOf(inner, column);
      const [, acceptsEqual, acceptsGreater] = OUTCOMES[operator];
      const sign = acceptsGreater ? 1 : -1;
      return { outer, data, rows: extremeRows(data, order, this.#leaves, sign), sign, acceptsEqual };
    });
  }

  /** The outer values of the bounds, as `next` takes them. */
  boundsIn(outer: Frame): Cells[] {
    return this.#extremes.map((extremes) => cellsOf(outer, extremes.outer));
  }

  /** The first place from `from` up to `to` whose row meets the bounds of an outer row, or else `to`. */
  next(bounds: readonly Cells[], row: number, from: number, to: number): number {
    const leaves = this.#leaves;
    let node = leaves + from;
    for (let place = from; place < to; ) {
      this.visits++;
      if (this.#mayHold(node, bounds, row)) {
        if (node >= leaves) return place;
        node *= 2;
        continue;
      }
      place += 1 << (Math.clz32(node) - Math.clz32(leaves));
      // On to the largest subtree that starts at the new place.
      for (node++; (node & 1) === 0; ) node >>= 1;
    }
    return to;
  }

  #mayHold(node: number, bounds: readonly Cells[], row: number): boolean {
    for (let b = 0; b < bounds.length; b++) {
      const { data, rows, sign, acceptsEqual } = this.#extremes[b];
      const side = sign * compareCells(data, rows[node], bounds[b].data, bounds[b].picks[row]);
      if (side < 0 || (side === 0 && !acceptsEqual)) return false;
    }
    return true;
  }
}
