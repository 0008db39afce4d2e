// ET to and from the time of JavaScript and Parquet, which counts from 1970 and has no leap seconds.
import { describe, EkError, invalidArgument } from '../errors.js';
import { MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { type RoundedInstant, roundedUtc, utcToEt } from './scales.js';

const DAY_OF_1970 = -10_957;
const MILLIS_PER_DAY = SECONDS_PER_DAY * 1000;
const MICROS_PER_DAY = SECONDS_PER_DAY * MICROS_PER_SECOND;

/** ET of a Date: to the bit what `str2et` gives for the same instant. */
export function dateToEt(date: Date, leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS): number {
  const millis = date instanceof Date ? date.getTime() : Number.NaN;
  if (Number.isNaN(millis)) throw invalidArgument(`expected a valid Date, not ${describe(date)}`);
  const days = Math.floor(millis / MILLIS_PER_DAY);
  const ofDay = millis - days * MILLIS_PER_DAY;
  const ofMinute = ofDay % 60_000;
  const second = Math.floor(ofMinute / 1000) + (ofMinute % 1000) / 1000;
  return utcToEt(days + DAY_OF_1970, (ofDay - ofMinute) / 1000 + second, leapSeconds);
}

/** All of a leap second maps to 23:59:59.999999, which keeps both the date and the order of events. */
function microsOfDay({ seconds, ticks }: RoundedInstant): number {
  return Math.min(seconds * MICROS_PER_SECOND + ticks, MICROS_PER_DAY - 1);
}

/** `etToUnixMicros` as a number, which is quicker. It is exact where it is a safe integer: from 1685 to 2254. */
export function etToUnixMicrosNumber(et: number, leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS): number {
  const instant = roundedUtc(et, MICROS_PER_SECOND, leapSeconds);
  return (instant.day - DAY_OF_1970) * MICROS_PER_DAY + microsOfDay(instant);
}

/** UTC microseconds since 1970, rounded as `et2utc` rounds. */
export function etToUnixMicros(et: number, leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS): bigint {
  const instant = roundedUtc(et, MICROS_PER_SECOND, leapSeconds);
  const micros = BigInt(instant.day - DAY_OF_1970) * BigInt(MICROS_PER_DAY) + BigInt(microsOfDay(instant));
  if (BigInt.asIntN(64, micros) === micros) return micros;
  throw new EkError('SPICE(VALUEOUTOFRANGE)', `ET ${et} is too far from 1970 for a 64-bit count of microseconds`);
}
