// Writes single cells as CSV, TSV or JSON. Strings stay bytes, which are UTF-8 by now.
import type { ColumnData } from '../../ek/column/column-data.js';
import { decodeText, encodeText } from '../../io/text.js';
import { hasTimeText, MAX_TIME_BYTES, type TimeStyle, writeTime } from '../../time/time-text.js';
import { guardFormula } from '../guard.js';
import type { ByteBuffer } from './byte-buffer.js';
import { addDouble, addInteger } from './number-text.js';
import type { ExportOptions } from './options.js';
import { isArray, type RowSetColumn } from './row-set.js';

/** Writes the element, or in an array column the row, that has this index. */
export type CellWriter = (out: ByteBuffer, data: ColumnData, index: number) => void;

/** What stands for each byte within quotes. Most stand for themselves, and have no entry. */
type Escapes = readonly (Uint8Array | undefined)[];

const [QUOTE, COMMA, OPEN, CLOSE] = Array.from('",[]', (character) => character.charCodeAt(0));

function byteTable<T>(entry: (character: string) => T): T[] {
  return Array.from({ length: 256 }, (_, byte) => entry(String.fromCharCode(byte)));
}

function escapes(escaped: (character: string) => string): Escapes {
  return byteTable((character) => (escaped(character) === character ? undefined : encodeText(escaped(character))));
}

const doubleQuotes = (text: string): string => text.replaceAll('"', '""');
const escapeJson = (text: string): string => JSON.stringify(text).slice(1, -1);

function addEscaped(out: ByteBuffer, source: Uint8Array, from: number, to: number, table: Escapes): void {
  let bytes = out.reserve(to - from);
  let at = out.length;
  for (let i = from; i < to; i++) {
    const replacement = table[source[i]];
    if (replacement === undefined) {
      bytes[at++] = source[i];
      continue;
    }
    out.length = at;
    out.addFew(replacement);
    bytes = out.reserve(to - i);
    at = out.length;
  }
  out.length = at;
}

function numberWriter({ type }: RowSetColumn, { time = 'utc', kernels }: ExportOptions): CellWriter {
  if (type === 'integer') return (out, { numbers }, e) => addInteger(out, numbers[e]);
  if (type === 'double' || time === 'et') return (out, { numbers }, e) => addDouble(out, numbers[e]);
  const leapSeconds = kernels?.leapSeconds;
  return (out, { numbers }, e) => {
    const et = numbers[e];
    if (!hasTimeText(et)) addDouble(out, et);
    else out.length = writeTime(et, time as TimeStyle, out.reserve(MAX_TIME_BYTES), out.length, leapSeconds);
  };
}

interface JsonElements {
  write: CellWriter;
  isString(data: ColumnData, element: number): boolean;
}

/** Within a cell of CSV, `requote` doubles JSON's quotes. */
function jsonElements(column: RowSetColumn, options: ExportOptions, requote: (text: string) => string): JsonElements {
  const quote = encodeText(requote('"'));
  if (column.type === 'character') {
    const table = escapes((character) => requote(escapeJson(character)));
    const write: CellWriter = (out, { bytes, bounds }, e) => {
      out.addFew(quote);
      addEscaped(out, bytes, bounds[e], bounds[e + 1], table);
      out.addFew(quote);
    };
    return { write, isString: () => true };
  }
  const bare = numberWriter(column, options);
  const isCalendar = column.type === 'time' && options.time !== 'et';
  // JSON has no NaN or infinities, so those are strings.
  const isString = ({ numbers }: ColumnData, e: number): boolean =>
    !Number.isFinite(numbers[e]) || (isCalendar && hasTimeText(numbers[e]));
  const write: CellWriter = (out, data, e) => {
    const isQuoted = isString(data, e);
    if (isQuoted) out.addFew(quote);
    bare(out, data, e);
    if (isQuoted) out.addFew(quote);
  };
  return { write, isString };
}

function addArray(out: ByteBuffer, data: ColumnData, row: number, element: CellWriter): void {
  const [first, end] = [data.offsets[row], data.offsets[row + 1]];
  out.addByte(OPEN);
  for (let e = first; e < end; e++) {
    if (e > first) out.addByte(COMMA);
    element(out, data, e);
  }
  out.addByte(CLOSE);
}

