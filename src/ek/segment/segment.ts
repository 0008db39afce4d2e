// A segment that is open for reading.
import type { RecordStore, RecordWindow } from '../../das/format/records.js';
import { damaged, EkError } from '../../errors.js';
import { TimeSlice } from '../../io/time-slice.js';
import { fillSequence } from '../../math/sequence.js';
import type { ColumnData } from '../column/column-data.js';
import type { ColumnSet } from '../schema/schema.js';
import { treeSize, valuesAt } from '../tree/lookup.js';
import { Cursor, type ReadOptions } from './cursor.js';
import type { ColumnDescriptor, SegmentDescriptor } from './descriptor.js';
import { mayBeMisbuilt, recoverPointers } from './misbuilt-tree.js';
import { toBases } from './record-pointer.js';

export interface ScanOptions extends Pick<ReadOptions, 'keepUnfilled'> {
  start?: number;
  end?: number;
}

/** Consecutive rows from `start` on. The next piece overwrites its data. */
export interface Piece {
  start: number;
  length: number;
  data: ColumnData[];
}

/** The first piece is small, so that little is read in vain for a caller who stops early. */
export const FIRST_PIECE_ROWS = 256;
const PIECE_ROWS = 4096;
/** Pieces stop growing at this weight, and a column is cut off at the budget. */
const PIECE_BYTES = 2 ** 19;
export const PIECE_BUDGET = 2 ** 23;

/** How many rows to ask for next, after a piece of `length` rows. */
export function nextPieceLength(length: number, data: readonly ColumnData[], most: number): number {
  let weight = 1;
  for (const column of data) weight += column.weight;
  return Math.min(most, Math.ceil((length * PIECE_BYTES) / weight));
}

/** Reads the rows of one segment, of either type. */
export class Segment implements ColumnSet {
  readonly store: RecordStore;
  readonly descriptor: SegmentDescriptor;
  readonly table: string;
  readonly rowCount: number;
  readonly columns: readonly ColumnDescriptor[];
  /** Stands in for a misbuilt record tree. */
  readonly recovered: Int32Array | undefined;

  constructor(store: RecordStore, descriptor: SegmentDescriptor, recovered?: Int32Array) {
    this.store = store;
    this.descriptor = descriptor;
    this.table = descriptor.table;
    this.rowCount = descriptor.rowCount;
    this.columns = descriptor.columns;
    this.recovered = recovered;
  }

  static async open(store: RecordStore, descriptor: SegmentDescriptor): Promise<Segment> {
    return new Segment(
      store,
      descriptor,
      mayBeMisbuilt(descriptor) ? await recoverPointers(store, descriptor) : undefined,
    );
  }

  get origin(): string {
    return `segment ${this.descriptor.position} of ${this.store.name}`;
  }

  /** The given columns of strictly ascending rows, in memory of their own. */
  read(rows: Int32Array, columns: readonly ColumnDescriptor[], options?: ReadOptions): Promise<ColumnData[]> {
    return new Cursor(this, columns).read(rows, options);
  }

  /** Reads in pieces of bounded size. */
  async *scan(columns: readonly ColumnDescriptor[], options: ScanOptions = {}): AsyncGenerator<Piece, void> {
    const { start: first = 0, end = this.rowCount, keepUnfilled } = options;
    const cursor = new Cursor(this, columns);
    const numbers = new Int32Array(Math.max(0, Math.min(PIECE_ROWS, end - first)));
    const slice = new TimeSlice();
    for (let start = first, wanted = FIRST_PIECE_ROWS; start < end; ) {
      if (slice.isOver) await slice.yield();
      const rows = fillSequence(numbers.subarray(0, Math.min(wanted, end - start)), start);
      const data = await cursor.read(rows, { keepUnfilled, budget: PIECE_BUDGET });
      const length = data[0]?.length ?? rows.length;
      wanted = nextPieceLength(length, data, PIECE_ROWS);
      yield { start, length, data };
      start += length;
    }
  }

  /** The bases of the record pointers of strictly ascending rows. `into` is memory that may be used for them. */
  async pointersOf(window: RecordWindow, rows: Int32Array, into?: Int32Array): Promise<Int32Array> {
    const { recovered } = this;
    if (recovered) return toBases(rows.slice(), recovered);
    const { recordTree, position } = this.descriptor;
    const size = await window.run(() => treeSize(window, recordTree));
    if (size !== this.rowCount) {
      throw damaged(window.name, `segment ${position} has ${this.rowCount} rows, but its record tree has ${size}`);
    }
    return valuesAt(window, recordTree, rows, into);
  }

  unfilledError(row: number, { name, type }: ColumnDescriptor): EkError {
    const code = type === 'character' ? 'SPICE(UNINITIALIZED)' : 'SPICE(UNINITIALIZEDVALUE)';
    const place = { file: this.store.name, table: this.table, segment: this.descriptor.position, row, column: name };
    return new EkError(code, 'the entry was never written', place);
  }
}
