// Lays single entries and record pointers in data pages.

import { type ArrayCode, CHAR, type Units } from '../../das/format/records.js';
import { BLANK } from '../../io/text.js';
import { type ColumnData, NULL, PRESENT } from '../column/column-data.js';
import type { PagePool } from '../page/page-pool.js';
import {
  baseOfPage,
  CAPACITY,
  linkCount,
  NUMBER_WIDTH,
  setForwardPointer,
  setLinkCount,
  writeNumber,
} from '../page/pages.js';
import { NULL_ENTRY, POINTER_HEADER, STATUS_WRITTEN, UNFILLED_ENTRY } from '../segment/record-pointer.js';

/** The page being filled, and the units used in it. */
export interface Tip {
  page: number;
  used: number;
}

/** Before there is a page, it counts as full. */
export function freshTip(type: ArrayCode): Tip {
  return { page: 0, used: CAPACITY[type] };
}

/** Supplies a data page with a link count of 0. `continues` tells that an entry is about to run on into it. */
export type PageSupply = (continues: boolean) => number;

/** Lays entries and record pointers one after another in data pages. It must not be kept across an `await`. */
export class Packer {
  readonly #pool: PagePool;
  readonly #type: ArrayCode;
  readonly #capacity: number;
  readonly #tip: Tip;
  readonly #supply: PageSupply;
  #units: Units | undefined;

  /** Moves `tip` as it goes. */
  constructor(pool: PagePool, type: ArrayCode, tip: Tip, supply: PageSupply) {
    this.#pool = pool;
    this.#type = type;
    this.#capacity = CAPACITY[type];
    this.#tip = tip;
    this.#supply = supply;
  }

  /** Stores a row's entry, and returns what the record pointer should hold. `length` is the column's string length. */
  placeEntry(data: ColumnData, row: number, length: number): number {
    if (data.states[row] !== PRESENT) return data.states[row] === NULL ? NULL_ENTRY : UNFILLED_ENTRY;
    if (this.#type === CHAR && !data.isArray) {
      // A blank string is stored as one blank.
      const stored = Math.max(1, data.bounds[row + 1] - data.bounds[row]);
      const address = this.#beginCounted(stored);
      this.#putString(data, row, stored);
      return address;
    }
    const first = data.firstElement(row);
    const end = data.firstElement(row + 1);
    const address = data.isArray ? this.#beginCounted(end - first) : this.#begin(1);
    for (let e = first; e < end; e++) {
      if (this.#type === CHAR) this.#putString(data, e, length);
      else this.#put(data.numbers[e]);
    }
    return address;
  }

  /** Stores a record pointer whose entries are all unfilled, and returns its base. */
  placePointer(columnCount: number): number {
    const base = this.#begin(POINTER_HEADER + columnCount) - 1;
    const at = this.#tip.used;
    this.#tip.used += POINTER_HEADER + columnCount;
    // The unused word is -1 too.
    (this.#units as Units).fill(UNFILLED_ENTRY, at, this.#tip.used)[at] = STATUS_WRITTEN;
    return base;
  }

  /** Starts something that needs `room` units on its first page, and returns its address. */
  #begin(room: number): number {
    const tip = this.#tip;
    if (this.#capacity - tip.used < room) this.#turnTo(this.#supply(false));
    this.#units ??= this.#pool.edit(this.#type, tip.page);
    this.#link(this.#units);
    return baseOfPage(this.#type, tip.page) + tip.used + 1;
  }

  #beginCounted(count: number): number {
    const width = NUMBER_WIDTH[this.#type];
    const address = this.#begin(width + 1);
    writeNumber(this.#type, this.#units as Units, this.#tip.used, count);
    this.#tip.used += width;
    return address;
  }

  #turnTo(page: number): Units {
    this.#tip.page = page;
    this.#tip.used = 0;
    this.#units = this.#pool.edit(this.#type, page);
    return this.#units;
  }

  #link(units: Units): void {
    setLinkCount(this.#type, units, linkCount(this.#type, units) + 1);
  }

  /** The page for the entry's next unit. */
  #current(): Units {
    if (this.#tip.used < this.#capacity) return this.#units as Units;
    const next = this.#supply(true);
    setForwardPointer(this.#type, this.#units as Units, next);
    const units = this.#turnTo(next);
    this.#link(units);
    return units;
  }

  #put(value: number): void {
    this.#current()[this.#tip.used++] = value;
  }

  /** Writes a string padded with blanks to `width`. */
  #putString({ bytes, bounds }: ColumnData, element: number, width: number): void {
    const end = bounds[element + 1];
    for (let from = bounds[element], left = width; left > 0; ) {
      const units = this.#current() as Uint8Array;
      let at = this.#tip.used;
      const stop = Math.min(at + left, this.#capacity);
      left -= stop - at;
      while (at < stop && from < end) units[at++] = bytes[from++];
      while (at < stop) units[at++] = BLANK;
      this.#tip.used = stop;
    }
  }
}
