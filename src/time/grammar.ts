// From a time string to its fields and labels (SPICE: TPARTV). Nothing here checks that the date exists.
import { EkError } from '../errors.js';
import { isInt32 } from '../math/arguments.js';
import { parseDecimal } from '../math/decimal.js';
import { dayNumber, MONTH_NAMES } from './calendar.js';
import { applyLayout, inferLayout } from './layouts.js';
import { Tokens, unparsedTime } from './tokens.js';

export interface JulianTime {
  readonly julianDate: number;
  /** `UTC`, `TDB` or `TDT`. */
  readonly system?: string;
}

export interface CalendarTime {
  /** As written. */
  readonly year: number;
  /** The year was written as `'93`. */
  readonly abbreviated: boolean;
  /** Absent when `day` is the day of the year. */
  readonly month?: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly era?: 'AD' | 'BC';
  readonly meridiem?: 'AM' | 'PM';
  /** `EST`, `UTC+5:30` and the like. */
  readonly zone?: string;
  readonly system?: string;
}

const EXAMPLES = 'write it like 2000-01-31T12:00:00 or 2000 JAN 31 12:00:00';

export function parseTime(text: string): JulianTime | CalendarTime {
  const tokens = new Tokens(text);
  if (!tokens.merge('Oi:i', 'Z')) tokens.merge('Oi', 'Z');
  tokens.rewrite('m.', 'm_');
  tokens.rewrite('w.', 'w_');
  tokens.rewrite('w,', 'w_');
  if (!tokens.merge('i.i', 'n', 'last')) tokens.merge('i.', 'n', 'last');
  tokens.dropAll('b');
  return tokens.shape.includes('j') ? julianTime(tokens, text) : calendarTime(tokens, text);
}

/** As `parseTime`, for the routines that give a fault of syntax another code. */
export function parseTimeOr(code: string, text: string): JulianTime | CalendarTime {
  try {
    return parseTime(text);
  } catch (error) {
    throw error instanceof EkError ? new EkError(code, error.reason) : error;
  }
}

/** The number of the given whole day of the time's month or year. A month or day that is out of range rolls over. */
export function dayOfTime(time: CalendarTime, day: number): number {
  const months = (time.month ?? 1) - 1;
  const years = Math.floor(months / 12);
  return dayNumber(fullYear(time) + years, months - years * 12 + 1, day);
}

/** The year on the scale where 0 is 1 B.C. Short years fall in 1969 to 2068. */
export function fullYear({ year, era, abbreviated }: CalendarTime): number {
  if (era === 'BC') return 1 - year;
  if (year >= 100 || (era === 'AD' && !abbreviated)) return year;
  return year + (year < 69 ? 2000 : 1900);
}

function julianTime(tokens: Tokens, text: string): JulianTime {
  const signIsAstray = /-(?![in])/.test(tokens.shape);
  tokens.rewrite('(s)', '_s_');
  const system = tokens.take('s');
  tokens.rewrite('(j)', '_j_');
  tokens.dropAll('j');
  if (signIsAstray || !/^-?[in]$/.test(tokens.shape)) {
    throw unparsedTime(text, 'a Julian date is JD, one number and at most a time system');
  }
  return { julianDate: numberIn(tokens.list.map((token) => token.text).join(''), text), system };
}

function calendarTime(tokens: Tokens, text: string): CalendarTime {
  for (const [at, token] of tokens.list.entries()) {
    const value = Number(token.text);
    if (token.kind === 'i' && value >= 1000 && isInt32(value)) tokens.relabel(at, 'Y');
  }
  if (tokens.shape.includes('t')) {
    if (applyLayout(tokens)) return { ...fields(tokens, text), abbreviated: false };
    throw unparsedTime(text, 'an ISO time is like 2000-01-31T12:00:00, and nothing but Z may follow it');
  }

  const quote = tokens.shape.indexOf("'i");
  const abbreviated = quote >= 0 && Number(tokens.list[quote + 1].text) < 100;
  if (abbreviated) tokens.relabel(quote, '_Y');
  for (const label of 'ewNZs') tokens.rewrite(`(${label})`, `_${label}_`);
  tokens.rewrite('ie', 'Ye');
  const [era, , zone, meridiem, system] = [...'ewZNs'].map((label) => tokens.take(label)?.replaceAll('.', ''));
  if (!inferLayout(tokens)) throw unparsedTime(text, EXAMPLES);
  return {
    ...fields(tokens, text),
    abbreviated,
    era: era as CalendarTime['era'],
    meridiem: meridiem as CalendarTime['meridiem'],
    zone,
    system,
  };
}

function fields(tokens: Tokens, text: string): Omit<CalendarTime, 'abbreviated'> {
  const field = (role: string) => numberIn(tokens.textOf(role) ?? '0', text);
  const month = tokens.textOf('m');
  return {
    year: field('Y'),
    month: month === undefined ? undefined : MONTH_NAMES.findIndex((name) => name.startsWith(month)) + 1 || field('m'),
    day: field(month === undefined ? 'y' : 'D'),
    hour: field('H'),
    minute: field('M'),
    second: field('S'),
  };
}

function numberIn(digits: string, text: string): number {
  const value = parseDecimal(digits);
  if (value === undefined) throw unparsedTime(text, 'it holds a number that is too large');
  return value;
}
