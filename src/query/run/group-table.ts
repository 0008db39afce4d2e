// A growing hash table that numbers the distinct keys it meets, and keeps a copy of each.
import { ColumnData } from '../../ek/column/column-data.js';
import { pieceWeight } from '../../ek/column/piece.js';
import type { Column } from '../../ek/schema/schema.js';
import type { Cells } from './frame.js';
import { dropMismatches, findByHash, hashEntries, isSameEntry } from './group-loops.js';
import { mix, SEED } from './hashing.js';

const FIRST_SLOTS = 16;

export class GroupTable {
  /** How many distinct keys there are. Row g of `keys` is the key of group g. */
  size = 0;
  readonly keys: readonly ColumnData[];
  /** Open addressing. A slot is two words: one more than a group's number, and its hash. */
  #slots = new Int32Array(2 * FIRST_SLOTS);
  #work = new Int32Array(0);

  constructor(columns: readonly Pick<Column, 'type' | 'size'>[]) {
    this.keys = columns.map((column) => new ColumnData(column));
  }

  get weight(): number {
    return pieceWeight(this.keys) + this.size * this.keys.length + this.#slots.byteLength;
  }

  /** The group of each row, in memory that the next call uses again. New groups are numbered as they come. */
  assign(cells: readonly Cells[], length: number): Int32Array {
    if (this.#work.length < 2 * length) this.#work = new Int32Array(2 * length);
    const groups = this.#work.subarray(0, length);
    const hashes = this.#work.subarray(length, 2 * length).fill(SEED);
    for (const column of cells) hashEntries(column, hashes);
    // Short loops over one column each settle the rows of known groups. The others go the general way.
    findByHash(this.#slots, hashes, groups);
    for (const [k, key] of this.keys.entries()) dropMismatches(key, cells[k], groups);
    for (let row = groups.indexOf(-1); row >= 0 && row < length; row++) {
      if (groups[row] < 0) groups[row] = this.#groupOf(cells, row, hashes[row]);
    }
    return groups;
  }

  /** Enters the rows, and gives those whose keys had not been met before. */
  newRows(cells: readonly Cells[], length: number): Int32Array {
    const before = this.size;
    const groups = this.assign(cells, length);
    const rows = new Int32Array(this.size - before);
    for (let row = 0, found = 0; found < rows.length; row++) if (groups[row] === before + found) rows[found++] = row;
    return rows;
  }

  #groupOf(cells: readonly Cells[], row: number, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let at = mix(hash, 0) & mask;
    for (; slots[at] !== 0; at = (at + 2) & mask) {
      if (slots[at + 1] === hash && this.#hasKey(slots[at] - 1, cells, row)) return slots[at] - 1;
    }
    for (let k = 0; k < cells.length; k++) this.keys[k].addRow(cells[k].data, cells[k].picks[row]);
    slots[at] = ++this.size;
    slots[at + 1] = hash;
    if (3 * this.size > slots.length) this.#grow();
    return this.size - 1;
  }

  #hasKey(group: number, cells: readonly Cells[], row: number): boolean {
    for (let k = 0; k < cells.length; k++) {
      if (!isSameEntry(this.keys[k], group, cells[k].data, cells[k].picks[row])) return false;
    }
    return true;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let at = mix(old[from + 1], 0) & mask;
      while (slots[at] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.#slots = slots;
  }
}
