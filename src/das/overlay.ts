import type { Replacement } from '#file-output';
import { EkError } from '../errors.js';
import { Slabs } from './record-cache.js';
import {
  ARRAY_NAMES,
  ARRAYS,
  type ArrayCode,
  BLANK,
  bytesOf,
  CHAR,
  MAX_ADDRESS,
  noSuchRecord,
  type PerArray,
  perArray,
  RECORD_BYTES,
  type RecordWindow,
  recordsFor,
  UNITS_PER_RECORD,
  type Units,
  viewRecords,
} from './records.js';
import { Spill } from './spill.js';
import type { StoredFile } from './stored-file.js';

/** Changed records beyond this many go to disk. */
const MEMORY_RECORDS = 16_384;

/** Told of each append once it is final. */
export type AppendListener = (type: ArrayCode, units: number) => void;

interface Savepoint {
  readonly lastAddress: PerArray<number>;
  readonly counts: PerArray<number>;
  readonly originals: PerArray<Map<number, Units>>;
  /** Type and units of each append, in turn. */
  readonly appends: number[];
  readonly wasChanged: boolean;
}

/**
 * The three arrays of a file being written: changes in memory or in a spill file, over the unchanged original.
 * All access is synchronous. A record that `get` or `edit` returned must not be kept across an `await`.
 */
export class Overlay implements RecordWindow {
  readonly name: string;
  readonly lastAddress: PerArray<number>;
  changed = false;
  readonly #base: StoredFile | undefined;
  readonly #baseRecords: RecordWindow | undefined;
  readonly #onAppend: AppendListener;
  readonly #counts: PerArray<number>;
  readonly #memory: PerArray<Map<number, Units>> = perArray(() => new Map());
  readonly #unused: PerArray<Units[]> = perArray(() => []);
  readonly #slabs = new Slabs();
  readonly #spill: Spill;
  #savepoint: Savepoint | undefined;

  constructor(replacement: Replacement, base: StoredFile | undefined, onAppend: AppendListener) {
    this.name = replacement.name;
    this.#base = base;
    this.#baseRecords = base?.window();
    this.#onAppend = onAppend;
    this.#spill = new Spill(replacement);
    this.lastAddress = perArray((type) => base?.lastAddress(type) ?? 0);
    this.#counts = perArray((type) => recordsFor(type, this.lastAddress[type]));
  }

  recordCount(type: ArrayCode): number {
    return this.#counts[type];
  }

