// The proleptic Gregorian calendar. Days count from 2000-01-01, and year 0 is 1 B.C.

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_SECOND = 1e6;
/** J2000 is noon of day 0. */
export const NOON = 43_200;
export const JULIAN_DATE_OF_J2000 = 2_451_545;
/** SPICE measures UTC Julian dates from 0001-01-01, and that fixes their rounding. */
export const YEAR_ONE = { julianDate: 1_721_425.5, day: -730_119 } as const;

export const MONTH_NAMES: readonly string[] =
  'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' ');

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly dayOfMonth: number;
  readonly dayOfYear: number;
}

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function daysBeforeMonth(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);
}

function newYearsDay(year: number): number {
  const past = year - 1;
  return YEAR_ONE.day + past * 365 + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
}

export function daysInMonth(year: number, month: number): number {
  return daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);
}

export function daysInYear(year: number): number {
  return isLeapYear(year) ? 366 : 365;
}

/** The day's number. `month` is from 1 to 12; `dayOfMonth` may run past the month's end. */
export function dayNumber(year: number, month: number, dayOfMonth: number): number {
  return newYearsDay(year) + daysBeforeMonth(year, month) + dayOfMonth - 1;
}

export function calendarDate(day: number): CalendarDate {
  // The mean year gives the right year or a neighbour.
  let year = 2000 + Math.floor(day / 365.2425);
  if (day < newYearsDay(year)) year--;
  else if (day >= newYearsDay(year + 1)) year++;

  const dayOfYear = day - newYearsDay(year) + 1;
  let month = Math.ceil(dayOfYear / 31);
  if (dayOfYear > daysBeforeMonth(year, month + 1)) month++;
  return { year, month, dayOfMonth: dayOfYear - daysBeforeMonth(year, month), dayOfYear };
}
