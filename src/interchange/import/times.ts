// Times as programs, spreadsheets and people write them, rewritten for `str2et`.
import { MONTH_NAMES } from '../../time/calendar.js';
import { narrowed } from './numbers.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const ISO = /^[1-9]\d{3}-\d\d-\d\d(?:T(?!24)\d\d:\d\d:\d\d(?:\.\d+)?Z?)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const DATE =
  /^(\d{1,4}|[a-z]{3,9})([-/. ]|\. )(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?(?:\2|[,.]? )(\d{1,4})(?:$|(?:t|,? +)(.*)$)/i;
const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *(?:([ap])\.?m\.?)? *(?:z|utc|gmt)? *(?:([+-])([01]?\d)(?::?([0-5]\d))?)?$/i;
/** Forms of SPICE's own that no identifier resembles: a day of the year with a clock, or a Julian date. */
const SPICE_FORM = /^\d{4}-\d{3}(?:T\d\d:\d\d| *\/\/|::)|^JD[A-Z]* +\d{7}|\d\d:\d\d(?::\d\d)? (?:[A-Z]{3} )?\d{4}$/i;
/** As in SPICE, two digits stand for 1969 to 2068. */
const FIRST_SHORT_YEAR = 69;
const MAX_LENGTH = 60;
/** A short cut for text that starts with no month, weekday or JD. */
const OTHER_WORD = /^(?!jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun|jd)[a-z]/i;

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

  const parts = CLOCK.exec(clock);
  if (!parts) return /^\d\d?:\d\d|^T[DT][BT]$/i.test(clock) ? `${date} ${clock}` : undefined;
  const [, hours, minutes, seconds = '00', fraction, meridiem, sign, zoneHours = 0, zoneMinutes = 0] = parts;
  const isEndOfDay = /^24:00(:00(\.0+)?)?(?![:.\d])/.test(clock);
  if ((Number(hours) > (meridiem ? 12 : 23) && !isEndOfDay) || Number(minutes) > 59) return undefined;
  const hour = meridiem ? (Number(hours) % 12) + (/p/i.test(meridiem) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  // The seconds stay out of the Date, which has no leap seconds and no digits below milliseconds.
  const minute = new Date(midnight.getTime() + (hour * 60 + Number(minutes) - offset) * 60_000);
  return `${minute.toISOString().slice(0, -'00.000Z'.length)}${seconds}${fraction ? `.${fraction}` : ''}`;
}

/** Gives `undefined` for text that would not be taken for a time by itself. It has been trimmed. */
export function writtenTime(written: string): WrittenTime | undefined {
  if (ISO.test(written)) return { readings: written };
  if (written.length > MAX_LENGTH || OTHER_WORD.test(written)) return undefined;
  const text = narrowed(written);
  if (!/\d\D+\d/.test(text)) return undefined;
  const normal = text.replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(COMPACT, '$1-$2-$3T$4:$5:$6');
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
