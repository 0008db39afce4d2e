// Some rows of a table in memory, as one ColumnData for each column: the unit in which rows reach a writer.

import type { Column } from '../schema/schema.js';
import { ColumnData } from './column-data.js';

/** The same rows of each of a table's columns, in the table's order. */
export type PieceData = readonly ColumnData[];

/** The weight at which a piece is worth laying out in pages. */
export const FULL_WEIGHT = 2 ** 19;

export function newPiece(columns: readonly Column[]): PieceData {
  return columns.map((column) => new ColumnData(column));
}

export function pieceWeight(piece: PieceData): number {
  let weight = 0;
  for (const column of piece) weight += column.weight;
  return weight;
}

export function truncatePiece(piece: PieceData, length: number): void {
  for (const column of piece) column.truncate(length);
}

/** How many of its rows weigh about as much as a full piece, but never leave a short rest. */
export function rowsPerStep(piece: PieceData): number {
  return Math.ceil(piece[0].length / Math.max(1, Math.floor(pieceWeight(piece) / FULL_WEIGHT)));
}
