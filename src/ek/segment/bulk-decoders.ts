// The inner loops of a scan. Each decodes entries from a span for as long as they are ordinary: within the span, sound,
// and running at most into the very next page. It stops at the first that is not, which is then left to EntryReader.
// They are kept small and free of calls, since a scan is often over before V8 has optimised a large function.

import { CHAR, DOUBLE, INT, RECORD_SHIFT, type Span, UNITS_PER_RECORD, type Units } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import { CAPACITY, forwardPointer, NUMBER_WIDTH, pageOfAddress } from '../page/pages.js';
import { arrayOf, type Column, VARIABLE } from '../schema/schema.js';
import { NULL_ENTRY } from './record-pointer.js';

/** Adds rows to `out`, which has room for `end` of them. Row i has the entry at `addresses[i]`. */
export type BulkDecoder = (span: Span, addresses: Int32Array, end: number, out: ColumnData, column: Column) => void;

const [CHAR_SHIFT, CHAR_MASK, INT_MASK] = [RECORD_SHIFT[CHAR], UNITS_PER_RECORD[CHAR] - 1, UNITS_PER_RECORD[INT] - 1];
/** The bytes of a string's count. */
const COUNT_BYTES = NUMBER_WIDTH[CHAR];
/** The bytes of a string that fit on its page, if its count starts the page. */
const FIRST_PAGE_BYTES = CAPACITY[CHAR] - COUNT_BYTES;
/** What follows the data of a page: the forward pointer and the link count. */
const TAIL_BYTES = UNITS_PER_RECORD[CHAR] - CAPACITY[CHAR];
const TAIL_NUMBERS = UNITS_PER_RECORD[INT] - CAPACITY[INT];
const WORD_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Safe to share: it is a function of the span alone, and a span's content never changes while it is in use. */
let linked: { span: Span; runsOn: Uint8Array } | undefined;

/** 1 for each page of the span that names the next page, if that is in the span too. */
function linksOf(span: Span, type: ColumnData['type']): Uint8Array {
  if (linked?.span === span) return linked.runsOn;
  const width = UNITS_PER_RECORD[type];
  const runsOn = new Uint8Array(span.units.length / width);
  const second = pageOfAddress(type, span.base + 1) + 1;
  for (let p = 0; p < runsOn.length - 1; p++)
    runsOn[p] = forwardPointer(type, span.units, p * width) === second + p ? 1 : 0;
  linked = { span, runsOn };
  return runsOn;
}

function wordsOf(units: Units): Int32Array {
  return new Int32Array(units.buffer, units.byteOffset, units.byteLength >> 2);
}

/** Copies 32-bit words, so that one optimised loop serves both kinds of number. */
const decodeNumbers: BulkDecoder = ({ units, base }, addresses, end, out) => {
  const wide = out.type === DOUBLE ? 1 : 0;
  out.length = copyNumbers(
    wordsOf(units),
    base + 1,
    wide,
    addresses,
    out.length,
    end,
    wordsOf(out.numbers),
    out.states,
  );
  out.elements = out.length;
};

function copyNumbers(
  source: Int32Array,
  first: number,
  wide: number,
  addresses: Int32Array,
  from: number,
  to: number,
  target: Int32Array,
  states: Uint8Array,
): number {
  const size = source.length >> wide;
  const mask = INT_MASK >> wide;
  let i = from;
  for (; i < to; i++) {
    const at = addresses[i] - first;
    const isHere = at >= 0 && at < size && (at & mask) <= mask - TAIL_NUMBERS;
    if (!isHere && addresses[i] !== NULL_ENTRY) break;
    target[i << wide] = isHere ? source[at << wide] : 0;
    target[(i << wide) + wide] = isHere ? source[(at << wide) + wide] : 0;
    states[i] = isHere ? PRESENT : NULL;
  }
  return i;
}

const decodeArrays: BulkDecoder = (span, addresses, end, out, { size }) => {
  const runsOn = linksOf(span, out.type);
  const capacity = CAPACITY[out.type];
  const [fewest, most] = size === VARIABLE ? [1, capacity] : [size, Math.min(size, capacity)];
  const shift = RECORD_SHIFT[out.type];
  out.length = copyArrays(span.units, span.base, shift, runsOn, fewest, most, addresses, out.length, end, out);
  out.elements = out.offsets[out.length];
};

