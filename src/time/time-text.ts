// Times to the microsecond as exports show them, written straight into bytes.
import { type CalendarDate, calendarDate, MICROS_PER_SECOND, NOON, SECONDS_PER_DAY } from './calendar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { type RoundedInstant, roundedUtc } from './scales.js';

/** `2031-03-14T09:26:53.500000`, `2031-073T09:26:53.500000` and `2031-03-14 09:28:02.685549 TDB`. */
export type TimeStyle = 'utc' | 'doy' | 'tdb';

/** The most bytes that `writeTime` writes. */
export const MAX_TIME_BYTES: number = 'YYYY-MM-DD hh:mm:ss.ssssss TDB'.length;

const [BLANK, DASH, POINT, ZERO, COLON, T, D, B] = Array.from(' -.0:TDB', (character) => character.charCodeAt(0));
/** ET within the years 1000 to 9999, with a few minutes to spare: the years that every reader of ISO 8601 takes. */
const [FIRST_ET, LAST_ET] = [-31_556_951_000, 252_455_572_000];

/** Whether `writeTime` and `timeText` can show this ET. */
export function hasTimeText(et: number): boolean {
  return et >= FIRST_ET && et <= LAST_ET;
}

function roundedTdb(et: number): RoundedInstant {
  const whole = Math.floor(et);
  const ticks = Math.round(MICROS_PER_SECOND * (et - whole));
  const elapsed = whole + NOON + (ticks === MICROS_PER_SECOND ? 1 : 0);
  const day = Math.floor(elapsed / SECONDS_PER_DAY);
  return { day, seconds: elapsed - day * SECONDS_PER_DAY, ticks: ticks % MICROS_PER_SECOND };
}

/** Writes a whole number below 100 as two digits, and returns where they end. */
function writePair(value: number, out: Uint8Array, at: number): number {
  const tens = (value / 10) | 0;
  out[at] = ZERO + tens;
  out[at + 1] = ZERO + value - tens * 10;
  return at + 2;
}

/** The dates of recent days, each at its number modulo the length. Safe to share: a day's date never changes. */
const recentDates = new Array<{ day: number; date: CalendarDate } | undefined>(1024).fill(undefined);

function dateOf(day: number): CalendarDate {
  const slot = day & (recentDates.length - 1);
  if (recentDates[slot]?.day !== day) recentDates[slot] = { day, date: calendarDate(day) };
  return recentDates[slot].date;
}

/**
 * Writes an ET that passes `hasTimeText` at `start`, and returns where the text ends. UTC is what `et2utc` gives with six
 * decimals in the formats `ISOC` and `ISOD`.
 */
export function writeTime(
  et: number,
  style: TimeStyle,
  out: Uint8Array,
  start: number,
  leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): number {
  const { day, seconds, ticks } = style === 'tdb' ? roundedTdb(et) : roundedUtc(et, MICROS_PER_SECOND, leapSeconds);
  const { year, month, dayOfMonth, dayOfYear } = dateOf(day | 0);
  let at = writePair((year / 100) | 0, out, start);
  at = writePair((year | 0) % 100, out, at);
  out[at++] = DASH;
  if (style === 'doy') {
    out[at++] = ZERO + ((dayOfYear / 100) | 0);
    at = writePair((dayOfYear | 0) % 100, out, at);
  } else {
    at = writePair(month | 0, out, at);
    out[at++] = DASH;
    at = writePair(dayOfMonth | 0, out, at);
  }
  out[at++] = style === 'tdb' ? BLANK : T;
  // A leap second lengthens the last minute. Each `| 0` keeps the arithmetic in integers.
  const minutes = (Math.min(seconds | 0, SECONDS_PER_DAY - 1) / 60) | 0;
  at = writePair((minutes / 60) | 0, out, at);
  out[at++] = COLON;
  at = writePair(minutes % 60, out, at);
  out[at++] = COLON;
  at = writePair((seconds | 0) - minutes * 60, out, at);
  out[at++] = POINT;
  const hundreds = ((ticks | 0) / 100) | 0;
  at = writePair((hundreds / 100) | 0, out, at);
  at = writePair(hundreds % 100, out, at);
  at = writePair((ticks | 0) % 100, out, at);
  if (style !== 'tdb') return at;
  out[at++] = BLANK;
  out[at++] = T;
  out[at++] = D;
  out[at++] = B;
  return at;
}

/** Safe to share: it is filled and read within one call. */
const scratch = new Uint8Array(MAX_TIME_BYTES);

/** What `writeTime` writes, as a string. */
export function timeText(et: number, style: TimeStyle, leapSeconds?: LeapSeconds): string {
  const end = writeTime(et, style, scratch, 0, leapSeconds);
  return Reflect.apply(String.fromCharCode, null, scratch.subarray(0, end));
}
