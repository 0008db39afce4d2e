// The rows of one column in memory.

import { type ArrayCode, CHAR, INT, type Units } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { arrayOf, type Column } from '../schema/schema.js';

export const PRESENT = 0;
export const NULL = 1;
/** The row exists, but nothing was ever written to this column of it. */
export const UNFILLED = 2;

const ROOM_TO_SPARE = 1.125;
/** An estimate of the bytes to come is not followed beyond this. */
const MOST_RESERVED = 2 ** 28;

const NO_BYTES = new Uint8Array(0);
const NO_INTEGERS = new Int32Array(0);

function grown<T extends Units>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 8, 2 * array.length));
  larger.set(array);
  return larger;
}

function allPresent(states: Uint8Array): boolean {
  return states.indexOf(NULL) < 0 && states.indexOf(UNFILLED) < 0;
}

function copyPicked(source: Units, picks: Int32Array, target: Units, at: number): void {
  for (let i = 0; i < picks.length; i++) target[at + i] = source[picks[i]];
}

function copyShifted(source: Int32Array, from: number, to: number, target: Int32Array, at: number, by: number): void {
  for (let i = from; i < to; i++) target[at + i - from] = source[i] + by;
}

function longestString(bounds: Int32Array, from: number, to: number): number {
  let longest = 0;
  for (let e = from; e < to; e++) longest = Math.max(longest, bounds[e + 1] - bounds[e]);
  return longest;
}

/**
 * Rows of one column in typed arrays, with strings as bytes: the form in which readers, writers, indexes and queries
 * pass values. In a scalar column, row i is element i, and a null holds 0 or no bytes. The arrays have spare room at
 * their ends, and are replaced as they grow.
 */
export class ColumnData {
  readonly type: ArrayCode;
  readonly isArray: boolean;
  /** Rows. */
  length = 0;
  elements = 0;
  /** PRESENT, NULL or UNFILLED for each row. */
  states: Uint8Array;
  /** Arrays only: row i has the elements from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array;
  numbers: Int32Array | Float64Array;
  /** String e is `bytes` from `bounds[e]` up to `bounds[e + 1]`. */
  bounds: Int32Array;
  bytes: Uint8Array = NO_BYTES;
  /** Includes the string being assembled. */
  byteLength = 0;

  constructor({ type, size }: Pick<Column, 'type' | 'size'>, rows = 1) {
    this.type = arrayOf(type);
    this.isArray = size !== 1;
    this.states = new Uint8Array(rows);
    this.offsets = this.isArray ? new Int32Array(rows + 1) : NO_INTEGERS;
    this.numbers = this.type === CHAR ? NO_INTEGERS : this.type === INT ? new Int32Array(rows) : new Float64Array(rows);
    this.bounds = this.type === CHAR ? new Int32Array(rows + 1) : NO_INTEGERS;
  }

  /** Roughly the memory in use. */
  get weight(): number {
    return this.byteLength + 8 * this.elements;
  }

  firstElement(row: number): number {
    return this.isArray ? this.offsets[row] : row;
  }

  /** -1 if there is none. */
  firstRowIn(state: number): number {
    return this.states.subarray(0, this.length).indexOf(state);
  }

  string(element: number): Uint8Array {
    return this.bytes.subarray(this.bounds[element], this.bounds[element + 1]);
  }

  addNumber(value: number): void {
    if (this.elements === this.numbers.length) this.numbers = grown(this.numbers, 0);
    this.numbers[this.elements++] = value;
  }

  /** Makes room for `count` more numbers at `elements`. */
  reserveNumbers(count: number): Int32Array | Float64Array {
    if (this.elements + count > this.numbers.length) this.numbers = grown(this.numbers, this.elements + count);
    return this.numbers;
  }

  /** Makes room for `count` more bytes at `byteLength`. */
  reserveBytes(count: number): Uint8Array {
    if (this.byteLength + count > this.bytes.length) this.bytes = grown(this.bytes, this.byteLength + count);
    return this.bytes;
  }

  /** Adds to the string being assembled. */
  addBytes(source: Uint8Array, from: number, to: number): void {
    const bytes = this.reserveBytes(to - from);
    if (to - from > 64) bytes.set(source.subarray(from, to), this.byteLength);
    else for (let i = from, at = this.byteLength; i < to; i++) bytes[at++] = source[i];
    this.byteLength += to - from;
  }

  /** Ends the string without its trailing blanks, then cuts it to `limit`. Returns its length before the cut. */
  endString(limit: number = Number.POSITIVE_INFINITY): number {
    const start = this.bounds[this.elements];
    let end = this.byteLength;
    while (end > start && this.bytes[end - 1] === BLANK) end--;
    this.byteLength = end - start > limit ? start + limit : end;
    if (++this.elements === this.bounds.length) this.bounds = grown(this.bounds, 0);
    this.bounds[this.elements] = this.byteLength;
    return end - start;
  }