function copyArrays(
  units: Units,
  base: number,
  pageShift: number,
  runsOn: Uint8Array,
  fewest: number,
  most: number,
  addresses: Int32Array,
  from: number,
  to: number,
  { numbers, states, offsets }: ColumnData,
): number {
  const mask = (1 << pageShift) - 1;
  let filled = offsets[from];
  let i = from;
  for (; i < to; i++) {
    const at = addresses[i] - 1 - base;
    const isHere = at >= 0 && at < units.length;
    if (isHere) {
      const count = units[at] | 0;
      const left = mask - TAIL_NUMBERS - (at & mask);
      if (count !== units[at] || count < fewest || count > most || left < 1 || filled + count > numbers.length) break;
      if (runsOn[at >> pageShift] === 0 && count > left) break;
      for (let k = 0; k < count; k++) numbers[filled++] = units[at + k + (k < left ? 1 : 1 + TAIL_NUMBERS)];
    } else if (addresses[i] !== NULL_ENTRY) {
      break;
    }
    states[i] = isHere ? PRESENT : NULL;
    offsets[i + 1] = filled;
  }
  return i;
}

const decodeStrings: BulkDecoder = (span, addresses, end, out, { length }) => {
  const runsOn = linksOf(span, CHAR);
  const longest = length === VARIABLE ? CAPACITY[CHAR] : Math.min(length, CAPACITY[CHAR]);
  const source = new DataView(span.units.buffer, span.units.byteOffset, span.units.length);
  const target = new DataView(out.bytes.buffer, out.bytes.byteOffset, out.bytes.length);
  out.length = copyStrings(
    source,
    span.units.length,
    span.base,
    runsOn,
    longest,
    addresses,
    out.length,
    end,
    target,
    out,
  );
  out.elements = out.length;
  out.byteLength = out.bounds[out.length];
};

/** Copies a word at a time, and so up to three bytes too many. */
function copyStrings(
  source: DataView,
  size: number,
  base: number,
  runsOn: Uint8Array,
  longest: number,
  addresses: Int32Array,
  from: number,
  to: number,
  target: DataView,
  { bytes, states, bounds }: ColumnData,
): number {
  const room = bytes.length - TAIL_BYTES - WORD_BYTES;
  let filled = bounds[from];
  let i = from;
  for (; i < to; i++) {
    const at = addresses[i] - 1 - base;
    const isHere = at >= 0 && at < size && (at & CHAR_MASK) < FIRST_PAGE_BYTES;
    if (isHere) {
      // The count has five digits of base 128. For a string that is no longer than a page, the first three are 0.
      const high = source.getInt32(at);
      const length = (high << 7) + source.getUint8(at + 4);
      const left = FIRST_PAGE_BYTES - (at & CHAR_MASK);
      if (high >>> 3 !== 0 || length < 1 || length > longest || filled + length > room) break;
      if (runsOn[at >> CHAR_SHIFT] === 0 && length > left) break;
      const extent = length > left ? length + TAIL_BYTES : length;
      const text = at + COUNT_BYTES;
      for (let k = 0; k < extent; k += WORD_BYTES) target.setInt32(filled + k, source.getInt32(text + k, true), true);
      if (length > left) bytes.copyWithin(filled + left, filled + left + TAIL_BYTES, filled + extent);
      const start = filled;
      filled += length;
      while (filled > start && bytes[filled - 1] === BLANK) filled--;
    } else if (addresses[i] !== NULL_ENTRY) {
      break;
    }
    states[i] = isHere ? PRESENT : NULL;
    bounds[i + 1] = filled;
  }
  return i;
}

/** Arrays of strings have none: their entries are long enough for EntryReader. */
export function bulkDecoderFor({ type, size }: Column): BulkDecoder | undefined {
  if (arrayOf(type) === CHAR) return size === 1 ? decodeStrings : undefined;
  return size === 1 ? decodeNumbers : decodeArrays;
}

/** The first item from `from` on that is not the base of a record pointer in the span. None starts after `lastStart`. */
export function endOfPointers(
  units: Int32Array,
  base: number,
  lastStart: number,
  bases: Int32Array,
  from: number,
  to: number,
): number {
  let i = from;
  for (; i < to; i++) {
    const at = bases[i] - base;
    if (at < 0 || at >= units.length || (at & INT_MASK) > lastStart || units[at + 1] !== -1) break;
  }
  return i;
}
