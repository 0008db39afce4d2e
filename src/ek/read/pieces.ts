// How the export and the writers get rows as the engine holds them, with strings still as bytes.
import type { ColumnData } from '../column/column-data.js';
import { type Batch, toBatch } from './values.js';

/** Consecutive rows. The next piece may overwrite the data, which belong to the source and must not be changed. */
export interface NamedPiece {
  /** The keys that a batch of these rows would have, one for each of `data`. */
  readonly names: readonly string[];
  /** Each holds exactly `length` rows, which are all present or null. */
  readonly data: readonly ColumnData[];
  readonly length: number;
}

/** No entry point exports this, so the method stays out of the public interface. */
export const PIECES: unique symbol = Symbol('pieces');

/** A table, a query's result, or what `batches()` of either returns. */
export interface PieceSource {
  [PIECES](): AsyncIterableIterator<NamedPiece>;
}

/** Whether the value gives pieces. Rows and batches that users make themselves do not. */
export function hasPieces(value: unknown): value is PieceSource {
  return typeof value === 'object' && value !== null && PIECES in value;
}

/** The pieces as batches. Whoever is handed the result may take the rows that remain as pieces instead. */
export function asBatches(pieces: AsyncIterableIterator<NamedPiece>): AsyncIterableIterator<Batch> & PieceSource {
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const { names, data, length } of pieces) yield toBatch(names, data, length);
  }
  return Object.assign(batches(), { [PIECES]: () => pieces });
}
