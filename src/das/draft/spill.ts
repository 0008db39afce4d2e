import type { Replacement, TemporaryFile } from '#file-output';
import {
  type ArrayCode,
  CHAR,
  type PerArray,
  perArray,
  RECORD_BYTES,
  UNITS_PER_RECORD,
  type Units,
  viewRecords,
} from '../format/records.js';

/** The most records that go to disk at a time. */
export const SPILL_RECORDS = 1024;
/** With more loads than this on their way, a writer should wait. */
const MAX_BACKLOG = 3;

/** Records on their way to disk, with the slot of each. */
class Load {
  readonly views: PerArray<Units>;
  readonly slots = new Int32Array(SPILL_RECORDS);
  count = 0;
  written: Promise<void> | undefined;

  constructor() {
    const buffer = new ArrayBuffer(SPILL_RECORDS * RECORD_BYTES);
    this.views = perArray((type) => viewRecords(type, buffer, 0, SPILL_RECORDS));
  }

  bytes(from: number, to: number): Uint8Array {
    return this.views[CHAR].subarray(from * RECORD_BYTES, to * RECORD_BYTES) as Uint8Array;
  }
}

/** Holds changed records that do not fit in memory, each in a slot of a temporary file that it then keeps. */
export class Spill {
  readonly #replacement: Replacement;
  /** Slot + 1 by record index; 0 for a record that is not here. */
  readonly #slots: PerArray<Int32Array> = perArray(() => new Int32Array(0));
  #slotCount = 0;
  #file: TemporaryFile | undefined;
  /** Oldest first. The last may still be filling. */
  readonly #loads: Load[] = [];
  readonly #spareLoads: Load[] = [];
  #writing: Promise<void> = Promise.resolve();

  constructor(replacement: Replacement) {
    this.#replacement = replacement;
  }

  get isUsed(): boolean {
    return this.#slotCount > 0;
  }

  /** -1 for a record that is not here. */
  slotOf(type: ArrayCode, index: number): number {
    const slots = this.#slots[type];
    return index < slots.length ? slots[index] - 1 : -1;
  }

  forget(type: ArrayCode, index: number): void {
    if (index < this.#slots[type].length) this.#slots[type][index] = 0;
  }

  /** If the disk lags, what to wait for before adding more. */
  get backlog(): Promise<void> | undefined {
    return this.#loads.length > MAX_BACKLOG ? this.#loads[0].written : undefined;
  }

  /** Resolves when no write is under way. After a failure it always rejects, since records have been lost. */
  settled(): Promise<void> {
    return this.#writing;
  }

  /** Starts to write what is waiting. Loads go one after another, since a later one may have newer content for a slot. */
  send(): void {
    const load = this.#loads.at(-1);
    if (!load || load.written) return;
    this.#writing = this.#writing.then(() => this.#write(load));
    load.written = this.#writing;
    // Whoever next waits for the spill reports the failure.
    this.#writing.catch(() => {});
  }

  /** Copies whole consecutive records, to be written in the background. Between two copies of a record there must be a `send`. */
  add(type: ArrayCode, first: number, units: Units): void {
    const width = UNITS_PER_RECORD[type];
    const count = units.length / width;
    const slots = this.#slotsUpTo(type, first + count);
    for (let done = 0; done < count; ) {
      const load = this.#filling();
      const end = Math.min(count, done + SPILL_RECORDS - load.count);
      load.views[type].set(
        end - done === count ? units : units.subarray(done * width, end * width),
        load.count * width,
      );
      for (; done < end; done++) {
        slots[first + done] ||= ++this.#slotCount;
        load.slots[load.count++] = slots[first + done] - 1;
      }
      if (load.count === SPILL_RECORDS) this.send();
    }
  }

  /** Reads consecutive slots, which is quickest once all is on disk. */
  read(slot: number, target: Uint8Array): void {
    if (this.#loads.length === 0) this.#file?.readSync(target, slot * RECORD_BYTES);
    else
      for (let at = 0; at < target.length; at += RECORD_BYTES)
        this.#readOne(slot + at / RECORD_BYTES, target.subarray(at, at + RECORD_BYTES));
  }

  #readOne(slot: number, target: Uint8Array): void {
    for (const load of this.#loads.toReversed()) {
      const at = load.slots.lastIndexOf(slot, load.count - 1);
      if (at < 0) continue;
      target.set(load.bytes(at, at + 1));
      return;
    }
    this.#file?.readSync(target, slot * RECORD_BYTES);
  }

  #slotsUpTo(type: ArrayCode, end: number): Int32Array {
    if (end > this.#slots[type].length) {
      const larger = new Int32Array(2 * end + 1024);
      larger.set(this.#slots[type]);
      this.#slots[type] = larger;
    }
    return this.#slots[type];
  }

  #filling(): Load {
    const last = this.#loads.at(-1);
    if (last && !last.written) return last;
    const load = this.#spareLoads.pop() ?? new Load();
    this.#loads.push(load);
    return load;
  }

  async #write(load: Load): Promise<void> {
    const { slots, count } = load;
    this.#file ??= await this.#replacement.temporary();
    const file = this.#file;
    const writes: Promise<void>[] = [];
    for (let from = 0, to = 1; from < count; from = to++) {
      while (to < count && slots[to] === slots[to - 1] + 1) to++;
      writes.push(file.write(load.bytes(from, to), slots[from] * RECORD_BYTES));
    }
    await Promise.all(writes);
    this.#loads.shift();
    load.count = 0;
    load.written = undefined;
    if (this.#spareLoads.length <= MAX_BACKLOG) this.#spareLoads.push(load);
  }
}
