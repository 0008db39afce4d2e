import type { ErrorPlace } from '../../errors.js';
import { describe, EkError, invalidArgument, located } from '../../errors.js';
import { ColumnData } from '../column/column-data.js';
import { findColumn } from '../schema/find.js';
import type { Column } from '../schema/schema.js';
import { EntryEncoder, type TimeConverter } from './entry-encoder.js';
import { addPlainValues } from './plain-values.js';

type Fields = Readonly<Record<string, unknown>>;

const BATCH_BYTES = 2 ** 19;

/** Deals the rows' values out to a list for each key. Returns false unless every row has just those keys. */
function transpose(rows: readonly unknown[], keys: readonly string[], lists: readonly unknown[][]): boolean {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as Fields;
    if (typeof row !== 'object') return false;
    let count = 0;
    for (const key in row) {
      const c = key === keys[count] ? count : keys.indexOf(key);
      if (c < 0) return false;
      lists[c][i] = row[key];
      count++;
    }
    if (count !== keys.length) return false;
  }
  return true;
}

/** Checks row objects and gathers them in columns. A refused row leaves nothing behind. */
export class RowEncoder {
  /** Names the file and table. */
  readonly where: ErrorPlace;
  data: readonly ColumnData[];
  readonly #columns: readonly Column[];
  readonly #encoders: readonly EntryEncoder[];
  /** How the last row spelled each column's name. */
  #keys: readonly string[];

  constructor(where: ErrorPlace, columns: readonly Column[], time: TimeConverter, keys?: readonly string[]) {
    this.where = where;
    this.data = columns.map((column) => new ColumnData(column));
    this.#columns = columns;
    this.#encoders = columns.map((column) => new EntryEncoder(column, time));
    this.#keys = keys ?? columns.map(({ name }) => name);
  }

  get length(): number {
    return this.data[0].length;
  }

  /** Whether there is enough to lay out in pages. */
  get isFull(): boolean {
    let weight = 0;
    for (const column of this.data) weight += column.weight;
    return weight >= BATCH_BYTES;
  }

  /** Drops the rows, and the memory that they took. */
  reset(): void {
    this.data = this.#columns.map((column) => new ColumnData(column));
  }

  truncate(length: number): void {
    for (const column of this.data) column.truncate(length);
  }

  /** `number` is the row's number in the table, for messages. */
  add(row: unknown, number: number): void {
    const fields = this.#checkObject(row, number);
    if (!this.#hasSameKeys(fields)) this.#keys = this.#allKeys(fields, number);
    const { length } = this;
    const keys = this.#keys;
    let c = 0;
    try {
      for (; c < keys.length; c++) this.#encoders[c].add(fields[keys[c]], this.data[c]);
    } catch (error) {
      this.truncate(length);
      throw this.#located(error, number, c, fields[keys[c]]);
    }
  }

  /** Adds all the rows, column by column, if they are spelled like the last and hold only plain values. */
  addPlain(rows: readonly unknown[]): boolean {
    const { length } = this;
    // With `undefined` in them, the lists all stay of one kind, whatever they are given.
    const lists = this.#keys.map(() => new Array<unknown>(rows.length).fill(undefined));
    const added =
      transpose(rows, this.#keys, lists) &&
      lists.every((values, c) => addPlainValues(values, this.#columns[c], this.data[c]));
    if (!added) this.truncate(length);
    return added;
  }

  /** Replaces the data with one row of only the columns that `values` has, and returns their positions. */
  setSome(values: unknown, number: number): number[] {
    const fields = this.#checkObject(values, number);
    this.truncate(0);
    return this.#ownKeys(fields, number).flatMap((key, c) => {
      try {
        this.#encoders[c].add(fields[key], this.data[c]);
        return [c];
      } catch (error) {
        throw this.#located(error, number, c, fields[key]);
      }
    });
  }

  #located(error: unknown, number: number, c: number, value: unknown): unknown {
    const missing = new EkError('SPICE(EKMISSINGCOLUMN)', 'the row has no value for this column; a null is `null`');
    return located(
      { ...this.where, row: number, column: this.#columns[c].name },
      value === undefined ? missing : error,
    );
  }

  #checkObject(row: unknown, number: number): Fields {
    if (typeof row === 'object' && row !== null && !Array.isArray(row)) return row as Fields;
    throw invalidArgument(`expected an object, not ${describe(row)}`, { ...this.where, row: number });
  }

  #hasSameKeys(fields: Fields): boolean {
    const keys = this.#keys;
    let count = 0;
    for (const key in fields) {
      if (key !== keys[count] && !keys.includes(key)) return false;
      count++;
    }
    return count === keys.length;
  }

  /** The key for each column that has one; the others are holes. */
  #ownKeys(fields: Fields, number: number): string[] {
    const where = { ...this.where, row: number };
    const keys: string[] = [];
    for (const key in fields) {
      const c = findColumn(where, this.#columns, key);
      if (keys[c] !== undefined) throw invalidArgument(`${keys[c]} and ${key} are the same column`, where);
      keys[c] = key;
    }
    return keys;
  }

  /** A getter is not among an object's keys, so a column without a key keeps its former spelling. */
  #allKeys(fields: Fields, number: number): string[] {
    const own = this.#ownKeys(fields, number);
    return this.#keys.map((key, c) => own[c] ?? key);
  }
}
