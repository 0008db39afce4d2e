// The inner loops of a scan. Each decodes entries from a span for as long as they are ordinary: within the span, sound,
// and running at most into the very next page. It stops at the first that is not, which is then left to EntryReader.
// They are kept small and free of calls, since a scan is often over before the engine has optimised a large function.

import { CHAR, DOUBLE, RECORD_SHIFT, type Span, UNITS_PER_RECORD, type Units } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import { CAPACITY, forwardPointer, pageOfAddress } from '../page/pages.js';
import { arrayOf, type Column, VARIABLE } from '../schema/schema.js';
import { NULL_ENTRY } from './record-pointer.js';

/** Adds rows to `out`, which has room for `end` of them. Row i has the entry at `addresses[i]`. */
export type BulkDecoder = (span: Span, addresses: Int32Array, end: number, out: ColumnData, column: Column) => void;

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
  const mask = 255 >> wide;
  let i = from;
  for (; i < to; i++) {
    const at = addresses[i] - first;
    const isHere = at >= 0 && at < size && (at & mask) < mask - 1;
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
      const left = mask - 2 - (at & mask);
      if (count !== units[at] || count < fewest || count > most || left < 1 || filled + count > numbers.length) break;
      if (runsOn[at >> pageShift] === 0 && count > left) break;
      for (let k = 0; k < count; k++) numbers[filled++] = units[at + k + (k < left ? 1 : 3)];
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

/** Copies four bytes at a time, and so up to three too many. */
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
  const room = bytes.length - 16;
  let filled = bounds[from];
  let i = from;
  for (; i < to; i++) {
    const at = addresses[i] - 1 - base;
    const isHere = at >= 0 && at < size && (at & 1023) < 1009;
    if (isHere) {
      // The count has five digits of base 128, and ten bytes lie between the data of two pages.
      const high = source.getInt32(at);
      const length = (high << 7) + source.getUint8(at + 4);
      const left = 1009 - (at & 1023);
      if (high >>> 3 !== 0 || length < 1 || length > longest || filled + length > room) break;
      if (runsOn[at >> 10] === 0 && length > left) break;
      const extent = length > left ? length + 10 : length;
      for (let k = 0; k < extent; k += 4) target.setInt32(filled + k, source.getInt32(at + 5 + k, true), true);
      if (length > left) bytes.copyWithin(filled + left, filled + left + 10, filled + extent);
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
    if (at < 0 || at >= units.length || (at & 255) > lastStart || units[at + 1] !== -1) break;
  }
  return i;
}
