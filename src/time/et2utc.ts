// From ET to a UTC string.
import { describe, EkError, invalidArgument } from '../errors.js';
import { requireString } from '../math/arguments.js';
import { POWERS_OF_TEN } from '../math/decimal.js';
import { calendarDate, MONTH_NAMES, SECONDS_PER_DAY, YEAR_ONE } from './calendar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { etToTai, roundedUtc, taiToUtc } from './scales.js';

const FORMATS = ['ISOC', 'ISOD', 'C', 'D', 'J'];
/** SPICE prints no number to more significant digits. */
const MAX_DIGITS = 14;
/** The digits before the point in a Julian date of our era. */
const JULIAN_WHOLE_DIGITS = 7;

/**
 * ET as a UTC string with `prec` decimals. The formats are `ISOC` (2000-01-31T12:00:00), `ISOD` (2000-031T12:00:00),
 * `C` (2000 JAN 31 12:00:00), `D` (2000-031 // 12:00:00) and `J` (JD 2451575.0).
 */
export function et2utc(
  et: number,
  format: string,
  prec: number,
  leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): string {
  const style = FORMATS.includes(format) ? format : normalFormat(format);
  if (!Number.isInteger(prec)) throw invalidArgument(`et2utc: prec must be an integer, not ${describe(prec)}`);
  const places = Math.min(Math.max(prec, 0), MAX_DIGITS);
  if (style === 'J') return `JD${fixedPoint(julianDate(et, leapSeconds), JULIAN_WHOLE_DIGITS + places)}`;

  const { day, seconds, ticks } = roundedUtc(et, POWERS_OF_TEN[places], leapSeconds);
  const time = clockText(seconds) + fractionText(ticks, places);
  const { year, month, dayOfMonth, dayOfYear } = calendarDate(day);
  if (style === 'C') return `${yearText(year)} ${MONTH_NAMES[month - 1].slice(0, 3)} ${twoDigits(dayOfMonth)} ${time}`;
  if (style === 'D') return `${yearText(year)}${year < 1000 ? ' ' : '-'}${padded(dayOfYear, 3)} // ${time}`;
  if (year < 1) throw new EkError('SPICE(YEAROUTOFRANGE)', `ET ${et} is in ${yearText(year)}, which has no ISO form`);
  if (style === 'ISOD') return `${year}-${padded(dayOfYear, 3)}T${time}`;
  return `${year}-${twoDigits(month)}-${twoDigits(dayOfMonth)}T${time}`;
}

function normalFormat(format: string): string {
  requireString(format, 'et2utc: the format');
  if (format === '') throw new EkError('SPICE(EMPTYSTRING)', 'et2utc: the format is empty');
  const normal = format.trimEnd().toUpperCase();
  if (FORMATS.includes(normal)) return normal;
  throw new EkError('SPICE(INVALIDTIMEFORMAT)', `${describe(format)} is not one of the formats ${FORMATS.join(', ')}`);
}

function padded(value: number, width: number): string {
  return String(value).padStart(width, '0');
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

function yearText(year: number): string {
  if (year >= 1000) return `${year}`;
  return year >= 1 ? `${year} A.D.` : `${1 - year} B.C.`;
}

function clockText(seconds: number): string {
  // A leap second lengthens the last minute.
  const minutes = Math.floor(Math.min(seconds, SECONDS_PER_DAY - 1) / 60);
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${twoDigits(seconds - minutes * 60)}`;
}

function fractionText(ticks: number, places: number): string {
  if (places === 0) return '';
  if (places < MAX_DIGITS) return `.${padded(ticks, places)}`;
  // SPICE prints the fraction behind a leading 1, which uses up one of its digits.
  return `.${significand(1 + ticks / POWERS_OF_TEN[places]).digits.slice(1)}`;
}

function julianDate(et: number, leapSeconds: LeapSeconds): number {
  const { day, seconds } = taiToUtc(etToTai(et, leapSeconds), leapSeconds);
  return YEAR_ONE.julianDate + (day - YEAR_ONE.day) + Math.min(seconds, SECONDS_PER_DAY) / SECONDS_PER_DAY;
}

/** The 14 leading digits of a magnitude, rounded as SPICE rounds them, and the power of ten of the first. */
export function significand(magnitude: number): { digits: string; exponent: number } {
  const exponent = magnitude === 0 ? -1 : Number(magnitude.toExponential().split('e')[1]);
  const digits = padded(Math.round(magnitude * Number(`1e${-exponent}`) * POWERS_OF_TEN[MAX_DIGITS - 1]), MAX_DIGITS);
  return { digits: digits.slice(0, MAX_DIGITS), exponent: exponent + digits.length - MAX_DIGITS };
}

/** The value to so many significant digits, with a point, and a sign or a space before it (SPICE: DPSTRF). */
function fixedPoint(value: number, significant: number): string {
  const { digits, exponent } = significand(Math.abs(value));
  const kept = Math.min(significant, MAX_DIGITS);
  const rounded = padded(Math.round(Number(digits) / POWERS_OF_TEN[MAX_DIGITS - kept]), kept);
  const whole = exponent + 1 + rounded.length - kept;
  const sign = value < 0 ? '-' : ' ';
  if (whole <= 0) return `${sign}0.${'0'.repeat(-whole)}${rounded}`;
  return `${sign}${rounded.slice(0, whole).padEnd(whole, '0')}.${rounded.slice(whole)}`;
}
