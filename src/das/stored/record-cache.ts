// The memory in which a stored file keeps records between reads.
import { type ArrayCode, RECORD_BYTES, recordKey, type Span, type Units } from '../format/records.js';

export const DEFAULT_CACHE_BYTES = 32 * 2 ** 20;
export const BLOCK_RECORDS = 32;

/**
 * Keeps the latest records, singly or in aligned blocks. A hit does not renew a record, because records share the
 * memory they were read into and one survivor would hold all of it.
 */
export class RecordCache {
  readonly #capacity: number;
  readonly #records = new Map<number, Units>();
  readonly #blocks = new Map<number, Span>();
  #hasOverflowed = false;

  constructor(bytes: number) {
    this.#capacity = Math.max(2, bytes / RECORD_BYTES);
  }

  get bytes(): number {
    return this.#capacity * RECORD_BYTES;
  }

  /** Blocks are read on speculation, so they never push anything out. */
  get hasRoomForBlock(): boolean {
    return !this.#hasOverflowed && this.#size + BLOCK_RECORDS <= this.#capacity;
  }

  get(key: number): Units | undefined {
    return this.#records.get(key);
  }

  set(key: number, record: Units): void {
    if (this.#size >= this.#capacity) this.#dropOldest();
    this.#records.set(key, record);
  }

  blockOf<T extends ArrayCode>(type: T, index: number): Span<T> | undefined {
    return this.#blocks.get(recordKey(type, index & -BLOCK_RECORDS)) as Span<T> | undefined;
  }

  setBlock(type: ArrayCode, first: number, block: Span): void {
    this.#blocks.set(recordKey(type, first), block);
  }

  clear(): void {
    this.#records.clear();
    this.#blocks.clear();
  }

  get #size(): number {
    return this.#records.size + BLOCK_RECORDS * this.#blocks.size;
  }

  /** Many at a time, since finding the oldest means stepping over those dropped before. */
  #dropOldest(): void {
    this.#hasOverflowed = true;
    for (const entries of [this.#blocks, this.#records]) {
      for (const key of entries.keys()) {
        if (this.#size <= 0.75 * this.#capacity) return;
        entries.delete(key);
      }
    }
  }
}

const SLAB_BYTES = 256 * RECORD_BYTES;

/** Hands out memory for a few records at a time; a buffer for each would cost more than reading it. */
export class Slabs {
  #buffer = new ArrayBuffer(0);
  #used = 0;

  take(records: number): Uint8Array {
    const length = records * RECORD_BYTES;
    if (this.#used + length > this.#buffer.byteLength) {
      // A file that is only opened, as one of thousands, should stay small.
      this.#buffer = new ArrayBuffer(Math.max(length, Math.min(SLAB_BYTES, 2 * this.#buffer.byteLength)));
      this.#used = 0;
    }
    this.#used += length;
    return new Uint8Array(this.#buffer, this.#used - length, length);
  }
}
