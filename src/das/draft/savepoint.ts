// What an overlay remembers in order to undo a change.

import { type ArrayCode, type PerArray, UNITS_PER_RECORD, type Units } from '../format/records.js';

/** Up to this many keys, a search of the list is quicker than keeping a set. */
const FEW = 16;

/** What it takes to undo a change. One is used again and again, since each small edit needs one. */
export class Savepoint {
  isActive = false;
  wasChanged = false;
  readonly lastAddress: PerArray<number> = [0, 0, 0];
  /** The first `count` of these are the keys and former contents of the records that were changed; none where dropping the change is enough. */
  readonly keys: number[] = [];
  readonly originals: (Units | undefined)[] = [];
  count = 0;
  /** Type and units of each append, in turn. */
  readonly appends: number[] = [];
  #keySet: Set<number> | undefined;

  begin(lastAddress: PerArray<number>, wasChanged: boolean): void {
    this.isActive = true;
    this.wasChanged = wasChanged;
    for (let type = 0; type < lastAddress.length; type++) this.lastAddress[type] = lastAddress[type];
  }

  /** Whether a change to this record would have to be undone. Records added since the beginning are merely dropped. */
  covers(type: ArrayCode, index: number): boolean {
    return this.isActive && index * UNITS_PER_RECORD[type] < this.lastAddress[type];
  }

  has(key: number): boolean {
    if (this.#keySet) return this.#keySet.has(key);
    for (let i = 0; i < this.count; i++) if (this.keys[i] === key) return true;
    return false;
  }

  add(key: number, original: Units | undefined): void {
    if (this.count === FEW) this.#keySet = new Set(this.keys.slice(0, FEW));
    this.#keySet?.add(key);
    this.keys[this.count] = key;
    this.originals[this.count++] = original;
  }

  end(): void {
    this.isActive = false;
    this.count = 0;
    this.#keySet = undefined;
    if (this.appends.length > 0) this.appends.length = 0;
  }
}
