import type { Overlay } from '../das/overlay.js';
import { ARRAYS, type ArrayCode, blankOf, INT, perArray, UNITS_PER_RECORD, type Units } from '../das/records.js';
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
    const page = this.records.get(INT, 0)[freeHead];
    if (page === 0) return this.extend(type);
    const metadata = this.records.edit(INT, 0);
    metadata[freeHead] = readNumber(type, getPage(this.records, type, page), 0);
    metadata[freeCount]--;
    return page;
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
}
