// Writes numbers as the digits that `String` and `doubleText` give, but straight into bytes.
import { POWERS_OF_TEN } from '../../math/decimal.js';
import { doubleText } from '../value-text.js';
import type { ByteBuffer } from './byte-buffer.js';

const [MINUS, POINT, ZERO] = Array.from('-.0', (character) => character.charCodeAt(0));
/** No number written here is longer. */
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

/** Writes exactly `count` digits, with leading zeros, and returns their end. */
function putDigits(bytes: Uint8Array, at: number, whole: number, count: number): number {
  for (let i = at + count - 1, rest = whole; i >= at; i--) {
    const tens = (rest / 10) | 0;
    bytes[i] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return at + count;
}

export function addInteger(out: ByteBuffer, value: number): void {
  const whole = Math.abs(value) | 0;
  if (whole !== Math.abs(value)) {
    out.addText(String(value));
    return;
  }
  const bytes = out.reserve(ROOM);
  let at = out.length;
  if (value < 0) bytes[at++] = MINUS;
  out.length = putDigits(bytes, at, whole, digitCount(whole));
}

/**
 * Most measured values are short decimals. If one of at most 15 digits reads back as this double, it is the shortest
 * text that does.
 */
function addShortDecimal(out: ByteBuffer, value: number): boolean {
  const magnitude = Math.abs(value);
  if (!((magnitude >= SMALLEST_PLAIN && magnitude <= MAX_INT32) || Object.is(value, 0))) return false;
  const whole = magnitude | 0;
  const count = digitCount(whole);
  let [fraction, places] = [0, 1];
  if (whole !== magnitude) {
    places = Math.min(MAX_PLACES, EXACT_DIGITS - count);
    const scale = POWERS_OF_TEN[places];
    const scaled = Math.floor(magnitude * scale + 0.5);
    if (scaled / scale !== magnitude) return false;
    fraction = (scaled - whole * scale) | 0;
    for (; fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
  }
  const bytes = out.reserve(ROOM);
  let at = out.length;
  if (value < 0) bytes[at++] = MINUS;
  at = putDigits(bytes, at, whole, count);
  bytes[at++] = POINT;
  out.length = putDigits(bytes, at, fraction, places);
  return true;
}

export function addDouble(out: ByteBuffer, value: number): void {
  if (!addShortDecimal(out, value)) out.addText(doubleText(value));
}
