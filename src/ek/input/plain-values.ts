// Takes many values of a column at once, if all are of the plainest kind: numbers, ASCII strings that need neither
// trimming nor cutting, arrays of numbers, and permitted nulls. Anything else, wrong values too, is left to EntryEncoder.

import { CHAR, INT } from '../../das/format/records.js';
import { BLANK, encodeTextInto } from '../../io/text.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import { type Column, VARIABLE } from '../schema/schema.js';

/** How many values are worth offering at a time. */
export const PLAIN_ROWS = 1024;
/** With more bytes or elements than this, they go one by one, so that memory stays bounded. */
const MOST_UNITS = 2 ** 18;

function addNumbers(values: readonly unknown[], { nullable, indexed }: Column, out: ColumnData): boolean {
  const { numbers, states, length } = out;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'number') {
      numbers[length + i] = value;
      states[length + i] = PRESENT;
      // What comes back differs if the value is NaN, or no integer where it must be one.
      if (numbers[length + i] !== value && (indexed || out.type === INT)) return false;
    } else if (value === null && nullable) {
      numbers[length + i] = 0;
      states[length + i] = NULL;
    } else {
      return false;
    }
  }
  return true;
}

function addArrays(values: readonly unknown[], { nullable, size }: Column, out: ColumnData): boolean {
  const { states, offsets, length } = out;
  const first = out.elements;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === null && nullable) {
      states[length + i] = NULL;
    } else {
      if (!Array.isArray(value) || value.length < 1 || (size !== VARIABLE && value.length !== size)) return false;
      if (out.elements + value.length - first > MOST_UNITS) return false;
      for (let e = 0; e < value.length; e++) {
        const element = value[e];
        if (typeof element !== 'number' || (out.type === INT && (element | 0) !== element)) return false;
        out.addNumber(element);
      }
      states[length + i] = PRESENT;
    }
    offsets[length + i + 1] = out.elements;
  }
  return true;
}

function addStrings(values: readonly unknown[], { nullable, length: declared }: Column, out: ColumnData): boolean {
  const { states, bounds, length, byteLength } = out;
  // One conversion of all the text is many times quicker than visiting each string.
  let text = '';
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'string') {
      if (text.length + value.length > MOST_UNITS || (declared !== VARIABLE && value.length > declared)) return false;
      text += value;
    } else if (value !== null || !nullable) {
      return false;
    }
    states[length + i] = value === null ? NULL : PRESENT;
    bounds[length + i + 1] = byteLength + text.length;
  }
  const bytes = out.reserveBytes(text.length);
  if (!encodeTextInto(text, bytes.subarray(byteLength, byteLength + text.length))) return false;
  for (let e = length; e < length + values.length; e++)
    if (bounds[e + 1] > bounds[e] && bytes[bounds[e + 1] - 1] === BLANK) return false;
  return true;
}

/** Adds a row for each value, or else none and returns false. */
export function addPlainValues(values: readonly unknown[], column: Column, out: ColumnData): boolean {
  if (out.type === CHAR && out.isArray) return false;
  out.reserveRows(values.length);
  const isPlain = (out.type === CHAR ? addStrings : out.isArray ? addArrays : addNumbers)(values, column, out);
  out.truncate(out.length + (isPlain ? values.length : 0));
  return isPlain;
}
