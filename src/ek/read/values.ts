// From the engine's columns to the values that callers see.
import { CHAR } from '../../das/records.js';
import { decodeIfAscii, decodeText } from '../../das/text.js';
import type { Row, Value } from '../schema.js';
import { type ColumnData, PRESENT } from '../segment/column-data.js';

/** Some rows of one column. */
export interface BatchColumn {
  /** One value for each row, with 0 or `''` for a null; in an array column, all the elements in a row. */
  readonly values: Int32Array | Float64Array | string[];
  /** 1 for each row that is null, else 0. */
  readonly nulls: Uint8Array;
  /** Array columns only: row i has the values from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets?: Int32Array;
}

export interface Batch {
  readonly length: number;
  readonly columns: Readonly<Record<string, BatchColumn>>;
}

function strings(data: ColumnData): string[] {
  const { bounds, elements } = data;
  // One decoding for all is many times quicker than one for each.
  const text = decodeIfAscii(data.bytes.subarray(0, data.byteLength));
  const values = new Array<string>(elements);
  if (text === undefined) for (let e = 0; e < elements; e++) values[e] = decodeText(data.string(e));
  else for (let e = 0; e < elements; e++) values[e] = text.slice(bounds[e], bounds[e + 1]);
  return values;
}

/** Shares memory with `data`. */
export function batchColumn(data: ColumnData): BatchColumn {
  const values = data.type === CHAR ? strings(data) : data.numbers.subarray(0, data.elements);
  const nulls = data.states.subarray(0, data.length);
  return data.isArray ? { values, nulls, offsets: data.offsets.subarray(0, data.length + 1) } : { values, nulls };
}

export function toBatch(names: readonly string[], data: readonly ColumnData[], length: number): Batch {
  return { length, columns: Object.fromEntries(names.map((name, c) => [name, batchColumn(data[c])])) };
}

function slice(values: BatchColumn['values'], from: number, to: number): Value {
  const elements = new Array<number | string>(to - from);
  for (let e = from; e < to; e++) elements[e - from] = values[e];
  return elements as Value;
}

/** The value in one row. For many rows, `toRows` is quicker. */
export function cellValue(data: ColumnData, row: number): Value {
  if (data.states[row] !== PRESENT) return null;
  if (!data.isArray) return data.type === CHAR ? decodeText(data.string(row)) : data.numbers[row];
  const [from, to] = [data.offsets[row], data.offsets[row + 1]];
  if (data.type !== CHAR) return slice(data.numbers, from, to);
  return Array.from({ length: to - from }, (_, e) => decodeText(data.string(from + e)));
}

/** A row of nulls. Copies of it all have one shape, which keeps the caller's code fast too. */
export function blankRow(names: readonly string[]): Row {
  return Object.fromEntries(names.map((name) => [name, null]));
}

export function toRows(names: readonly string[], data: readonly ColumnData[], length: number): Row[] {
  const blank = blankRow(names);
  const rows = new Array<Row>(length);
  for (let i = 0; i < length; i++) rows[i] = { ...blank };
  for (const [c, name] of names.entries()) {
    const { values, nulls, offsets } = batchColumn(data[c]);
    for (let i = 0; i < length; i++) {
      if (nulls[i] === 0) rows[i][name] = offsets ? slice(values, offsets[i], offsets[i + 1]) : values[i];
    }
  }
  return rows;
}
