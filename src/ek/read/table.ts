// A table as callers read it: by row, in rows or in batches.
import type { ErrorPlace } from '../../errors.js';
import { describe, invalidArgument } from '../../errors.js';
import { findColumn } from '../schema/find.js';
import { type ColumnInfo, columnInfo, type Row } from '../schema/schema.js';
import type { Piece, ScanOptions } from '../segment/segment.js';
import { flatten } from './flatten.js';
import { asBatches, type NamedPiece, PIECES, type PieceSource } from './pieces.js';
import { type RowMaker, rowMaker } from './row-maker.js';
import { readRow } from './single-row.js';
import { checkRow, type TablePart, type TableParts } from './table-parts.js';
import { type Batch, toRows } from './values.js';

/** What to read of a row. */
export interface RowOptions {
  /** The columns to read, in any letter case. The default is all. */
  columns?: readonly string[];
}

/** What to read of a table. */
export interface RowsOptions extends RowOptions {
  /** The first row to read. */
  start?: number;
  /** The most rows to read. */
  limit?: number;
}

/** All segments of one name. Rows count from 0, and their keys are the column names as stored, in upper case. */
export interface Table<R = Row> {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  readonly rowCount: number;
  /** One row, by its number. */
  row(index: number, options?: RowOptions): Promise<R>;
  /** The rows in order. They are read as they are asked for. */
  rows(options?: RowsOptions): AsyncIterableIterator<R>;
  /** The same rows, column by column in typed arrays. Batches vary in length, and are the caller's to keep. */
  batches(options?: RowsOptions): AsyncIterableIterator<Batch>;
}

/** Columns chosen for reading. */
interface Selection {
  positions: number[];
  names: string[];
  maker: RowMaker;
}

async function* rowGroups(pieces: AsyncIterable<NamedPiece>): AsyncGenerator<Iterator<Row[]>, void> {
  for await (const { names, data, length } of pieces) yield toRows(names, data, length);
}

export class TableReader<R = Row> implements Table<R>, PieceSource {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  readonly rowCount: number;
  readonly #table: TableParts;
  readonly #where: ErrorPlace;
  readonly #all: Selection;

  constructor(file: string, table: TableParts) {
    this.name = table.name;
    this.columns = Object.freeze(table.columns.map(columnInfo));
    this.rowCount = table.rowCount;
    this.#table = table;
    this.#where = { file, table: table.name };
    this.#all = this.#selectionOf(table.columns.map((_, position) => position));
  }

  async row(index: number, options?: RowOptions): Promise<R> {
    checkRow(this.#where, index, this.rowCount);
    const selection = this.#select(options?.columns);
    const { segment, start, columns } = this.#table.partOf(index);
    const wanted = selection === this.#all ? columns : selection.positions.map((position) => columns[position]);
    const window = segment.store.window();
    return window.run(() => selection.maker.one(readRow(window, segment, index - start, wanted)) as R);
  }

  rows(options?: RowsOptions): AsyncIterableIterator<R> {
    return flatten(rowGroups(this[PIECES](options))) as AsyncIterableIterator<R>;
  }

  batches(options?: RowsOptions): AsyncIterableIterator<Batch> {
    return asBatches(this[PIECES](options));
  }

  [PIECES](options?: RowsOptions): AsyncIterableIterator<NamedPiece> {
    // Reading starts later, and by then the caller may have changed the options.
    const { start = 0, limit = this.rowCount, columns } = options ?? {};
    return this.#pieces(start, limit, Array.isArray(columns) ? [...columns] : columns);
  }

  async *#pieces(start: number, limit: number, chosen: RowOptions['columns']): AsyncGenerator<NamedPiece, void> {
    for (const [name, value] of Object.entries({ start, limit })) {
      if (typeof value === 'number' && value >= 0 && Math.floor(value) === value) continue;
      throw invalidArgument(`${name} must be a whole number, not ${describe(value)}`, this.#where);
    }
    const { positions, names } = this.#select(chosen);
    for (const part of this.#table.parts) {
      const range = {
        start: Math.max(0, start - part.start),
        end: Math.min(part.segment.rowCount, start + limit - part.start),
      };
      for await (const { data, length } of this.scan(part, positions, range)) yield { names, data, length };
    }
  }

  /** Some columns of a stretch of one segment's rows. */
  protected scan(
    { segment, columns }: TablePart,
    positions: readonly number[],
    range: ScanOptions,
  ): AsyncIterable<Piece> {
    return segment.scan(
      positions.map((position) => columns[position]),
      range,
    );
  }

  #select(names: readonly string[] | undefined): Selection {
    if (names === undefined) return this.#all;
    if (!Array.isArray(names)) throw invalidArgument(`columns must be an array, not ${describe(names)}`, this.#where);
    return this.#selectionOf([...new Set(names.map((name) => findColumn(this.#where, this.#table.columns, name)))]);
  }

  #selectionOf(positions: number[]): Selection {
    const names = positions.map((position) => this.#table.columns[position].name);
    return { positions, names, maker: rowMaker(names) };
  }
}
