// The ways in which a join finds the inner rows for an outer row.

import { compareCells } from '../../ek/column/order.js';
import { sortRows } from '../../ek/column/sort.js';
import { bisect } from '../../math/bisect.js';
import { sequence } from '../../math/sequence.js';
import type { ColumnRef, Equality, Match } from '../plan.js';
import type { RunContext } from './context.js';
import { type Cells, cellsOf, FRAME_ROWS, type Frame } from './frame.js';
import { KeyTable } from './key-table.js';

export interface Matcher {
  /** The inner rows, so arranged that those for any one outer row lie together. */
  readonly order: Int32Array;
  /** Sets where in `order` the partners of each outer row begin and end. Both arrays come filled with zeros. */
  locate(outer: Frame, from: Int32Array, to: Int32Array): void;
}

export function everyRow(inner: Frame): Matcher {
  return { order: sequence(0, inner.length), locate: (_outer, _from, to) => to.fill(inner.length) };
}

export async function hashed(context: RunContext, inner: Frame, equalities: readonly Equality[]): Promise<Matcher> {
  const { length } = inner;
  const table = new KeyTable(equalities.map((equality) => cellsOf(inner, equality.inner)));
  // A group goes by its first row. Counting each group's rows, then dealing them out, keeps them in file order.
  const groups = new Int32Array(length);
  const starts = new Int32Array(length + 2);
  for (let done = 0; done < length; done += FRAME_ROWS) {
    await context.pause();
    table.addAll(done, Math.min(length, done + FRAME_ROWS), groups);
  }
  const order = deal(groups, starts);
  return {
    order,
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

/** The rows in order of their groups. Afterwards group g lies from `starts[g]` up to `starts[g + 1]`. */
function deal(groups: Int32Array, starts: Int32Array): Int32Array {
  const order = new Int32Array(groups.length);
  for (let row = 0; row < groups.length; row++) starts[groups[row] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  for (let row = 0; row < groups.length; row++) order[starts[groups[row] + 1]++] = row;
  return order;
}

export function sorted(inner: Frame, range: Match & { kind: 'range' }): Matcher {
  const { data } = cellsOf(inner, range.inner);
  const order = sequence(0, inner.length);
  sortRows(data, order);

  /** How many inner values lie below the bound, or with `orEqual`, not above it. */
  const rank = (bound: Cells, row: number, orEqual: boolean): number =>
    bisect(order.length, (i) => {
      const side = compareCells(data, order[i], bound.data, bound.picks[row]);
      return side < 0 || (orEqual && side === 0);
    });
  return {
    order,
    locate(outer, from, to) {
      const [low, high] = [range.low, range.high].map((bound?: ColumnRef) => bound && cellsOf(outer, bound));
      for (let row = 0; row < from.length; row++) {
        const isSwapped =
          range.eitherWay && low && high && compareCells(low.data, low.picks[row], high.data, high.picks[row]) > 0;
        const first = isSwapped ? high : low;
        const last = isSwapped ? low : high;
        from[row] = first ? rank(first, row, false) : 0;
        to[row] = Math.max(from[row], last ? rank(last, row, true) : order.length);
      }
    },
  };
}
