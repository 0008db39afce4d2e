// Chooses how the cells of a column are written as CSV, TSV or JSON.
import { hasTimeText, MAX_TIME_BYTES, type TimeStyle, writeTime } from '../../time/time-text.js';
import { literal } from './byte-buffer.js';
import { addDouble, addInteger } from './number-text.js';
import type { ExportOptions } from './options.js';
import { isArray, type RowSetColumn } from './row-set.js';
import { type CellWriter, delimitedString, doubleQuotes, jsonString } from './string-text.js';

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN = 0x5b;
const CLOSE = 0x5d;

function isCalendarTime({ type }: RowSetColumn, { time }: ExportOptions): boolean {
  return type === 'time' && time !== 'et';
}

function numberWriter(column: RowSetColumn, options: ExportOptions): CellWriter {
  if (!isCalendarTime(column, options)) return column.type === 'integer' ? addInteger : addDouble;
  const style = (options.time ?? 'utc') as TimeStyle;
  const leapSeconds = options.kernels?.leapSeconds;
  return (out, data, e) => {
    const et = data.numbers[e];
    if (hasTimeText(et)) out.length = writeTime(et, style, out.reserve(MAX_TIME_BYTES), out.length, leapSeconds);
    else addDouble(out, data, e);
  };
}

/** JSON has no NaN or infinities, so those are strings, as calendar times are. */
export function isJsonString(value: number, isCalendar: boolean): boolean {
  return !Number.isFinite(value) || (isCalendar && hasTimeText(value));
}

function jsonElement(column: RowSetColumn, options: ExportOptions, requote: (text: string) => string): CellWriter {
  if (column.type === 'character') return jsonString(requote);
  const write = numberWriter(column, options);
  if (column.type === 'integer') return write;
  const [quote, isCalendar] = [literal(requote('"')), isCalendarTime(column, options)];
  return (out, data, e) => {
    const isQuoted = isJsonString(data.numbers[e], isCalendar);
    if (isQuoted) out.addLiteral(quote);
    write(out, data, e);
    if (isQuoted) out.addLiteral(quote);
  };
}

function jsonArray(element: CellWriter): CellWriter {
  return (out, data, row) => {
    const first = data.offsets[row];
    const end = data.offsets[row + 1];
    out.addByte(OPEN);
    for (let e = first; e < end; e++) {
      if (e > first) out.addByte(COMMA);
      element(out, data, e);
    }
    out.addByte(CLOSE);
  };
}

export function jsonWriter(column: RowSetColumn, options: ExportOptions): CellWriter {
  const element = jsonElement(column, options, String);
  return isArray(column) ? jsonArray(element) : element;
}

/** `specials` are the characters that call for quotes. An array is JSON within its cell. */
export function delimitedWriter(column: RowSetColumn, specials: string, options: ExportOptions): CellWriter {
  const isText = column.type === 'character';
  if (!isArray(column)) {
    return isText ? delimitedString(column.name, specials, options.guard !== false) : numberWriter(column, options);
  }
  const write = jsonArray(jsonElement(column, options, doubleQuotes));
  const [quotesCommas, isCalendar] = [specials.includes(','), isCalendarTime(column, options)];
  return (out, data, row) => {
    const first = data.offsets[row];
    const end = data.offsets[row + 1];
    let isQuoted = quotesCommas && end - first > 1;
    for (let e = first; e < end && !isQuoted; e++) isQuoted = isText || isJsonString(data.numbers[e], isCalendar);
    if (isQuoted) out.addByte(QUOTE);
    write(out, data, row);
    if (isQuoted) out.addByte(QUOTE);
  };
}
