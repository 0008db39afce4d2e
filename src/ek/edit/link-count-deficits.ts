// Remembers the link counts that are too low.

import { type ArrayCode, recordKey } from '../../das/format/records.js';

/**
 * How far the link counts of pages fall short of their real users. CSPICE's fast loader writes counts that are too
 * low and then frees pages that are in use (D2, D3). We write the same counts, but correct one before acting on it.
 */
export class LinkCountDeficits {
  readonly #missing = new Map<number, number>();
  /** Keys and former values, in turn, since the last `keep`. */
  #undo: number[] = [];

  add(type: ArrayCode, page: number, missing: number): void {
    const key = recordKey(type, page);
    const before = this.#missing.get(key) ?? 0;
    this.#undo.push(key, before);
    this.#missing.set(key, before + missing);
  }

  /** Returns a page's shortfall and forgets it: the caller makes it good. */
  take(type: ArrayCode, page: number): number {
    const missing = this.#missing.get(recordKey(type, page)) ?? 0;
    if (missing > 0) this.add(type, page, -missing);
    return missing;
  }

  keep(): void {
    if (this.#undo.length > 0) this.#undo = [];
  }

  rollBack(): void {
    for (let i = this.#undo.length - 2; i >= 0; i -= 2) this.#missing.set(this.#undo[i], this.#undo[i + 1]);
    this.#undo = [];
  }
}
