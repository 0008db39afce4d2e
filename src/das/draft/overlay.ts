// The arrays of a file being written, as the writer sees them.

import { EkError } from '../../errors.js';
import type { OutputTarget } from '../../io/output-target.js';
import { TimeSlice } from '../../io/time-slice.js';
import {
  ARRAY_NAMES,
  ARRAYS,
  type ArrayCode,
  blankOf,
  bytesOf,
  indexOfKey,
  MAX_ADDRESS,
  noSuchRecord,
  type PerArray,
  perArray,
  RECORD_BYTES,
  type RecordWindow,
  recordKey,
  recordsFor,
  type Span,
  singleSpan,
  typeOfKey,
  UNITS_PER_RECORD,
  type Units,
  viewRecords,
} from '../format/records.js';
import type { StoredFile } from '../stored/stored-file.js';
import { HeldRecords } from './held-records.js';
import { Savepoint } from './savepoint.js';
import { SPILL_RECORDS, Spill, type Stash } from './spill.js';

/** Changed records that stay in memory: many for an editor, which comes back to them, and few for a builder. */
const EDITING_RECORDS = 16_384;
const STREAMING_RECORDS = 1024;

/** Told of each append once it is final. */
export type AppendListener = (type: ArrayCode, units: number) => void;

/**
 * The three arrays of a file being written: changes in memory or in a spill file, over the unchanged original.
 * All access is synchronous. A record that `get` or `edit` returned must not be kept across an `await`.
 */
export class Overlay implements RecordWindow {
  readonly name: string;
  readonly lastAddress: PerArray<number>;
  readonly isImmediate = true;
  changed = false;
  readonly #base: StoredFile | undefined;
  readonly #baseRecords: RecordWindow | undefined;
  readonly #onAppend: AppendListener;
  readonly #counts: PerArray<number>;
  readonly #baseCounts: PerArray<number>;
  /** 1 for each record of the original that may have been changed. */
  readonly #isChanged: PerArray<Uint8Array>;
  readonly #held = new HeldRecords();
  readonly #slice = new TimeSlice();
  readonly #spill: Spill;
  #memoryRecords = EDITING_RECORDS;
  readonly #savepoint = new Savepoint();

  constructor(target: OutputTarget, base: StoredFile | undefined, onAppend: AppendListener) {
    this.name = target.name;
    this.#base = base;
    this.#baseRecords = base?.window();
    this.#onAppend = onAppend;
    this.#spill = new Spill(target);
    this.lastAddress = perArray((type) => base?.lastAddress(type) ?? 0);
    this.#counts = perArray((type) => recordsFor(type, this.lastAddress[type]));
    this.#baseCounts = [...this.#counts];
    this.#isChanged = perArray((type) => new Uint8Array(this.#counts[type]));
  }

  recordCount(type: ArrayCode): number {
    return this.#counts[type];
  }