export function jsonWriter(column: RowSetColumn, options: ExportOptions): CellWriter {
  const { write } = jsonElements(column, options, String);
  return isArray(column) ? (out, data, row) => addArray(out, data, row, write) : write;
}

/** Quotes the text if it holds one of `specials`, is blank (which is not null), or might be trimmed or taken for a comment. */
export function quoteIfNeeded(text: string, specials: string): string {
  const isPlain = !/^[\s#]|[\s\p{Cc}]$|^$/u.test(text) && !Array.from(specials).some((c) => text.includes(c));
  return isPlain ? text : `"${doubleQuotes(text)}"`;
}

const [SPECIAL, UNUSUAL] = [1, 2];
/** The first bytes, in UTF-8, of the blanks, controls and formula signs that lie beyond ASCII. */
const UNUSUAL_LEADS = '\xc2\xe1\xe2\xe3\xef';
/** The bytes with which a string may start, or end, and need no more thought. */
const PLAIN_START = Uint8Array.from(byteTable((c) => Number(c > ' ' && !"#'=+-@".includes(c))));
const PLAIN_END = Uint8Array.from(byteTable((c) => Number(c > ' ' && c !== '\x7f')));
const CSV_ESCAPES = escapes(doubleQuotes);

function isEqual(source: Uint8Array, from: number, to: number, other: Uint8Array): boolean {
  if (to - from !== other.length) return false;
  for (let i = from; i < to; i++) if (source[i] !== other[i - from]) return false;
  return true;
}

/** Copies bytes to the end of `out` without counting them in, and returns all the kinds that were among them. */
function copyAndClassify(out: ByteBuffer, source: Uint8Array, from: number, to: number, kinds: Uint8Array): number {
  const bytes = out.reserve(to - from);
  let found = 0;
  for (let i = from, at = out.length; i < to; i++) {
    const byte = source[i];
    found |= kinds[byte];
    bytes[at++] = byte;
  }
  return found;
}

function delimitedString({ name }: RowSetColumn, specials: string, { guard }: ExportOptions): CellWriter {
  const kinds = Uint8Array.from(
    byteTable((c) => (specials.includes(c) ? SPECIAL : UNUSUAL_LEADS.includes(c) ? UNUSUAL : 0)),
  );
  const nameBytes = encodeText(name);
  // Unquoted, a row of the column names would pass for a repeated header.
  const cellOf = (text: string): string =>
    text === name ? `"${doubleQuotes(text)}"` : quoteIfNeeded(guard === false ? text : guardFormula(text), specials);
  return (out, data, e) => {
    const { bytes } = data;
    const [from, to] = [data.bounds[e], data.bounds[e + 1]];
    let found = SPECIAL;
    if (from < to) {
      const isUsual = PLAIN_START[bytes[from]] && PLAIN_END[bytes[to - 1]] && !isEqual(bytes, from, to, nameBytes);
      found = isUsual ? copyAndClassify(out, bytes, from, to, kinds) : UNUSUAL;
    }
    if (found === 0) {
      out.length += to - from;
    } else if (found === SPECIAL) {
      out.addByte(QUOTE);
      addEscaped(out, bytes, from, to, CSV_ESCAPES);
      out.addByte(QUOTE);
    } else {
      out.addText(cellOf(decodeText(data.string(e))));
    }
  };
}

/** `specials` are the characters that call for quotes. An array is JSON within its cell. */
export function delimitedWriter(column: RowSetColumn, specials: string, options: ExportOptions): CellWriter {
  const scalar =
    column.type === 'character' ? delimitedString(column, specials, options) : numberWriter(column, options);
  if (!isArray(column)) return scalar;
  const { write, isString } = jsonElements(column, options, doubleQuotes);
  const quotesCommas = specials.includes(',');
  return (out, data, row) => {
    const [first, end] = [data.offsets[row], data.offsets[row + 1]];
    let isQuoted = quotesCommas && end - first > 1;
    for (let e = first; e < end && !isQuoted; e++) isQuoted = isString(data, e);
    if (isQuoted) out.addByte(QUOTE);
    addArray(out, data, row, write);
    if (isQuoted) out.addByte(QUOTE);
  };
}
