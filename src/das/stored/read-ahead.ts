// Guesses which records will be missed next, from those that were missed before.
import type { ArrayCode } from '../format/records.js';

/** The most records in one read. */
export const MAX_RUN = 4096;

/** Work that walks along an array, in either direction, gets ever longer runs, so that it waits only a few times. */
export class ReadAhead {
  readonly #blockRecords: number;
  #type: ArrayCode | undefined;
  #index = 0;
  #count = 1;

  constructor(blockRecords: number) {
    this.#blockRecords = blockRecords;
  }

  /** The records to fetch for this miss, of which there are at most `most`. Some may not exist. */
  after(type: ArrayCode, index: number, most: number = MAX_RUN): number[] {
    const step = type === this.#type ? index - this.#index : 0;
    const isWalk = step !== 0 && Math.abs(step) <= this.#count + this.#blockRecords;
    this.#type = type;
    this.#index = index;
    this.#count = isWalk ? Math.min(2 * this.#count, most, MAX_RUN) : 1;
    return Array.from({ length: this.#count }, (_, i) => index + i * Math.sign(step));
  }
}
