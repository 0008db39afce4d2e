// A hash table that finds held rows by their keys, for joins and IN lists.
import { CHAR, INT } from '../../das/format/records.js';
import { type ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import type { Cells } from './frame.js';
import { comparedEnd } from './like.js';

/** Differs from run to run, so that no file can be made whose keys all collide. Results do not depend on it. */
const SEED = (Math.random() * 2 ** 32) | 0;
const NULL_WORD = 0x6e756c6c;
// Shared safely: each use writes it and reads it back with no call between.
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Values that compare as equal hash alike: 2 and 2.0, 0 and -0, all NaNs, strings that differ only far in. */
function hashCell(start: number, data: ColumnData, row: number): number {
  if (data.states[row] !== PRESENT) return mix(start, NULL_WORD);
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

function isOneInteger(cells: readonly Cells[]): boolean {
  return cells.length === 1 && cells[0].data.type === INT;
}

/** The commonest key gets a loop of its own, with the same slots as the general way. */
function probeIntegers(
  slots: Int32Array,
  own: Cells,
  { data, picks }: Cells,
  from: number,
  to: number,
  firsts: Int32Array,
  enters: boolean,
): void {
  const { numbers, states } = data;
  const mask = slots.length - 1;
  for (let row = from; row < to; row++) {
    const at = picks[row];
    let slot = mix(mix(SEED, states[at] === PRESENT ? numbers[at] : NULL_WORD), 0) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const other = own.picks[slots[slot] - 1];
      if (own.data.numbers[other] === numbers[at] && own.data.states[other] === states[at]) break;
    }
    if (enters && slots[slot] === 0) slots[slot] = row + 1;
    firsts[row] = slots[slot] - 1;
  }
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

  /** `add` for each row from `from` up to `to`. */
  addAll(from: number, to: number, firsts: Int32Array): void {
    const keys = this.#keys;
    if (isOneInteger(keys)) probeIntegers(this.#slots, keys[0], keys[0], from, to, firsts, true);
    else for (let row = from; row < to; row++) firsts[row] = this.add(row);
  }

  /** `find` for each row of `cells`. */
  findAll(cells: readonly Cells[], firsts: Int32Array): void {
    const keys = this.#keys;
    if (isOneInteger(keys) && isOneInteger(cells))
      probeIntegers(this.#slots, keys[0], cells[0], 0, firsts.length, firsts, false);
    else for (let row = 0; row < firsts.length; row++) firsts[row] = this.find(cells, row);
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
