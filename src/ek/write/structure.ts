// Writing the fixed parts of an EK: its first pages, and the descriptors of segments.
import { ARRAYS, type ArrayCode, CHAR, INT, recordsFor } from '../../das/format/records.js';
import { encodeField } from '../../io/text.js';
import type { PagePool } from '../page/page-pool.js';
import { ANCHOR_PAGE, baseOfPage, CAPACITY, setForwardPointer, setLinkCount } from '../page/pages.js';
import { COLUMN_TYPES, type Column, classOf } from '../schema/schema.js';
import { segmentTreeRoot } from '../segment/catalog.js';
import {
  COLUMN_NAME_BYTES,
  COLUMN_WORD,
  descriptorWords,
  NO_INDEX,
  nameBytes,
  readDescriptor,
  SEGMENT_WORD,
  type SegmentDescriptor,
  TABLE_NAME_BYTES,
  TREE_INDEX,
} from '../segment/descriptor.js';
import { createTree } from '../tree/build.js';
import { append, appendMany } from '../tree/edit.js';
import { treeSize } from '../tree/lookup.js';

/** SPICE: EKOPN. */
export function beginFile(pool: PagePool): void {
  pool.initialize();
  pool.extend(INT);
  const root = createTree(pool);
  pool.edit(INT, ANCHOR_PAGE)[0] = root;
}

/** Returns the first of enough new, consecutive pages. */
function extendFor(pool: PagePool, type: ArrayCode, units: number): number {
  const first = pool.extend(type);
  for (let more = recordsFor(type, units) - 1; more > 0; more--) pool.extend(type);
  return first;
}

/** Adds an empty segment (SPICE: EKBSEG). The order in which pages are taken is CSPICE's. */
export function beginSegment(pool: PagePool, table: string, columns: readonly Column[]): SegmentDescriptor {
  const [{ fixedCount }] = columns;
  const segmentTree = segmentTreeRoot(pool.records);
  const position = treeSize(pool.records, segmentTree);
  const words = new Int32Array(descriptorWords(columns.length));
  const page = extendFor(pool, INT, words.length);
  const names = baseOfPage(CHAR, extendFor(pool, CHAR, nameBytes(columns.length)));

  words[SEGMENT_WORD.type] = fixedCount ? 2 : 1;
  words[SEGMENT_WORD.number] = position + 1;
  words[SEGMENT_WORD.base] = baseOfPage(INT, page);
  words[SEGMENT_WORD.tableName] = names;
  words[SEGMENT_WORD.columnCount] = columns.length;
  words[SEGMENT_WORD.recordTree] = fixedCount ? 0 : createTree(pool);
  for (const type of ARRAYS) words[SEGMENT_WORD.pageTree + type] = createTree(pool);
  words[SEGMENT_WORD.modified] = 1;
  words[SEGMENT_WORD.initialized] = -1;
  words[SEGMENT_WORD.shadowed] = -1;
  words.set(CAPACITY, SEGMENT_WORD.used);
  words[SEGMENT_WORD.columnNames] = names + TABLE_NAME_BYTES;
  pool.records.write(CHAR, names + 1, encodeField(table, TABLE_NAME_BYTES));

  for (const [i, column] of columns.entries()) {
    const own = words.subarray(descriptorWords(i));
    own[COLUMN_WORD.class] = classOf(column);
    own[COLUMN_WORD.type] = COLUMN_TYPES.indexOf(column.type) + 1;
    own[COLUMN_WORD.length] = column.length;
    own[COLUMN_WORD.size] = column.size;
    own[COLUMN_WORD.name] = names + nameBytes(i);
    own[COLUMN_WORD.indexKind] = column.indexed ? TREE_INDEX : NO_INDEX;
    own[COLUMN_WORD.index] = column.indexed && !fixedCount ? createTree(pool) : 0;
    own[COLUMN_WORD.nullable] = column.nullable ? 1 : -1;
    own[COLUMN_WORD.number] = i + 1;
    pool.records.write(CHAR, names + nameBytes(i) + 1, encodeField(column.name, COLUMN_NAME_BYTES));
  }
  pool.records.write(INT, baseOfPage(INT, page) + 1, words);
  append(pool, segmentTree, page);
  return readDescriptor(pool.records, page, position);
}

export function setSegmentWord(pool: PagePool, segment: SegmentDescriptor, word: number, value: number): void {
  pool.edit(INT, segment.page)[word] = value;
}

export function setColumnWord(
  pool: PagePool,
  segment: SegmentDescriptor,
  column: number,
  word: number,
  value: number,
): void {
  pool.records.write(INT, baseOfPage(INT, segment.page) + descriptorWords(column) + word + 1, Int32Array.of(value));
}

/** Gives a segment more data pages, as they are. */
export function acquirePages(pool: PagePool, segment: SegmentDescriptor, type: ArrayCode, count: number): number[] {
  return appendMany(pool, segment.pageTrees[type], count, (due) => pool.allocateMany(type, due));
}

/** Gives a segment one more data page, ready for entries. A recycled page keeps the rest of what it held. */
export function takeDataPage(pool: PagePool, segment: SegmentDescriptor, type: ArrayCode): number {
  const page = pool.allocate(type);
  append(pool, segment.pageTrees[type], page);
  const units = pool.edit(type, page);
  setForwardPointer(type, units, 0);
  setLinkCount(type, units, 0);
  return page;
}
