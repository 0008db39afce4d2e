// From a time string to ET.
import { describe, EkError } from '../errors.js';
import { requireString } from '../math/arguments.js';
import {
  calendarDate,
  dayNumber,
  daysInMonth,
  daysInYear,
  JULIAN_DATE_OF_J2000,
  NOON,
  SECONDS_PER_DAY,
  YEAR_ONE,
} from './calendar.js';
import { type CalendarTime, fullYear, type JulianTime, parseTime } from './grammar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
import { readPlainIso } from './plain-iso.js';
import { hasDate, tdtToEt, utcToEt } from './scales.js';

const MINUTES_PER_DAY = 1440;
const STANDARD_ZONE_HOURS: Readonly<Record<string, number>> = { E: -5, C: -6, M: -7, P: -8 };

/** ET, in seconds past J2000, of a time string in any form that SPICE reads. Without a label it is UTC. */
export function str2et(text: string, leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS): number {
  requireString(text, 'a time string');
  const plain = readPlainIso(text);
  if (plain) return utcToEt(plain.day, plain.seconds, leapSeconds);

  if (text === '') throw new EkError('SPICE(EMPTYSTRING)', 'the time string is empty');
  const time = parseTime(text);
  return checkYear('julianDate' in time ? julianToEt(time, leapSeconds) : calendarToEt(time, text, leapSeconds), text);
}

export function checkYear(et: number, text: string): number {
  if (hasDate(et)) return et;
  throw new EkError('SPICE(YEAROUTOFRANGE)', `${describe(text)} is not within 5 million years of J2000`);
}

function isDynamical(system: string | undefined): system is 'TDB' | 'TDT' {
  return system === 'TDB' || system === 'TDT';
}

function dynamicalToEt(seconds: number, system: 'TDB' | 'TDT', leapSeconds: LeapSeconds): number {
  return system === 'TDB' ? seconds : tdtToEt(seconds, leapSeconds);
}

export function julianToEt({ julianDate, system }: JulianTime, leapSeconds: LeapSeconds): number {
  if (isDynamical(system)) {
    return dynamicalToEt((julianDate - JULIAN_DATE_OF_J2000) * SECONDS_PER_DAY, system, leapSeconds);
  }
  const elapsed = (julianDate - YEAR_ONE.julianDate) * SECONDS_PER_DAY;
  const days = Math.floor(elapsed / SECONDS_PER_DAY);
  return utcToEt(days + YEAR_ONE.day, elapsed - days * SECONDS_PER_DAY, leapSeconds);
}

/** Checks the fields of `text` and converts them. `readZone` gives a zone's minutes east of Greenwich. */
export function calendarToEt(
  time: CalendarTime,
  text: string,
  leapSeconds: LeapSeconds,
  readZone: (zone: string, text: string) => number = spiceZone,
): number {
  const { zone, system, second } = time;
  if (zone && system) {
    throw new EkError('SPICE(TIMECONFLICT)', `${describe(text)} has both a time zone and a time system`);
  }
  const offset = zone ? readZone(zone, text) : 0;
  const year = fullYear(time);
  const fault = rangeFault(time, year);
  if (fault) throw badTime(text, fault);

  const elapsed = (hourOf24(time) - Math.trunc(offset / 60)) * 3600 + (time.minute - (offset % 60)) * 60;
  const carry = Math.floor(elapsed / SECONDS_PER_DAY);
  const day = dayNumber(year, time.month ?? 1, Math.floor(time.day)) + carry;
  let clock = elapsed - carry * SECONDS_PER_DAY;
  // SPICE moves between zones in whole minutes, so a fraction of a minute does not survive.
  if (zone) clock = Math.floor(clock / 60) * 60;

  if (second >= 60 && (isDynamical(system) || !mayHoldLeapSecond(day, clock / 60))) {
    throw badTime(text, 'second 60 exists only at 23:59 UTC on June 30 and December 31');
  }
  // CSPICE drops the fraction of the day; we keep it.
  const seconds = clock + second + (time.day % 1) * SECONDS_PER_DAY;
  if (isDynamical(system)) return dynamicalToEt(day * SECONDS_PER_DAY - NOON + seconds, system, leapSeconds);
  const isNextDay = second === 0 && seconds >= SECONDS_PER_DAY;
  return isNextDay ? utcToEt(day + 1, seconds - SECONDS_PER_DAY, leapSeconds) : utcToEt(day, seconds, leapSeconds);
}

function hourOf24({ hour, meridiem }: CalendarTime): number {
  if (meridiem === 'PM' && hour < 12) return hour + 12;
  return meridiem === 'AM' && hour >= 12 ? hour - 12 : hour;
}

function spiceZone(zone: string, text: string): number {
  if (!zone.startsWith('UTC')) return 60 * (STANDARD_ZONE_HOURS[zone[0]] + (zone[1] === 'D' ? 1 : 0));
  const sign = zone[3] === '-' ? -1 : 1;
  const [hours, minutes = ''] = zone.slice(4).split(':');
  if (hours.length > 2 || Number(hours) > 12) {
    throw new EkError('SPICE(TIMEZONEERROR)', `${describe(text)}: a time zone is at most 12 hours from UTC`);
  }
  const minutesCount = minutes.length <= 2 && Number(minutes) < 60;
  return sign * (60 * Number(hours) + (minutesCount ? Number(minutes) : 0));
}

function rangeFault(time: CalendarTime, year: number): string | undefined {
  const { month, day, hour, minute, second } = time;
  if (time.abbreviated && time.era === 'BC') return 'a year B.C. cannot be abbreviated';
  if (month !== undefined && (month < 1 || month > 12)) return 'the month must be from 1 to 12';
  const days = month === undefined ? daysInYear(year) : daysInMonth(year, month);
  if (day < 1 || day >= days + 1) return `the day must be from 1 to ${days}`;
  if (time.meridiem && (hour < 1 || hour >= 13)) return `with ${time.meridiem} the hour must be from 1 to 12`;
  if (hour >= 24) return 'the hour must be below 24';
  if (minute >= 60) return 'the minute must be below 60';
  if (second >= 61) return 'the second must be below 60, or 61 in a leap second';
  const parts = [day, hour, minute, second];
  const fractional = parts.findIndex((part) => !Number.isInteger(part));
  const fractionIsLast = fractional < 0 || parts.slice(fractional + 1).every((part) => part === 0);
  return fractionIsLast ? undefined : 'only the last field may have a fraction';
}

function mayHoldLeapSecond(day: number, minuteOfDay: number): boolean {
  const { month, dayOfMonth } = calendarDate(day + 1);
  return minuteOfDay === MINUTES_PER_DAY - 1 && dayOfMonth === 1 && (month === 1 || month === 7);
}

/** The string has the form of a time, but no such time exists. */
export function badTime(text: string, why: string): EkError {
  return new EkError('SPICE(BADTIMESTRING)', `${describe(text)} is not a valid time: ${why}`);
}
