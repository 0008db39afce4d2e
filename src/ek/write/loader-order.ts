import { CHAR } from '../../das/records.js';
import { type ColumnData, PRESENT } from '../segment/column-data.js';
import { compareRows } from '../segment/order.js';
import { KeySorter, sortRows } from '../segment/sort.js';
import { sequence } from '../tree/lookup.js';

/**
 * The rows in the order that CSPICE's fast loader gives an index. For strings that is the outcome of a Shell sort,
 * which scrambles equal values. Each of its passes sorts chains of rows stably, and any stable sort does the same.
 */
export function loaderOrder(data: ColumnData): Int32Array {
  const count = data.length;
  const sorted = sequence(0, count);
  const limit = Number.POSITIVE_INFINITY;
  sortRows(data, sorted, { limit });
  if (data.type !== CHAR) return sorted;

  // Equal strings share a rank. Nulls do not: they go by row number.
  const ranks = new Int32Array(count);
  let hasTies = false;
  for (let i = 1; i < count; i++) {
    const [before, row] = [sorted[i - 1], sorted[i]];
    const isTie = data.states[row] === PRESENT && compareRows(data, before, data, row, limit) === 0;
    ranks[row] = ranks[before] + (isTie ? 0 : 1);
    hasTies ||= isTie;
  }
  if (!hasTies) return sorted;

  const rows = sequence(0, count);
  const chain = new Int32Array(count);
  const sorter = new KeySorter(chain);
  const { keys } = sorter;
  for (let gap = count >> 1; gap > 0; gap >>= 1) {
    for (let start = 0; start < gap; start++) {
      let length = 0;
      for (let at = start; at < count; at += gap) {
        chain[length] = rows[at];
        keys[length++] = ranks[rows[at]];
      }
      sorter.sort(0, length);
      for (let i = 0; i < length; i++) rows[start + i * gap] = chain[i];
    }
  }
  return rows;
}
