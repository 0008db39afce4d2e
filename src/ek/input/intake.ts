// Takes the values of one call at once, so that the caller may reuse its objects, and holds them for the writer.

import { EkError } from '../../errors.js';
import { FULL_WEIGHT, type PieceData, pieceWeight, truncatePiece } from '../column/piece.js';
import { addPlainCells, batchCell, checkBatch } from './batch-input.js';
import { dataCell, isPlainData } from './plain-data.js';
import { PLAIN_ROWS } from './plain-values.js';
import type { RowEncoder } from './row-encoder.js';

/** The writer's side of a call that appends rows. */
export interface PieceConsumer {
  /** The table's number for the call's first row. */
  readonly firstRow: number;
  /** Says how many rows are coming, where that is known. */
  expect?(count: number): void;
  /** Throws if the writer has been closed meanwhile. */
  checkOpen(): void;
  /** Takes checked rows. The piece must stay as it is until the promise, if there is one, settles. */
  add(piece: PieceData): Promise<void> | undefined;
  /** Takes a full piece without waiting, where the writer can. */
  addNow?(piece: PieceData): void;
}

/** Fewer rows than this are quicker one by one than column by column. */
const FEW_ROWS = 8;
/** A piece up to this weight is kept for the table's next call. */
const SPARE_WEIGHT = 2 ** 12;

/** Adding never throws: a refusal waits until the writer asks for the rows, and can say which row of the table it is. */
export class Intake {
  readonly #encoder: RowEncoder;
  readonly #full: PieceData[] = [];
  #open: PieceData;
  /** Rows that came before the open piece. */
  #before = 0;
  #refusal: { cause: unknown } | undefined;
  readonly #onFull: ((piece: PieceData) => void) | undefined;

  /** With `onFull`, full pieces are not held, but lent to it. */
  constructor(encoder: RowEncoder, onFull?: (piece: PieceData) => void) {
    this.#onFull = onFull;
    this.#encoder = encoder;
    this.#open = encoder.emptyPiece();
  }

  get rowCount(): number {
    return this.#before + this.#open[0].length;
  }

  /** Whether `deliver` has anything to do. */
  get isDue(): boolean {
    return this.#full.length > 0 || this.#refusal !== undefined;
  }

  addRow(row: unknown): void {
    if (this.#refusal) return;
    try {
      this.#encoder.add(row, this.rowCount, this.#open);
      this.#closeIfFull();
    } catch (cause) {
      this.#refusal = { cause };
    }
  }

  addRows(rows: readonly unknown[]): void {
    this.#attempt(() => {
      for (let from = 0; from < rows.length && !this.#refusal; from += PLAIN_ROWS) {
        const some = rows.slice(from, from + PLAIN_ROWS);
        if (some.length >= FEW_ROWS && this.#encoder.addPlain(some, this.#open)) this.#closeIfFull();
        else for (const row of some) this.addRow(row);
      }
    });
  }

  /** The columns that `values` lacks stay empty. */
  addPartOfRow(values: unknown): void {
    this.#attempt(() => this.#encoder.addSome(values, 0, this.#open));
  }

  addBatch(batch: unknown): void {
    this.#attempt(() => {
      const { where, columns } = this.#encoder;
      const { length, given } = checkBatch({ ...where, row: this.rowCount }, columns, batch);
      for (let from = 0; from < length; from += PLAIN_ROWS) {
        const to = Math.min(length, from + PLAIN_ROWS);
        const open = this.#open;
        const held = open[0].length;
        if (!columns.every((column, c) => addPlainCells(given[c], from, to, column, open[c]))) {
          truncatePiece(open, held);
          this.#addCells(from, to, (c, row) => batchCell(given[c], row));
        }
        this.#closeIfFull();
      }
    });
  }

  /** A piece that needs no conversion is not copied, but goes straight to the consumer. */
  async passPiece(piece: PieceData, consumer: PieceConsumer): Promise<void> {
    const { length } = piece[0];
    const isPlain = this.#encoder.columns.every((column, c) => isPlainData(column, piece[c]));
    if (!isPlain) this.#attempt(() => this.#addCells(0, length, (c, row) => dataCell(piece[c], row)));
    if (this.#open[0].length > 0) this.#close();
    await this.deliver(consumer);
    if (!isPlain) return;
    this.#before += length;
    await consumer.add(piece);
  }

  /** Hands over the pieces that are full. */
  async deliver(consumer: PieceConsumer): Promise<void> {
    for (;;) {
      this.#check(consumer.firstRow);
      const piece = this.#full.shift();
      if (!piece) return;
      await consumer.add(piece);
      truncatePiece(piece, 0);
      this.#encoder.spare = piece;
    }
  }

  /** Hands over all the rest. */
  async finish(consumer: PieceConsumer): Promise<void> {
    if (this.isDue) await this.deliver(consumer);
    const busy = this.#open[0].length > 0 ? consumer.add(this.#open) : undefined;
    if (busy) await busy;
    this.#release();
  }

  /** Lends the one row that was added, which is to be row `number` of the table. */
  useRow(number: number, use: (piece: PieceData) => void): void {
    this.#check(number);
    use(this.#full[0] ?? this.#open);
    this.#release();
  }

  #release(): void {
    const isSmall = this.#before === 0 && pieceWeight(this.#open) <= SPARE_WEIGHT;
    truncatePiece(this.#open, 0);
    this.#encoder.spare = isSmall ? this.#open : undefined;
  }

  #addCells(from: number, to: number, cell: (c: number, row: number) => unknown): void {
    const encoder = this.#encoder;
    for (let row = from; row < to; row++) {
      const number = this.rowCount;
      for (let c = 0; c < encoder.columns.length; c++) encoder.addCell(c, cell(c, row), number, this.#open);
      this.#closeIfFull();
    }
  }

  #closeIfFull(): void {
    if (pieceWeight(this.#open) >= FULL_WEIGHT) this.#close();
  }

  #close(): void {
    const full = this.#open;
    this.#before = this.rowCount;
    if (this.#onFull) {
      this.#onFull(full);
      truncatePiece(full, 0);
      return;
    }
    this.#full.push(full);
    this.#open = this.#encoder.emptyPiece();
    for (const [c, data] of this.#open.entries()) data.reserveLike(full[c], full[c].length);
  }

  #attempt(add: () => void): void {
    if (this.#refusal) return;
    try {
      add();
    } catch (cause) {
      this.#refusal = { cause };
    }
  }

  #check(firstRow: number): void {
    if (!this.#refusal) return;
    const { cause } = this.#refusal;
    if (!(cause instanceof EkError) || cause.row === undefined) throw cause;
    throw new EkError(cause.code, cause.reason, { ...cause, row: firstRow + cause.row });
  }
}
