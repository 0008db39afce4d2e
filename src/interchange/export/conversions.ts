// Changes columns on their way to a format: all text becomes UTF-8, and some times and arrays become text.
import { ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { VARIABLE } from '../../ek/schema/schema.js';
import { EkError } from '../../errors.js';
import { BLANK, decodeText } from '../../io/text.js';
import { timeFormatter } from '../time-format.js';
import type { ExportOptions } from './options.js';
import { type ExportPiece, isArray, piecesOf, type RowSet, type RowSetColumn, setStrings } from './row-set.js';

export interface ConvertedRows {
  readonly columns: readonly RowSetColumn[];
  readonly pieces: AsyncIterable<ExportPiece>;
}

interface Conversion {
  /** The column as the format sees it. */
  readonly column: RowSetColumn;
  convert(data: ColumnData, firstRow: number): ColumnData;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** A character column with the rows and nulls of `source`, and no strings yet. */
function shapedLike({ length, states, offsets }: ColumnData, isArray: boolean): ColumnData {
  const data = new ColumnData({ type: 'character', size: isArray ? VARIABLE : 1 }, 0);
  return Object.assign(data, { length, states, offsets });
}

function isAscii(bytes: Uint8Array, length: number): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let [bits, at] = [0, 0];
  for (; at + 4 <= length; at += 4) bits |= view.getInt32(at, true);
  for (; at < length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

function isUtf8({ bytes, bounds, elements }: ColumnData): boolean {
  const length = bounds[elements];
  if (isAscii(bytes, length)) return true;
  // The end of one string and the start of the next could make a character between them.
  for (let e = 0; e < elements; e++) if (bounds[e] < length && (bytes[bounds[e]] & 0xc0) === 0x80) return false;
  try {
    strictUtf8.decode(bytes.subarray(0, length));
    return true;
  } catch {
    return false;
  }
}

/** A string that is not UTF-8 is taken for Latin-1, as everywhere. */
function toUtf8(source: ColumnData): ColumnData {
  if (isUtf8(source)) return source;
  const data = shapedLike(source, source.isArray);
  setStrings(
    data,
    Array.from({ length: source.elements }, (_, e) => decodeText(source.string(e))),
  );
  return data;
}

/** Joins the strings of each array with one blank, as LIKE and search do. */
function toProse({ length, states, offsets, bytes, bounds }: ColumnData): ColumnData {
  const data = new ColumnData({ type: 'character', size: 1 }, length);
  const blank = Uint8Array.of(BLANK);
  for (let row = 0; row < length; row++) {
    for (let e = offsets[row]; e < offsets[row + 1]; e++) {
      if (e > offsets[row]) data.addBytes(blank, 0, 1);
      data.addBytes(bytes, bounds[e], bounds[e + 1]);
    }
    data.endString();
  }
  return Object.assign(data, { length, states });
}

function timesToText(column: RowSetColumn, options: ExportOptions): Conversion['convert'] {
  const format = timeFormatter(options);
  return (source, firstRow) => {
    const texts = new Array<string>(source.elements).fill('');
    let row = 0;
    try {
      for (; row < source.length; row++) {
        if (source.states[row] !== PRESENT) continue;
        for (let e = source.firstElement(row); e < source.firstElement(row + 1); e++)
          texts[e] = format(source.numbers[e]);
      }
    } catch (error) {
      if (!(error instanceof EkError)) throw error;
      throw new EkError(error.code, error.message, { row: firstRow + row, column: column.name });
    }
    const data = shapedLike(source, source.isArray);
    setStrings(data, texts);
    return data;
  };
}

function conversionOf(column: RowSetColumn, options: ExportOptions): Conversion {
  const { format = 'csv', time = 'utc', arrays } = options;
  // The text formats write calendar times themselves, but a clock's reading may need quotes.
  const isText = time === 'sclk' || (format === 'parquet' && (time === 'doy' || time === 'tdb'));
  if (column.type === 'time' && isText) {
    return { column: { ...column, type: 'character' }, convert: timesToText(column, options) };
  }
  if (column.type !== 'character') return { column, convert: (data) => data };
  if (isArray(column) && arrays === 'text' && (format === 'csv' || format === 'tsv')) {
    return { column: { ...column, size: 1 }, convert: (data) => toProse(toUtf8(data)) };
  }
  return { column, convert: toUtf8 };
}

export function convertedRows(rows: RowSet, options: ExportOptions): ConvertedRows {
  const conversions = rows.columns.map((column) => conversionOf(column, options));
  async function* pieces(): AsyncGenerator<ExportPiece> {
    let firstRow = 0;
    for await (const { data, length } of piecesOf(rows, options)) {
      yield { data: conversions.map(({ convert }, c) => convert(data[c], firstRow)), length };
      firstRow += length;
    }
  }
  return { columns: conversions.map(({ column }) => column), pieces: pieces() };
}
