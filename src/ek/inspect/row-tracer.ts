// Follows the rows of a type 1 segment to the units that they occupy, and notes what is wrong with each.
import { INT, type Records } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { TimeSlice } from '../../io/time-slice.js';
import { ColumnData } from '../column/column-data.js';
import { CAPACITY, getPage, NUMBER_WIDTH, pageExists } from '../page/pages.js';
import type { ColumnDescriptor, SegmentDescriptor } from '../segment/descriptor.js';
import { EntryReader } from '../segment/entry-reader.js';
import { mayBeMisbuilt, recoverPointers } from '../segment/misbuilt-tree.js';
import { firstEntryWord, noPointer, openPointer, pointerPage } from '../segment/record-pointer.js';
import { faultIn, faultOf } from './fields.js';
import { type TreeWalk, walkTree } from './tree-walk.js';

/** Units `from` up to `to` of a page, counted from 0. */
export interface Stretch {
  readonly page: number;
  readonly from: number;
  readonly to: number;
}

export interface TracedEntry {
  readonly column: ColumnDescriptor;
  /** What the record pointer holds for it. */
  readonly word: number;
  /** As far as it could be followed. */
  readonly stretches: readonly Stretch[];
  /** One row, unless there is a fault. It is good until the next row is traced. */
  readonly data: ColumnData;
  readonly fault: string | undefined;
}

export interface TracedRow {
  readonly row: number;
  /** The base of its record pointer. */
  readonly base: number;
  /** Absent if no record pointer can be at that base. */
  readonly entries?: readonly TracedEntry[];
  readonly fault: string | undefined;
}

const ROWS_AT_ONCE = 256;

/** The bases of the record pointers of rows `from` up to `to`, and the nodes of the record tree that lead to them. */
export async function findPointers(
  file: StoredFile,
  segment: SegmentDescriptor,
  from: number,
  to: number,
): Promise<TreeWalk> {
  const recovered =
    mayBeMisbuilt(segment) && (await recoverPointers(file, segment).catch((error) => void faultIn(error)));
  return recovered
    ? { nodes: [], values: [...recovered.subarray(from, to)] }
    : walkTree(file, segment.recordTree, { from, to });
}

function entryTracer(records: Records, column: ColumnDescriptor): (word: number) => TracedEntry {
  const reader = new EntryReader(records, column);
  const data = new ColumnData(column);
  const pieces: number[] = [];
  reader.pieces = pieces;
  return (word) => {
    data.truncate(0);
    const fault = faultOf(() => reader.read(word, data));
    const capacity = CAPACITY[data.type];
    const stretches: Stretch[] = [];
    for (let p = 0; p < pieces.length; p += 3) {
      // A stretch has no end if the entry failed there: at the page's forward pointer, or else at its own count.
      const to =
        pieces[p + 2] ?? (data.weight > 0 ? capacity : Math.min(capacity, pieces[p + 1] + NUMBER_WIDTH[data.type]));
      stretches.push({ page: pieces[p], from: pieces[p + 1], to });
    }
    return { column, word, stretches, data, fault };
  };
}

function rowTracer(records: Records, segment: SegmentDescriptor, columns: readonly ColumnDescriptor[]) {
  const count = segment.columns.length;
  const tracers = columns.map((column) => entryTracer(records, column));
  return (row: number, base: number): TracedRow => {
    const at = firstEntryWord(base);
    if (!pageExists(records, INT, pointerPage(base)) || at + count > CAPACITY[INT])
      return { row, base, fault: noPointer(records, base).reason };
    const fault = faultOf(() => openPointer(records, base, count));
    const words = getPage(records, INT, pointerPage(base));
    return { row, base, fault, entries: columns.map(({ position }, c) => tracers[c](words[at + position])) };
  };
}

/**
 * Shows `visit` the given columns of each row whose base is known, until it returns something. `bases` are those of
 * the rows from `first` on.
 */
export async function traceRows<T>(
  file: StoredFile,
  segment: SegmentDescriptor,
  {
    bases,
    first = 0,
    columns = segment.columns,
  }: { bases: TreeWalk['values']; first?: number; columns?: readonly ColumnDescriptor[] },
  visit: (row: TracedRow) => T | undefined,
): Promise<T | undefined> {
  const slice = new TimeSlice();
  let result: T | undefined;
  for (let i = 0; i < bases.length && result === undefined; ) {
    if (slice.isOver) await slice.yield();
    const window = file.window();
    const trace = rowTracer(window, segment, columns);
    const end = Math.min(bases.length, i + ROWS_AT_ONCE);
    await window.run(() => {
      for (; i < end && result === undefined; i++) {
        const base = bases[i];
        if (base !== undefined) result = visit(trace(first + i, base));
      }
    });
  }
  return result;
}
