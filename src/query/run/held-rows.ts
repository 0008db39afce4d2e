// Holds rows in memory for a sort or a join, within the limits.
import { ColumnData } from '../../ek/column/column-data.js';
import { pieceWeight } from '../../ek/column/piece.js';
import { EkError } from '../../errors.js';
import { sequence } from '../../math/sequence.js';
import { OVER_LIMIT } from '../language/place.js';
import { columnOf, type Schemas } from '../language/scope.js';
import { MAX_HELD_BYTES, MAX_HELD_ROWS } from '../limits.js';
import type { ColumnRef } from '../plan.js';
import { cellsOf, type Frame, gather, pick, type Side } from './frame.js';

export function checkHeld(purpose: string, rows: number, bytes: number): void {
  if (rows <= MAX_HELD_ROWS && bytes <= MAX_HELD_BYTES) return;
  const limits = `${MAX_HELD_ROWS} rows or ${MAX_HELD_BYTES / 2 ** 20} MiB`;
  throw new EkError(OVER_LIMIT, `${purpose} would hold more than ${limits} in memory; narrow the query`);
}

/** Frames gathered into one: their row numbers and their keys. */
export class HeldRows {
  length = 0;
  readonly #purpose: string;
  readonly #keys: readonly ColumnRef[];
  readonly #values: ColumnData[];
  /** By source. */
  readonly #rows: ColumnData[] = [];

  constructor(purpose: string, schemas: Schemas, keys: readonly ColumnRef[]) {
    this.#purpose = purpose;
    this.#keys = keys;
    this.#values = keys.map((key) => new ColumnData(columnOf(schemas, key)));
  }

  add(frame: Frame): void {
    this.length += frame.length;
    const sides = frame.sides.filter(Boolean).length;
    checkHeld(
      this.#purpose,
      this.length,
      pieceWeight(this.#values) + this.length * sides * Int32Array.BYTES_PER_ELEMENT,
    );
    for (const [source, side] of frame.sides.entries()) {
      if (!side) continue;
      this.#rows[source] ??= new ColumnData({ type: 'integer', size: 1 });
      this.#rows[source].addNumbers(pick(side.rows, side.picks));
    }
    for (const [k, key] of this.#keys.entries()) gather(cellsOf(frame, key), this.#values[k]);
  }

  /** Row i of the frame is entry i of each side. */
  toFrame(): Frame {
    const picks = sequence(0, this.length);
    const sides = Array.from(this.#rows, (rows: ColumnData | undefined, source): Side | undefined => {
      const data: ColumnData[] = [];
      for (const [k, key] of this.#keys.entries()) if (key.source === source) data[key.position] = this.#values[k];
      return rows && { rows: rows.numbers as Int32Array, data, picks, requireFilled: undefined };
    });
    return { length: this.length, sides };
  }
}
