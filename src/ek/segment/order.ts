// The order of values in indexes and queries: nulls first, numbers by value, strings by bytes as if padded with blanks.
import { BLANK, CHAR } from '../../das/records.js';
import { COMPARED_BYTES } from '../limits.js';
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
  const startA = a.bounds[i];
  const startB = b.bounds[j];
  const lengthA = a.bounds[i + 1] - startA;
  const lengthB = b.bounds[j + 1] - startB;
  for (let k = 0, end = Math.min(limit, Math.max(lengthA, lengthB)); k < end; k++) {
    const difference = (k < lengthA ? a.bytes[startA + k] : BLANK) - (k < lengthB ? b.bytes[startB + k] : BLANK);
    if (difference !== 0) return difference;
  }
  return 0;
}
