// Finds the distinct values of a Parquet column, where they are few enough to be worth a dictionary.
import { ByteBuffer } from '../byte-buffer.js';

/** Values in Parquet's PLAIN encoding, end to end. */
export interface PlainValues {
  readonly buffer: ByteBuffer;
  readonly count: number;
  /** The bytes in each, or 0 for strings, which start with their length. */
  readonly width: number;
}

export interface Dictionary extends PlainValues {
  /** For each value of the column, its place in the dictionary. */
  readonly indexes: Int32Array;
}

export const LENGTH_BYTES = 4;
/** A column with more is given up early, and so costs little. */
const MAX_ENTRIES = 2 ** 13;
const SLOT_BITS = 15;
const EMPTY = -1;

function slotOf(view: DataView, from: number, to: number): number {
  let hash = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) hash = Math.imul((hash >>> 15) ^ hash ^ view.getInt32(at, true), 0x9e3779b1);
  for (; at < to; at++) hash = Math.imul((hash >>> 15) ^ hash ^ view.getUint8(at), 0x9e3779b1);
  return hash >>> (32 - SLOT_BITS);
}

/** `other` lies before `from`, so that reading as many bytes there stays within the values. */
function isSame(view: DataView, from: number, to: number, other: number): boolean {
  let at = from;
  for (; at + 4 <= to; at += 4) if (view.getInt32(at, true) !== view.getInt32(other + at - from, true)) return false;
  for (; at < to; at++) if (view.getUint8(at) !== view.getUint8(other + at - from)) return false;
  return true;
}

/** Values are compared by their bytes, which keeps -0 apart from 0. */
export function dictionaryOf({ buffer: values, count, width }: PlainValues): Dictionary | undefined {
  const { view, bytes } = values;
  const limit = Math.min(MAX_ENTRIES, count >> 1);
  const slots = new Int16Array(2 ** SLOT_BITS).fill(EMPTY);
  const starts = new Int32Array(limit);
  const indexes = new Int32Array(count);
  const endOf = (from: number): number => from + (width || LENGTH_BYTES + view.getInt32(from, true));
  let size = 0;
  for (let i = 0, from = 0; i < count; i++) {
    const to = endOf(from);
    let slot = slotOf(view, from, to);
    while (slots[slot] !== EMPTY && !isSame(view, from, to, starts[slots[slot]])) slot = (slot + 1) % slots.length;
    if (slots[slot] === EMPTY) {
      if (size === limit) return undefined;
      starts[size] = from;
      slots[slot] = size++;
    }
    indexes[i] = slots[slot];
    from = to;
  }
  const buffer = new ByteBuffer();
  for (const start of starts.subarray(0, size)) buffer.addBytes(bytes.subarray(start, endOf(start)));
  return count > 0 ? { buffer, count: size, width, indexes } : undefined;
}
