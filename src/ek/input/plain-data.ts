// Tells whether values that are in a ColumnData already can be stored as they are. Anything else, wrong values too,
// is left to EntryEncoder.

import { CHAR, DOUBLE } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { type ColumnData, NULL, PRESENT, UNFILLED } from '../column/column-data.js';
import { MAX_ENTRY_BYTES } from '../schema/limits.js';
import { arrayOf, type Column, VARIABLE } from '../schema/schema.js';
import { mostElements } from './entry-encoder.js';

function stringsFit({ bytes, bounds, elements }: ColumnData, first: number, limit: number): boolean {
  for (let e = first; e < elements; e++) {
    const length = bounds[e + 1] - bounds[e];
    if (length > limit || (length > 0 && bytes[bounds[e + 1] - 1] === BLANK)) return false;
  }
  return true;
}

function countsFit({ states, offsets, length }: ColumnData, from: number, least: number, most: number): boolean {
  for (let row = from; row < length; row++) {
    const count = offsets[row + 1] - offsets[row];
    if (states[row] === PRESENT && (count < least || count > most)) return false;
  }
  return true;
}

/** Looks at the rows from `from` on. */
export function isPlainData(column: Column, data: ColumnData, from = 0): boolean {
  const { size, length, nullable, indexed } = column;
  if (data.type !== arrayOf(column.type) || data.isArray !== (size !== 1)) return false;
  const states = data.states.subarray(from, data.length);
  if (states.includes(UNFILLED) || (!nullable && states.includes(NULL))) return false;
  const most = Math.min(size === VARIABLE ? Number.POSITIVE_INFINITY : size, mostElements(column));
  if (data.isArray && !countsFit(data, from, Math.max(1, size), most)) return false;
  if (data.type === DOUBLE && indexed) return !data.numbers.subarray(from, data.length).includes(Number.NaN);
  const limit = length === VARIABLE ? MAX_ENTRY_BYTES : Math.min(length, MAX_ENTRY_BYTES);
  return data.type !== CHAR || stringsFit(data, data.firstElement(from), limit);
}

/** A row's value, as a row object would hold it, with strings as bytes. An unfilled entry has none. */
export function dataCell(data: ColumnData, row: number): unknown {
  if (data.states[row] !== PRESENT) return data.states[row] === NULL ? null : undefined;
  const element = (e: number): unknown => (data.type === CHAR ? data.string(e) : data.numbers[e]);
  if (!data.isArray) return element(row);
  return Array.from({ length: data.offsets[row + 1] - data.offsets[row] }, (_, e) => element(data.offsets[row] + e));
}
