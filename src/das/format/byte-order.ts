// Converts records between little-endian and big-endian.

import { describe, invalidArgument } from '../../errors.js';
import { type ArrayCode, CHAR, INT } from './records.js';

/** The order of the bytes in the numbers of a binary file. */
export type ByteOrder = 'little' | 'big';

export function checkByteOrder(file: string, order: ByteOrder): void {
  if (order === 'little' || order === 'big') return;
  throw invalidArgument(`byteOrder is "little" or "big", not ${describe(order)}`, { file });
}

export const NATIVE: ByteOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 'little' : 'big';

/** Reverses the bytes of every number in whole records. It works on integers, so that NaNs keep their bits. */
export function swapRecords(type: ArrayCode, bytes: Uint8Array): void {
  if (type === CHAR) return;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const second = type === INT ? 4 : 0;
  const first = 4 - second;
  for (let at = 0, end = bytes.length; at < end; at += 8) {
    const a = view.getInt32(at, false);
    const b = view.getInt32(at + 4, false);
    view.setInt32(at + first, a, true);
    view.setInt32(at + second, b, true);
  }
}

/** Converts records in place between the machine's order and `order`, in either direction. */
export function reorder(type: ArrayCode, bytes: Uint8Array, order: ByteOrder): void {
  if (order !== NATIVE) swapRecords(type, bytes);
}
