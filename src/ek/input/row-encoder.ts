// Checks the rows of one table, and puts their values into columns.

import { describe, EkError, type ErrorPlace, invalidArgument, located } from '../../errors.js';
import { newPiece, type PieceData, truncatePiece } from '../column/piece.js';
import { matchKeys } from '../schema/find.js';
import type { Column } from '../schema/schema.js';
import { EntryEncoder, type TimeConverter } from './entry-encoder.js';
import { addPlainValues } from './plain-values.js';

type Fields = Readonly<Record<string, unknown>>;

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

/** A refused row may leave part of itself in `out`. `number` is the row's number, for messages. */
export class RowEncoder {
  /** Names the file and table. */
  readonly where: ErrorPlace;
  readonly columns: readonly Column[];
  /** An empty piece that an earlier call has left, so that a call with one row need not make its own. */
  spare: PieceData | undefined;
  readonly #encoders: readonly EntryEncoder[];
  /** How the last row spelled each column's name. */
  #keys: readonly string[];

  constructor(where: ErrorPlace, columns: readonly Column[], time: TimeConverter, keys?: readonly string[]) {
    this.where = where;
    this.columns = columns;
    this.#encoders = columns.map((column) => new EntryEncoder(column, time));
    this.#keys = keys ?? columns.map(({ name }) => name);
  }

  emptyPiece(): PieceData {
    const piece = this.spare ?? newPiece(this.columns);
    this.spare = undefined;
    return piece;
  }

  add(row: unknown, number: number, out: PieceData): void {
    const fields = this.#checkObject(row, number);
    if (!this.#hasSameKeys(fields)) this.#keys = this.#allKeys(fields, number);
    const keys = this.#keys;
    for (let c = 0; c < keys.length; c++) this.addCell(c, fields[keys[c]], number, out);
  }

  addCell(c: number, value: unknown, number: number, out: PieceData): void {
    try {
      this.#encoders[c].add(value, out[c]);
    } catch (error) {
      const missing = new EkError('SPICE(EKMISSINGCOLUMN)', 'the row has no value for this column; a null is `null`');
      throw located(
        { ...this.where, row: number, column: this.columns[c].name },
        value === undefined ? missing : error,
      );
    }
  }

  /** Adds all the rows, column by column, if they are spelled like the last and hold only plain values; else none. */
  addPlain(rows: readonly unknown[], out: PieceData): boolean {
    const { length } = out[0];
    // With `undefined` in them, the lists all stay of one kind, whatever they are given.
    const lists = this.#keys.map(() => new Array<unknown>(rows.length).fill(undefined));
    const added =
      transpose(rows, this.#keys, lists) && lists.every((values, c) => addPlainValues(values, this.columns[c], out[c]));
    if (!added) truncatePiece(out, length);
    return added;
  }

  /** Adds to only those columns that `values` has. */
  addSome(values: unknown, number: number, out: PieceData): void {
    const fields = this.#checkObject(values, number);
    for (const [c, key] of matchKeys({ ...this.where, row: number }, this.columns, fields).entries()) {
      if (key !== undefined) this.addCell(c, fields[key], number, out);
    }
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

  /** A getter is not among an object's keys, so a column without a key keeps its former spelling. */
  #allKeys(fields: Fields, number: number): string[] {
    const own = matchKeys({ ...this.where, row: number }, this.columns, fields);
    return this.#keys.map((key, c) => own[c] ?? key);
  }
}
