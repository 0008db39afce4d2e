// Checks one value against its column's declaration.

import { CHAR, INT, RECORD_BYTES, UNITS_PER_RECORD } from '../../das/format/records.js';
import { describe, EkError } from '../../errors.js';
import { decodeText, encodeText, encodeTextInto } from '../../io/text.js';
import { dateToEt, type LeapSeconds, timeToEt } from '../../time/index.js';
import { type ColumnData, NULL } from '../column/column-data.js';
import { checkAttributes } from '../schema/check-columns.js';
import { MAX_ENTRY_BYTES, MAX_ENTRY_ELEMENTS } from '../schema/limits.js';
import { arrayOf, type Column, VARIABLE } from '../schema/schema.js';

/** Converts times to ET. A `KernelSet` is one, with the leap seconds that it has loaded. */
export interface TimeConverter {
  str2et(time: string | Date): number;
}

export const BUILT_IN_TIME: TimeConverter = {
  str2et: (time) => (typeof time === 'string' ? timeToEt(time) : dateToEt(time)),
};

/** A converter that shows its leap seconds also reads the forms that `str2et` lacks, such as `2001-309`. */
function toEt(converter: TimeConverter & { leapSeconds?: LeapSeconds }, time: string | Date): number {
  const { leapSeconds } = converter;
  return typeof time === 'string' && leapSeconds ? timeToEt(time, leapSeconds) : converter.str2et(time);
}

function wrongType(expected: string, value: unknown): EkError {
  return new EkError('SPICE(WRONGDATATYPE)', `expected ${expected}, not ${describe(value)}`);
}

function tooLarge(): EkError {
  return new EkError(
    'EKERNEL(LIMIT)',
    `an entry is limited to ${MAX_ENTRY_BYTES} bytes and ${MAX_ENTRY_ELEMENTS} elements`,
  );
}

/** The most elements that one entry of an array column may have. */
export function mostElements({ type, length }: Column): number {
  return Math.min(MAX_ENTRY_ELEMENTS, MAX_ENTRY_BYTES / ((length * RECORD_BYTES) / UNITS_PER_RECORD[arrayOf(type)]));
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Checks a caller's values for one column, and adds them to its data. Its errors do not yet name the place. */
export class EntryEncoder {
  readonly #column: Column;
  readonly #time: TimeConverter;
  readonly #limit: number;
  readonly #cutsStrings: boolean;

  /** SPICE's routines cut a string that is too long; everything else refuses it. */
  constructor(column: Column, time: TimeConverter, cutsStrings = false) {
    this.#column = checkAttributes({ subject: 'a faulty declaration in the file' }, column);
    this.#time = time;
    this.#limit = column.length === VARIABLE ? MAX_ENTRY_BYTES : Math.min(column.length, MAX_ENTRY_BYTES);
    this.#cutsStrings = cutsStrings;
  }

  /** If it throws, part of a row may remain in `out`. */
  add(value: unknown, out: ColumnData): void {
    if (value === null) {
      if (!this.#column.nullable) throw new EkError('SPICE(BADATTRIBUTE)', 'the column does not allow nulls');
      out.addAbsent(NULL);
      return;
    }
    if (!out.isArray) {
      this.#addElement(value, out);
    } else {
      const elements = this.#checkArray(value);
      for (let e = 0; e < elements.length; e++) this.#addElement(elements[e], out);
    }
    out.endRow();
  }

  #checkArray(value: unknown): ArrayLike<unknown> {
    if (!isList(value)) throw wrongType('an array', value);
    const { size } = this.#column;
    if (size === VARIABLE ? value.length < 1 : value.length !== size) {
      const expected = size === VARIABLE ? 'at least one element' : `${size} elements`;
      throw new EkError('SPICE(INVALIDCOUNT)', `expected ${expected}, not ${value.length}`);
    }
    if (value.length > mostElements(this.#column)) throw tooLarge();
    return value;
  }

  #addElement(value: unknown, out: ColumnData): void {
    if (out.type === CHAR) {
      this.#addString(value, out);
    } else if (typeof value !== 'number') {
      const isTime = this.#column.type === 'time';
      if (isTime && (typeof value === 'string' || value instanceof Date)) out.addNumber(toEt(this.#time, value));
      else throw wrongType(isTime ? 'ET seconds, a time string or a Date' : 'a number', value);
    } else if (out.type === INT && (value | 0) !== value) {
      if (Number.isInteger(value)) throw new EkError('SPICE(INTOUTOFRANGE)', `${value} does not fit in 32 bits`);
      throw new EkError('SPICE(NOTANINTEGER)', `${value} is not an integer`);
    } else if (Number.isNaN(value) && this.#column.indexed) {
      throw new EkError('SPICE(INVALIDVALUE)', 'NaN has no place in the order of an index');
    } else {
      out.addNumber(value);
    }
  }

  #addString(value: unknown, out: ColumnData): void {
    if (typeof value !== 'string' && !(value instanceof Uint8Array)) throw wrongType('a string', value);
    if (value.length > MAX_ENTRY_BYTES) throw tooLarge();
    if (typeof value !== 'string') {
      out.addBytes(value, 0, value.length);
    } else if (!addAscii(value, out)) {
      if (/\p{Surrogate}/u.test(value)) throw wrongType('text that UTF-8 can hold', value);
      const bytes = encodeText(value);
      out.addBytes(bytes, 0, bytes.length);
    }
    const length = out.endString(this.#limit);
    if (length > MAX_ENTRY_BYTES) throw tooLarge();
    if (length > this.#limit && !this.#cutsStrings) {
      const text = typeof value === 'string' ? value : decodeText(value);
      const message = `${describe(text)} has ${length} bytes, but the column holds ${this.#limit}`;
      throw new EkError('SPICE(STRINGTOOLONG)', message);
    }
  }
}

/** Up to this length, a loop beats a TextEncoder. */
const SHORT_TEXT = 64;

function copyAscii(text: string, bytes: Uint8Array, start: number): boolean {
  if (text.length > SHORT_TEXT) return encodeTextInto(text, bytes.subarray(start, start + text.length));
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) return false;
    bytes[start + i] = code;
  }
  return true;
}

/** Adds nothing and returns false unless the text is all ASCII. */
function addAscii(text: string, out: ColumnData): boolean {
  const isAscii = copyAscii(text, out.reserveBytes(text.length), out.byteLength);
  if (isAscii) out.byteLength += text.length;
  return isAscii;
}
