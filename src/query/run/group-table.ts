// A growing hash table that numbers the distinct keys it meets, and keeps a copy of each.
import { CHAR } from '../../das/format/records.js';
import { ColumnData } from '../../ek/column/column-data.js';
import type { Column } from '../../ek/schema/schema.js';
import type { Cells } from './frame.js';
import { hashBytes, hashNumber, mix, SEED } from './hashing.js';
import { weightOf } from './pieces.js';

const FIRST_SLOTS = 16;

/** Mixes each row's entry into its hash. A null scalar holds 0 or no bytes, so it needs no case of its own. */
function hashEntries({ data, picks }: Cells, hashes: Int32Array): void {
  const { states, numbers, bytes, bounds } = data;
  const isText = data.type === CHAR;
  for (let row = 0; row < hashes.length; row++) {
    const at = picks[row];
    let hash = mix(hashes[row], states[at]);
    for (let e = data.firstElement(at), end = data.firstElement(at + 1); e < end; e++) {
      hash = isText ? hashBytes(hash, bytes, bounds[e], bounds[e + 1]) : hashNumber(hash, numbers[e]);
    }
    hashes[row] = hash;
  }
}

function isSameElement(a: ColumnData, i: number, b: ColumnData, j: number): boolean {
  if (a.type !== CHAR)
    return a.numbers[i] === b.numbers[j] || (Number.isNaN(a.numbers[i]) && Number.isNaN(b.numbers[j]));
  const from = a.bounds[i];
  const start = b.bounds[j];
  const length = a.bounds[i + 1] - from;
  if (length !== b.bounds[j + 1] - start) return false;
  for (let k = 0; k < length; k++) if (a.bytes[from + k] !== b.bytes[start + k]) return false;
  return true;
}

/** Unlike a test, this looks at all of a string, so that DISTINCT never drops a row that differs. */
function isSameEntry(a: ColumnData, i: number, b: ColumnData, j: number): boolean {
  if (a.states[i] !== b.states[j]) return false;
  if (!a.isArray) return isSameElement(a, i, b, j);
  const count = a.offsets[i + 1] - a.offsets[i];
  if (count !== b.offsets[j + 1] - b.offsets[j]) return false;
  for (let e = 0; e < count; e++) if (!isSameElement(a, a.offsets[i] + e, b, b.offsets[j] + e)) return false;
  return true;
}

export class GroupTable {
  /** How many distinct keys there are. Row g of `keys` is the key of group g. */
  size = 0;
  readonly keys: readonly ColumnData[];
  /** Open addressing. A slot is two words: one more than a group's number, and its hash. */
  #slots = new Int32Array(2 * FIRST_SLOTS);
  #groups = new Int32Array(0);

  constructor(columns: readonly Pick<Column, 'type' | 'size'>[]) {
    this.keys = columns.map((column) => new ColumnData(column));
  }

  get weight(): number {
    return weightOf(this.keys) + this.size * this.keys.length + this.#slots.byteLength;
  }

  /** The group of each row, in memory that the next call uses again. New groups are numbered as they come. */
  assign(cells: readonly Cells[], length: number): Int32Array {
    if (this.#groups.length < length) this.#groups = new Int32Array(length);
    const groups = this.#groups.subarray(0, length).fill(SEED);
    for (const column of cells) hashEntries(column, groups);
    for (let row = 0; row < length; row++) groups[row] = this.#groupOf(cells, row, groups[row]);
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
