import type { Replacement, TemporaryFile } from '#file-output';
import { ARRAYS, type ArrayCode, type PerArray, perArray, RECORD_BYTES, type Units, viewRecords } from './records.js';

/** Holds changed records that do not fit in memory, each in a slot of a temporary file that it then keeps. */
export class Spill {
  readonly #replacement: Replacement;
  /** Slot + 1 by record index; 0 for a record that is not here. */
  readonly #slots: PerArray<Int32Array> = perArray(() => new Int32Array(0));
  #slotCount = 0;
  #file: TemporaryFile | undefined;
  #staging = new Uint8Array(0);
  /** Slots on their way to disk, with their place in the staging buffer. */
  readonly #inFlight = new Map<number, number>();
  #writing: Promise<void> = Promise.resolve();

  constructor(replacement: Replacement) {
    this.#replacement = replacement;
  }

  /** -1 for a record that is not here. */
  slotOf(type: ArrayCode, index: number): number {
    const slots = this.#slots[type];
    return index < slots.length ? slots[index] - 1 : -1;
  }

  get isIdle(): boolean {
    return this.#inFlight.size === 0;
  }

  /** Resolves once all is on disk. After a failure it always rejects, since records have been lost. */
  settled(): Promise<void> {
    return this.#writing;
  }

  /** Copies the records at once and writes them in the background. The spill must be idle. */
  put(records: PerArray<Map<number, Units>>): void {
    const total = records.reduce((sum, byIndex) => sum + byIndex.size, 0);
    if (this.#staging.length < total * RECORD_BYTES) this.#staging = new Uint8Array((total + 1024) * RECORD_BYTES);
    for (const type of ARRAYS) {
      const staging = viewRecords(type, this.#staging.buffer, 0, total);
      for (const index of Int32Array.from(records[type].keys()).sort()) {
        const record = records[type].get(index) as Units;
        staging.set(record, this.#inFlight.size * record.length);
        this.#inFlight.set(this.#claim(type, index), this.#inFlight.size);
      }
    }
    this.#writing = this.#write();
    // Whoever next waits for the spill reports the failure.
    this.#writing.catch(() => {});
  }

  readSync(slot: number, target: Uint8Array): void {
    const staged = this.#inFlight.get(slot);
    if (staged === undefined) this.#file?.readSync(target, slot * RECORD_BYTES);
    else target.set(this.#staging.subarray(staged * RECORD_BYTES, (staged + 1) * RECORD_BYTES));
  }

  /** Reads consecutive slots. */
  async read(slot: number, target: Uint8Array): Promise<void> {
    await this.#writing;
    await this.#file?.read(target, slot * RECORD_BYTES);
  }

  #claim(type: ArrayCode, index: number): number {
    if (index >= this.#slots[type].length) {
      const larger = new Int32Array(2 * index + 1024);
      larger.set(this.#slots[type]);
      this.#slots[type] = larger;
    }
    this.#slots[type][index] ||= ++this.#slotCount;
    return this.#slots[type][index] - 1;
  }

  async #write(): Promise<void> {
    const slots = [...this.#inFlight.keys()];
    this.#file ??= await this.#replacement.temporary();
    const file = this.#file;
    const writes: Promise<void>[] = [];
    for (let from = 0, to = 1; from < slots.length; from = to++) {
      while (slots[to] === slots[to - 1] + 1) to++;
      const bytes = this.#staging.subarray(from * RECORD_BYTES, to * RECORD_BYTES);
      writes.push(file.write(bytes, slots[from] * RECORD_BYTES));
    }
    await Promise.all(writes);
    this.#inFlight.clear();
  }
}
