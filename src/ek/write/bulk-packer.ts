// Lays many entries or record pointers in data pages at once.

import {
  type ArrayCode,
  blankOf,
  type PerArray,
  perArray,
  RECORD_BYTES,
  RECORD_SHIFT,
  UNITS_PER_RECORD,
  viewRecords,
} from '../../das/format/records.js';
import type { ColumnData } from '../column/column-data.js';
import type { PagePool } from '../page/page-pool.js';
import { baseOfPage, CAPACITY, getPage, linkCount, NUMBER_WIDTH, setLinkCount, writeNumber } from '../page/pages.js';
import { POINTER_HEADER } from '../segment/record-pointer.js';
import { Packer, type Tip } from './packer.js';
import { fillAddresses, fillerFor, fillPointers, type Sheet } from './page-fillers.js';

const SHEET_PAGES = 256;

// These three are only used between two awaits, so all writers can share them.
const sheets: PerArray<Sheet | undefined> = perArray(() => undefined);
/** For each page of a sheet: the entries that start on it, and what turns a position on it into an address. */
const users = new Int32Array(SHEET_PAGES);
const shifts = new Int32Array(SHEET_PAGES);

function newSheet(type: ArrayCode): Sheet {
  const pageUnits = UNITS_PER_RECORD[type];
  const units = viewRecords(type, new ArrayBuffer(SHEET_PAGES * RECORD_BYTES), 0, SHEET_PAGES);
  const limit = (SHEET_PAGES - 2) * pageUnits - 1;
  return { units: units.fill(blankOf(type)), pageUnits, limit, continued: new Uint8Array(SHEET_PAGES), end: 0 };
}

/** Turns positions on the sheet into addresses, and counts those of each page. */
function relocate(placed: Int32Array, from: number, to: number, pageShift: number): void {
  for (let i = from; i < to; i++) {
    if (placed[i] < 0) continue;
    const page = placed[i] >> pageShift;
    users[page]++;
    placed[i] += shifts[page];
  }
}

export interface PageSource {
  /** More pages for the segment, whatever they hold. */
  acquire(count: number): number[];
  /**
   * If present, link counts are those of CSPICE's fast loader, which leave out record pointers and arrays that run on
   * (D2, D3), and this is told how many users of a page are missing.
   */
  uncounted?(page: number, users: number): void;
}

/**
 * Packs many rows into wiped pages, as a `Packer` would one by one. It fills a sheet of pages in scratch memory, and
 * only then gives them their places in the file, all at once.
 */
export class BulkPacker {
  readonly #pool: PagePool;
  readonly #type: ArrayCode;
  readonly #tip: Tip;
  readonly #source: PageSource;

  /** Moves `tip` as it goes. */
  constructor(pool: PagePool, type: ArrayCode, tip: Tip, source: PageSource) {
    this.#pool = pool;
    this.#type = type;
    this.#tip = tip;
    this.#source = source;
  }

  /** Stores the entries of some rows, and returns what their record pointers should hold. */
  placeEntries(data: ColumnData, from: number, to: number, length: number): Int32Array {
    const placed = new Int32Array(to - from);
    const fill = fillerFor(data);
    for (let row = from; row < to; ) {
      let end = row;
      if (fill) {
        const sheet = this.#open();
        end = fill(sheet, data, row, to, placed, from);
        if (end > row) this.#settle(sheet, placed, row - from, end - from, data.isArray ? 'arrays' : 'scalars');
      }
      if (end === row) placed[end++ - from] = this.#placeLong(data, row, length);
      row = end;
    }
    return placed;
  }

  /** Stores a record pointer for each item of the lists, and returns their bases. */
  placePointers(addresses: readonly Int32Array[]): Int32Array {
    const bases = new Int32Array(addresses[0].length);
    for (let row = 0; row < bases.length; ) {
      const sheet = this.#open();
      const end = fillPointers(sheet, POINTER_HEADER + addresses.length, row, bases.length, bases);
      for (const [c, own] of addresses.entries())
        fillAddresses(sheet.units as Int32Array, POINTER_HEADER + c, own, row, end, bases);
      this.#settle(sheet, bases, row, end, 'pointers');
      row = end;
    }
    return bases;
  }

  /** A blank sheet, but for its first page, which is the one being filled. */
  #open(): Sheet {
    const type = this.#type;
    const { page, used } = this.#tip;
    sheets[type] ??= newSheet(type);
    const sheet = sheets[type];
    sheet.units.fill(blankOf(type), 0, (sheet.end | (sheet.pageUnits - 1)) + 1);
    sheet.continued.fill(0);
    if (page !== 0) sheet.units.set(getPage(this.#pool.records, type, page));
    sheet.end = used;
    return sheet;
  }

  /** Links the sheet's pages and stores them, and turns the positions in `placed` into addresses or bases. */
  #settle(sheet: Sheet, placed: Int32Array, from: number, to: number, kind: 'scalars' | 'arrays' | 'pointers'): void {
    const [type, tip, source] = [this.#type, this.#tip, this.#source];
    const { units, pageUnits, continued } = sheet;
    const last = sheet.end >> RECORD_SHIFT[type];
    const pages = [tip.page].concat(source.acquire(last));
    const bias = kind === 'pointers' ? 0 : 1;
    for (let p = 0; p <= last; p++) shifts[p] = baseOfPage(type, pages[p]) - p * pageUnits + bias;
    users.fill(0);
    relocate(placed, from, to, RECORD_SHIFT[type]);
    users[0] += tip.page === 0 ? 0 : linkCount(type, units);
    for (let p = 0, at = CAPACITY[type]; p <= last; p++, at += pageUnits) {
      const missing = !source.uncounted || kind === 'scalars' ? 0 : kind === 'arrays' ? continued[p] : users[p];
      if (missing > 0) source.uncounted?.(pages[p], missing);
      if (continued[p + 1]) writeNumber(type, units, at, pages[p + 1]);
      writeNumber(type, units, at + NUMBER_WIDTH[type], users[p] + continued[p] - missing);
    }
    const first = tip.page === 0 ? 1 : 0;
    this.#pool.store(type, pages.slice(first), units.subarray(first * pageUnits));
    tip.page = pages[last];
    tip.used = sheet.end - last * pageUnits;
  }

  #placeLong(data: ColumnData, row: number, length: number): number {
    const [pool, type, source] = [this.#pool, this.#type, this.#source];
    const continuations: number[] = [];
    const packer = new Packer(pool, type, this.#tip, (continues) => {
      const [page] = source.acquire(1);
      setLinkCount(type, pool.wipe(type, page), 0);
      if (continues && data.isArray && source.uncounted) continuations.push(page);
      return page;
    });
    const address = packer.placeEntry(data, row, length);
    for (const page of continuations) {
      setLinkCount(type, pool.edit(type, page), 0);
      source.uncounted?.(page, 1);
    }
    return address;
  }
}
