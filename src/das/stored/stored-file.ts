// Finds and reads the records of a DAS file that is open for reading.
import { invalidArgument } from '../../errors.js';
import type { OpenSource, SourceOptions } from '../../io/byte-source.js';
import { closedError, closeOnError, type Input, openSource, readBytes } from '../../io/source.js';
import { reorder } from '../format/byte-order.js';
import { FileRecord } from '../format/file-record.js';
import { cutShort, ExtentMap, Layout } from '../format/layout.js';
import {
  type ArrayCode,
  type PerArray,
  perArray,
  RECORD_BYTES,
  type RecordStore,
  type RecordWindow,
  recordKey,
  recordsFor,
  type Span,
  UNITS_PER_RECORD,
  type Units,
  viewRecords,
} from '../format/records.js';
import { FileWindow } from './file-window.js';
import { MAX_RUN } from './read-ahead.js';
import { BLOCK_RECORDS, DEFAULT_CACHE_BYTES, RecordCache, Slabs } from './record-cache.js';
import { ScatteredReads } from './scattered-reads.js';

/** Once this share of a file has been read record by record, reads are widened to blocks. */
const BUSY_SHARE = 1 / 64;

/** How to open a file for reading. */
export interface OpenOptions extends SourceOptions {
  /** The most memory, in bytes, for records kept between reads. The default is 32 MiB. */
  cacheSize?: number;
}

/** A DAS file as it lies in a byte source. */
export class StoredFile implements RecordStore {
  readonly name: string;
  readonly source: OpenSource;
  readonly header: FileRecord;
  readonly layout: Layout;
  readonly cache: RecordCache;
  /** The fewest records worth reading. */
  readonly blockRecords: number;
  readonly recordCounts: Readonly<PerArray<number>>;
  /** Whether most of the file could never be in the cache, and records can be read singly. */
  readonly isLarge: boolean;
  readonly #lastAddress: Readonly<PerArray<number>>;
  readonly #extents: ExtentMap;
  readonly #slabs = new Slabs();
  #scattered: ScatteredReads | undefined;
  #singleReads = 0;
  #closed = false;

  private constructor(source: OpenSource, header: FileRecord, layout: Layout, cache: RecordCache) {
    this.name = source.name;
    this.source = source;
    this.header = header;
    this.layout = layout;
    this.cache = cache;
    this.blockRecords = Math.min(MAX_RUN, Math.max(1, Math.floor((source.blockSize || 0) / RECORD_BYTES)));
    this.isLarge = source.size > 2 * cache.bytes && this.blockRecords === 1;
    this.#lastAddress = [...layout.lastAddress];
    this.recordCounts = perArray((type) => recordsFor(type, layout.lastAddress[type]));
    this.#extents = new ExtentMap(layout);
  }

  static async open(input: Input, options: OpenOptions = {}): Promise<StoredFile> {
    const { cacheSize = DEFAULT_CACHE_BYTES } = options;
    if (!(cacheSize >= 0)) throw invalidArgument('cacheSize must be a number of bytes');
    return closeOnError(await openSource(input, options), async (source) => {
      const header = await FileRecord.read(source);
      const layout = await Layout.read(source, header);
      // Only an EK records its own size, and so can show that nothing else went with the missing directory.
      if (layout.lacksLastDirectory && header.idWord !== 'DAS/EK') {
        throw cutShort(source.name, source.size, source.size / RECORD_BYTES + 1);
      }
      return new StoredFile(source, header, layout, new RecordCache(cacheSize));
    });
  }

  /** A file whose first record and directories the caller has worked out, as for a damaged one. */
  static over(source: OpenSource, header: FileRecord, layout: Layout, options: OpenOptions = {}): StoredFile {
    return new StoredFile(source, header, layout, new RecordCache(options.cacheSize ?? DEFAULT_CACHE_BYTES));
  }

  checkOpen(): void {
    if (this.#closed) throw closedError(this.name);
  }

  lastAddress(type: ArrayCode): number {
    return this.#lastAddress[type];
  }

  window(): RecordWindow {
    this.checkOpen();
    return new FileWindow(this);
  }

  /** The byte at which a data record starts. */
  position(type: ArrayCode, index: number): number {
    const { first, place } = this.#extents.find(type, index);
    return (this.header.firstDirectory - 1 + place + index - first) * RECORD_BYTES;
  }

  /** How many records from `index` on lie in one piece. */
  contiguous(type: ArrayCode, index: number): number {
    const { first, count } = this.#extents.find(type, index);
    return first + count - index;
  }

  async copyRecords(type: ArrayCode, first: number, target: Uint8Array): Promise<void> {
    for (let at = 0; at < target.length; ) {
      const index = first + at / RECORD_BYTES;
      const piece = target.subarray(at, at + Math.min(this.contiguous(type, index), MAX_RUN) * RECORD_BYTES);
      await this.source.read(piece, this.position(type, index));
      reorder(type, piece, this.header.byteOrder);
      at += piece.length;
    }
  }

  /** Reads contiguous records. The source must have `readSync`. */
  readNow(type: ArrayCode, first: number, target: Uint8Array): void {
    this.source.readSync?.(target, this.position(type, first));
    reorder(type, target, this.header.byteOrder);
  }

  /** Reads a record into the cache, with those around it that come at no extra cost. */
  cacheRecord(type: ArrayCode, index: number): Units {
    const extent = this.#extents.find(type, index);
    const start = index - (index % this.blockRecords);
    const first = Math.max(start, extent.first);
    this.#singleReads++;
    return this.cacheNow(type, first, Math.min(start + this.blockRecords, extent.first + extent.count) - first, index);
  }

  /** Reads a record into memory that is only lent, unless it is in demand. The source must have `readSync`. */
  readInPassing(type: ArrayCode, index: number): Units | undefined {
    this.#scattered ??= new ScatteredReads(this);
    return this.#scattered.get(type, index);
  }

  /** Reads the block around a record into the cache, if the reader has shown that it will probably want all of it. */
  cacheBlock<T extends ArrayCode>(type: T, index: number): Span<T> | undefined {
    const first = index & -BLOCK_RECORDS;
    const isBusy = this.#singleReads * RECORD_BYTES > BUSY_SHARE * this.source.size;
    if (!isBusy || !this.cache.hasRoomForBlock || this.contiguous(type, first) < BLOCK_RECORDS) return undefined;
    const bytes = this.#slabs.take(BLOCK_RECORDS);
    this.readNow(type, first, bytes);
    const units = viewRecords(type, bytes.buffer, bytes.byteOffset, BLOCK_RECORDS);
    const block = { units, base: first * UNITS_PER_RECORD[type] };
    this.cache.setBlock(type, first, block);
    return block;
  }

  /** Reads contiguous records into the cache, and returns the one at `wanted`. The source must have `readSync`. */
  cacheNow(type: ArrayCode, first: number, count: number, wanted: number): Units {
    const bytes = this.#slabs.take(count);
    const { buffer, byteOffset } = bytes;
    this.readNow(type, first, bytes);
    let found: Units = bytes;
    for (let i = 0; i < count; i++) {
      const record = viewRecords(type, buffer, byteOffset + i * RECORD_BYTES);
      this.cache.set(recordKey(type, first + i), record);
      if (first + i === wanted) found = record;
    }
    return found;
  }

  commentBytes(): Promise<Uint8Array> {
    this.checkOpen();
    return readBytes(this.source, this.header.commentStart, this.header.counts.commentChars);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.cache.clear();
    await this.source.close();
  }
}
