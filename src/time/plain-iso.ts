// A short cut past the grammar for the ISO times that pipelines hold by the million.
import { POWERS_OF_TEN } from '../math/decimal.js';
import { dayNumber, daysInMonth, daysInYear } from './calendar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { type UtcInstant, utcToEt } from './scales.js';

const [BLANK, DASH, POINT, ZERO, COLON, T, Z] = Array.from(' -.0:TZ', (character) => character.charCodeAt(0));
const DATE_LENGTH = 'YYYY-MM-DD'.length;
const DAY_OF_YEAR_LENGTH = 'YYYY-DDD'.length;
const CLOCK_LENGTH = 'hh:mm:ss'.length;
/** Up to ten decimals, SPICE's conversion comes to one division and one addition. */
const MAX_DECIMALS = 10;

/** The number that the digits make, or a negative one if there is anything else. */
function digits(bytes: Uint8Array, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (!(digit >= 0 && digit <= 9)) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Seconds since midnight for `hh:mm:ss[.s…]`, or NaN. Leap seconds are left to the grammar. */
function clockSeconds(bytes: Uint8Array, from: number, to: number): number {
  const point = from + CLOCK_LENGTH;
  if (to < point || bytes[from + 2] !== COLON || bytes[from + 5] !== COLON) return Number.NaN;
  const hour = digits(bytes, from, from + 2);
  const minute = digits(bytes, from + 3, from + 5);
  const second = digits(bytes, from + 6, point);
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59) return Number.NaN;
  if (to === point) return hour * 3600 + minute * 60 + second;

  const decimals = to - point - 1;
  if (bytes[point] !== POINT || decimals < 1 || decimals > MAX_DECIMALS) return Number.NaN;
  const fraction = digits(bytes, point + 1, to);
  return fraction < 0 ? Number.NaN : hour * 3600 + minute * 60 + (second + fraction / POWERS_OF_TEN[decimals]);
}

/** The day's number for `YYYY-MM-DD` or `YYYY-DDD`, or NaN. */
function dayOf(bytes: Uint8Array, from: number, to: number): number {
  const year = digits(bytes, from, from + 4);
  if (year < 1000 || bytes[from + 4] !== DASH) return Number.NaN;
  if (to - from === DAY_OF_YEAR_LENGTH) {
    const dayOfYear = digits(bytes, from + 5, to);
    return dayOfYear >= 1 && dayOfYear <= daysInYear(year) ? dayNumber(year, 1, dayOfYear) : Number.NaN;
  }
  const month = digits(bytes, from + 5, from + 7);
  const day = digits(bytes, from + 8, to);
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists && bytes[from + 7] === DASH ? dayNumber(year, month, day) : Number.NaN;
}

function readInstant(bytes: Uint8Array, from: number, to: number): UtcInstant | undefined {
  if (to - from < DATE_LENGTH) return undefined;
  const dateEnd = from + (bytes[from + DAY_OF_YEAR_LENGTH] === T ? DAY_OF_YEAR_LENGTH : DATE_LENGTH);
  const day = dayOf(bytes, from, dateEnd);
  let seconds = 0;
  if (dateEnd < to) {
    const separator = bytes[dateEnd];
    if (separator !== T && separator !== BLANK) return undefined;
    seconds = clockSeconds(bytes, dateEnd + 1, separator === T && bytes[to - 1] === Z ? to - 1 : to);
  }
  return Number.isNaN(day + seconds) ? undefined : { day, seconds };
}

/** Safe to share: it is filled and read within one call. */
const scratch = new Uint8Array('YYYY-MM-DDThh:mm:ss.Z'.length + MAX_DECIMALS);

/**
 * The instant exactly as the grammar would give it, if the text is a valid time in one of the forms `2000-01-31`,
 * `2000-01-31 12:00:00[.5]`, `2000-01-31T12:00:00[.5][Z]` and `2000-031T12:00:00[.5][Z]`. Otherwise the grammar must decide.
 */
export function readPlainIso(text: string): UtcInstant | undefined {
  if (text.length > scratch.length) return undefined;
  for (let at = 0; at < text.length; at++) scratch[at] = Math.min(text.charCodeAt(at), 0xff);
  return readInstant(scratch, 0, text.length);
}

/** To the bit what `str2et` gives for the bytes from `from` up to `to`, if `readPlainIso` would take them; else NaN. */
export function isoBytesToEt(
  bytes: Uint8Array,
  from: number,
  to: number,
  leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): number {
  const instant = readInstant(bytes, from, to);
  return instant ? utcToEt(instant.day, instant.seconds, leapSeconds) : Number.NaN;
}
