// Keeps the values of an indexed column until the index is built: the latest in memory, and the others on disk.

import type { Stash } from '../../das/draft/spill.js';
import { bytesOf, CHAR, DOUBLE, INT } from '../../das/format/records.js';
import { ColumnData } from '../column/column-data.js';
import { COMPARED_BYTES } from '../schema/limits.js';
import type { Column } from '../schema/schema.js';

// Keys go to disk at this weight, or this number of rows.
const CHUNK_WEIGHT = 2 ** 24;
const CHUNK_ROWS = 2 ** 20;

/** Rows on disk, with the position of each of their arrays. */
interface Chunk {
  length: number;
  byteLength: number;
  positions: number[];
}

/** The parts of a scalar column's arrays that are in use. */
function arraysOf({ type, length, states, numbers, bounds, bytes }: ColumnData, byteLength: number): Uint8Array[] {
  const values =
    type === CHAR ? [bounds.subarray(0, length + 1), bytes.subarray(0, byteLength)] : [numbers.subarray(0, length)];
  return [states.subarray(0, length), ...values].map(bytesOf);
}

export class IndexKeys {
  readonly #column: Column;
  readonly #stash: Stash;
  readonly #chunks: Chunk[] = [];
  readonly #latest: ColumnData;

  constructor(column: Column, stash: Stash) {
    this.#column = column;
    this.#stash = stash;
    this.#latest = new ColumnData(column);
  }

  /** The memory that `load` needs. */
  get loadedBytes(): number {
    if (this.#chunks.length === 0) return 0;
    const { type } = this.#latest;
    const width = type === DOUBLE ? Float64Array.BYTES_PER_ELEMENT : Int32Array.BYTES_PER_ELEMENT;
    return width * (this.#total('length') + 1) + this.#total('byteLength');
  }

  /** `expected` is the number of rows that are coming, with these, or 0. */
  add(data: ColumnData, from: number, to: number, expected: number): void {
    const latest = this.#latest;
    const isFull = latest.weight >= CHUNK_WEIGHT || latest.length + to - from > CHUNK_ROWS;
    if (isFull && this.#stash.isOpen) this.#putAway();
    if (expected > 0) latest.reserveLike(data, Math.min(expected, CHUNK_ROWS));
    latest.addRange(data, from, to, COMPARED_BYTES);
  }

  truncate(rowCount: number): void {
    const before = (): number => this.#total('length') - this.#latest.length;
    while (rowCount < before()) this.#read(this.#chunks.pop() as Chunk);
    this.#latest.truncate(rowCount - before());
  }

  /** All the keys, once. Columns that are loaded one after the other can share `memory`. */
  load(memory: ArrayBuffer): ColumnData {
    const latest = this.#latest;
    if (this.#chunks.length === 0) return latest;
    const all = new ColumnData(this.#column);
    const length = this.#total('length');
    if (all.type === CHAR) {
      all.bounds = new Int32Array(memory, 0, length + 1).fill(0, 0, 1);
      all.bytes = new Uint8Array(memory, all.bounds.byteLength);
    } else {
      all.numbers = all.type === INT ? new Int32Array(memory, 0, length) : new Float64Array(memory, 0, length);
    }
    all.states = new Uint8Array(length);
    this.#putAway();
    for (const chunk of this.#chunks) {
      this.#read(chunk);
      all.addRange(latest, 0, latest.length);
    }
    return all;
  }

  #putAway(): void {
    const latest = this.#latest;
    const { length, byteLength } = latest;
    const positions = arraysOf(latest, byteLength).map((bytes) => this.#stash.put(bytes));
    this.#chunks.push({ length, byteLength, positions });
    latest.truncate(0);
  }

  /** The chunk takes the place of the latest rows, whose arrays it came from and so fits. */
  #read({ length, byteLength, positions }: Chunk): void {
    const latest = this.#latest;
    latest.length = length;
    for (const [i, bytes] of arraysOf(latest, byteLength).entries()) this.#stash.get(positions[i], bytes);
    latest.truncate(length);
  }

  #total(count: 'length' | 'byteLength'): number {
    return this.#chunks.reduce((sum, chunk) => sum + chunk[count], this.#latest[count]);
  }
}
