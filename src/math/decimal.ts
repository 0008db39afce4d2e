// SPICE's conversion of decimal text. It is not correctly rounded, and times match CSPICE's last bit only through it.

export const POWERS_OF_TEN: readonly number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
];

const SYNTAX = /^([+-]?)(?:(pi)|(\d*)(?:\.(\d*))?(?:[ed]([+-]?)(\d*))?)$/i;
/** An accumulator that reaches this takes no more digits. */
const FULL = 1e15;
const MAX_EXPONENT = 308;
/** Exponents are applied this many places at a time. */
const STRIDE = 10;

interface Mantissa {
  value: number;
  /** The power of ten still to be applied to `value`. */
  shift: number;
}

/** The number that SPICE reads in `text`, or undefined if it is malformed or too large. */
export function parseDecimal(text: string): number | undefined {
  const match = SYNTAX.exec(text.replace(/[ ,]/g, ''));
  if (!match) return undefined;
  const [, sign, pi, whole, fraction = '', exponentSign, exponentDigits] = match;
  if (pi) return sign === '-' ? -Math.PI : Math.PI;

  const hasDigits = whole !== '' || fraction !== '';
  if (!hasDigits && exponentDigits === undefined) return undefined;
  const { value, shift } = hasDigits ? readMantissa(whole, fraction) : { value: 1, shift: 0 };

  let exponent = 0;
  for (const digit of exponentDigits ?? '') {
    if (exponent + shift > MAX_EXPONENT) return undefined;
    if (exponent + shift < -MAX_EXPONENT - 1) break;
    exponent = exponent * 10 + (exponentSign === '-' ? -Number(digit) : Number(digit));
  }
  const magnitude = timesPowerOfTen(value, exponent + shift);
  return magnitude !== undefined && sign === '-' ? -magnitude : magnitude;
}

function readMantissa(wholeDigits: string, fractionDigits: string): Mantissa {
  let whole = 0;
  let at = 0;
  while (at < wholeDigits.length && whole < FULL) whole = whole * 10 + digitAt(wholeDigits, at++);
  if (whole === 0) return readPureFraction(fractionDigits);

  const dropped = wholeDigits.length - at;
  if (dropped > 0 && digitAt(wholeDigits, at) > 5) whole += 1;
  let scale = 1;
  for (let i = 0; i < dropped; i++) scale /= 10;

  let numerator = 0;
  let denominator = 1;
  for (let i = 0; i < fractionDigits.length && denominator < FULL; i++) {
    numerator = numerator * 10 + digitAt(fractionDigits, i);
    denominator *= 10;
  }
  return { value: whole + (numerator / denominator) * scale, shift: dropped };
}

function readPureFraction(digits: string): Mantissa {
  let value = 0;
  let at = 0;
  while (at < digits.length && value < FULL) value = value * 10 + digitAt(digits, at++);
  if (at < digits.length && digitAt(digits, at) >= 5) value += 1;
  return { value, shift: -at };
}

function timesPowerOfTen(value: number, exponent: number): number | undefined {
  let result = value;
  for (let left = Math.abs(exponent); left > 0; left -= STRIDE) {
    const factor = POWERS_OF_TEN[Math.min(left, STRIDE)];
    if (exponent < 0) result /= factor;
    else if (result < Number.MAX_VALUE / factor) result *= factor;
    else return undefined;
  }
  return result;
}

function digitAt(digits: string, at: number): number {
  return digits.charCodeAt(at) - 48;
}

/** The nearest integer, halves away from zero, as SPICE rounds. */
export function nearestInteger(value: number): number {
  return value < 0 ? 0 - Math.floor(0.5 - value) : Math.floor(value + 0.5);
}
