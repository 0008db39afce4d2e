// Gives text kernels their `@` dates, which need the time grammar.
import { describe, EkError } from '../errors.js';
import { parseTextKernel, type TextKernel } from '../text-kernel/index.js';
import { JULIAN_DATE_OF_J2000, SECONDS_PER_DAY } from './calendar.js';
import { type CalendarTime, dayOfTime, parseTimeOr } from './grammar.js';
import { hasDate } from './scales.js';

const BAD_DATE = 'SPICE(BADTIMESPEC)';

/** Parses a text kernel or meta-kernel, `@` dates included. `file` names it in errors. */
export function readTextKernel(bytes: Uint8Array, file: string): TextKernel {
  return parseTextKernel(bytes, file, kernelDate);
}

/** The value of `@text` in a kernel: calendar seconds past J2000, with no leap seconds and no time system. */
function kernelDate(text: string): number {
  const time = parseTimeOr(BAD_DATE, text);
  if (time.system || ('year' in time && (time.zone || time.meridiem))) {
    throw badDate(`${describe(text)} has a time system, zone or AM/PM, which a date in a kernel cannot have`);
  }
  const seconds =
    'julianDate' in time ? (time.julianDate - JULIAN_DATE_OF_J2000) * SECONDS_PER_DAY : calendarSeconds(time);
  if (hasDate(seconds)) return seconds;
  throw badDate(`${describe(text)} is not within 5 million years of J2000`);
}

/** Fields that are out of range roll over, and the day is rounded, so that a kernel means what it does to SPICE. */
function calendarSeconds(time: CalendarTime): number {
  const day = dayOfTime(time, Math.round(time.day));
  return (day - 0.5) * SECONDS_PER_DAY + time.hour * 3600 + time.minute * 60 + time.second;
}

function badDate(what: string): EkError {
  return new EkError(BAD_DATE, what);
}
