import { CHAR } from '../../../das/records.js';
import { type ColumnData, PRESENT } from '../../segment/column-data.js';
import { type Cells, compareCells } from './frame.js';
import { comparedEnd } from './like.js';

/** Differs from run to run, so that no file can be made whose keys all collide. Results do not depend on it. */
const SEED = (Math.random() * 2 ** 32) | 0;
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Values that compare as equal hash alike: 2 and 2.0, 0 and -0, all NaNs, strings that differ only far in. */
function hashCell(start: number, data: ColumnData, row: number): number {
  if (data.states[row] !== PRESENT) return mix(start, 0x6e756c6c);
  if (data.type === CHAR) {
    let hash = start;
    for (let at = data.bounds[row], end = comparedEnd(data, row); at < end; at++) hash = mix(hash, data.bytes[at]);
    return hash;
  }
  const value = data.numbers[row];
  if ((value | 0) === value || Number.isNaN(value)) return mix(start, value | 0);
  double[0] = value;
  return mix(mix(start, halves[0]), halves[1]);
}

/** Rows by their values in some columns. Null is a value like any other. */
export class KeyTable {
  readonly #keys: readonly Cells[];
  /** Open addressing. A slot holds one more than the first row that has its key. */
  readonly #slots: Int32Array;

  constructor(keys: readonly Cells[]) {
    this.#keys = keys;
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * keys[0].picks.length + 2)));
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
