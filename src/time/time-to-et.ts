// Times as queries and writers take them: all that SPICE reads, and the common ISO 8601 forms that it refuses.
import { requireString } from '../math/arguments.js';
import { parseDecimal } from '../math/decimal.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { readPlainIso } from './plain-iso.js';
import { utcToEt } from './scales.js';
import { badTime, calendarToEt, str2et } from './str2et.js';

const DATE = String.raw`([1-9]\d{3})-(?:(\d\d)-(\d\d)|(\d{3}))`;
const CLOCK = String.raw`(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?`;
const ZONE = String.raw`(Z|[+-]\d\d(?::?\d\d)?)`;
/** SPICE either refuses a string of this form or gives it the meaning that it has here. */
const ISO = new RegExp(`^ *${DATE}(?:(?:T| +)${CLOCK}(?: *${ZONE})?)?(?: *(UTC|TDB|TDT))? *$`, 'i');

function minutesEast(zone: string, text: string): number {
  const [hours, minutes] = [Number(zone.slice(1, 3)), Number(zone.slice(3).replace(':', ''))];
  if (hours > 23 || minutes > 59) throw badTime(text, 'an offset from UTC is at most 23:59');
  return (zone[0] === '-' ? -1 : 1) * (hours * 60 + minutes);
}

/**
 * ET of any string that `str2et` reads, and also of `2001-309`, `2001-309 12:00`, `2004-07-01T04:48:00+02:00`,
 * `2004-07-01 04:48Z` and `2004-07-01T04:48:00 TDB`.
 */
export function timeToEt(text: string, leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS): number {
  requireString(text, 'a time string');
  const plain = readPlainIso(text);
  if (plain) return utcToEt(plain.day, plain.seconds, leapSeconds);
  const match = ISO.exec(text);
  if (!match) return str2et(text, leapSeconds);

  const [, year, month, day, dayOfYear, hour = 0, minute = 0, second = '0', zone, system] = match;
  const time = {
    year: Number(year),
    abbreviated: false,
    month: month ? Number(month) : undefined,
    day: Number(day ?? dayOfYear),
    hour: Number(hour),
    minute: Number(minute),
    second: parseDecimal(second) as number,
    zone,
    system: system?.toUpperCase(),
  };
  return calendarToEt(time, text, leapSeconds, minutesEast);
}
