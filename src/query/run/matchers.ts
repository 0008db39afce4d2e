// The ways in which a join finds the inner rows for an outer row.

import { compareCells } from '../../ek/column/order.js';
import { sortRows } from '../../ek/column/sort.js';
import { bisect } from '../../math/bisect.js';
import { sequence } from '../../math/sequence.js';
import type { ColumnRef, Equality, JoinRange } from '../plan.js';
import { BoundTree } from './bound-tree.js';
import type { RunContext } from './context.js';
import { type Cells, cellsOf, FRAME_ROWS, type Frame } from './frame.js';
import { bulkTableFor } from './key-table.js';

export interface Matcher {
  /** The inner rows, so arranged that those for any one outer row lie together. */
  readonly order: Int32Array;
  /** Sets where in `order` the partners of each outer row begin and end. Both arrays come filled with zeros. */
  locate(outer: Frame, from: Int32Array, to: Int32Array): void;
  /** If present, only the rows of a stretch that it finds are partners. */
  readonly tree?: BoundTree;
}

/** Splits the inner rows into groups, of which an outer row goes with one at most. */
export interface Partition extends Pick<Matcher, 'locate'> {
  /** The most rows in a group. */
  readonly largest: number;
  /** The rows group by group. Within a group they stay in the given order, which by default is that of the file. */
  arrange(rows?: Int32Array): Int32Array;
}

export function oneGroup({ length }: Frame): Partition {
  return {
    largest: length,
    arrange: (rows) => rows ?? sequence(0, length),
    locate: (_outer, _from, to) => to.fill(length),
  };
}

export async function hashed(context: RunContext, inner: Frame, equalities: readonly Equality[]): Promise<Partition> {
  const { length } = inner;
  const table = bulkTableFor(equalities.map((equality) => cellsOf(inner, equality.inner)));
  // A group goes by the number of its first row.
  const groups = new Int32Array(length);
  for (let done = 0; done < length; done += FRAME_ROWS) {
    await context.pause();
    table.addAll(done, Math.min(length, done + FRAME_ROWS), groups);
  }
  const starts = new Int32Array(length + 1);
  return {
    largest: findStarts(groups, starts),
    arrange: (rows) => deal(groups, starts.slice(), rows),
    locate(outer, from, to) {
      const cells = equalities.map((equality) => cellsOf(outer, equality.outer));
      table.findAll(cells, from);
      spread(starts, from, to);
    },
  };
}

/** Turns the group in each of `from` into the stretch of its rows. No group, -1, becomes an empty stretch. */
function spread(starts: Int32Array, from: Int32Array, to: Int32Array): void {
  for (let row = 0; row < from.length; row++) {
    const group = from[row];
    from[row] = group < 0 ? 0 : starts[group];
    to[row] = starts[group + 1];
  }
}

/** Afterwards group g has the places from `starts[g]` up to `starts[g + 1]`. Returns the size of the largest. */
function findStarts(groups: Int32Array, starts: Int32Array): number {
  let largest = 0;
  for (let row = 0; row < groups.length; row++) largest = Math.max(largest, ++starts[groups[row] + 1]);
  for (let group = 1; group < starts.length; group++) starts[group] += starts[group - 1];
  return largest;
}

function deal(groups: Int32Array, places: Int32Array, rows: Int32Array | undefined): Int32Array {
  const order = new Int32Array(groups.length);
  for (let i = 0; i < groups.length; i++) {
    const row = rows ? rows[i] : i;
    order[places[groups[row]]++] = row;
  }
  return order;
}

/** Matches the rows of a group that lie in the range, and no others. */
export function ranged(partition: Partition, inner: Frame, range: JoinRange): Matcher {
  const { data } = cellsOf(inner, range.inner);
  const sorted = sequence(0, inner.length);
  sortRows(data, sorted);
  const order = partition.arrange(sorted);

  /** The first place in a stretch whose value is not below the bound or, with `isAfter`, is above it. */
  const seek = (from: number, to: number, bound: Cells, row: number, isAfter: boolean): number =>
    from +
    bisect(to - from, (i) => {
      const side = compareCells(data, order[from + i], bound.data, bound.picks[row]);
      return side < 0 || (isAfter && side === 0);
    });
  return {
    order,
    tree: range.also && new BoundTree(inner, order, range.also),
    locate(outer, from, to) {
      partition.locate(outer, from, to);
      const [low, high] = [range.low, range.high].map((bound?: ColumnRef) => bound && cellsOf(outer, bound));
      for (let row = 0; row < from.length; row++) {
        const isSwapped =
          range.eitherWay && low && high && compareCells(low.data, low.picks[row], high.data, high.picks[row]) > 0;
        const first = isSwapped ? high : low;
        const last = isSwapped ? low : high;
        if (first) from[row] = seek(from[row], to[row], first, row, range.excludesLow === true);
        if (last) to[row] = seek(from[row], to[row], last, row, !range.excludesHigh);
      }
    },
  };
}
