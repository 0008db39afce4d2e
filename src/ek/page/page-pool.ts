// Allocates and frees the pages of an EK being written.

import type { Overlay } from '../../das/draft/overlay.js';
import {
  ARRAYS,
  type ArrayCode,
  blankOf,
  INT,
  type PerArray,
  perArray,
  UNITS_PER_RECORD,
  type Units,
} from '../../das/format/records.js';
import {
  ARCHITECTURE_CODE,
  baseOfPage,
  checkPage,
  getPage,
  metadataWords,
  readNumber,
  recordOfPage,
  writeNumber,
} from './pages.js';

const WORDS = perArray(metadataWords);

/** Hands out and takes back the pages of an EK being written. */
export class PagePool {
  readonly records: Overlay;
  /** Set before a survey: allocation stops at this page of each free list, as it otherwise does at the list's end. */
  #floor: PerArray<number> | undefined;

  constructor(records: Overlay) {
    this.records = records;
  }

  /** Writes the metadata area of a new file. */
  initialize(): void {
    this.records.extend(INT, UNITS_PER_RECORD[INT]);
    const metadata = this.records.edit(INT, 0);
    metadata[0] = ARCHITECTURE_CODE;
    for (const type of ARRAYS) {
      metadata[WORDS[type].pageSize] = UNITS_PER_RECORD[type];
      metadata[WORDS[type].base] = baseOfPage(type, 1);
    }
  }

  /** How many pages the metadata area counts as free. */
  get freeCount(): number {
    const metadata = this.records.get(INT, 0);
    return WORDS.reduce((sum, { freeCount }) => sum + metadata[freeCount], 0);
  }

  /** Whether the file is new or has been surveyed. If not, only the pages that are freed from now on are used again. */
  get isTrusted(): boolean {
    return this.#floor === undefined;
  }

  set isTrusted(trusted: boolean) {
    this.#floor = trusted ? undefined : perArray((type) => this.records.get(INT, 0)[WORDS[type].freeHead]);
  }

  edit<T extends ArrayCode>(type: T, page: number): Units<T> {
    checkPage(this.records, type, page);
    return this.records.edit(type, recordOfPage(type, page));
  }

  /** The page, for changing, set to blanks or zeros. */
  wipe<T extends ArrayCode>(type: T, page: number): Units<T> {
    const units = this.edit(type, page);
    units.fill(blankOf(type));
    return units;
  }

  /** Adds a page at the end, whether or not there are free ones. */
  extend(type: ArrayCode): number {
    this.records.extend(type, UNITS_PER_RECORD[type]);
    return ++this.records.edit(INT, 0)[WORDS[type].pages];
  }

  /** A free page, with whatever it held, or else a new one. */
  allocate(type: ArrayCode): number {
    const { freeHead, freeCount } = WORDS[type];
    if (!this.#hasFreePage(type)) return this.extend(type);
    const metadata = this.records.edit(INT, 0);
    const page = metadata[freeHead];
    metadata[freeHead] = readNumber(type, getPage(this.records, type, page), 0);
    metadata[freeCount]--;
    return page;
  }

  /** The pages that so many calls of `allocate` would give. */
  allocateMany(type: ArrayCode, count: number): number[] {
    const pages: number[] = [];
    const { pages: pageCount } = WORDS[type];
    while (pages.length < count && this.#hasFreePage(type)) pages.push(this.allocate(type));
    // The first new page may fill a directory, and the others then belong to the next.
    if (pages.length < count) pages.push(this.extend(type));
    if (pages.length === count) return pages;
    this.records.extend(type, (count - pages.length) * UNITS_PER_RECORD[type]);
    const metadata = this.records.edit(INT, 0);
    while (pages.length < count) pages.push(++metadata[pageCount]);
    return pages;
  }

  /** Replaces the whole content of some pages, which `units` has one after another. */
  store<T extends ArrayCode>(type: T, pages: readonly number[], units: Units<T>): void {
    const width = UNITS_PER_RECORD[type];
    for (let from = 0, to = 1; from < pages.length; from = to++) {
      while (to < pages.length && pages[to] === pages[to - 1] + 1) to++;
      checkPage(this.records, type, pages[from]);
      this.records.store(type, recordOfPage(type, pages[from]), units.subarray(from * width, to * width) as Units<T>);
    }
  }

  free(type: ArrayCode, page: number): void {
    const { freeHead, freeCount } = WORDS[type];
    const metadata = this.records.edit(INT, 0);
    writeNumber(type, this.edit(type, page), 0, metadata[freeHead]);
    metadata[freeHead] = page;
    metadata[freeCount]++;
  }

  /** Makes these the only free pages, to be allocated in this order. */
  resetFreeList(type: ArrayCode, pages: readonly number[]): void {
    const metadata = this.records.edit(INT, 0);
    metadata[WORDS[type].freeHead] = 0;
    metadata[WORDS[type].freeCount] = 0;
    for (const page of pages.toReversed()) this.free(type, page);
  }

  #hasFreePage(type: ArrayCode): boolean {
    return this.records.get(INT, 0)[WORDS[type].freeHead] !== (this.#floor?.[type] ?? 0);
  }
}
