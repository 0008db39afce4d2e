// Finds the segments of an EK, and makes what sense it can of a descriptor that a reader would refuse.
import { CHAR, INT, perArray } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { decodeField } from '../../io/text.js';
import { ANCHOR_PAGE, baseOfPage, pageCount, pageExists } from '../page/pages.js';
import { MAX_COLUMNS } from '../schema/limits.js';
import { COLUMN_TYPES, type ColumnType } from '../schema/schema.js';
import {
  COLUMN_NAME_BYTES,
  COLUMN_WORD,
  COLUMN_WORDS,
  type ColumnDescriptor,
  descriptorWords,
  readDescriptor,
  SEGMENT_WORD,
  SEGMENT_WORDS,
  type SegmentDescriptor,
  TABLE_NAME_BYTES,
} from '../segment/descriptor.js';
import { existingUnits, faultIn } from './fields.js';
import { walkTree } from './tree-walk.js';

/** With a fault, the descriptor is a guess. */
export interface FoundSegment extends SegmentDescriptor {
  readonly fault?: string;
}

export interface FoundSegments {
  /** The root of the segment tree. */
  readonly root: number;
  /** By position, without those that cannot be found. */
  readonly segments: ReadonlyMap<number, FoundSegment>;
}

/** Where every writer puts the root of the segment tree. */
const USUAL_ROOT = 2;
/** By the remainder of a class divided by 3. */
const TYPES_OF_CLASSES: readonly ColumnType[] = ['character', 'integer', 'double'];

async function nameAt(file: StoredFile, base: number, width: number, otherwise: string): Promise<string> {
  return decodeField(await existingUnits(file, CHAR, base + 1, width)) || otherwise;
}

async function guessColumn(
  file: StoredFile,
  words: Int32Array,
  position: number,
  fixedCount: boolean,
): Promise<ColumnDescriptor> {
  const type = COLUMN_TYPES[words[COLUMN_WORD.type] - 1] ?? TYPES_OF_CLASSES[Math.abs(words[COLUMN_WORD.class]) % 3];
  return {
    name: await nameAt(file, words[COLUMN_WORD.name], COLUMN_NAME_BYTES, `#${position}`),
    type,
    length: type === 'character' ? words[COLUMN_WORD.length] : 1,
    size: fixedCount ? 1 : words[COLUMN_WORD.size],
    indexed: words[COLUMN_WORD.index] !== 0,
    nullable: words[COLUMN_WORD.nullable] > 0,
    fixedCount,
    position,
    indexKind: words[COLUMN_WORD.indexKind],
    index: words[COLUMN_WORD.index],
    metadata: words[COLUMN_WORD.metadata],
  };
}

async function guessDescriptor(file: StoredFile, page: number, position: number): Promise<SegmentDescriptor> {
  const words = new Int32Array(descriptorWords(MAX_COLUMNS));
  words.set(await existingUnits(file, INT, baseOfPage(INT, page) + 1, words.length));
  const fixedCount = words[SEGMENT_WORD.recordTree] === 0;
  const columns: ColumnDescriptor[] = [];
  for (let i = 0; i < MAX_COLUMNS; i++) {
    const own = words.subarray(descriptorWords(i), descriptorWords(i) + COLUMN_WORDS);
    // The count of columns may be the damaged word. A column's own number, or the place of its name, shows that it is one.
    const namePlace = words[SEGMENT_WORD.columnNames] + i * COLUMN_NAME_BYTES;
    if (own[COLUMN_WORD.number] !== i + 1 && (own[COLUMN_WORD.name] !== namePlace || namePlace === 0)) break;
    columns.push(await guessColumn(file, own, i, fixedCount));
  }
  const names = words[SEGMENT_WORD.tableName];
  return {
    position,
    page,
    table: await nameAt(file, names, TABLE_NAME_BYTES, ''),
    fixedCount,
    rowCount: words[SEGMENT_WORD.rowCount],
    recordTree: words[SEGMENT_WORD.recordTree],
    pageTrees: perArray((type) => words[SEGMENT_WORD.pageTree + type]),
    names,
    columns,
  };
}

async function segmentOn(file: StoredFile, page: number, position: number): Promise<FoundSegment> {
  const window = file.window();
  try {
    return await window.run(() => readDescriptor(window, page, position));
  } catch (error) {
    return { fault: faultIn(error), ...(await guessDescriptor(file, page, position)) };
  }
}

/** A descriptor holds its own base and its position, so it can be found without the segment tree. */
async function searchDescriptors(file: StoredFile): Promise<Map<number, number>> {
  const pages = new Map<number, number>();
  const last = pageCount(file.window(), INT);
  for (let page = ANCHOR_PAGE + 1; page <= last; page++) {
    const base = baseOfPage(INT, page);
    const words = await existingUnits(file, INT, base + 1, SEGMENT_WORDS);
    const { [SEGMENT_WORD.number]: number, [SEGMENT_WORD.columnNames]: columnNames } = words;
    const isDescriptor =
      words[SEGMENT_WORD.base] === base && columnNames === words[SEGMENT_WORD.tableName] + TABLE_NAME_BYTES;
    if (isDescriptor && number >= 1 && number <= last) pages.set(number - 1, page);
  }
  return pages;
}

export async function findSegments(file: StoredFile): Promise<FoundSegments> {
  const window = file.window();
  const [named = 0] = await existingUnits(file, INT, baseOfPage(INT, ANCHOR_PAGE) + 1, 1);
  const root = pageExists(window, INT, named) ? named : USUAL_ROOT;
  const { nodes, values } = await walkTree(file, root);
  const found = new Map<number, FoundSegment>();
  const taken = new Set<number>();
  const take = async (page: number, position: number): Promise<void> => {
    found.set(position, await segmentOn(file, page, position));
    taken.add(page);
  };
  for (const [position, page = 0] of values.slice(0, pageCount(window, INT)).entries()) {
    if (pageExists(window, INT, page) && !taken.has(page)) await take(page, position);
  }
  const isSound =
    found.size === values.length && nodes.length > 0 && ![...nodes, ...found.values()].some(({ fault }) => fault);
  if (isSound) return { root, segments: found };
  for (const [position, page] of await searchDescriptors(file)) {
    if (!found.has(position) || (found.get(position)?.fault && !taken.has(page))) await take(page, position);
  }
  // A page without a single column is something else, which a damaged tree has led to.
  const segments = [...found].filter(([, { columns }]) => columns.length > 0).sort(([a], [b]) => a - b);
  return { root, segments: new Map(segments) };
}
