// A short cut past the grammar for the strings that pipelines hold by the million.
import { POWERS_OF_TEN } from '../math/decimal.js';
import { dayNumber, daysInMonth } from './calendar.js';
import type { UtcInstant } from './scales.js';

// Up to ten decimals, SPICE's conversion comes to one division and one addition.
const PLAIN_ISO =
  /^[1-9]\d{3}-\d\d-\d\d(?:T\d\d:[0-5]\d:[0-5]\d(?:\.\d{1,10})?Z?| \d\d:[0-5]\d:[0-5]\d(?:\.\d{1,10})?)?$/;
const DATE_LENGTH = 'YYYY-MM-DD'.length;
const FRACTION_START = 'YYYY-MM-DDThh:mm:ss.'.length;

/** The instant, exactly as the grammar would give it; or undefined, and the grammar must decide. */
export function readPlainIso(text: string): UtcInstant | undefined {
  if (!PLAIN_ISO.test(text)) return undefined;
  const year = digits(text, 0, 4);
  const month = digits(text, 5, 7);
  const dayOfMonth = digits(text, 8, 10);
  if (month < 1 || month > 12 || dayOfMonth < 1 || dayOfMonth > daysInMonth(year, month)) return undefined;
  const day = dayNumber(year, month, dayOfMonth);
  if (text.length === DATE_LENGTH) return { day, seconds: 0 };

  const hour = digits(text, 11, 13);
  if (hour > 23) return undefined;
  const end = text.endsWith('Z') ? text.length - 1 : text.length;
  const fraction = end > FRACTION_START ? digits(text, FRACTION_START, end) / POWERS_OF_TEN[end - FRACTION_START] : 0;
  return { day, seconds: hour * 3600 + digits(text, 14, 16) * 60 + (digits(text, 17, 19) + fraction) };
}

function digits(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + (text.charCodeAt(at) - 48);
  return value;
}
