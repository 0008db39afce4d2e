// From the text of any cell to the value of a column.
import type { ColumnSchema, InputValue } from '../../ek/schema/schema.js';
import { describe, EkError } from '../../errors.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from '../../time/leap-seconds.js';
import { readList } from './lists.js';
import { type DecimalMark, isNotANumber, isPlaceholder, numeral, overflows } from './numbers.js';
import type { ImportOptions } from './options.js';
import { type DateOrder, spiceTime } from './times.js';
import type { TimeReading } from './times-reading.js';

/** How one input writes the values of a column. */
export interface Conventions {
  readonly mark: DecimalMark;
  readonly order: DateOrder;
  /** Absent if times are UTC unless they say otherwise, and numbers among them are ET. */
  readonly readTime?: TimeReading['read'];
  /** As in CSV, where a spreadsheet saves blank text as an empty cell. */
  readonly emptyMayBeBlank: boolean;
  readonly nanIsNull: boolean;
  readonly wordsAreNull?: boolean;
  /** The column is text, but its padding and its words for null are those of numbers. */
  readonly isClock: boolean;
}

/** Takes a cell's text, or null for none. Its errors do not yet name the place. */
export type CellConverter = (cell: string | null) => InputValue;

/** The leap seconds that convert times, unless `kernels` is a converter that does not show them. */
export function leapSecondsOf({ kernels }: ImportOptions): LeapSeconds | undefined {
  return kernels ? (kernels as { leapSeconds?: LeapSeconds }).leapSeconds : BUILT_IN_LEAP_SECONDS;
}

function readNumber(text: string, mark: DecimalMark): number {
  const read = numeral(text.trim(), mark);
  const value = Number(read);
  if (Number.isFinite(value) || (read !== undefined && !overflows(read))) return value;
  const what = read ? 'is too large for a double' : `is not a number${mark === 'comma' ? ' with a decimal comma' : ''}`;
  throw new EkError('SPICE(WRONGDATATYPE)', `${describe(text)} ${what}`);
}

/** A time comes out as ET seconds, or as a string for the encoder to convert. */
function valueReader(
  { type }: ColumnSchema,
  { mark, order, readTime }: Conventions,
): (text: string) => number | string {
  if (type === 'character') return (text) => text;
  if (type !== 'time') return (text) => readNumber(text, mark);
  if (readTime) return (text) => readTime(text.trim(), order, mark);
  return (cell) => {
    const text = cell.trim();
    return numeral(text, mark) === undefined ? spiceTime(text, order) : readNumber(text, mark);
  };
}

export function cellConverter(column: ColumnSchema, conventions: Conventions): CellConverter {
  const { type, size = 1, nullable } = column;
  const { emptyMayBeBlank, nanIsNull, wordsAreNull, isClock } = conventions;
  const absent = (): null => {
    if (nullable) return null;
    throw new EkError('SPICE(BADATTRIBUTE)', 'there is no value, and the column does not allow nulls');
  };
  if (type === 'character' && size === 1 && !isClock) {
    return (cell) => cell ?? (emptyMayBeBlank && !nullable ? '' : absent());
  }

  const readValue = valueReader(column, conventions);
  const readElement = valueReader(column, { ...conventions, mark: 'plain' });
  return (cell) => {
    const text = cell?.trim() ?? '';
    if (isPlaceholder(text, wordsAreNull) || (nanIsNull && isNotANumber(text))) return absent();
    if (size === 1) return readValue(text);
    if (text[0] !== '[') return [readValue(cell as string)];
    const list = readList(text);
    if (list?.elements.length === 0) return absent();
    if (list && (type !== 'character' || list.isJson)) return list.elements.map(readElement);
    throw new EkError('SPICE(WRONGDATATYPE)', `${describe(text)} is not a JSON array of ${type} values`);
  };
}
