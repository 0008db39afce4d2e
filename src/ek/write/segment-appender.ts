// Feeds a SegmentBuilder over many calls: gathers small pieces into large ones, and can take back the latest call.

import { FULL_WEIGHT, newPiece, type PieceData, pieceWeight, rowsPerStep, truncatePiece } from '../column/piece.js';
import type { Checkpoint, SegmentBuilder } from './segment-builder.js';

export class SegmentAppender {
  readonly builder: SegmentBuilder;
  /** Rows that are too few to lay out yet. */
  #held: PieceData;
  /** How many of them were there when the call began. */
  #earlier = 0;
  /** How things stood before the call first laid out rows. */
  #before: { held: PieceData; checkpoint: Checkpoint } | undefined;

  constructor(builder: SegmentBuilder) {
    this.builder = builder;
    this.#held = newPiece(builder.columns);
  }

  get rowCount(): number {
    return this.builder.rowCount + this.#held[0].length;
  }

  /** Says how many more rows are coming. */
  expect(count: number): void {
    this.builder.reserve(this.#held[0].length + count);
  }

  add(piece: PieceData): Promise<void> | undefined {
    if (pieceWeight(piece) >= FULL_WEIGHT / 2) return this.#layOut(piece);
    const held = this.#held;
    for (let c = 0; c < held.length; c++) held[c].addRange(piece[c], 0, piece[c].length);
    if (pieceWeight(held) < FULL_WEIGHT) return undefined;
    this.#layOutHeld();
    return this.builder.pause();
  }

  /** Lays out a piece without waiting for the disk. */
  addNow(piece: PieceData): void {
    this.#layOutHeld();
    this.builder.append(piece, 0, piece[0].length);
  }

  /** Ends a call that has succeeded. */
  keep(): void {
    this.#earlier = this.#held[0].length;
    this.#before = undefined;
  }

  /** Ends a call that has failed. If it has laid out rows, the caller must take the builder back to the result. */
  undo(): Checkpoint | undefined {
    const before = this.#before;
    this.#held = before?.held ?? this.#held;
    truncatePiece(this.#held, this.#earlier);
    this.keep();
    return before?.checkpoint;
  }

  /** Between calls: lays out the rows held, and lets go of their memory. */
  flush(): void {
    this.builder.append(this.#held, 0, this.#held[0].length);
    this.#held = newPiece(this.builder.columns);
    this.keep();
  }

  finish(): Promise<void> {
    this.flush();
    return this.builder.finish();
  }

  #layOutHeld(): void {
    const { builder } = this;
    const held = this.#held;
    if (!this.#before) {
      this.#before = { held, checkpoint: builder.checkpoint() };
      this.#held = newPiece(builder.columns);
    }
    builder.append(held, 0, held[0].length);
    truncatePiece(this.#held, 0);
  }

  async #layOut(piece: PieceData): Promise<void> {
    const { builder } = this;
    this.#layOutHeld();
    const { length } = piece[0];
    for (let from = 0, step = rowsPerStep(piece); from < length; from += step) {
      builder.append(piece, from, Math.min(length, from + step));
      await builder.pause();
    }
  }
}
