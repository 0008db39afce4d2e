// Stable sorting without comparisons: values become strings of 32-bit words, and those are radix-sorted.

import { NATIVE } from '../../das/format/byte-order.js';
import { CHAR, INT } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { COMPARED_BYTES } from '../schema/limits.js';
import { type ColumnData, NULL, PRESENT } from './column-data.js';
import { KeySorter } from './key-sorter.js';

const SIGN = 1 << 31;
/** Which half of a double, in this machine's order, has the sign and the exponent. */
const HIGH = NATIVE === 'little' ? 1 : 0;
/** Holds one value at a time while its bits are read, so all sorts can share it. */
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Writes word `depth` of each row's value to `keys`, and tells whether any of the values may have more words. */
type Words = (data: ColumnData, rows: Int32Array, keys: Int32Array, from: number, to: number, depth: number) => boolean;

const integerWords: Words = ({ numbers }, rows, keys, from, to) => {
  for (let i = from; i < to; i++) keys[i] = numbers[rows[i]];
  return false;
};

const doubleWords: Words = ({ numbers }, rows, keys, from, to, depth) => {
  const isFirst = depth === 0;
  const half = HIGH ^ depth;
  // Keys are signed, as the first half is and the second is not. Negative doubles descend as their bits ascend.
  const flip = depth << 31;
  for (let i = from; i < to; i++) {
    // Adding 0 makes -0 equal to 0.
    double[0] = numbers[rows[i]] + 0;
    keys[i] = Number.isNaN(double[0]) ? ~SIGN : halves[half] ^ (halves[HIGH] < 0 ? ~SIGN : flip);
  }
  return isFirst;
};

const BLANKS = BLANK * 0x01010101;

const stringWords: Words = ({ bytes, bounds }, rows, keys, from, to, depth) => {
  let longest = 0;
  for (let i = from; i < to; i++) {
    const start = bounds[rows[i]] + 4 * depth;
    const left = bounds[rows[i] + 1] - start;
    let word = BLANKS;
    if (left > 0) word ^= (bytes[start] ^ BLANK) << 24;
    if (left > 1) word ^= (bytes[start + 1] ^ BLANK) << 16;
    if (left > 2) word ^= (bytes[start + 2] ^ BLANK) << 8;
    if (left > 3) word ^= bytes[start + 3] ^ BLANK;
    keys[i] = word ^ SIGN;
    longest = Math.max(longest, left);
  }
  return longest > 4;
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

/** Where the stretch of equal keys that begins at `from` ends. */
function endOfTie(keys: Int32Array, from: number, to: number): number {
  let end = from + 1;
  while (end < to && keys[end] === keys[from]) end++;
  return end;
}

/**
 * Sorts rows by their first word, and each stretch that agrees in it by the next. `ends` has, for each word that is
 * done, the end of the stretch that it has sorted.
 */
function sortByWords(data: ColumnData, sorter: KeySorter, from: number, to: number, wordLimit: number): void {
  const words = data.type === CHAR ? stringWords : data.type === INT ? integerWords : doubleWords;
  const { keys, items } = sorter;
  const ends: number[] = [];
  for (
    let start = from, end = to;
    start < to;
    end = endOfTie(keys, start, ends.length > 0 ? ends[ends.length - 1] : start)
  ) {
    const more = end - start > 1 && words(data, items, keys, start, end, ends.length);
    sorter.sort(start, end);
    if (more && ends.length + 1 < wordLimit) ends.push(end);
    else start = end;
    while (start < to && start === ends[ends.length - 1]) ends.pop();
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

  sortByWords(data, sorter, nulls, rows.length, limit / 4);
  if (descending) rows.reverse();
}
