// The inner loops of a scan. Each decodes entries from a span for as long as they are ordinary: within the span, sound,
// and running at most into the very next page. It stops at the first that is not, which is then left to EntryReader.
// They are kept small and free of calls, since a scan is often over before the engine has optimised a large function.
import { BLANK, CHAR, INT, type Span } from '../../das/records.js';
import { CAPACITY, forwardPointer } from '../pages.js';
import { arrayOf, type Column, VARIABLE } from '../schema.js';
import { type ColumnData, NULL, PRESENT } from './column-data.js';
import { NULL_ENTRY, POINTER_HEADER } from './record-pointer.js';

/** Adds rows to `out`, which has room for `end` of them. Row i has the entry at `addresses[i]`. */
export type BulkDecoder = (span: Span, addresses: Int32Array, end: number, out: ColumnData, column: Column) => void;

/** Whether the page that starts at `start` in the span names the next page, and that is in the span too. */
function runsOn({ units, base }: Span, type: ColumnData['type'], start: number, width: number): boolean {
  const next = (base + start) / width + (type === INT ? 1 : 2);
  return start + width < units.length && forwardPointer(type, units, start) === next;
}

const decodeNumbers: BulkDecoder = ({ units, base }, addresses, end, out) => {
  const { numbers, states } = out;
  const mask = out.type === INT ? 255 : 127;
  const size = units.length;
  let i = out.length;
  for (; i < end; i++) {
    const at = addresses[i] - 1 - base;
    if (at >= 0 && at < size && (at & mask) < mask - 1) {
      numbers[i] = units[at];
      states[i] = PRESENT;
    } else if (addresses[i] === NULL_ENTRY) {
      numbers[i] = 0;
      states[i] = NULL;
    } else {
      break;
    }
  }
  out.length = i;
  out.elements = i;
};

const decodeArrays: BulkDecoder = (span, addresses, end, out, { size: fixed }) => {
  const { units, base } = span;
  const { numbers, states, offsets, type } = out;
  const capacity = CAPACITY[type];
  const width = capacity + 2;
  const size = units.length;
  let i = out.length;
  let filled = out.elements;
  for (; i < end; i++) {
    let at = addresses[i] - base;
    if (at > 0 && at <= size) {
      const stated = units[at - 1];
      const count = stated | 0;
      const start = (at - 1) & -width;
      const edge = start + capacity;
      if (count !== stated || count < 1 || count > capacity || at >= edge || filled + count > numbers.length) break;
      if ((fixed !== VARIABLE && count !== fixed) || (at + count > edge && !runsOn(span, type, start, width))) break;
      for (let k = 0; k < count; k++) {
        if (at === edge) at += 2;
        numbers[filled++] = units[at++];
      }
      states[i] = PRESENT;
    } else if (addresses[i] === NULL_ENTRY) {
      states[i] = NULL;
    } else {
      break;
    }
    offsets[i + 1] = filled;
  }
  out.length = i;
  out.elements = filled;
};

/** Copies four bytes at a time, and so up to three too many. */
function copyWords(from: DataView, at: number, to: DataView, start: number, length: number): void {
  for (let k = 0; k < length; k += 4) to.setInt32(start + k, from.getInt32(at + k, true), true);
}

const decodeStrings: BulkDecoder = (span, addresses, end, out, { length: declared }) => {
  const { units, base } = span;
  const { bytes, states, bounds } = out;
  const source = new DataView(units.buffer, units.byteOffset, units.length);
  const target = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const capacity = CAPACITY[CHAR];
  const longest = declared === VARIABLE ? capacity : Math.min(declared, capacity);
  const size = units.length;
  const room = bytes.length - 4;
  let i = out.length;
  let filled = out.byteLength;
  for (; i < end; i++) {
    const at = addresses[i] - 1 - base;
    if (at >= 0 && at < size) {
      const start = at & -1024;
      const left = start + capacity - at - 5;
      if (left < 1 || (units[at] | units[at + 1] | units[at + 2]) !== 0) break;
      const length = units[at + 3] * 128 + units[at + 4];
      if (length < 1 || length > longest || filled + length > room) break;
      if (length > left && !runsOn(span, CHAR, start, 1024)) break;
      copyWords(source, at + 5, target, filled, Math.min(length, left));
      if (length > left) copyWords(source, start + 1024, target, filled + left, length - left);
      const first = filled;
      filled += length;
      while (filled > first && bytes[filled - 1] === BLANK) filled--;
      states[i] = PRESENT;
    } else if (addresses[i] === NULL_ENTRY) {
      states[i] = NULL;
    } else {
      break;
    }
    bounds[i + 1] = filled;
  }
  out.length = i;
  out.elements = i;
  out.byteLength = filled;
};

/** Arrays of strings have none: their entries are long enough for EntryReader. */
export function bulkDecoderFor({ type, size }: Column): BulkDecoder | undefined {
  if (arrayOf(type) === CHAR) return size === 1 ? decodeStrings : undefined;
  return size === 1 ? decodeNumbers : decodeArrays;
}

/**
 * Copies what the record pointers from item `i` on hold for one column, and returns the first item that is not done.
 * `starts` has the address of each pointer's first word.
 */
export function decodePointers(
  { units, base }: Span<typeof INT>,
  starts: Int32Array,
  i: number,
  end: number,
  columnCount: number,
  position: number,
  addresses: Int32Array,
): number {
  const size = units.length;
  const lastStart = CAPACITY[INT] - POINTER_HEADER - columnCount;
  const word = POINTER_HEADER + position;
  let row = i;
  for (; row < end; row++) {
    const at = starts[row] - 1 - base;
    if (at < 0 || at >= size || (at & 255) > lastStart || units[at + 1] !== -1) break;
    addresses[row] = units[at + word];
  }
  return row;
}