  /** Ends a row whose elements have been added. */
  endRow(): void {
    this.#endRow(PRESENT);
  }

  addAbsent(state: typeof NULL | typeof UNFILLED): void {
    if (!this.isArray) {
      if (this.type === CHAR) this.endString();
      else this.addNumber(0);
    }
    this.#endRow(state);
  }

  /** Copies a row of a like column, with strings cut to `limit`. */
  addRow(source: ColumnData, row: number, limit?: number): void {
    for (let e = source.firstElement(row), end = source.firstElement(row + 1); e < end; e++) {
      if (this.type === CHAR) {
        this.addBytes(source.bytes, source.bounds[e], source.bounds[e + 1]);
        this.endString(limit);
      } else {
        this.addNumber(source.numbers[e]);
      }
    }
    this.#endRow(source.states[row]);
  }

  /** Adds a row for each number to a scalar column. */
  addNumbers(numbers: Int32Array): void {
    this.reserveRows(numbers.length);
    this.numbers.set(numbers, this.length);
    this.#setPresent(numbers.length);
    this.length += numbers.length;
    this.elements = this.length;
  }

  /** Copies the rows of a like column that `picks` lists. */
  addRows(source: ColumnData, picks: Int32Array): void {
    if (this.isArray || this.type === CHAR) {
      for (let i = 0; i < picks.length; i++) this.addRow(source, picks[i]);
      return;
    }
    this.reserveRows(picks.length);
    copyPicked(source.numbers, picks, this.numbers, this.length);
    copyPicked(source.states, picks, this.states, this.length);
    this.length += picks.length;
    this.elements = this.length;
  }

  /** Copies consecutive rows of a like column, with strings cut to `limit`. */
  addRange(source: ColumnData, from: number, to: number, limit?: number): void {
    const first = source.firstElement(from);
    const end = source.firstElement(to);
    const mustCut = this.type === CHAR && limit !== undefined && longestString(source.bounds, first, end) > limit;
    if (mustCut || to - from === 1) {
      for (let row = from; row < to; row++) this.addRow(source, row, limit);
      return;
    }
    const { length, elements } = this;
    this.reserveRows(to - from);
    const states = source.states.subarray(from, to);
    if (allPresent(states)) this.#setPresent(to - from);
    else this.states.set(states, length);
    if (this.isArray) copyShifted(source.offsets, from + 1, to + 1, this.offsets, length + 1, elements - first);
    if (this.type === CHAR) {
      if (elements + end - first >= this.bounds.length) this.bounds = grown(this.bounds, elements + end - first + 1);
      copyShifted(source.bounds, first + 1, end + 1, this.bounds, elements + 1, this.byteLength - source.bounds[first]);
      this.addBytes(source.bytes, source.bounds[first], source.bounds[end]);
    } else {
      this.reserveNumbers(end - first).set(source.numbers.subarray(first, end), elements);
    }
    this.length += to - from;
    this.elements += end - first;
  }

  /** Makes room for more rows, but not for the elements of arrays or the bytes of strings. */
  reserveRows(count: number): void {
    const rows = this.length + count;
    if (rows > this.states.length) this.states = grown(this.states, rows);
    if (this.isArray) {
      if (rows >= this.offsets.length) this.offsets = grown(this.offsets, rows + 1);
    } else if (this.type === CHAR) {
      if (rows >= this.bounds.length) this.bounds = grown(this.bounds, rows + 1);
    } else if (rows > this.numbers.length) {
      this.numbers = grown(this.numbers, rows);
    }
  }

  /** Makes room for `count` more rows like those of another column, and a little more. */
  reserveLike(model: ColumnData, count: number): void {
    const share = (ROOM_TO_SPARE * count) / Math.max(1, model.length);
    this.reserveRows(count);
    if (this.type === CHAR) this.reserveBytes(Math.min(MOST_RESERVED, Math.ceil(share * model.byteLength)));
    else if (this.isArray) this.reserveNumbers(Math.ceil(share * model.elements));
  }

  /** Keeps the first `length` rows, and drops any part of a row that was begun. */
  truncate(length: number): void {
    this.length = length;
    this.elements = this.firstElement(length);
    if (this.type === CHAR) this.byteLength = this.bounds[this.elements];
  }

  /** New memory says PRESENT already, and takes no room as long as it is only read. */
  #setPresent(count: number): void {
    const states = this.states.subarray(this.length, this.length + count);
    if (!allPresent(states)) states.fill(PRESENT);
  }

  #endRow(state: number): void {
    if (this.length === this.states.length) this.states = grown(this.states, 0);
    this.states[this.length++] = state;
    if (!this.isArray) return;
    if (this.length === this.offsets.length) this.offsets = grown(this.offsets, 0);
    this.offsets[this.length] = this.elements;
  }
}
