// Checks the shape of a caller's batch, and reads its columns.

import { CHAR } from '../../das/format/records.js';
import { describe, EkError, type ErrorPlace, invalidArgument } from '../../errors.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import { matchKeys } from '../schema/find.js';
import type { Column } from '../schema/schema.js';
import { isList } from './entry-encoder.js';
import { isPlainData } from './plain-data.js';
import { addPlainValues } from './plain-values.js';

/** Some rows of one column, as `writeBatches` takes them. */
export interface InputBatchColumn {
  /** One value for each row; in an array column, all the elements in a row. The value of a null row is ignored. */
  readonly values: ArrayLike<number | string | Uint8Array | Date | null>;
  /** 1 or `true` for each row that is null. */
  readonly nulls?: ArrayLike<number | boolean>;
  /** Array columns only: row i has the values from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets?: ArrayLike<number>;
}

/** Rows, column by column. What `batches()` gives is one. */
export interface InputBatch {
  readonly length: number;
  /** Each of the table's columns, by its name in any letter case. */
  readonly columns: Readonly<Record<string, InputBatchColumn>>;
}

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** The position of the first offset that is no whole number between the one before and `end`, or -1. */
function badOffset(offsets: ArrayLike<unknown>, end: number): number {
  for (let i = 0, least = 0; i < offsets.length; i++) {
    const offset = offsets[i] as number;
    if (!Number.isInteger(offset) || offset < least || offset > end) return i;
    least = offset;
  }
  return -1;
}

function badFlag(nulls: ArrayLike<unknown>): number {
  for (let i = 0; i < nulls.length; i++) {
    const flag = nulls[i];
    if (flag !== 0 && flag !== 1 && typeof flag !== 'boolean') return i;
  }
  return -1;
}

export function missingColumn(place: ErrorPlace): EkError {
  return new EkError('SPICE(EKMISSINGCOLUMN)', 'the batch lacks this column', place);
}

function checkColumn(where: ErrorPlace, column: Column, given: unknown, length: number): InputBatchColumn {
  const place = { ...where, column: column.name };
  if (given === undefined) throw missingColumn(place);
  if (!isObject(given)) throw invalidArgument(`expected { values, nulls, offsets }, not ${describe(given)}`, place);
  const list = (name: string, value: unknown, count?: number): ArrayLike<unknown> => {
    if (!isList(value)) throw invalidArgument(`${name} must be an array, not ${describe(value)}`, place);
    if (count === undefined || value.length === count) return value;
    throw invalidArgument(`a batch of ${length} rows needs ${count} ${name}, not ${value.length}`, place);
  };
  const { nulls, offsets } = given;
  const isArray = column.size !== 1;
  if (isArray !== (offsets !== undefined)) {
    const reason = isArray ? 'expected arrays, but the batch has no offsets' : 'only an array column has offsets';
    throw new EkError('SPICE(WRONGDATATYPE)', reason, place);
  }
  const values = list('values', given.values, isArray ? undefined : length);
  const flag = nulls === undefined ? -1 : badFlag(list('nulls', nulls, length));
  if (flag >= 0) throw invalidArgument(`nulls[${flag}] is neither 0 nor 1`, place);
  const offset = isArray ? badOffset(list('offsets', offsets, length + 1), values.length) : -1;
  if (offset >= 0) throw invalidArgument(`offsets[${offset}] does not ascend within 0 to ${values.length}`, place);
  return { values, nulls, offsets } as InputBatchColumn;
}

/** Returns the batch's columns in the table's order. */
export function checkBatch(
  where: ErrorPlace,
  columns: readonly Column[],
  batch: unknown,
): { length: number; given: InputBatchColumn[] } {
  const { length, columns: named } = isObject(batch) ? batch : ({} as Record<string, unknown>);
  if (!isObject(named)) throw invalidArgument(`expected a batch, { length, columns }, not ${describe(batch)}`, where);
  if (typeof length !== 'number' || !Number.isInteger(length) || length < 0) {
    throw invalidArgument(`the length of a batch must be a whole number, not ${describe(length)}`, where);
  }
  const keys = matchKeys(where, columns, named);
  return {
    length,
    given: columns.map((column, c) => checkColumn(where, column, named[keys[c] ?? column.name], length)),
  };
}

/** A row's value, as a row object would hold it. */
export function batchCell({ values, nulls, offsets }: InputBatchColumn, row: number): unknown {
  if (nulls?.[row]) return null;
  return offsets ? Array.prototype.slice.call(values, offsets[row], offsets[row + 1]) : values[row];
}

/** Copies numbers that all fit as they are. Returns false, with rows begun, if a null has elements. */
function copyNumbers({ values, nulls, offsets }: InputBatchColumn, from: number, to: number, out: ColumnData): boolean {
  const [first, end] = offsets ? [offsets[from], offsets[to]] : [from, to];
  const { length, elements } = out;
  out.reserveRows(to - from);
  out.reserveNumbers(end - first).set((values as Float64Array).subarray(first, end), elements);
  out.states.fill(PRESENT, length, length + to - from);
  if (offsets)
    for (let row = from; row < to; row++) out.offsets[length + row - from + 1] = elements + offsets[row + 1] - first;
  for (let row = from; nulls && row < to; row++) {
    if (!nulls[row]) continue;
    out.states[length + row - from] = NULL;
    if (!offsets) out.numbers[length + row - from] = 0;
    else if (offsets[row + 1] > offsets[row]) return false;
  }
  out.truncate(length + to - from);
  return true;
}

/** Adds some rows at once if their values are plain. Otherwise it returns false, and the caller truncates `out`. */
export function addPlainCells(
  given: InputBatchColumn,
  from: number,
  to: number,
  column: Column,
  out: ColumnData,
): boolean {
  const { values } = given;
  const { length } = out;
  if (out.type !== CHAR && (values instanceof Int32Array || values.constructor === out.numbers.constructor)) {
    return copyNumbers(given, from, to, out) && isPlainData(column, out, length);
  }
  const cells = new Array<unknown>(to - from).fill(undefined);
  for (let row = from; row < to; row++) cells[row - from] = batchCell(given, row);
  return addPlainValues(cells, column, out);
}
