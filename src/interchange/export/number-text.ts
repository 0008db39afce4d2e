// Writes numbers as the digits that `String` and `doubleText` give, but straight into bytes.
import type { ColumnData } from '../../ek/column/column-data.js';
import { POWERS_OF_TEN } from '../../math/decimal.js';
import { doubleText } from '../value-text.js';
import type { ByteBuffer } from './byte-buffer.js';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** No number written here is longer, with the excess of its last word. */
const ROOM = 24;
const MAX_INT32 = 2 ** 31 - 1;
/** Of all decimals with at most this many digits, no two are the same double. */
const EXACT_DIGITS = 15;
/** A fraction of at most this many digits fits 32 bits. */
const MAX_PLACES = 9;
/** `String` gives an exponent to whatever is smaller. */
const SMALLEST_PLAIN = 1e-6;

function digitCount(whole: number): number {
  if (whole < 1e4) return whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1e3 ? 3 : 4;
  if (whole < 1e7) return whole < 1e5 ? 5 : whole < 1e6 ? 6 : 7;
  return whole < 1e8 ? 8 : whole < 1e9 ? 9 : 10;
}

/** The four digits of each number below 10,000, as a little-endian word. */
const QUADS = new Int32Array(10_000).map((_, n) => {
  const digits = (n / 1000) | 0 | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24);
  return digits + ZERO * 0x01010101;
});

/** Writes the last `count` digits of `quad`, and up to three bytes of excess after them. */
function putQuad(view: DataView, at: number, quad: number, count: number): number {
  view.setInt32(at, QUADS[quad] >>> (32 - 8 * count), true);
  return at + count;
}

/** Writes exactly `count` digits, with leading zeros, and returns their end. */
function putDigits(view: DataView, start: number, whole: number, count: number): number {
  if (count <= 4) return putQuad(view, start, whole, count);
  const high = (whole / 10_000) | 0;
  const top = (high / 10_000) | 0;
  const at = count <= 8 ? start : putQuad(view, start, top, count - 8);
  return putQuad(view, putQuad(view, at, high - top * 10_000, Math.min(4, count - 4)), whole - high * 10_000, 4);
}

function putWhole(view: DataView, start: number, whole: number, isNegative: boolean): number {
  view.setUint8(start, MINUS);
  return putDigits(view, isNegative ? start + 1 : start, whole, digitCount(whole));
}

// These two take an array and an index, because a double that is passed by itself is copied to the heap.

export function addInteger(out: ByteBuffer, { numbers }: ColumnData, element: number): void {
  const value = numbers[element];
  const whole = Math.abs(value) | 0;
  out.reserve(ROOM);
  if (whole === Math.abs(value)) out.length = putWhole(out.view, out.length, whole, value < 0);
  else out.addText(String(value));
}

/**
 * Most measured values are short decimals. If one of at most 15 digits reads back as this double, it is the shortest
 * text that does.
 */
export function addDouble(out: ByteBuffer, { numbers }: ColumnData, element: number): void {
  const value = numbers[element];
  const magnitude = Math.abs(value);
  const whole = magnitude | 0;
  if (whole === magnitude && !Object.is(value, -0)) {
    out.reserve(ROOM);
    const point = putWhole(out.view, out.length, whole, value < 0);
    out.view.setUint16(point, POINT | (ZERO << 8), true);
    out.length = point + 2;
    return;
  }
  let places = Math.min(MAX_PLACES, EXACT_DIGITS - digitCount(whole));
  const scale = POWERS_OF_TEN[places];
  const scaled = Math.floor(magnitude * scale + 0.5);
  if (!(magnitude >= SMALLEST_PLAIN && magnitude <= MAX_INT32 && scaled / scale === magnitude)) {
    out.addText(doubleText(numbers[element]));
    return;
  }
  let fraction = (scaled - whole * scale) | 0;
  for (; fraction % 10_000 === 0; places -= 4) fraction = (fraction / 10_000) | 0;
  const bytes = out.reserve(ROOM);
  const point = putWhole(out.view, out.length, whole, value < 0);
  bytes[point] = POINT;
  let end = putDigits(out.view, point + 1, fraction, places);
  while (bytes[end - 1] === ZERO) end--;
  out.length = end;
}
