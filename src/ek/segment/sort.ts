// Stable sorting without comparisons: values become strings of 32-bit words, and those are radix-sorted.
import { BLANK, CHAR, INT } from '../../das/records.js';
import { COMPARED_BYTES } from '../limits.js';
import { type ColumnData, NULL, PRESENT } from './column-data.js';

const SHORT = 40;

/** Sorts stretches of `items` stably by the parallel `keys`, which count as unsigned. */
export class KeySorter {
  readonly keys: Int32Array;
  readonly items: Int32Array;
  #spareKeys = new Int32Array(0);
  #spareItems = new Int32Array(0);
  readonly #counts = new Int32Array(2048);

  constructor(items: Int32Array) {
    this.items = items;
    this.keys = new Int32Array(items.length);
  }

  sort(from: number, to: number): void {
    const { keys } = this;
    let varying = 0;
    let sorted = true;
    for (let i = from + 1; i < to; i++) {
      varying |= keys[i] ^ keys[from];
      if (keys[i] >>> 0 < keys[i - 1] >>> 0) sorted = false;
    }
    if (sorted) return;
    if (to - from <= SHORT) {
      this.#insertionSort(from, to);
      return;
    }
    const bits = to - from < 2048 ? 8 : 11;
    for (let shift = 0; shift < 32; ) {
      const isConstant = ((varying >>> shift) & 1) === 0;
      if (!isConstant) this.#distribute(from, to, shift, (1 << bits) - 1);
      shift += isConstant ? 1 : bits;
    }
  }

  #insertionSort(from: number, to: number): void {
    const { keys } = this;
    const items = this.items;
    for (let i = from + 1; i < to; i++) {
      const key = keys[i];
      const item = items[i];
      let j = i;
      for (; j > from && keys[j - 1] >>> 0 > key >>> 0; j--) {
        keys[j] = keys[j - 1];
        items[j] = items[j - 1];
      }
      keys[j] = key;
      items[j] = item;
    }
  }

  #distribute(from: number, to: number, shift: number, mask: number): void {
    if (this.#spareKeys.length < to - from) {
      this.#spareKeys = new Int32Array(this.keys.length);
      this.#spareItems = new Int32Array(this.keys.length);
    }
    const { keys } = this;
    const items = this.items;
    const spareKeys = this.#spareKeys;
    const spareItems = this.#spareItems;
    const counts = this.#counts.fill(0, 0, mask + 1);
    for (let i = from; i < to; i++) counts[(keys[i] >>> shift) & mask]++;
    for (let digit = 0, total = 0; digit <= mask; digit++) {
      const count = counts[digit];
      counts[digit] = total;
      total += count;
    }
    for (let i = from; i < to; i++) {
      const at = counts[(keys[i] >>> shift) & mask]++;
      spareKeys[at] = keys[i];
      spareItems[at] = items[i];
    }
    keys.set(spareKeys.subarray(0, to - from), from);
    items.set(spareItems.subarray(0, to - from), from);
  }
}

const SIGN = 1 << 31;
const scratch = new DataView(new ArrayBuffer(8));

/** Writes word `depth` of each row's value to `keys`, and tells whether any of the values has more words. */
type Words = (data: ColumnData, rows: Int32Array, keys: Int32Array, from: number, to: number, depth: number) => boolean;

const integerWords: Words = ({ numbers }, rows, keys, from, to) => {
  for (let i = from; i < to; i++) keys[i] = numbers[rows[i]] ^ SIGN;
  return false;
};

const doubleWords: Words = ({ numbers }, rows, keys, from, to, depth) => {
  for (let i = from; i < to; i++) {
    // Adding 0 makes -0 equal to 0.
    const value = numbers[rows[i]] + 0;
    scratch.setFloat64(0, value);
    const word = scratch.getInt32(4 * depth);
    keys[i] = Number.isNaN(value) ? -1 : value < 0 ? ~word : depth === 0 ? word ^ SIGN : word;
  }
  return depth === 0;
};

const stringWords: Words = ({ bytes, bounds }, rows, keys, from, to, depth) => {
  let more = false;
  for (let i = from; i < to; i++) {
    const start = bounds[rows[i]] + 4 * depth;
    const end = bounds[rows[i] + 1];
    let word = 0;
    for (let at = start; at < start + 4; at++) word = (word << 8) | (at < end ? bytes[at] : BLANK);
    keys[i] = word;
    more ||= end > start + 4;
  }
  return more;
};

/** Returns the number of rows that have no value. */
function markPresent(states: Uint8Array, rows: Int32Array, keys: Int32Array): number {
  let absent = 0;
  for (let i = 0; i < rows.length; i++) {
    keys[i] = states[rows[i]] === PRESENT ? 1 : 0;
    absent += 1 - keys[i];
  }
  return absent;
}

/** Lists the stretches of equal keys, each as its two ends and `depth`. */
function pushTies(keys: Int32Array, from: number, to: number, depth: number, pending: number[]): void {
  for (let start = from, end = from + 1; start < to; start = end++) {
    while (end < to && keys[end] === keys[start]) end++;
    if (end - start > 1) pending.push(start, end, depth);
  }
}

export interface SortOptions {
  descending?: boolean;
  /** The bytes of a string that count. */
  limit?: number;
  /** One whose items begin with the rows, so that its memory serves again. */
  sorter?: KeySorter;
}

/** Sorts row numbers of a scalar column in place. Equal values keep their order; NaN comes after all numbers. */
export function sortRows(data: ColumnData, rows: Int32Array, options: SortOptions = {}): void {
  const { descending = false, limit = COMPARED_BYTES, sorter = new KeySorter(rows) } = options;
  // Reversing before and after gives a descending sort that is still stable.
  if (descending) rows.reverse();
  const { keys } = sorter;
  const nulls = data.firstRowIn(NULL) < 0 ? 0 : markPresent(data.states, rows, keys);
  if (nulls > 0) sorter.sort(0, rows.length);

  const words = data.type === CHAR ? stringWords : data.type === INT ? integerWords : doubleWords;
  const pending = [nulls, rows.length, 0];
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const more = words(data, rows, keys, from, to, depth);
    sorter.sort(from, to);
    if (!more || 4 * (depth + 1) >= limit) continue;
    pushTies(keys, from, to, depth + 1, pending);
  }
  if (descending) rows.reverse();
}
