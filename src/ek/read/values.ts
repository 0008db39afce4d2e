// From the engine's columns to the values that callers see.
import { CHAR } from '../../das/format/records.js';
import { decodeIfAscii, decodeText } from '../../io/text.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import type { Row, Value } from '../schema/schema.js';
import { countBelow } from '../tree/node.js';
import { rowMaker } from './row-maker.js';

/** Some rows of one column. */
export interface BatchColumn {
  /** One value for each row, with 0 or `''` for a null; in an array column, all the elements in a row. */
  readonly values: Int32Array | Float64Array | string[];
  /** 1 for each row that is null, else 0. */
  readonly nulls: Uint8Array;
  /** Array columns only: row i has the values from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets?: Int32Array;
}

/** Consecutive rows, column by column. */
export interface Batch {
  readonly length: number;
  readonly columns: Readonly<Record<string, BatchColumn>>;
}

/** Text is decoded in stretches of about this size, of which the strings are slices. */
const STRETCH_BYTES = 2 ** 15;

function sliceAll(text: string, bounds: Int32Array, from: number, to: number, values: string[], at: number): void {
  const start = bounds[from];
  for (let e = from; e < to; e++) values[at + e - from] = text.substring(bounds[e] - start, bounds[e + 1] - start);
}

/** One decoding for many strings is many times quicker than one for each. */
function strings(data: ColumnData, first: number, end: number): string[] {
  const { bounds, bytes } = data;
  const values = new Array<string>(end - first);
  for (let from = first; from < end; ) {
    const to = from + countBelow(bounds, from, end - from, bounds[from] + STRETCH_BYTES);
    const text = decodeIfAscii(bytes.subarray(bounds[from], bounds[to]));
    if (text !== undefined) sliceAll(text, bounds, from, to, values, from - first);
    else for (let e = from; e < to; e++) values[e - first] = decodeText(data.string(e));
    from = to;
  }
  return values;
}

function batchColumn(data: ColumnData): BatchColumn {
  const values = data.type === CHAR ? strings(data, 0, data.elements) : data.numbers.slice(0, data.elements);
  const nulls = data.states.slice(0, data.length);
  return data.isArray ? { values, nulls, offsets: data.offsets.slice(0, data.length + 1) } : { values, nulls };
}

export function toBatch(names: readonly string[], data: readonly ColumnData[], length: number): Batch {
  return { length, columns: Object.fromEntries(names.map((name, c) => [name, batchColumn(data[c])])) };
}

export function slice(values: BatchColumn['values'], from: number, to: number): Value {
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

/** The values of some rows. */
function cells(data: ColumnData, from: number, to: number): ArrayLike<Value> {
  const { states, offsets, isArray } = data;
  const first = data.firstElement(from);
  const elements = data.type === CHAR ? strings(data, first, data.firstElement(to)) : data.numbers.subarray(first);
  if (!isArray && !states.subarray(from, to).includes(NULL)) return elements;
  const values = new Array<Value>(to - from).fill(null);
  for (let row = from; row < to; row++) {
    if (states[row] !== PRESENT) continue;
    values[row - from] = isArray
      ? slice(elements, offsets[row] - first, offsets[row + 1] - first)
      : elements[row - from];
  }
  return values;
}

/** Rows are made a few at a time, so that most are dead by the next garbage collection. */
const GROUP_ROWS = 256;

export function* toRows(names: readonly string[], data: readonly ColumnData[], length: number): Generator<Row[]> {
  const maker = rowMaker(names);
  for (let from = 0; from < length; from += GROUP_ROWS) {
    const to = Math.min(length, from + GROUP_ROWS);
    yield maker.many(
      data.map((column) => cells(column, from, to)),
      to - from,
    );
  }
}
