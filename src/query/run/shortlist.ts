// Narrows the rows of a sort by their first key, so that one page of a large result does not take a sort of it all.
import type { ColumnData } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import { sortRows } from '../../ek/column/sort.js';
import type { Cells } from './frame.js';

export interface SortColumn {
  readonly data: ColumnData;
  readonly descending: boolean;
}

/** Rows that come one after another in the order, though not yet sorted, and how many rows come before them. */
export interface Shortlist {
  readonly picks: Int32Array;
  readonly skipped: number;
}

const SAMPLE_SIZE = 1024;
/** Four times the most by which a place in the sample is likely to be off. */
const MARGIN = 2 * Math.sqrt(SAMPLE_SIZE);
/** Multiples of this spread evenly, and keep step with no period in the data. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The rows that come before row `last` of a column, or with `orTied`, not after it. */
export function rowsBefore({ data, picks }: Cells, key: SortColumn, last: number, orTied: boolean): Int32Array {
  const sign = key.descending ? -1 : 1;
  const rows = new Int32Array(picks.length);
  let count = 0;
  for (let row = 0; row < picks.length; row++) {
    const order = sign * compareCells(data, picks[row], key.data, last);
    if (order < 0 || (orTied && order === 0)) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/**
 * A shortlist that holds the places from `start` up to `end`, found between two values of a sample. Undefined if that
 * would save little, or if the sample misled.
 */
export function rowsAround(key: SortColumn, start: number, end: number): Shortlist | undefined {
  const { data, descending } = key;
  const { length } = data;
  const last = Math.min(end, length);
  if (length < 16 * SAMPLE_SIZE || last - start > length / 4) return undefined;
  const sample = Int32Array.from({ length: SAMPLE_SIZE }, (_, i) => ((i * GOLDEN_RATIO) % 1) * length);
  sortRows(data, sample, { descending });
  const low = sample[Math.floor((start / length) * SAMPLE_SIZE - MARGIN)] ?? -1;
  const high = sample[Math.ceil((last / length) * SAMPLE_SIZE + MARGIN)] ?? -1;
  const found = rowsBetween(key, low, high);
  return found.skipped <= start && last <= found.skipped + found.picks.length ? found : undefined;
}

/** The rows from the value of row `low` to that of row `high`. Either may be -1, for no bound. */
function rowsBetween({ data, descending }: SortColumn, low: number, high: number): Shortlist {
  const sign = descending ? -1 : 1;
  const picks = new Int32Array(data.length);
  let [count, skipped] = [0, 0];
  for (let row = 0; row < picks.length; row++) {
    if (low >= 0 && sign * compareCells(data, row, data, low) < 0) skipped++;
    else if (high < 0 || sign * compareCells(data, row, data, high) <= 0) picks[count++] = row;
  }
  return { picks: picks.subarray(0, count), skipped };
}