  get<T extends ArrayCode>(type: T, index: number): Units<T> {
    return (this.#memory[type].get(index) ?? this.#fetch(type, index)) as Units<T>;
  }

  /** The record, for changing. What `get` returned for it earlier may be a stale copy from now on. */
  edit<T extends ArrayCode>(type: T, index: number): Units<T> {
    let record = this.#memory[type].get(index);
    if (record === undefined) {
      const stored = this.#fetch(type, index);
      record = this.#memory[type].get(index) ?? this.#copy(type, stored);
      this.#memory[type].set(index, record);
    }
    const savepoint = this.#savepoint;
    if (savepoint && index < savepoint.counts[type] && !savepoint.originals[type].has(index)) {
      savepoint.originals[type].set(index, this.#copy(type, record));
    }
    this.changed = true;
    return record as Units<T>;
  }

  /** Lengthens an array. New records hold blanks or zeros. */
  extend(type: ArrayCode, units: number): void {
    if (this.lastAddress[type] + units > MAX_ADDRESS) {
      const message = `${this.name}: the file is full: the format holds at most ${MAX_ADDRESS} ${ARRAY_NAMES[type]}s`;
      throw new EkError('EKERNEL(LIMIT)', message);
    }
    this.lastAddress[type] += units;
    while (this.#counts[type] * UNITS_PER_RECORD[type] < this.lastAddress[type]) {
      this.#memory[type].set(this.#counts[type]++, this.#allocate(type).fill(type === CHAR ? BLANK : 0));
    }
    this.changed ||= units > 0;
    if (this.#savepoint) this.#savepoint.appends.push(type, units);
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

  /** Undoes all that `work` did if it fails. Calls do not nest. */
  async atomically<T>(work: () => T | Promise<T>): Promise<T> {
    this.#save();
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
    this.#save();
    try {
      const result = work();
      this.#keep();
      return result;
    } catch (error) {
      this.#rollBack();
      throw error;
    }
  }

  #save(): void {
    this.#savepoint = {
      lastAddress: [...this.lastAddress],
      counts: [...this.#counts],
      originals: perArray(() => new Map()),
      appends: [],
      wasChanged: this.changed,
    };
  }

  #keep(): void {
    const { originals, appends } = this.#endSavepoint();
    for (let i = 0; i < appends.length; i += 2) this.#onAppend(appends[i] as ArrayCode, appends[i + 1]);
    for (const type of ARRAYS) for (const record of originals[type].values()) this.#unused[type].push(record);
  }

  #rollBack(): void {
    const { lastAddress, counts, originals, wasChanged } = this.#endSavepoint();
    for (const type of ARRAYS) {
      while (this.#counts[type] > counts[type]) this.#memory[type].delete(--this.#counts[type]);
      for (const [index, record] of originals[type]) this.#memory[type].set(index, record);
      this.lastAddress[type] = lastAddress[type];
    }
    this.changed = wasChanged;
  }

  get isCrowded(): boolean {
    const [chars, doubles, ints] = this.#memory;
    return chars.size + doubles.size + ints.size > MEMORY_RECORDS;
  }

  /** Moves changes to disk if memory is crowded. This is where a slow disk holds a writer back. */
  async relieve(): Promise<void> {
    while (this.isCrowded && !this.#spill.isIdle) await this.#spill.settled();
    if (!this.isCrowded) return;
    this.#spill.put(this.#memory);
    for (const type of ARRAYS) {
      for (const record of this.#memory[type].values()) this.#unused[type].push(record);
      this.#memory[type].clear();
    }
  }

  /** Resolves when no write is under way, and rejects if one has failed. */
  settled(): Promise<void> {
    return this.#spill.settled();
  }

  load(): Promise<void> {
    return this.relieve();
  }

  run<T>(work: () => T): T {
    return work();
  }

  /** Fills `target` with whole consecutive records. Nothing may change them meanwhile. */
  async copyRecords(type: ArrayCode, first: number, target: Uint8Array): Promise<void> {
    const memory = this.#memory[type];
    const count = target.length / RECORD_BYTES;
    const units = viewRecords(type, target.buffer, target.byteOffset, count);
    for (let from = 0, to = 1; from < count; from = to++) {
      const record = memory.get(first + from);
      if (record) {
        units.set(record, from * record.length);
        continue;
      }
      const slot = this.#spill.slotOf(type, first + from);
      const continues = (i: number): boolean =>
        this.#spill.slotOf(type, first + i) === (slot < 0 ? -1 : slot + i - from);
      while (to < count && !memory.has(first + to) && continues(to)) to++;
      const piece = target.subarray(from * RECORD_BYTES, to * RECORD_BYTES);
      if (slot >= 0) await this.#spill.read(slot, piece);
      else await this.#base?.copyRecords(type, first + from, piece);
    }
  }

  #endSavepoint(): Savepoint {
    const savepoint = this.#savepoint as Savepoint;
    this.#savepoint = undefined;
    return savepoint;
  }

  #fetch(type: ArrayCode, index: number): Units {
    if (!(index >= 0 && index < this.#counts[type])) throw noSuchRecord(this.name, type, index);
    const slot = this.#spill.slotOf(type, index);
    if (slot < 0) return (this.#baseRecords as RecordWindow).get(type, index);
    const record = this.#allocate(type);
    this.#spill.readSync(slot, bytesOf(record));
    this.#memory[type].set(index, record);
    return record;
  }

  #allocate(type: ArrayCode): Units {
    const unused = this.#unused[type].pop();
    if (unused) return unused;
    const { buffer, byteOffset } = this.#slabs.take(1);
    return viewRecords(type, buffer, byteOffset);
  }

  #copy(type: ArrayCode, record: Units): Units {
    const copy = this.#allocate(type);
    copy.set(record);
    return copy;
  }
}
