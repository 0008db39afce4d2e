import type { TablePart } from '../../read/table-parts.js';
import type { ColumnData } from '../../segment/column-data.js';
import { sequence } from '../../tree/lookup.js';
import { FRAME_ROWS } from './frame.js';

/** Pieces stop growing at this weight, and a column is cut off at eight times as much. */
const PIECE_BYTES = 2 ** 20;

/** Some ascending rows of a segment. */
export interface RowsRead {
  readonly rows: Int32Array;
  /** One for each column asked for. */
  readonly data: ColumnData[];
}

export function weightOf(data: readonly ColumnData[]): number {
  return data.reduce((sum, { weight }) => sum + weight, 0);
}

/** Reads lists of rows in pieces of bounded weight, whose length it adapts to the entries that it meets. */
export class PieceReader {
  readonly #most: number;
  readonly #keepUnfilled: boolean;
  #length: number;

  constructor(keepUnfilled: boolean, first: number = FRAME_ROWS, most: number = FRAME_ROWS) {
    this.#keepUnfilled = keepUnfilled;
    this.#length = Math.min(first, most);
    this.#most = most;
  }

  /** The next piece of `rows`, or else of all the segment's rows, from item `start` on. It has at least one row. */
  async read(
    { segment, columns }: TablePart,
    rows: Int32Array | undefined,
    start: number,
    positions: readonly number[],
  ): Promise<RowsRead> {
    const end = Math.min(start + this.#length, rows?.length ?? segment.rowCount);
    const wanted = rows?.subarray(start, end) ?? sequence(start, end - start);
    const descriptors = positions.map((position) => columns[position]);
    const data = await segment.read(wanted, descriptors, { keepUnfilled: this.#keepUnfilled, budget: 8 * PIECE_BYTES });
    const length = data[0]?.length ?? wanted.length;
    const affordable = Math.ceil((length * PIECE_BYTES) / (weightOf(data) + 1));
    this.#length = Math.min(this.#most, 8 * this.#length, affordable);
    return { rows: wanted.subarray(0, length), data };
  }
}
