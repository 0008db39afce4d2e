// A hash table that finds held rows by their keys, for joins and IN lists.
import { CHAR, INT } from '../../das/format/records.js';
import { type ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import type { Cells } from './frame.js';
import { hashBytes, hashNumber, mix, SEED } from './hashing.js';
import { IntegerTable } from './integer-table.js';
import { comparedEnd } from './like.js';

const NULL_WORD = 0x6e756c6c;

/** Values that compare as equal hash alike, such as strings that differ only after the compared bytes. */
function hashCell(start: number, data: ColumnData, row: number): number {
  if (data.states[row] !== PRESENT) return mix(start, NULL_WORD);
  if (data.type === CHAR) return hashBytes(start, data.bytes, data.bounds[row], comparedEnd(data, row));
  return hashNumber(start, data.numbers[row]);
}

const slotsFor = (rows: number): number => 2 ** Math.ceil(Math.log2(1.5 * rows + 2));

/** The quickest table for entering and finding many rows at a time. */
export function bulkTableFor(keys: readonly Cells[]): Pick<KeyTable, 'addAll' | 'findAll'> {
  const isOneInteger = keys.length === 1 && keys[0].data.type === INT;
  return isOneInteger ? new IntegerTable(keys[0], slotsFor(keys[0].picks.length)) : new KeyTable(keys);
}

/** Rows by their values in some columns. Null is a value like any other. */
export class KeyTable {
  readonly #keys: readonly Cells[];
  /** Open addressing. A slot holds one more than the first row that has its key. */
  readonly #slots: Int32Array;

  constructor(keys: readonly Cells[]) {
    this.#keys = keys;
    this.#slots = new Int32Array(slotsFor(keys[0].picks.length));
  }

  /** Enters one of the table's own rows. Returns the first row entered that has the same key. */
  add(row: number): number {
    const slot = this.#slotFor(this.#keys, row);
    this.#slots[slot] ||= row + 1;
    return this.#slots[slot] - 1;
  }

  /** The first row entered whose key equals that of `row` in `cells`, or -1. */
  find(cells: readonly Cells[], row: number): number {
    return this.#slots[this.#slotFor(cells, row)] - 1;
  }

  /** `add` for each row from `from` up to `to`. */
  addAll(from: number, to: number, firsts: Int32Array): void {
    for (let row = from; row < to; row++) firsts[row] = this.add(row);
  }

  /** `find` for each row of `cells`. */
  findAll(cells: readonly Cells[], firsts: Int32Array): void {
    for (let row = 0; row < firsts.length; row++) firsts[row] = this.find(cells, row);
  }

  #slotFor(cells: readonly Cells[], row: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let hash = SEED;
    for (let k = 0; k < cells.length; k++) hash = hashCell(hash, cells[k].data, cells[k].picks[row]);
    let slot = mix(hash, 0) & mask;
    while (slots[slot] !== 0 && !this.#equal(slots[slot] - 1, cells, row)) slot = (slot + 1) & mask;
    return slot;
  }

  #equal(own: number, cells: readonly Cells[], row: number): boolean {
    const keys = this.#keys;
    for (let k = 0; k < keys.length; k++) {
      if (compareCells(keys[k].data, keys[k].picks[own], cells[k].data, cells[k].picks[row]) !== 0) return false;
    }
    return true;
  }
}
