// Reads single records of a file that is much larger than its cache, where most are never needed again.
import {
  type ArrayCode,
  CHAR,
  type PerArray,
  perArray,
  RECORD_BYTES,
  recordKey,
  type Units,
  viewRecords,
} from '../format/records.js';

/** Fresh memory for a record costs about as much as this many reads, so a record is cached once it has cost as much. */
const READS_BEFORE_CACHING = 3;
/** Enough for the way down to a row and its entries, should the caller ask for one column after another. */
const BUFFERS = 16;

interface RecordReader {
  readonly recordCounts: Readonly<PerArray<number>>;
  readNow(type: ArrayCode, first: number, target: Uint8Array): void;
}

/** Reads into a few buffers in turn, and counts the reads of each record. */
export class ScatteredReads {
  readonly #file: RecordReader;
  readonly #reads: PerArray<Uint8Array>;
  /** Each buffer as units of each array, and the key of the record that it holds. */
  readonly #buffers: PerArray<Units>[];
  readonly #keys = new Array<number>(BUFFERS).fill(-1);
  #next = 0;

  constructor(file: RecordReader) {
    const memory = new ArrayBuffer(BUFFERS * RECORD_BYTES);
    this.#file = file;
    this.#reads = perArray((type) => new Uint8Array(file.recordCounts[type]));
    this.#buffers = this.#keys.map((_, i) => perArray((type) => viewRecords(type, memory, i * RECORD_BYTES)));
  }

  /** The record, good until the next call; or undefined if it is read so often that it should be cached. */
  get(type: ArrayCode, index: number): Units | undefined {
    const key = recordKey(type, index);
    let at = this.#keys.indexOf(key);
    if (at < 0) {
      if (this.#reads[type][index] === READS_BEFORE_CACHING) return undefined;
      at = this.#next;
      // A read that fails leaves the buffer with no record.
      this.#keys[at] = -1;
      this.#file.readNow(type, index, this.#buffers[at][CHAR] as Uint8Array);
      this.#keys[at] = key;
      this.#next = (at + 1) % BUFFERS;
      this.#reads[type][index]++;
    }
    return this.#buffers[at][type];
  }
}
