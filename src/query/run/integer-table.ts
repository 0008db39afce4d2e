// A `KeyTable` for the commonest key of a join: one integer column. Its slots hold the keys, so a look-up reads one place.
import { PRESENT } from '../../ek/column/column-data.js';
import type { Cells } from './frame.js';
import { mix, SEED } from './hashing.js';

/** A slot is two words: one more than the first row that has its key, and the key. The last slot is that of null. */
function slotOf(slots: Int32Array, key: number): number {
  const mask = slots.length - 4;
  let at = mix(mix(SEED, key), 0) & mask;
  while (slots[at] !== 0 && slots[at + 1] !== key) at = (at + 2) & mask;
  return at;
}

export class IntegerTable {
  readonly #keys: Cells;
  readonly #slots: Int32Array;

  constructor(keys: Cells, slotCount: number) {
    this.#keys = keys;
    this.#slots = new Int32Array(2 * (slotCount + 1));
  }

  addAll(from: number, to: number, firsts: Int32Array): void {
    const slots = this.#slots;
    const { data, picks } = this.#keys;
    const { numbers, states } = data;
    for (let row = from; row < to; row++) {
      const key = numbers[picks[row]];
      const at = states[picks[row]] === PRESENT ? slotOf(slots, key) : slots.length - 2;
      slots[at] ||= row + 1;
      slots[at + 1] = key;
      firsts[row] = slots[at] - 1;
    }
  }

  /** The cells may hold doubles. */
  findAll([{ data, picks }]: readonly Cells[], firsts: Int32Array): void {
    const slots = this.#slots;
    const { numbers, states } = data;
    for (let row = 0; row < firsts.length; row++) {
      const key = numbers[picks[row]];
      const at = states[picks[row]] === PRESENT ? slotOf(slots, key | 0) : slots.length - 2;
      firsts[row] = (key | 0) === key ? slots[at] - 1 : -1;
    }
  }
}
