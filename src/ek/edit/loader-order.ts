// The order in which CSPICE's fast loader puts the rows of an index.

import { CHAR } from '../../das/format/records.js';
import { sequence } from '../../math/sequence.js';
import { type ColumnData, PRESENT } from '../column/column-data.js';
import { KeySorter } from '../column/key-sorter.js';
import { compareRows } from '../column/order.js';
import { sortRows } from '../column/sort.js';

const WHOLE = Number.POSITIVE_INFINITY;
const MOVES_PER_ROW = 4;

/** Gives equal strings one rank, and tells whether there are any. Nulls are not equal: they go by row number. */
function rank(data: ColumnData, sorted: Int32Array, ranks: Int32Array): boolean {
  let hasTies = false;
  for (let i = 1; i < sorted.length; i++) {
    const isTie = data.states[sorted[i]] === PRESENT && compareRows(data, sorted[i - 1], data, sorted[i], WHOLE) === 0;
    ranks[sorted[i]] = ranks[sorted[i - 1]] + (isTie ? 0 : 1);
    hasTies ||= isTie;
  }
  return hasTies;
}

/** One pass, by insertion. It gives up, between two insertions, when that threatens to become quadratic. */
function insertWithGap(ranks: Int32Array, rows: Int32Array, gap: number): boolean {
  let movesLeft = MOVES_PER_ROW * rows.length;
  for (let i = gap; i < rows.length; i++) {
    if (movesLeft < 0) return false;
    const own = ranks[i];
    const row = rows[i];
    let at = i;
    for (; at >= gap && ranks[at - gap] > own; at -= gap, movesLeft--) {
      ranks[at] = ranks[at - gap];
      rows[at] = rows[at - gap];
    }
    ranks[at] = own;
    rows[at] = row;
  }
  return true;
}

/** The same pass, or the rest of it, by sorting each chain. */
function sortChains(ranks: Int32Array, rows: Int32Array, gap: number, sorter: KeySorter): void {
  const { keys, items } = sorter;
  for (let start = 0; start < gap; start++) {
    let length = 0;
    for (let at = start; at < rows.length; at += gap, length++) {
      keys[length] = ranks[at];
      items[length] = rows[at];
    }
    sorter.sort(0, length);
    for (let at = start, i = 0; i < length; at += gap, i++) {
      ranks[at] = keys[i];
      rows[at] = items[i];
    }
  }
}

/**
 * The rows in the order that CSPICE's fast loader gives an index. For strings that is the outcome of a Shell sort,
 * which scrambles equal values. Each of its passes sorts chains of rows stably, and any stable sort does the same.
 */
export function loaderOrder(data: ColumnData): Int32Array {
  const sorted = sequence(0, data.length);
  const sorter = new KeySorter(sorted);
  sortRows(data, sorted, { limit: WHOLE, sorter });
  if (data.type !== CHAR) return sorted;
  const ranks = new Int32Array(data.length);
  if (!rank(data, sorted, ranks)) return sorted;
  const rows = sequence(0, data.length);
  for (let gap = rows.length >> 1; gap > 0; gap >>= 1)
    if (!insertWithGap(ranks, rows, gap)) sortChains(ranks, rows, gap, sorter);
  return rows;
}
