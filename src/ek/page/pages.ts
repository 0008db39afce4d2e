// The layout of a page, and the arithmetic between addresses, pages and records.

import {
  ARRAY_NAMES,
  type ArrayCode,
  CHAR,
  INT,
  type PerArray,
  RECORD_SHIFT,
  type Records,
  UNITS_PER_RECORD,
  type Units,
} from '../../das/format/records.js';
import { damaged } from '../../errors.js';

/** Units of a data page that hold entries. The forward pointer and the link count follow them. */
export const CAPACITY: Readonly<PerArray<number>> = [1014, 126, 254];
/** Units that a count or page number takes. */
export const NUMBER_WIDTH: Readonly<PerArray<number>> = [5, 1, 1];

export const ARCHITECTURE_CODE = 8;
/** The integer page whose first word names the root of the segment tree. */
export const ANCHOR_PAGE = 1;

/** Positions, from 0, of an array's words in the metadata area, which is integer record 0. */
export function metadataWords(
  type: ArrayCode,
): Record<'pageSize' | 'base' | 'pages' | 'freeCount' | 'freeHead', number> {
  const at = 1 + 5 * type;
  return { pageSize: at, base: at + 1, pages: at + 2, freeCount: at + 3, freeHead: at + 4 };
}

/** Pages count from 1, and the metadata area comes before the first integer page. */
export function recordOfPage(type: ArrayCode, page: number): number {
  return type === INT ? page : page - 1;
}

export function pageOfAddress(type: ArrayCode, address: number): number {
  return ((address - 1) >> RECORD_SHIFT[type]) + (type === INT ? 0 : 1);
}

/** Where in its page an address lies, from 0. */
export function positionOfAddress(type: ArrayCode, address: number): number {
  return (address - 1) & (UNITS_PER_RECORD[type] - 1);
}

/** The address just before a page. */
export function baseOfPage(type: ArrayCode, page: number): number {
  return recordOfPage(type, page) * UNITS_PER_RECORD[type];
}

export function pageCount(records: Records, type: ArrayCode): number {
  return records.recordCount(type) - (type === INT ? 1 : 0);
}

export function pageName(type: ArrayCode, page: number): string {
  return `${ARRAY_NAMES[type]} page ${page}`;
}

export function pageExists(records: Records, type: ArrayCode, page: number): boolean {
  return (page | 0) === page && page >= 1 && recordOfPage(type, page) < records.recordCount(type);
}

export function checkPage(records: Records, type: ArrayCode, page: number): void {
  if (pageExists(records, type, page)) return;
  throw damaged(records.name, `a pointer leads to ${pageName(type, page)}, which does not exist`);
}

export function getPage<T extends ArrayCode>(records: Records, type: T, page: number): Units<T> {
  checkPage(records, type, page);
  return records.get(type, recordOfPage(type, page));
}

/** In a character page, a number is five digits of base 128. */
export function readNumber(type: ArrayCode, page: Units, at: number): number {
  if (type !== CHAR) return page[at];
  return (((page[at] * 128 + page[at + 1]) * 128 + page[at + 2]) * 128 + page[at + 3]) * 128 + page[at + 4];
}

export function writeNumber(type: ArrayCode, page: Units, at: number, value: number): void {
  if (type !== CHAR) {
    page[at] = value;
    return;
  }
  page[at] = value >>> 28;
  page[at + 1] = (value >>> 21) & 127;
  page[at + 2] = (value >>> 14) & 127;
  page[at + 3] = (value >>> 7) & 127;
  page[at + 4] = value & 127;
}

/** `start` is where the page starts in `units`. */
export function forwardPointer(type: ArrayCode, units: Units, start = 0): number {
  return readNumber(type, units, start + CAPACITY[type]);
}

export function setForwardPointer(type: ArrayCode, page: Units, next: number): void {
  writeNumber(type, page, CAPACITY[type], next);
}

export function linkCount(type: ArrayCode, page: Units): number {
  return readNumber(type, page, CAPACITY[type] + NUMBER_WIDTH[type]);
}

export function setLinkCount(type: ArrayCode, page: Units, count: number): void {
  writeNumber(type, page, CAPACITY[type] + NUMBER_WIDTH[type], count);
}
