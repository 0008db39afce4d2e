// Reads a plain decimal number from bytes, to the same double as `Number` gives.
import { COMMA, isDigit, LOWER_CASE, LOWER_E, MINUS, PLUS, POINT, textOf, ZERO } from './bytes.js';

// How a number is written, as bits. Numbers that agree in all of these are alike to every rule of inference.
export const HAS_POINT = 1;
export const HAS_COMMA = 2;
const HAS_EXPONENT = 4;
/** As 1.234 and 12,345, whose mark may stand between thousands. */
const MAY_BE_GROUPED = 8;
export const HAS_LEADING_ZERO = 16;
export const NOT_INTEGER = 32;
/** It has a sign, or no digit on one side of its mark. */
const UNLIKE_A_CLOCK = 64;
const HAS_MANY_DIGITS = 128;
/** How many ways of writing the bits tell apart. */
export const NUMBER_FORMS = 256;
export const NOT_A_NUMBER = -1;

/** With this many digits before its point, a number is long enough for a clock's count. */
export const CLOCK_DIGITS = 5;

/** Whole numbers of this many digits are exact as doubles, and so are these powers of ten. */
const EXACT_DIGITS = 15;
const FULL_DIGITS = 10 ** (EXACT_DIGITS - 1);
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Digits beyond the exact ones that `quotient` can take. */
const EXTRA_DIGITS = 4;
/** With a larger exponent, a number may overflow under one decimal mark and not under the other. */
const MAX_EXPONENT = 290;

/** What rounding takes from the product of two doubles, exactly. Each is split into halves whose products are exact. */
function productError(a: number, b: number): number {
  const aSpread = a * (2 ** 27 + 1);
  const bSpread = b * (2 ** 27 + 1);
  const aHigh = aSpread - (aSpread - a);
  const bHigh = bSpread - (bSpread - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** `(leading * scale + trailing) / divisor`, correctly rounded; or NaN if it is too near to a tie to tell. */
function quotient(leading: number, scale: number, trailing: number, divisor: number): number {
  const rough = leading * scale;
  const rest = productError(leading, scale) + trailing;
  const high = rough + rest;
  const low = rough - high + rest;
  const estimate = high / divisor;
  const correction = (high - estimate * divisor - productError(estimate, divisor) + low) / divisor;
  const value = estimate + correction * (1 + 1e-9);
  return value === estimate + correction * (1 - 1e-9) ? value : Number.NaN;
}

/** Reads numbers such as `-12`, `0.25`, `0,25` and `1.5e-3`. Its fields describe the one that was read last. */
export class NumberReader {
  value = 0.5;
  end = 0;

  /** Reads as much from `start` as makes a number, and gives its form. A comma is a decimal mark if `takesComma`. */
  read(bytes: Uint8Array, start: number, limit: number, takesComma: boolean): number {
    const isNegative = bytes[start] === MINUS;
    const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
    let form = first > start ? UNLIKE_A_CLOCK : 0;
    let leading = 0;
    let trailing = 0;
    let extraDigits = 0;
    let mark = -1;
    let at = first;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (!isDigit(byte)) {
        if (mark >= 0 || !(byte === POINT || (byte === COMMA && takesComma))) break;
        mark = at;
        form |= byte === POINT ? HAS_POINT : HAS_COMMA;
      } else if (leading < FULL_DIGITS) {
        leading = leading * 10 + (byte - ZERO);
      } else {
        trailing = trailing * 10 + (byte - ZERO);
        extraDigits++;
      }
    }
    const wholeDigits = (mark < 0 ? at : mark) - first;
    const decimals = mark < 0 ? 0 : at - mark - 1;
    if (wholeDigits + decimals === 0 || wholeDigits > EXACT_DIGITS) return NOT_A_NUMBER;
    if (wholeDigits >= CLOCK_DIGITS) form |= HAS_MANY_DIGITS;
    if (mark >= 0 && (wholeDigits === 0 || decimals === 0)) form |= UNLIKE_A_CLOCK;
    if (bytes[first] === ZERO) form |= wholeDigits > 1 ? HAS_LEADING_ZERO : 0;
    else if (decimals === 3 && wholeDigits >= 1 && wholeDigits <= 3) form |= MAY_BE_GROUPED;

    this.end = at;
    let power = -decimals;
    if (at < limit && (bytes[at] | LOWER_CASE) === LOWER_E) {
      const exponent = this.#readExponent(bytes, at + 1, limit);
      if (Math.abs(exponent) > MAX_EXPONENT) return NOT_A_NUMBER;
      power += exponent;
      form |= HAS_EXPONENT;
    }
    let size = Number.NaN;
    if (Math.abs(power) < POWERS.length) {
      if (extraDigits === 0) size = power < 0 ? leading / POWERS[-power] : leading * POWERS[power];
      else if (extraDigits <= EXTRA_DIGITS && power <= 0)
        size = quotient(leading, POWERS[extraDigits], trailing, POWERS[-power]);
    }
    if (Number.isNaN(size)) size = Number(textOf(bytes, first, this.end).replace(',', '.'));
    this.value = isNegative ? -size : size;
    const fits = isNegative ? size > 0 && size <= 2 ** 31 : size < 2 ** 31;
    return fits && mark < 0 && this.end === at ? form : form | NOT_INTEGER;
  }

  /** Gives more than any exponent if there are no digits. */
  #readExponent(bytes: Uint8Array, start: number, limit: number): number {
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let exponent = 0;
    let at = first;
    for (; at < limit && isDigit(bytes[at]) && exponent <= MAX_EXPONENT; at++)
      exponent = exponent * 10 + (bytes[at] - ZERO);
    this.end = at;
    if (at === first) return MAX_EXPONENT + 1;
    return bytes[start] === MINUS ? -exponent : exponent;
  }
}
