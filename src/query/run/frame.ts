// Rows on their way through a query. Filters and joins only choose among values; they copy none.

import type { ColumnData } from '../../ek/column/column-data.js';
import type { ColumnRef } from '../plan.js';

/** The most rows that scans and joins pass on at a time. */
export const FRAME_ROWS = 8192;

/** One table's share of a frame: row i of the frame is entry `picks[i]` of `rows` and of each column. */
export interface Side {
  /** Row numbers in the whole table. */
  readonly rows: Int32Array;
  /** By position in the table. Only some columns have been read. */
  readonly data: readonly (ColumnData | undefined)[];
  readonly picks: Int32Array;
  /** Present if some entries were never written. Throws if this one is among them. */
  readonly requireFilled?: (position: number, pick: number) => void;
}

/** Combinations of rows, with a side for each entry of FROM that has been joined so far. */
export interface Frame {
  readonly length: number;
  readonly sides: readonly (Side | undefined)[];
}

/** A column of a frame: the value in row i is entry `picks[i]` of `data`. */
export interface Cells {
  readonly data: ColumnData;
  readonly picks: Int32Array;
}

export function frameOf(source: number, side: Side): Frame {
  const sides = new Array<Side | undefined>(source + 1).fill(undefined);
  sides[source] = side;
  return { length: side.picks.length, sides };
}

export function sideOf(frame: Frame, source: number): Side {
  return frame.sides[source] as Side;
}

export function cellsOf(frame: Frame, { source, position }: ColumnRef): Cells {
  const { data, picks } = sideOf(frame, source);
  return { data: data[position] as ColumnData, picks };
}

/** `values[at[0]]`, `values[at[1]]` and so on. */
export function pick(values: Int32Array, at: Int32Array): Int32Array {
  const picked = new Int32Array(at.length);
  for (let i = 0; i < at.length; i++) picked[i] = values[at[i]];
  return picked;
}

/** The given rows of a frame, in the given order. */
export function choose({ sides }: Frame, rows: Int32Array): Frame {
  return { length: rows.length, sides: sides.map((side) => side && { ...side, picks: pick(side.picks, rows) }) };
}

export function sliceFrame({ sides }: Frame, start: number, end: number): Frame {
  return {
    length: end - start,
    sides: sides.map((side) => side && { ...side, picks: side.picks.subarray(start, end) }),
  };
}

/** Adds the entries of `data` at `picks` to `out`. */
export function gather({ data, picks }: Cells, out: ColumnData): ColumnData {
  out.addRows(data, picks);
  return out;
}
