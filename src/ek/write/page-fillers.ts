// The inner loops of packing. Each lays the entries of some rows on a sheet of blank pages, until the sheet is nearly
// full or an entry is longer than a page, and returns the first row that it has not done. No code follows a loop: V8
// optimises a loop while it runs, and discards that work when it then reaches code that it has never seen.
import { CHAR, INT, RECORD_SHIFT, UNITS_PER_RECORD, type Units } from '../../das/format/records.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import { CAPACITY, NUMBER_WIDTH, writeNumber } from '../page/pages.js';
import { NULL_ENTRY, STATUS_WRITTEN, UNFILLED_ENTRY } from '../segment/record-pointer.js';

/** Consecutive pages in scratch memory. Positions count units from the start of the first. */
export interface Sheet {
  readonly units: Units;
  readonly pageUnits: number;
  /** An entry that starts after this position might not fit. */
  readonly limit: number;
  /** 1 for each page into which an entry runs on. */
  readonly continued: Uint8Array;
  /** The position after the last entry. */
  end: number;
}

/** `placed[row - first]` gets the position of a row's entry, or what a record pointer holds instead. */
type Filler = (sheet: Sheet, data: ColumnData, from: number, to: number, placed: Int32Array, first: number) => number;

const fillNumbers: Filler = (sheet, { type, states, numbers }, from, to, placed, first) => {
  const { units, limit } = sheet;
  const mask = sheet.pageUnits - 1;
  const capacity = CAPACITY[type];
  let at = sheet.end;
  let row = from;
  for (; row < to && at <= limit; row++) {
    if (states[row] === PRESENT) {
      if ((at & mask) === capacity) at = (at | mask) + 1;
      placed[row - first] = at;
      units[at++] = numbers[row];
    } else {
      placed[row - first] = states[row] === NULL ? NULL_ENTRY : UNFILLED_ENTRY;
    }
    sheet.end = at;
  }
  return row;
};

const fillArrays: Filler = (sheet, { type, states, numbers, offsets }, from, to, placed, first) => {
  const { units, limit, continued, pageUnits } = sheet;
  const mask = pageUnits - 1;
  const capacity = CAPACITY[type];
  let at = sheet.end;
  let row = from;
  for (; row < to && at <= limit; row++) {
    if (states[row] !== PRESENT) {
      placed[row - first] = states[row] === NULL ? NULL_ENTRY : UNFILLED_ENTRY;
      continue;
    }
    const start = offsets[row];
    const count = offsets[row + 1] - start;
    if (count > capacity) break;
    // The count and the first element share a page.
    if ((at & mask) >= capacity - 1) at = (at | mask) + 1;
    placed[row - first] = at;
    units[at++] = count;
    for (let k = 0; k < count; k++) {
      if ((at & mask) === capacity) {
        at = (at | mask) + 1;
        continued[at / pageUnits] = 1;
      }
      units[at++] = numbers[start + k];
    }
    sheet.end = at;
  }
  return row;
};

/** Four bytes at a time, as far as that goes. */
function copyBytes(from: DataView, start: number, to: DataView, at: number, length: number): void {
  let k = 0;
  for (; k + 4 <= length; k += 4) to.setInt32(at + k, from.getInt32(start + k, true), true);
  for (; k < length; k++) to.setUint8(at + k, from.getUint8(start + k));
}

const fillStrings: Filler = (sheet, { states, bytes, bounds }, from, to, placed, first) => {
  const { units, limit, continued } = sheet;
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const target = new DataView(units.buffer);
  const mask = UNITS_PER_RECORD[CHAR] - 1;
  const capacity = CAPACITY[CHAR];
  const countWidth = NUMBER_WIDTH[CHAR];
  let at = sheet.end;
  let row = from;
  for (; row < to && at <= limit; row++) {
    if (states[row] !== PRESENT) {
      placed[row - first] = states[row] === NULL ? NULL_ENTRY : UNFILLED_ENTRY;
      continue;
    }
    const start = bounds[row];
    const length = bounds[row + 1] - start;
    if (length > capacity) break;
    // The count and the first byte share a page.
    if ((at & mask) + countWidth >= capacity) at = (at | mask) + 1;
    placed[row - first] = at;
    // A blank string is stored as one blank.
    const stored = Math.max(1, length);
    writeNumber(CHAR, units, at, stored);
    at += countWidth;
    const left = capacity - (at & mask);
    copyBytes(source, start, target, at, Math.min(length, left));
    if (length > left) {
      at += mask + 1 - capacity;
      continued[(at + left) >> RECORD_SHIFT[CHAR]] = 1;
      copyBytes(source, start + left, target, at + left, length - left);
    }
    at += stored;
    sheet.end = at;
  }
  return row;
};

/** The loop for a kind of column. Arrays of strings have none. */
export function fillerFor({ type, isArray }: ColumnData): Filler | undefined {
  if (type === CHAR) return isArray ? undefined : fillStrings;
  return isArray ? fillArrays : fillNumbers;
}

/** Lays out record pointers of `width` words, as far as their header. */
export function fillPointers(sheet: Sheet, width: number, from: number, to: number, placed: Int32Array): number {
  const { units, limit } = sheet;
  const mask = UNITS_PER_RECORD[INT] - 1;
  const capacity = CAPACITY[INT];
  let at = sheet.end;
  let row = from;
  for (; row < to && at <= limit; row++) {
    if ((at & mask) + width > capacity) at = (at | mask) + 1;
    placed[row] = at;
    units[at] = STATUS_WRITTEN;
    units[at + 1] = -1;
    at += width;
    sheet.end = at;
  }
  return row;
}

/** Sets one word in each of some record pointers. */
export function fillAddresses(
  units: Int32Array,
  word: number,
  addresses: Int32Array,
  from: number,
  to: number,
  placed: Int32Array,
): void {
  for (let row = from; row < to; row++) units[placed[row] + word] = addresses[row];
}
