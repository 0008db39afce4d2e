// Remembers the keys of rows just added to an index, so that most comparisons need not look at any page.

import { CHAR } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { type ColumnData, PRESENT } from '../column/column-data.js';

/** So many bytes of a string fit in a double, with room for the mark. */
const PREFIX_BYTES = 6;
/** Added for a string that is longer. */
const LONGER = 0.25;
const SLOTS = 2 ** 17;
/** Fewer insertions than this are not worth the memory. */
const FEW_ROWS = 128;

/** Row 0 as a number: its value, or the start of its string. NaN for a null. */
export function keyNumber({ type, states, numbers, bytes, bounds }: ColumnData): number {
  if (states[0] !== PRESENT) return Number.NaN;
  if (type !== CHAR) return numbers[0];
  let prefix = 0;
  for (let i = 0; i < PREFIX_BYTES; i++) prefix = 256 * prefix + (i < bounds[1] ? bytes[i] : BLANK);
  return bounds[1] > PREFIX_BYTES ? prefix + LONGER : prefix;
}

/** Neighbouring record pointers get neighbouring slots. */
function slotOf(base: number): number {
  return (base >> 2) & (SLOTS - 1);
}

/** Keys by the base of their record pointer. Each insertion must be noted, since it replaces the row's former key. */
export class RecentKeys {
  readonly #isText: boolean;
  #count = 0;
  /** A base and its key for each slot. */
  #slots: Float64Array | undefined;

  constructor(isText: boolean) {
    this.#isText = isText;
  }

  set(base: number, key: number): void {
    if (++this.#count < FEW_ROWS) return;
    this.#slots ??= new Float64Array(2 * SLOTS);
    this.#slots[2 * slotOf(base)] = base;
    this.#slots[2 * slotOf(base) + 1] = key;
  }

  /** -1, 0 or 1 as a row's key is less than, equal to or greater than `key`; `undefined` if that cannot be told here. */
  compare(base: number, key: number): number | undefined {
    const slots = this.#slots;
    const at = 2 * slotOf(base);
    if (!slots || slots[at] !== base) return undefined;
    const difference = slots[at + 1] - key;
    const least = this.#isText ? LONGER : 0;
    if (difference > least) return 1;
    if (difference < -least) return -1;
    return difference === 0 && (!this.#isText || key === Math.floor(key)) ? 0 : undefined;
  }
}
