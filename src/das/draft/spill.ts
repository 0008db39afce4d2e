// Keeps the changed records that do not fit in memory in a scratch file.

import type { OutputTarget, ScratchFile } from '../../io/output-target.js';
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
/** With more loads than this on their way, a writer should wait. If it does not, further loads are written on the spot. */
const MAX_BACKLOG = 3;

/** Records on their way to disk, with the slot of each. */
class SpillBuffer {
  readonly views: PerArray<Units>;
  readonly slots = new Int32Array(SPILL_RECORDS);
  count = 0;
  written: Promise<void> | undefined;
  /** It has only new slots, which are consecutive, so it need not wait for the loads before it. */
  mayOvertake = false;

  constructor() {
    const buffer = new ArrayBuffer(SPILL_RECORDS * RECORD_BYTES);
    this.views = perArray((type) => viewRecords(type, buffer, 0, SPILL_RECORDS));
  }

  bytes(from: number, to: number): Uint8Array {
    return this.views[CHAR].subarray(from * RECORD_BYTES, to * RECORD_BYTES) as Uint8Array;
  }
}

/** Room on disk for a writer's own working data. */
export interface Stash {
  readonly isOpen: boolean;
  /** Makes the file before it is needed, so that a writer that cannot wait need not fill the memory. */
  open(): Promise<unknown>;
  /** Returns the position at which `get` finds the bytes. The stash must be open. */
  put(bytes: Uint8Array): number;
  get(position: number, target: Uint8Array): void;
}

/** Holds changed records that do not fit in memory, each in a slot of a temporary file that it then keeps. */
export class Spill implements Stash {
  readonly #target: OutputTarget;
  /** Slot + 1 by record index; 0 for a record that is not here. */
  readonly #slots: PerArray<Int32Array> = perArray(() => new Int32Array(0));
  #slotCount = 0;
  #opening: Promise<ScratchFile> | undefined;
  #file: ScratchFile | undefined;
  /** Oldest first. The last may still be filling. */
  readonly #buffers: SpillBuffer[] = [];
  readonly #spareBuffers: SpillBuffer[] = [];
  #writing: Promise<void> = Promise.resolve();

  constructor(target: OutputTarget) {
    this.#target = target;
  }

  get isUsed(): boolean {
    return this.#slotCount > 0;
  }

  get isOpen(): boolean {
    return this.#file !== undefined;
  }

  async open(): Promise<ScratchFile> {
    this.#opening ??= this.#target.scratchFile();
    this.#file = await this.#opening;
    return this.#file;
  }

  put(bytes: Uint8Array): number {
    // The slots of a load that is filling must stay consecutive.
    this.send();
    const position = this.#slotCount * RECORD_BYTES;
    this.#slotCount += Math.ceil(bytes.length / RECORD_BYTES);
    (this.#file as ScratchFile).writeSync(bytes, position);
    return position;
  }

  get(position: number, target: Uint8Array): void {
    (this.#file as ScratchFile).readSync(target, position);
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
    return this.#buffers.length > MAX_BACKLOG ? this.#buffers[0].written : undefined;
  }

  /** Resolves when no write is under way. After a failure it always rejects, since records have been lost. */
  settled(): Promise<void> {
    return this.#writing;
  }

  /** Starts to write what is waiting. Loads go one after another, since a later one may have newer content for a slot. */
  send(): void {
    const buffered = this.#buffers.at(-1);
    if (!buffered || buffered.written || (buffered.mayOvertake && this.#writeNow(buffered))) return;
    this.#writing = this.#writing.then(() => this.#write(buffered));
    buffered.written = this.#writing;
    // Whoever next waits for the spill reports the failure.
    this.#writing.catch(() => {});
  }

  /** Copies whole consecutive records, to be written in the background. Between two copies of a record there must be a `send`. */
  add(type: ArrayCode, first: number, units: Units): void {
    const width = UNITS_PER_RECORD[type];
    const count = units.length / width;
    const slots = this.#slotsUpTo(type, first + count);
    for (let done = 0; done < count; ) {
      const buffered = this.#filling();
      const end = Math.min(count, done + SPILL_RECORDS - buffered.count);
      buffered.views[type].set(
        end - done === count ? units : units.subarray(done * width, end * width),
        buffered.count * width,
      );
      for (; done < end; done++) {
        if (slots[first + done] === 0 || buffered.mayOvertake) slots[first + done] = ++this.#slotCount;
        buffered.slots[buffered.count++] = slots[first + done] - 1;
      }
      if (buffered.count === SPILL_RECORDS) this.send();
    }
  }

  /** Reads consecutive slots, which is quickest once all is on disk. */
  read(slot: number, target: Uint8Array): void {
    if (this.#buffers.length === 0) this.#file?.readSync(target, slot * RECORD_BYTES);
    else
      for (let at = 0; at < target.length; at += RECORD_BYTES)
        this.#readOne(slot + at / RECORD_BYTES, target.subarray(at, at + RECORD_BYTES));
  }

  #readOne(slot: number, target: Uint8Array): void {
    for (const buffered of this.#buffers.toReversed()) {
      const at = buffered.slots.lastIndexOf(slot, buffered.count - 1);
      if (at < 0) continue;
      target.set(buffered.bytes(at, at + 1));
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

  #filling(): SpillBuffer {
    const last = this.#buffers.at(-1);
    if (last && !last.written) return last;
    const buffered = this.#spareBuffers.pop() ?? new SpillBuffer();
    buffered.mayOvertake = this.isOpen && this.backlog !== undefined;
    this.#buffers.push(buffered);
    return buffered;
  }

  async #write(buffered: SpillBuffer): Promise<void> {
    const { slots, count } = buffered;
    const file = await this.open();
    const writes: Promise<void>[] = [];
    for (let from = 0, to = 1; from < count; from = to++) {
      while (to < count && slots[to] === slots[to - 1] + 1) to++;
      writes.push(file.write(buffered.bytes(from, to), slots[from] * RECORD_BYTES));
    }
    await Promise.all(writes);
    this.#buffers.shift();
    this.#reuse(buffered);
  }

  /** After a failure the load takes its turn after all, and is reported from there. */
  #writeNow(buffered: SpillBuffer): boolean {
    try {
      this.#file?.writeSync(buffered.bytes(0, buffered.count), buffered.slots[0] * RECORD_BYTES);
    } catch {
      return false;
    }
    this.#buffers.pop();
    this.#reuse(buffered);
    return true;
  }

  #reuse(buffered: SpillBuffer): void {
    buffered.count = 0;
    buffered.written = undefined;
    if (this.#spareBuffers.length <= MAX_BACKLOG) this.#spareBuffers.push(buffered);
  }
}
