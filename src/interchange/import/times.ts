// Times as programs, spreadsheets and people write them, rewritten for `str2et`.
import { describe, EkError } from '../../errors.js';
import { calendarDate, dayNumber, daysInYear, MONTH_NAMES } from '../../time/calendar.js';
import { narrowed } from './numbers.js';

/** The orders in which day, month and year are written. */
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const ISO = /^[1-9]\d{3}-\d\d-\d\d(?:T(?!24)\d\d:\d\d:\d\d(?:\.\d+)?Z?)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const DATE =
  /^(\d{1,4}|[a-z]{3,9})([-/. ]|\. )(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?(?:\2|[,.]? )(\d{1,4})(?:$|(?:t|,? +|(?:[-_/]|(?<=\d{4}):)(?=\d\d:\d\d))(.*)$)/i;
/** A year and a day of it, as `2020-045`, `2020-045T01:02` or `2020:045:01:02:03`. */
const DAY_OF_YEAR = /^([1-9]\d{3})[-:/ ](\d{3})(?:[-t_/: ](\d\d:\d\d.*)|t(\d\d))?$/i;
/** Without a clock, other years and separators are more likely to make an identifier. */
const LONE_DAY_OF_YEAR = /^(?:19|20)\d\d[-:]\d{3}$/;
/** Horizons writes the era. Before 1583 its calendar is the Julian one, which is not SPICE's. */
const ERA = /^A\.D\. (?=158[3-9]|159|1[6-9]\d\d|[2-9]\d{3})/;
const PLAIN_CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d:\d\d(?:\.\d+)?$/;
const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *(?:([ap])\.?m\.?)? *(?:z|utc?|gmt)? *(?:([+-])([01]?\d)(?::?([0-5]\d))?)?$/i;
/** Forms of SPICE's own that no identifier resembles: a day of the year with a clock, or a Julian date. */
const SPICE_FORM = /^\d{4}-\d{3}(?:T\d\d:\d\d| *\/\/|::)|^JD[A-Z]* +\d{7}|\d\d:\d\d(?::\d\d)? (?:[A-Z]{3} )?\d{4}$/i;
/** As in SPICE, two digits stand for 1969 to 2068. */
const FIRST_SHORT_YEAR = 69;
const MAX_LENGTH = 60;
/** A short cut for text that starts with no month, weekday, JD or era. */
const OTHER_WORD = /^(?!jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun|jd|a\.d)[a-z]/i;

export interface WrittenTime {
  /** A string for `str2et` under each order of day, month and year that could be meant; or one for all. */
  readonly readings: string | Partial<Record<DateOrder, string>>;
  /** The order that this way of writing has wherever it is in use. */
  readonly customary?: DateOrder;
  readonly hasShortYear?: boolean;
}

const pad = (digits: string | number): string => String(digits).padStart(2, '0');

function monthNumber(text: string): number {
  if (/^\d/.test(text)) return Number(text);
  return MONTH_NAMES.findIndex((name) => name.startsWith(text.toUpperCase())) + 1;
}

/** Gives `undefined` unless the date exists. */
function timeString(yearText: string, monthText: string, dayText: string, clock = ''): string | undefined {
  if (!/^(\d\d|[1-9]\d{3})$/.test(yearText) || !/^\d\d?$/.test(dayText)) return undefined;
  const [written, month, day] = [Number(yearText), monthNumber(monthText), Number(dayText)];
  const year = written + (written >= 100 ? 0 : written >= FIRST_SHORT_YEAR ? 1900 : 2000);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1) return undefined;
  const date = `${year}-${pad(month)}-${pad(day)}`;
  if (clock === '') return date;
  if (PLAIN_CLOCK.test(clock)) return `${date}T${clock}`;

  const parts = CLOCK.exec(clock);
  if (!parts) {
    const labelled = clock.replace(/\bTT\b/i, 'TDT');
    return /^\d\d?:\d\d|^TD[BT]$/i.test(labelled) ? `${date} ${labelled}` : undefined;
  }
  const [, hours, minutes, seconds = '00', fraction, meridiem, sign, zoneHours = 0, zoneMinutes = 0] = parts;
  const isEndOfDay = /^24:00(:00(\.0+)?)?(?![:.\d])/.test(clock);
  if ((Number(hours) > (meridiem ? 12 : 23) && !isEndOfDay) || Number(minutes) > 59) return undefined;
  const hour = meridiem ? (Number(hours) % 12) + (/p/i.test(meridiem) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  // The seconds stay out of the Date, which has no leap seconds and no digits below milliseconds.
  const minute = new Date(midnight.getTime() + (hour * 60 + Number(minutes) - offset) * 60_000);
  return `${minute.toISOString().slice(0, -'00.000Z'.length)}${seconds}${fraction ? `.${fraction}` : ''}`;
}

function dayOfYearString(text: string): string | undefined {
  const [whole, year, day, clock, hour] = DAY_OF_YEAR.exec(text) ?? [];
  if (!whole || !(clock || hour || LONE_DAY_OF_YEAR.test(text))) return undefined;
  if (Number(day) < 1 || Number(day) > daysInYear(Number(year))) return undefined;
  const { month, dayOfMonth } = calendarDate(dayNumber(Number(year), 1, Number(day)));
  return timeString(year, String(month), String(dayOfMonth), hour ? `${hour}:00` : clock);
}

/** Gives `undefined` for text that would not be taken for a time by itself. It has been trimmed. */
export function writtenTime(written: string): WrittenTime | undefined {
  if (ISO.test(written)) return { readings: written };
  if (written.length > MAX_LENGTH || OTHER_WORD.test(written)) return undefined;
  const text = narrowed(written);
  if (!/\d\D+\d/.test(text)) return undefined;
  const normal = text.replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(ERA, '').replace(COMPACT, '$1-$2-$3T$4:$5:$6');
  const ofYear = dayOfYearString(normal);
  if (ofYear) return { readings: ofYear };
  const [whole, a, separator, b, c, clock] = DATE.exec(normal) ?? [];
  if (!whole) return SPICE_FORM.test(text) ? { readings: text } : undefined;

  const hasName = !/^\d+$/.test(a + b);
  // Groups of digits between blanks, and version numbers such as 1.2.10 or 2020.1.2, are not dates.
  if (!hasName && (separator === ' ' || (separator === '.' && c.length < 4 && b.length + c.length < 4)))
    return undefined;
  const readings = {
    dmy: timeString(c, b, a, clock),
    mdy: timeString(c, a, b, clock),
    ymd: timeString(a, b, c, clock),
  };
  const possible = DATE_ORDERS.filter((order) => readings[order] !== undefined);
  const hasShortYear = !/^\d{4}$/.test(a) && c.length < 4;
  if (possible.length === 0) return SPICE_FORM.test(text) ? { readings: text } : undefined;
  if (/^\d{4}$|^\D/.test(a) || (hasName && !hasShortYear))
    return { readings: readings[possible[0]] as string, hasShortYear };
  // A month's name leaves only the day and the year in doubt.
  if (hasName) return { readings: { ...readings, mdy: readings.dmy }, customary: 'dmy', hasShortYear };
  return { readings, customary: separator[0] === '.' ? 'dmy' : undefined, hasShortYear };
}

/** Whether SPICE would choose an order of day, month and year for this text, which is not for it to do. */
export function hasOpenOrder(text: string): boolean {
  return /^\d\d?\W+\d\d?\W+\d/.test(text);
}

/** The string for `str2et` of a trimmed cell in a column of times. */
export function spiceTime(text: string, order: DateOrder): string {
  const readings = writtenTime(text)?.readings;
  const time = typeof readings === 'object' ? readings[order] : (readings ?? (hasOpenOrder(text) ? undefined : text));
  if (time !== undefined) return time;
  const what = `${describe(text)} is not a valid time${readings ? ` in the order ${order}` : ''}`;
  throw new EkError('SPICE(BADTIMESTRING)', what);
}
