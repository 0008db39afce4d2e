// The layout of segment and column descriptors, and how to read them.
import {
  type ArrayCode,
  CHAR,
  DOUBLE,
  INT,
  type PerArray,
  perArray,
  type Records,
  readUnits,
  UNITS_PER_RECORD,
} from '../../das/format/records.js';
import { damaged, type EkError } from '../../errors.js';
import { decodeField } from '../../io/text.js';
import { baseOfPage, checkPage } from '../page/pages.js';
import { MAX_COLUMNS } from '../schema/limits.js';
import { COLUMN_TYPES, type Column, classOf, foldName } from '../schema/schema.js';

/** Positions, from 0, in a segment descriptor. `pageTree`, `currentPage` and `used` have a word for each array. */
export const SEGMENT_WORD = {
  type: 0,
  number: 1,
  base: 2,
  tableName: 3,
  columnCount: 4,
  rowCount: 5,
  recordTree: 6,
  pageTree: 7,
  modified: 10,
  initialized: 11,
  shadowed: 12,
  currentPage: 15,
  used: 18,
  columnNames: 21,
} as const;
export const SEGMENT_WORDS = 24;

export const COLUMN_WORD = {
  class: 0,
  type: 1,
  length: 2,
  size: 3,
  name: 4,
  indexKind: 5,
  index: 6,
  nullable: 7,
  number: 8,
  metadata: 9,
} as const;
export const COLUMN_WORDS = 11;

export const TABLE_NAME_BYTES = 64;
export const COLUMN_NAME_BYTES = 32;

export const NO_INDEX = -1;
export const TREE_INDEX = 1;
export const PACKED_INDEX = 2;

export interface ColumnDescriptor extends Column {
  /** Within its segment, from 0. */
  readonly position: number;
  readonly indexKind: number;
  /** The root page of a tree, or the base of a packed index. */
  readonly index: number;
  /** `FIXED_COUNT` columns: the base of the two words that locate their values and null flags. */
  readonly metadata: number;
}

export interface SegmentDescriptor {
  /** Within its file, from 0. */
  readonly position: number;
  /** The integer page on which the descriptor starts. */
  readonly page: number;
  readonly table: string;
  /** Segment type 2: columns in packed runs, without record pointers. */
  readonly fixedCount: boolean;
  readonly rowCount: number;
  readonly recordTree: number;
  readonly pageTrees: Readonly<PerArray<number>>;
  /** The base of the table name, which the column names follow. */
  readonly names: number;
  readonly columns: readonly ColumnDescriptor[];
}

export function descriptorWords(columnCount: number): number {
  return SEGMENT_WORDS + COLUMN_WORDS * columnCount;
}

export function nameBytes(columnCount: number): number {
  return TABLE_NAME_BYTES + COLUMN_NAME_BYTES * columnCount;
}

function readName(records: Records, base: number, width: number): string {
  return foldName(decodeField(readUnits(records, CHAR, base + 1, width)));
}

/** In a draft, a fast load states its number of rows before it takes any pages for them. */
export function readDescriptor(records: Records, page: number, position: number, isDraft = false): SegmentDescriptor {
  const fault = (what: string): EkError =>
    damaged(records.name, `the descriptor of segment ${position} on integer page ${page} ${what}`);
  checkPage(records, INT, page);
  const base = baseOfPage(INT, page);
  const words = readUnits(records, INT, base + 1, SEGMENT_WORDS);
  const { [SEGMENT_WORD.type]: kind, [SEGMENT_WORD.columnCount]: count, [SEGMENT_WORD.rowCount]: rowCount } = words;
  if (kind !== 1 && kind !== 2) throw fault(`has the unknown segment type ${kind}`);
  if (words[SEGMENT_WORD.base] !== base) throw fault('does not give its own address');
  if (count < 1 || count > MAX_COLUMNS) throw fault(`claims ${count} columns`);
  const fixedCount = kind === 2;
  const unitsOf = (type: ArrayCode): number => records.recordCount(type) * UNITS_PER_RECORD[type];
  const units = unitsOf(INT) + (fixedCount ? unitsOf(CHAR) + unitsOf(DOUBLE) : 0);
  if (rowCount < 0 || (rowCount > units && !isDraft))
    throw fault(`claims ${rowCount} rows, more than the file has room for`);

  const columns = Array.from({ length: count }, (_, i): ColumnDescriptor => {
    const own = readUnits(records, INT, base + descriptorWords(i) + 1, COLUMN_WORDS);
    const indexKind = own[COLUMN_WORD.indexKind];
    const type = COLUMN_TYPES[own[COLUMN_WORD.type] - 1];
    const column = {
      name: readName(records, own[COLUMN_WORD.name], COLUMN_NAME_BYTES),
      type,
      length: type === 'character' ? own[COLUMN_WORD.length] : 1,
      size: own[COLUMN_WORD.size],
      indexed: indexKind !== NO_INDEX,
      nullable: own[COLUMN_WORD.nullable] === 1,
      fixedCount,
      position: i,
      indexKind,
      index: own[COLUMN_WORD.index],
      metadata: own[COLUMN_WORD.metadata],
    };
    const sound =
      type !== undefined &&
      own[COLUMN_WORD.class] === classOf(column) &&
      own[COLUMN_WORD.number] === i + 1 &&
      Math.abs(own[COLUMN_WORD.nullable]) === 1 &&
      [NO_INDEX, TREE_INDEX, fixedCount ? PACKED_INDEX : TREE_INDEX].includes(indexKind) &&
      (column.size === 1 || !(column.indexed || fixedCount));
    if (!sound) throw fault(`gives column ${i} attributes that contradict each other`);
    return column;
  });

  const names = words[SEGMENT_WORD.tableName];
  return {
    position,
    page,
    table: readName(records, names, TABLE_NAME_BYTES),
    fixedCount,
    rowCount,
    recordTree: words[SEGMENT_WORD.recordTree],
    pageTrees: perArray((type) => words[SEGMENT_WORD.pageTree + type]),
    names,
    columns,
  };
}
