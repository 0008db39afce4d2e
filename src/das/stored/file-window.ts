// Lets synchronous decoding read a stored file, whether its source answers at once or has to be awaited.
import type { ByteSource } from '../../io/byte-source.js';
import type { RecordStore } from '../format/records.js';
import {
  type ArrayCode,
  noSuchRecord,
  type PerArray,
  perArray,
  RECORD_BYTES,
  type RecordWindow,
  recordKey,
  type Span,
  singleSpan,
  UNITS_PER_RECORD,
  type Units,
  viewRecords,
} from '../format/records.js';
import { MAX_RUN, ReadAhead } from './read-ahead.js';
import type { RecordCache } from './record-cache.js';

/** From this many records on, `load` awaits a read even where it could be done at once. */
const LONG_RUN = 32;
const PARALLEL_READS = 6;
const MAX_SPAN = 512;

/** What a window needs of the stored file behind it. */
interface WindowedFile extends Pick<RecordStore, 'name' | 'copyRecords'> {
  readonly source: ByteSource;
  readonly cache: RecordCache;
  readonly blockRecords: number;
  readonly isLarge: boolean;
  readonly recordCounts: Readonly<PerArray<number>>;
  contiguous(type: ArrayCode, index: number): number;
  readNow(type: ArrayCode, first: number, target: Uint8Array): void;
  readInPassing(type: ArrayCode, index: number): Units | undefined;
  cacheRecord(type: ArrayCode, index: number): Units;
  cacheBlock<T extends ArrayCode>(type: T, index: number): Span<T> | undefined;
  cacheNow(type: ArrayCode, first: number, count: number, wanted: number): Units;
}

type Run = [first: number, count: number];

/** Safe to share among all files: a span is used only between two awaits. `id` names the window that filled it last. */
const lent: PerArray<{ buffer?: ArrayBuffer; id: number; span?: Span }> = perArray(() => ({ id: 0 }));
let windowCount = 0;

/** Records of which each names the next, as the pages of a long entry do. */
export interface Chain {
  readonly length: number;
  next(record: Units): number;
}

/** Thrown through synchronous work. It is no Error, which would collect a stack trace each time. */
class MissingRecord {
  readonly type: ArrayCode;
  readonly index: number;
  /** The chain that it starts, if that is known. */
  readonly chain: Chain | undefined;

  constructor(type: ArrayCode, index: number, chain?: Chain) {
    this.type = type;
    this.index = index;
    this.chain = chain;
  }
}

/** One record of a span. */
export function recordIn<T extends ArrayCode>({ units, base }: Span<T>, type: T, index: number): Units<T> {
  const width = UNITS_PER_RECORD[type];
  const start = index * width - base;
  return (units.length === width ? units : units.subarray(start, start + width)) as Units<T>;
}

/** The records of a stored file: from the cache, read on the spot, or awaited. */
export class FileWindow implements RecordWindow {
  readonly name: string;
  readonly #file: WindowedFile;
  readonly #id: number = ++windowCount;
  /** What was awaited for this window, safe from the evictions that other readers cause. */
  #held: Map<number, Units> | undefined;

  constructor(file: WindowedFile) {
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
    if (!file.source.readSync) throw new MissingRecord(type, index);
    const block = file.cache.blockOf(type, index);
    return block ? recordIn(block, type, index) : (file.cacheRecord(type, index) as Units<T>);
  }

  around<T extends ArrayCode>(type: T, index: number): Span<T> {
    if (!this.isImmediate) return singleSpan(this, type, index);
    const file = this.#file;
    if (!file.isLarge)
      return file.cache.blockOf(type, index) ?? file.cacheBlock(type, index) ?? singleSpan(this, type, index);
    const record =
      this.#find(recordKey(type, index)) ?? file.readInPassing(type, index) ?? file.cacheRecord(type, index);
    return { units: record as Units<T>, base: index * UNITS_PER_RECORD[type] };
  }

  get isImmediate(): boolean {
    return this.#file.source.readSync !== undefined;
  }

  longestSpan(type: ArrayCode, first: number): number {
    return this.isImmediate ? Math.min(MAX_SPAN, this.#file.contiguous(type, first)) : 1;
  }

  span<T extends ArrayCode>(type: T, first: number, count: number): Span<T> {
    const own = lent[type];
    const base = first * UNITS_PER_RECORD[type];
    // Columns that share their pages also share one read.
    const last = own.id === this.#id ? own.span : undefined;
    if (last && base >= last.base && base + count * UNITS_PER_RECORD[type] <= last.base + last.units.length)
      return last as Span<T>;
    if (count === 1) return singleSpan(this, type, first);
    own.buffer ??= new ArrayBuffer(MAX_SPAN * RECORD_BYTES);
    own.id = 0;
    this.#file.readNow(type, first, new Uint8Array(own.buffer, 0, count * RECORD_BYTES));
    own.id = this.#id;
    own.span = { units: viewRecords(type, own.buffer, 0, count), base };
    return own.span as Span<T>;
  }

  async load(type: ArrayCode, indexes: readonly number[]): Promise<void> {
    const awaited: Run[] = [];
    for (const [first, count] of this.#plan(type, indexes)) {
      if (count < LONG_RUN && this.#file.source.readSync) this.#file.cacheNow(type, first, count, first);
      else awaited.push([first, count]);
    }
    const queue = awaited.values();
    const drain = async (): Promise<void> => {
      for (const [first, count] of queue) await this.#fetch(type, first, count);
    };
    await Promise.all(Array.from({ length: Math.min(awaited.length, PARALLEL_READS) }, drain));
  }

  run<T>(work: () => T): T | Promise<T> {
    return this.#attempt(work, undefined);
  }

  /** If the record has to be awaited, interrupts the work until its whole chain is here, and not once for each link. */
  requireChain(type: ArrayCode, index: number, chain: Chain): void {
    if (!this.isImmediate && !this.#find(recordKey(type, index))) throw new MissingRecord(type, index, chain);
  }

  #attempt<T>(work: () => T, before: ReadAhead | undefined): T | Promise<T> {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof MissingRecord)) throw thrown;
      const { type, index, chain } = thrown;
      const ahead = before ?? new ReadAhead(this.#file.blockRecords);
      const loading = chain ? this.#loadChain(type, index, chain, ahead) : this.load(type, ahead.after(type, index));
      return loading.then(() => this.#attempt(work, ahead));
    }
  }

  /** Stops at a link that leads nowhere, which is left for the work to report. */
  async #loadChain(type: ArrayCode, first: number, chain: Chain, ahead: ReadAhead): Promise<void> {
    for (let left = chain.length, index = first; left > 0; left--) {
      if (!(Number.isInteger(index) && index >= 0 && index < this.recordCount(type))) return;
      const key = recordKey(type, index);
      if (!this.#find(key)) await this.load(type, ahead.after(type, index, left));
      const record = this.#find(key);
      if (!record) return;
      this.#held ??= new Map();
      this.#held.set(key, record);
      index = chain.next(record);
    }
  }

  #find(key: number): Units | undefined {
    return this.#held?.get(key) ?? this.#file.cache.get(key);
  }

  /** Turns the absent records into runs that each take one read. Bad indexes are left for `get` to report. */
  #plan(type: ArrayCode, indexes: readonly number[]): Run[] {
    const file = this.#file;
    const total = file.recordCounts[type];
    const block = file.blockRecords;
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
