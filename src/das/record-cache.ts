import { RECORD_BYTES, type Units } from './records.js';

export const DEFAULT_CACHE_BYTES = 32 * 2 ** 20;

/**
 * Keeps the latest records, in two generations: when the newer is full, the older goes. A hit does not renew a
 * record, because records share the memory they were read into and one survivor would hold all of it.
 */
export class RecordCache {
  readonly #generationSize: number;
  #newer = new Map<number, Units>();
  #older = new Map<number, Units>();

  constructor(bytes: number) {
    this.#generationSize = Math.max(1, bytes / RECORD_BYTES / 2);
  }

  get(key: number): Units | undefined {
    return this.#newer.get(key) ?? this.#older.get(key);
  }

  set(key: number, record: Units): void {
    if (this.#newer.size >= this.#generationSize) {
      this.#older = this.#newer;
      this.#newer = new Map();
    }
    this.#newer.set(key, record);
  }

  clear(): void {
    this.#newer.clear();
    this.#older.clear();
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
