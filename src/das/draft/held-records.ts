// The records of an overlay that are in memory.

import { type ArrayCode, type PerArray, perArray, recordKey, type Units, viewRecords } from '../format/records.js';
import { Slabs } from '../stored/record-cache.js';

const GROUP_SHIFT = 8;
const GROUP_MASK = (1 << GROUP_SHIFT) - 1;

/** An edit asks for a record hundreds of times for each row, so they are kept in arrays, which are quicker than a Map. */
export class HeldRecords {
  readonly #groups: PerArray<((Units | undefined)[] | undefined)[]> = perArray(() => []);
  /** Their keys, oldest first. */
  readonly #keys = new Set<number>();
  readonly #unused: PerArray<Units[]> = perArray(() => []);
  readonly #slabs = new Slabs();

  get size(): number {
    return this.#keys.size;
  }

  get(type: ArrayCode, index: number): Units | undefined {
    const groups = this.#groups[type];
    return index >>> GROUP_SHIFT < groups.length ? groups[index >>> GROUP_SHIFT]?.[index & GROUP_MASK] : undefined;
  }

  set(type: ArrayCode, index: number, record: Units): void {
    const groups = this.#groups[type];
    while (groups.length <= index >>> GROUP_SHIFT) groups.push(undefined);
    groups[index >>> GROUP_SHIFT] ??= new Array(GROUP_MASK + 1).fill(undefined);
    (groups[index >>> GROUP_SHIFT] as Units[])[index & GROUP_MASK] = record;
    this.#keys.add(recordKey(type, index));
  }

  delete(type: ArrayCode, index: number): void {
    if (!this.#keys.delete(recordKey(type, index))) return;
    (this.#groups[type][index >>> GROUP_SHIFT] as unknown[])[index & GROUP_MASK] = undefined;
  }

  /** The keys of the records that have been here longest, in ascending order. */
  oldest(count: number): Int32Array {
    const keys = new Int32Array(Math.min(count, this.size));
    const oldest = this.#keys.values();
    for (let i = 0; i < keys.length; i++) keys[i] = oldest.next().value as number;
    return keys.sort();
  }

  /** Memory for a record, with any content. */
  allocate(type: ArrayCode): Units {
    const unused = this.#unused[type].pop();
    if (unused) return unused;
    const { buffer, byteOffset } = this.#slabs.take(1);
    return viewRecords(type, buffer, byteOffset);
  }

  copy(type: ArrayCode, record: Units): Units {
    const copy = this.allocate(type);
    copy.set(record);
    return copy;
  }

  /** Takes back memory that is no longer used. */
  release(type: ArrayCode, record: Units): void {
    this.#unused[type].push(record);
  }
}
