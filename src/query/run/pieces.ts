// Reads the columns that a query needs from a table's segments.
import type { ColumnData } from '../../ek/column/column-data.js';
import type { TablePart } from '../../ek/read/table-parts.js';
import { nextPieceLength, PIECE_BUDGET } from '../../ek/segment/segment.js';
import { fillSequence } from '../../math/sequence.js';
import type { RunContext } from './context.js';
import { FRAME_ROWS } from './frame.js';
import { PartCursor } from './part-cursor.js';

/** Some ascending rows of a segment. */
export interface RowsRead {
  readonly rows: Int32Array;
  /** One for each column asked for. */
  readonly data: ColumnData[];
}

/** Reads lists of rows in pieces of bounded weight, whose length it adapts to the entries that it meets. */
export class PieceReader {
  readonly #context: RunContext;
  readonly #most: number;
  readonly #keepUnfilled: boolean;
  #length: number;
  #numbers = new Int32Array(0);
  #source = 0;
  #cursor: PartCursor | undefined;

  constructor(context: RunContext, keepUnfilled: boolean, first: number = FRAME_ROWS, most: number = FRAME_ROWS) {
    this.#context = context;
    this.#keepUnfilled = keepUnfilled;
    this.#length = Math.min(first, most);
    this.#most = most;
  }

  /** The most rows that the next piece can have. */
  get length(): number {
    return this.#length;
  }

  /**
   * The next piece of `rows`, or else of all the segment's rows, from item `start` on. It has at least one row. The
   * next piece for the same list of positions overwrites it.
   */
  async read(
    source: number,
    part: TablePart,
    rows: Int32Array | undefined,
    start: number,
    positions: readonly number[],
  ): Promise<RowsRead> {
    const count = Math.min(this.#length, (rows?.length ?? part.segment.rowCount) - start);
    if (!rows && this.#numbers.length < count) this.#numbers = new Int32Array(count);
    const wanted = rows?.subarray(start, start + count) ?? fillSequence(this.#numbers.subarray(0, count), start);
    if (
      this.#cursor?.part !== part ||
      this.#source !== source ||
      String(this.#cursor.positions) !== String(positions)
    ) {
      this.#source = source;
      this.#cursor = new PartCursor(this.#context, source, part, positions);
    }
    const data = await this.#cursor.read(wanted, { keepUnfilled: this.#keepUnfilled, budget: PIECE_BUDGET });
    const length = data[0]?.length ?? count;
    this.#length = nextPieceLength(length, data, this.#most);
    return { rows: wanted.subarray(0, length), data };
  }
}
