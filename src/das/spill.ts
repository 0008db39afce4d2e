import type { Replacement, TemporaryFile } from '#file-output';
import { type ArrayCode, CHAR, type PerArray, perArray, RECORD_BYTES, type Units, viewRecords } from './records.js';

/** The most records that go to disk at a time. */
export const SPILL_RECORDS = 2048;

/** Holds changed records that do not fit in memory, each in a slot of a temporary file that it then keeps. */
export class Spill {
  readonly #replacement: Replacement;
  /** Slot + 1 by record index; 0 for a record that is not here. */
  readonly #slots: PerArray<Int32Array> = perArray(() => new Int32Array(0));
  #slotCount = 0;
  #file: TemporaryFile | undefined;
  #stagingViews: PerArray<Units> | undefined;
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

  forget(type: ArrayCode, index: number): void {
    if (index < this.#slots[type].length) this.#slots[type][index] = 0;
  }

  get isIdle(): boolean {
    return this.#inFlight.size === 0;
  }

  /** Resolves once all is on disk. After a failure it always rejects, since records have been lost. */
  settled(): Promise<void> {
    return this.#writing;
  }

  /** Copies a record, to go with the next `send`. The spill must have been idle at the first. */
  add(type: ArrayCode, index: number, record: Units): void {
    this.#views[type].set(record, this.#inFlight.size * record.length);
    this.#inFlight.set(this.#claim(type, index), this.#inFlight.size);
  }

  /** Writes in the background. */
  send(): void {
    this.#writing = this.#write();
    // Whoever next waits for the spill reports the failure.
    this.#writing.catch(() => {});
  }

  readSync(slot: number, target: Uint8Array): void {
    const staged = this.#inFlight.get(slot);
    if (staged === undefined) this.#file?.readSync(target, slot * RECORD_BYTES);
    else target.set(this.#views[CHAR].subarray(staged * RECORD_BYTES, (staged + 1) * RECORD_BYTES));
  }

  /** Reads consecutive slots. */
  async read(slot: number, target: Uint8Array): Promise<void> {
    await this.#writing;
    await this.#file?.read(target, slot * RECORD_BYTES);
  }

  /** The staging buffer, as units of each type. Most writers never need it. */
  get #views(): PerArray<Units> {
    if (!this.#stagingViews) {
      const buffer = new ArrayBuffer(SPILL_RECORDS * RECORD_BYTES);
      this.#stagingViews = perArray((type) => viewRecords(type, buffer, 0, SPILL_RECORDS));
    }
    return this.#stagingViews;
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
      const bytes = this.#views[CHAR].subarray(from * RECORD_BYTES, to * RECORD_BYTES) as Uint8Array;
      writes.push(file.write(bytes, slots[from] * RECORD_BYTES));
    }
    await Promise.all(writes);
    this.#inFlight.clear();
  }
}
