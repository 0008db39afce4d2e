// SPICE's older reader of UTC strings. It shares the grammar of `str2et`, but checks no ranges.
import { describe, EkError } from '../errors.js';
import { requireString } from '../math/arguments.js';
import { SECONDS_PER_DAY } from './calendar.js';
import { type CalendarTime, dayOfTime, parseTimeOr } from './grammar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { utcToEt } from './scales.js';
import { checkYear, julianToEt } from './str2et.js';

const INVALID = 'SPICE(INVALIDTIMESTRING)';

/** ET of a UTC string without a zone or AM/PM. Fields that are out of range roll over: January 32 is February 1. */
export function utc2et(text: string, leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS): number {
  requireString(text, 'a time string');
  if (text === '') throw new EkError('SPICE(EMPTYSTRING)', 'the time string is empty');
  const time = parseTimeOr(INVALID, text);
  if ((time.system ?? 'UTC') !== 'UTC' || ('year' in time && (time.zone || time.meridiem))) {
    throw new EkError(INVALID, `${describe(text)} has a time system, zone or AM/PM; str2et reads those`);
  }
  return checkYear('julianDate' in time ? julianToEt(time, leapSeconds) : rolledToEt(time, leapSeconds), text);
}

function rolledToEt(time: CalendarTime, leapSeconds: LeapSeconds): number {
  const seconds = time.hour * 3600 + time.minute * 60 + time.second + (time.day % 1) * SECONDS_PER_DAY;
  // Unlike in `str2et`, '33 A.D. is the year 33.
  return utcToEt(dayOfTime({ ...time, abbreviated: false }, Math.floor(time.day)), seconds, leapSeconds);
}
