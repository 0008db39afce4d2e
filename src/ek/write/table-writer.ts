// The calls that append rows, which the tables of a new file and of an edited one share.

import { writableInto } from '#file-output';
import type { CallGuard } from '../../das/draft/call-guard.js';
import type { ErrorPlace } from '../../errors.js';
import type { Writable } from '../../io/node/output.js';
import type { PieceData } from '../column/piece.js';
import { type InputBatch, missingColumn } from '../input/batch-input.js';
import { Intake } from '../input/intake.js';
import type { RowEncoder } from '../input/row-encoder.js';
import {
  appendBatches,
  appendRows,
  pieceSource,
  type RowSource,
  type Rows,
  streamSource,
} from '../input/row-source.js';
import { hasPieces, type NamedPiece, PIECES } from '../read/pieces.js';
import { matchKeys } from '../schema/find.js';
import { type ColumnInfo, columnInfo, type InputRow } from '../schema/schema.js';

/** Appends rows to a table. A call, or a stream, adds all of its rows or none. */
export interface TableWriter<R = InputRow> {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  readonly rowCount: number;
  /** An array's rows are taken at the call, and an iterable's as each is drawn. */
  write(rows: Rows<R>): Promise<void>;
  /** Like `write`, for rows that come column by column, as `batches()` gives them. */
  writeBatches(batches: Rows<InputBatch>): Promise<void>;
  /** An object-mode stream of rows, for `stream.pipeline`. */
  writable(): Writable;
}

async function* inTableOrder(
  { where, columns }: RowEncoder,
  pieces: AsyncIterable<NamedPiece>,
): AsyncGenerator<PieceData> {
  for await (const { names, data } of pieces) {
    const named = Object.fromEntries(names.map((name, c) => [name, data[c]]));
    const keys = matchKeys(where, columns, named);
    const missing = columns.find((_, c) => keys[c] === undefined);
    if (missing) throw missingColumn({ ...where, column: missing.name });
    yield keys.map((key) => named[key]);
  }
}

export abstract class BaseTableWriter<R> implements TableWriter<R> {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  /** Names the file and table. */
  protected readonly where: ErrorPlace;
  readonly #encoder: RowEncoder;
  readonly #guard: CallGuard;

  constructor(name: string, guard: CallGuard, encoder: RowEncoder) {
    this.name = name;
    this.columns = Object.freeze(encoder.columns.map(columnInfo));
    this.where = encoder.where;
    this.#encoder = encoder;
    this.#guard = guard;
  }

  static writePieces(table: BaseTableWriter<never>, pieces: Rows<PieceData>, rowCount?: number): Promise<void> {
    return table.append(pieceSource(table.#encoder, pieces, rowCount));
  }

  abstract get rowCount(): number;

  protected abstract append(source: RowSource): Promise<void>;

  write(rows: Rows<R>): Promise<void> {
    return appendRows(this.#encoder, rows, (source) => this.append(source));
  }

  writeBatches(batches: Rows<InputBatch>): Promise<void> {
    const encoder = this.#encoder;
    if (!hasPieces(batches)) return appendBatches(encoder, batches, (source) => this.append(source));
    // An EK's own strings stay bytes, which keeps Latin-1 text as short as its column needs it to be.
    return this.append(pieceSource(encoder, inTableOrder(encoder, batches[PIECES]())));
  }

  writable(): Writable {
    const intake = new Intake(this.#encoder);
    return writableInto(
      (groups) => this.append(streamSource(intake, groups)),
      (outcome) => this.#guard.waitFor(outcome),
      (row) => intake.addRow(row),
    );
  }
}

/**
 * Like `writeBatches`, for the engine's own columns, in the order of `table.columns`. A piece is read until the next is
 * drawn, and is never changed. `rowCount`, if it is known, saves growing in steps.
 */
export function writePieces(table: TableWriter<never>, pieces: Rows<PieceData>, rowCount?: number): Promise<void> {
  return BaseTableWriter.writePieces(table as BaseTableWriter<never>, pieces, rowCount);
}
