// The order of values in indexes and queries: nulls first, numbers by value, strings by bytes as if padded with blanks.

import { CHAR } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { COMPARED_BYTES } from '../schema/limits.js';
import { type ColumnData, PRESENT } from './column-data.js';

/** Compares rows of two scalar columns. A NaN, which has no place in this order, makes the result NaN. */
export function compareRows(
  a: ColumnData,
  i: number,
  b: ColumnData,
  j: number,
  limit: number = COMPARED_BYTES,
): number {
  if (a.states[i] !== PRESENT || b.states[j] !== PRESENT) {
    return (a.states[i] === PRESENT ? 1 : 0) - (b.states[j] === PRESENT ? 1 : 0);
  }
  if (a.type !== CHAR) return a.numbers[i] === b.numbers[j] ? 0 : a.numbers[i] - b.numbers[j];
  return compareBytes(a.bytes, a.bounds[i], a.bounds[i + 1], b.bytes, b.bounds[j], b.bounds[j + 1], limit);
}

export function compareBytes(
  a: Uint8Array,
  from: number,
  to: number,
  b: Uint8Array,
  start: number,
  end: number,
  limit: number,
): number {
  for (let k = 0; k < limit && (from + k < to || start + k < end); k++) {
    const difference = (from + k < to ? a[from + k] : BLANK) - (start + k < end ? b[start + k] : BLANK);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** The order of `compareRows`, completed as `sortRows` does: a NaN equals a NaN, and comes after all numbers. */
export function compareCells(a: ColumnData, i: number, b: ColumnData, j: number): number {
  const order = compareRows(a, i, b, j);
  return Number.isNaN(order) ? Number(Number.isNaN(a.numbers[i])) - Number(Number.isNaN(b.numbers[j])) : order;
}