  get<T extends ArrayCode>(type: T, index: number): Units<T> {
    return (this.#held.get(type, index) ?? this.#fetch(type, index)) as Units<T>;
  }

  /** The record, for changing. What `get` returned for it earlier may be a stale copy from now on. */
  edit<T extends ArrayCode>(type: T, index: number): Units<T> {
    const held = this.#held.get(type, index);
    const wasBlank = held === undefined && this.#isUntouched(type, index);
    let record = held;
    if (record === undefined) {
      const stored = this.#fetch(type, index);
      record = this.#held.get(type, index) ?? this.#held.copy(type, stored);
      this.#held.set(type, index, record);
      if (index < this.#baseCounts[type]) this.#isChanged[type][index] = 1;
    }
    const savepoint = this.#savepoint;
    if (savepoint.covers(type, index)) {
      const key = recordKey(type, index);
      if (!savepoint.has(key)) savepoint.add(key, wasBlank ? undefined : this.#held.copy(type, record));
    }
    this.changed = true;
    return record as Units<T>;
  }

  /** Lengthens an array. New records hold blanks or zeros, and take no memory until they are used. */
  extend(type: ArrayCode, units: number): void {
    if (this.lastAddress[type] + units > MAX_ADDRESS) {
      const message = `the file is full: the format holds at most ${MAX_ADDRESS} ${ARRAY_NAMES[type]}s`;
      throw new EkError('EKERNEL(LIMIT)', message, { file: this.name });
    }
    this.lastAddress[type] += units;
    this.#counts[type] = recordsFor(type, this.lastAddress[type]);
    this.changed ||= units > 0;
    if (this.#savepoint.isActive) this.#savepoint.appends.push(type, units);
    else this.#onAppend(type, units);
  }

  /** Overwrites units from address `first` on. */
  write<T extends ArrayCode>(type: T, first: number, units: Units<T>): void {
    const width = UNITS_PER_RECORD[type];
    for (let done = 0; done < units.length; ) {
      const at = first - 1 + done;
      const piece = units.subarray(done, done + width - (at % width));
      this.edit(type, Math.floor(at / width)).set(piece, at % width);
      done += piece.length;
    }
  }

  /** Replaces whole consecutive records. In a large file, those that were not in use by this writer go straight to disk. */
  store<T extends ArrayCode>(type: T, first: number, units: Units<T>): void {
    const width = UNITS_PER_RECORD[type];
    const count = units.length / width;
    if (first + count > this.#counts[type]) throw noSuchRecord(this.name, type, first + count - 1);
    const isLarge = this.#spill.isUsed || this.#held.size + count > this.#memoryRecords;
    const held = this.#held;
    const savepoint = this.#savepoint;
    this.#isChanged[type].fill(1, first, first + count);
    for (let from = 0, to = 0; from < count; from = to) {
      while (isLarge && to < count && !held.get(type, first + to) && this.#spill.slotOf(type, first + to) < 0) {
        if (savepoint.covers(type, first + to)) savepoint.add(recordKey(type, first + to), undefined);
        to++;
      }
      if (to > from) this.#spill.add(type, first + from, units.subarray(from * width, to * width));
      else this.edit(type, first + from).set(units.subarray(from * width, ++to * width));
    }
    this.changed = true;
  }

  /** Undoes all that `work` did if it fails. Calls do not nest. */
  async atomically<T>(work: () => T | Promise<T>): Promise<T> {
    this.#savepoint.begin(this.lastAddress, this.changed);
    try {
      const result = await work();
      this.#keep();
      return result;
    } catch (error) {
      this.#rollBack();
      throw error;
    }
  }

  atomicallySync<T>(work: () => T): T {
    this.#savepoint.begin(this.lastAddress, this.changed);
    try {
      const result = work();
      this.#keep();
      return result;
    } catch (error) {
      this.#rollBack();
      throw error;
    }
  }

  #keep(): void {
    const { appends, keys, originals, count } = this.#savepoint;
    for (let i = 0; i < appends.length; i += 2) this.#onAppend(appends[i] as ArrayCode, appends[i + 1]);
    for (let i = 0; i < count; i++) {
      const original = originals[i];
      if (original) this.#held.release(typeOfKey(keys[i]), original);
    }
    this.#savepoint.end();
  }

  #rollBack(): void {
    const { lastAddress, keys, originals, count, wasChanged } = this.#savepoint;
    for (const type of ARRAYS) {
      this.lastAddress[type] = lastAddress[type];
      while (this.#counts[type] > recordsFor(type, lastAddress[type])) this.#forget(type, --this.#counts[type]);
    }
    for (let i = 0; i < count; i++) {
      const [type, index, original] = [typeOfKey(keys[i]), indexOfKey(keys[i]), originals[i]];
      if (original) this.#held.set(type, index, original);
      else this.#forget(type, index);
    }
    this.changed = wasChanged;
    this.#savepoint.end();
  }

  /** Whether `drain` has anything to do. */
  get needsDraining(): boolean {
    return this.#held.size > this.#memoryRecords || this.#spill.backlog !== undefined || this.#slice.isOver;
  }

  /** Says whether the writer seldom returns to a record. */
  set isStreaming(streaming: boolean) {
    this.#memoryRecords = streaming ? STREAMING_RECORDS : EDITING_RECORDS;
  }

  /**
   * Moves changes to disk if memory is crowded, which is where a slow disk holds a writer back. It also gives the event
   * loop its turns, without which a busy writer would not notice Ctrl-C.
   */
  async drain(): Promise<void> {
    if (this.#slice.isOver) await this.#slice.yield();
    for (;;) {
      const { backlog } = this.#spill;
      if (backlog) await backlog;
      else if (this.#held.size > this.#memoryRecords) this.#spillOldest();
      else return;
    }
  }

  /** Like `drain`, for a writer that cannot wait. The stash must be open. */
  drainNow(): void {
    while (this.#held.size > this.#memoryRecords) this.#spillOldest();
  }

  get stash(): Stash {
    return this.#spill;
  }

  #spillOldest(): void {
    this.#spill.send();
    for (const key of this.#held.oldest(SPILL_RECORDS)) {
      const [type, index] = [typeOfKey(key), indexOfKey(key)];
      const record = this.#held.get(type, index) as Units;
      this.#spill.add(type, index, record);
      this.#held.delete(type, index);
      this.#held.release(type, record);
    }
    this.#spill.send();
  }

  /** Resolves when no write is under way, and rejects if one has failed. */
  settled(): Promise<void> {
    return this.#spill.settled();
  }

  /** Only unchanged records of the original lie side by side. */
  longestSpan(type: ArrayCode, first: number): number {
    if (!this.#baseRecords || first >= this.#baseCounts[type]) return 1;
    const most = this.#baseRecords.longestSpan(type, first);
    const unchanged = this.#isChanged[type].subarray(first, first + most).indexOf(1);
    return unchanged < 0 ? most : Math.max(1, unchanged);
  }

  span<T extends ArrayCode>(type: T, first: number, count: number): Span<T> {
    if (count === 1) return singleSpan(this, type, first);
    const { units, base } = (this.#baseRecords as RecordWindow).span(type, first, count);
    // The original may give more than was asked for, and the rest may have changed.
    const start = first * UNITS_PER_RECORD[type];
    return {
      units: units.subarray(start - base, start - base + count * UNITS_PER_RECORD[type]) as Units<T>,
      base: start,
    };
  }

  around<T extends ArrayCode>(type: T, index: number): Span<T> {
    return singleSpan(this, type, index);
  }

  load(): Promise<void> {
    return this.drain();
  }

  run<T>(work: () => T): T {
    return work();
  }

  /** Fills `target` with whole consecutive records. Nothing may change them meanwhile. */
  async copyRecords(type: ArrayCode, first: number, target: Uint8Array): Promise<void> {
    this.#spill.send();
    await this.#spill.settled();
    const held = this.#held;
    const count = target.length / RECORD_BYTES;
    const units = viewRecords(type, target.buffer, target.byteOffset, count);
    for (let from = 0, to = 1; from < count; from = to++) {
      const record = held.get(type, first + from);
      if (record || this.#isUntouched(type, first + from)) {
        const width = UNITS_PER_RECORD[type];
        if (record) units.set(record, from * width);
        else units.fill(blankOf(type), from * width, to * width);
        continue;
      }
      const slot = this.#spill.slotOf(type, first + from);
      const continues = (i: number): boolean =>
        this.#spill.slotOf(type, first + i) === (slot < 0 ? -1 : slot + i - from);
      const end = slot < 0 ? Math.min(count, this.#baseCounts[type] - first) : count;
      while (to < end && !held.get(type, first + to) && continues(to)) to++;
      const piece = target.subarray(from * RECORD_BYTES, to * RECORD_BYTES);
      if (slot >= 0) this.#spill.read(slot, piece);
      else await this.#base?.copyRecords(type, first + from, piece);
    }
  }

  #fetch(type: ArrayCode, index: number): Units {
    if (!(index >= 0 && index < this.#counts[type])) throw noSuchRecord(this.name, type, index);
    const slot = this.#spill.slotOf(type, index);
    if (slot < 0 && index < this.#baseCounts[type]) return (this.#baseRecords as RecordWindow).get(type, index);
    const record = this.#held.allocate(type);
    if (slot < 0) record.fill(blankOf(type));
    else this.#spill.read(slot, bytesOf(record));
    this.#held.set(type, index, record);
    return record;
  }

  /** Of a record that is not in memory: whether it is new, and has never been used. */
  #isUntouched(type: ArrayCode, index: number): boolean {
    return index >= this.#baseCounts[type] && this.#spill.slotOf(type, index) < 0;
  }

  #forget(type: ArrayCode, index: number): void {
    this.#held.delete(type, index);
    this.#spill.forget(type, index);
  }
}
