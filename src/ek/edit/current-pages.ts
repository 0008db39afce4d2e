// A descriptor says where the next entry of each array goes. Without a survey, that is checked here before it is believed.

import { ARRAYS, type ArrayCode, blankOf, INT, type Records } from '../../das/format/records.js';
import { ColumnData } from '../column/column-data.js';
import type { PagePool } from '../page/page-pool.js';
import { CAPACITY, getPage, linkCount, positionOfAddress } from '../page/pages.js';
import { arrayOf } from '../schema/schema.js';
import { SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { EntryReader } from '../segment/entry-reader.js';
import { firstEntryWord, openPointer, POINTER_HEADER, pointerPage } from '../segment/record-pointer.js';
import { Finger } from '../tree/finger.js';
import { setSegmentWord } from '../write/structure.js';

/** How far back the users of a page are looked for. Rows with nulls may lie between them. */
const LAST_ROWS = 1024;

/** The page, start and end of each stretch that a row takes up in one array. */
function stretchesOf(records: Records, { columns }: SegmentDescriptor, type: ArrayCode, base: number): number[] {
  const pointer = openPointer(records, base, columns.length);
  const start = positionOfAddress(INT, base + 1);
  let stretches = type === INT ? [pointerPage(base), start, start + POINTER_HEADER + columns.length] : [];
  for (const column of columns) {
    if (arrayOf(column.type) !== type) continue;
    const reader = new EntryReader(records, column);
    reader.pieces = [];
    reader.read(pointer[firstEntryWord(base) + column.position], new ColumnData(column));
    stretches = stretches.concat(reader.pieces);
  }
  return stretches;
}

/** Whether the last rows are all the users that a page counts, and end where its room is said to begin. */
function lastRowsFill(
  records: Records,
  segment: SegmentDescriptor,
  type: ArrayCode,
  page: number,
  used: number,
): boolean {
  const rows = new Finger(records, segment.recordTree);
  let users = 0;
  let end = 0;
  for (let row = rows.size - 1; row >= Math.max(0, rows.size - LAST_ROWS); row--) {
    const stretches = stretchesOf(records, segment, type, rows.at(row));
    const before = users;
    for (let i = 0; i < stretches.length; i += 3) {
      if (stretches[i] !== page) continue;
      users++;
      end = Math.max(end, stretches[i + 2]);
    }
    if (users === before && stretches.length > 0) break;
  }
  return users > 0 && end === used && users === linkCount(type, getPage(records, type, page));
}

/**
 * Keeps a current page only if the last rows account for all that is on it, and its room is as blank as a new page.
 * Otherwise it is marked as full, so that the next entry takes a new page.
 */
export function closeDoubtfulPages(pool: PagePool, segment: SegmentDescriptor): void {
  const { records } = pool;
  for (const type of ARRAYS) {
    const words = getPage(records, INT, segment.page);
    const [page, used] = [words[SEGMENT_WORD.currentPage + type], words[SEGMENT_WORD.used + type]];
    if (used === CAPACITY[type]) continue;
    // CSPICE sometimes fills a new character page with zeros.
    const isBlank = (unit: number): boolean => unit === 0 || unit === blankOf(type);
    const hasRoom =
      lastRowsFill(records, segment, type, page, used) &&
      getPage(records, type, page).subarray(used, CAPACITY[type]).every(isBlank);
    if (!hasRoom) setSegmentWord(pool, segment, SEGMENT_WORD.used + type, CAPACITY[type]);
  }
}
