// From cells to the values of a column.
import type { ColumnSchema, InputValue } from '../../ek/schema/schema.js';
import { describe, EkError } from '../../errors.js';
import { readList } from './lists.js';
import { type DecimalMark, isPlaceholder, numeral, overflows } from './numbers.js';
import type { Cell } from './records.js';
import { type DateOrder, hasOpenOrder, writtenTime } from './times.js';

export interface Conventions {
  readonly mark: DecimalMark;
  readonly order: DateOrder;
  /** As in CSV, where a spreadsheet saves blank text as an empty cell. */
  readonly emptyMayBeBlank: boolean;
}

/** Its errors do not yet name the place. */
export type CellConverter = (cell: Cell | undefined) => InputValue;

function readNumber(text: string, mark: DecimalMark): number {
  const read = numeral(text.trim(), mark);
  const value = Number(read);
  if (Number.isFinite(value) || (read !== undefined && !overflows(read))) return value;
  const what = read ? 'is too large for a double' : `is not a number${mark === 'comma' ? ' with a decimal comma' : ''}`;
  throw new EkError('SPICE(WRONGDATATYPE)', `${describe(text)} ${what}`);
}

/** ET seconds, or a string for the writer to convert. */
function readTime(cell: string, mark: DecimalMark, order: DateOrder): number | string {
  const text = cell.trim();
  const readings = writtenTime(text)?.readings;
  if (readings === undefined && numeral(text, mark) !== undefined) return readNumber(text, mark);
  const time = typeof readings === 'object' ? readings[order] : (readings ?? (hasOpenOrder(text) ? undefined : text));
  if (time !== undefined) return time;
  throw new EkError(
    'SPICE(BADTIMESTRING)',
    `${describe(text)} is not a valid time${readings ? ` in the order ${order}` : ''}`,
  );
}

function valueReader({ type }: ColumnSchema, mark: DecimalMark, order: DateOrder): (text: string) => number | string {
  if (type === 'character') return (text) => text;
  return type === 'time' ? (text) => readTime(text, mark, order) : (text) => readNumber(text, mark);
}

export function cellConverter(column: ColumnSchema, { mark, order, emptyMayBeBlank }: Conventions): CellConverter {
  const { type, size = 1, nullable } = column;
  const absent = (): null => {
    if (nullable) return null;
    throw new EkError('SPICE(BADATTRIBUTE)', 'there is no value, and the column does not allow nulls');
  };
  if (type === 'character' && size === 1) return (cell) => cell ?? (emptyMayBeBlank && !nullable ? '' : absent());

  const readValue = valueReader(column, mark, order);
  const readElement = valueReader(column, 'plain', order);
  return (cell) => {
    const text = cell?.trim() ?? '';
    if (isPlaceholder(text)) return absent();
    if (size === 1) return readValue(text);
    if (text[0] !== '[') return [readValue(cell as string)];
    const elements = readList(text)?.elements;
    if (elements?.length === 0) return absent();
    if (elements && (type !== 'character' || text.includes('"'))) return elements.map(readElement);
    throw new EkError('SPICE(WRONGDATATYPE)', `${describe(text)} is not a JSON array of ${type} values`);
  };
}
