import { invalidArgument } from '../errors.js';
import { reorder } from './byte-order.js';
import { FileRecord } from './file-record.js';
import { cutShort, ExtentMap, Layout } from './layout.js';
import { DEFAULT_CACHE_BYTES, RecordCache, Slabs } from './record-cache.js';
import {
  type ArrayCode,
  CHAR,
  noSuchRecord,
  type PerArray,
  perArray,
  RECORD_BYTES,
  type RecordStore,
  type RecordWindow,
  recordKey,
  recordsFor,
  type Units,
  viewRecords,
} from './records.js';
import {
  closedError,
  closeOnError,
  type Input,
  type OpenSource,
  openSource,
  readBytes,
  type SourceOptions,
} from './source.js';

export interface OpenOptions extends SourceOptions {
  /** The most memory, in bytes, for records kept between reads. The default is 32 MiB. */
  cacheSize?: number;
}

/** From this many records on, a read is awaited even where it could be done at once. */
const LONG_RUN = 32;
const MAX_RUN = 4096;
const PARALLEL_READS = 6;

type Run = [first: number, count: number];

/** A DAS file as it lies in a byte source. */
export class StoredFile implements RecordStore {
  readonly name: string;
  readonly source: OpenSource;
  readonly header: FileRecord;
  readonly layout: Layout;
  readonly cache: RecordCache;
  readonly recordCounts: Readonly<PerArray<number>>;
  readonly #lastAddress: Readonly<PerArray<number>>;
  readonly #extents: ExtentMap;
  readonly #slabs = new Slabs();
  #closed = false;

  private constructor(source: OpenSource, header: FileRecord, layout: Layout, cache: RecordCache) {
    this.name = source.name;
    this.source = source;
    this.header = header;
    this.layout = layout;
    this.cache = cache;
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

  checkOpen(): void {
    if (this.#closed) throw closedError(this.name);
  }

  lastAddress(type: ArrayCode): number {
    return this.#lastAddress[type];
  }

  window(): RecordWindow {
    this.checkOpen();
    return new Window(this);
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

  /** Reads contiguous records into the cache and returns the first. The source must have `readSync`. */
  readNow<T extends ArrayCode>(type: T, first: number, count: number): Units<T> {
    const bytes = this.#slabs.take(count);
    this.source.readSync?.(bytes, this.position(type, first));
    reorder(type, bytes, this.header.byteOrder);
    let record: Units = bytes;
    for (let i = count - 1; i >= 0; i--) {
      if (type !== CHAR || count > 1) record = viewRecords(type, bytes.buffer, bytes.byteOffset + i * RECORD_BYTES);
      this.cache.set(recordKey(type, first + i), record);
    }
    return record as Units<T>;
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

/** Thrown through synchronous work. It is no Error, which would collect a stack trace each time. */
class MissingRecord {
  readonly type: ArrayCode;
  readonly index: number;

  constructor(type: ArrayCode, index: number) {
    this.type = type;
    this.index = index;
  }
}

class Window implements RecordWindow {
  readonly name: string;
  readonly #file: StoredFile;
  /** What was awaited for this window, safe from the evictions that other readers cause. */
  #held: Map<number, Units> | undefined;

  constructor(file: StoredFile) {
    this.name = file.name;
    this.#file = file;
  }

  recordCount(type: ArrayCode): number {
    return this.#file.recordCounts[type];
  }

  get<T extends ArrayCode>(type: T, index: number): Units<T> {
    const file = this.#file;
    if (!(index >= 0 && index < file.recordCounts[type])) throw noSuchRecord(this.name, type, index);
    const record = this.#find(recordKey(type, index));
    if (record !== undefined) return record as Units<T>;
    if (file.source.readSync) return file.readNow(type, index, 1);
    throw new MissingRecord(type, index);
  }

  async load(type: ArrayCode, indexes: readonly number[]): Promise<void> {
    const awaited: Run[] = [];
    for (const [first, count] of this.#plan(type, indexes)) {
      if (count < LONG_RUN && this.#file.source.readSync) this.#file.readNow(type, first, count);
      else awaited.push([first, count]);
    }
    const queue = awaited.values();
    const drain = async (): Promise<void> => {
      for (const [first, count] of queue) await this.#fetch(type, first, count);
    };
    await Promise.all(Array.from({ length: Math.min(awaited.length, PARALLEL_READS) }, drain));
  }

  run<T>(work: () => T): T | Promise<T> {
    return this.#attempt(work, 1, undefined);
  }

  #attempt<T>(work: () => T, reach: number, before: MissingRecord | undefined): T | Promise<T> {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof MissingRecord)) throw thrown;
      // Work that walks along an array gets ever longer runs, so that it is interrupted only a few times.
      const block = (this.#file.source.blockSize ?? 0) / RECORD_BYTES;
      const step = thrown.type === before?.type ? thrown.index - before.index : 0;
      const count = step > 0 && step <= reach + block ? Math.min(2 * reach, MAX_RUN) : 1;
      const wanted = Array.from({ length: count }, (_, i) => thrown.index + i);
      return this.load(thrown.type, wanted).then(() => this.#attempt(work, count, thrown));
    }
  }

  #find(key: number): Units | undefined {
    return this.#held?.get(key) ?? this.#file.cache.get(key);
  }

  /** Turns the absent records into runs that each take one read. Bad indexes are left for `get` to report. */
  #plan(type: ArrayCode, indexes: readonly number[]): Run[] {
    const file = this.#file;
    const total = file.recordCounts[type];
    const block = Math.max(1, Math.floor((file.source.blockSize ?? 0) / RECORD_BYTES));
    const absent = indexes.filter((index) => index >= 0 && index < total && !this.#find(recordKey(type, index)));
    const runs: Run[] = [];
    let end = 0;
    let room = 0;
    for (const wanted of Int32Array.from(absent).sort()) {
      const start = wanted - (wanted % block);
      for (let index = Math.max(start, end); index < Math.min(start + block, total); index++) {
        if (index === end && room > 0) {
          runs[runs.length - 1][1]++;
        } else {
          runs.push([index, 1]);
          room = Math.min(file.contiguous(type, index), MAX_RUN);
        }
        room--;
        end = index + 1;
      }
    }
    return runs;
  }

  async #fetch(type: ArrayCode, first: number, count: number): Promise<void> {
    const file = this.#file;
    const bytes = new Uint8Array(count * RECORD_BYTES);
    await file.copyRecords(type, first, bytes);
    this.#held ??= new Map();
    for (let i = 0; i < count; i++) {
      const record = viewRecords(type, bytes.buffer, i * RECORD_BYTES);
      this.#held.set(recordKey(type, first + i), record);
      // A long run of a local file belongs to a scan. The system caches it, and keeping it here would only cost memory.
      if (!file.source.readSync) file.cache.set(recordKey(type, first + i), record);
    }
  }
}
