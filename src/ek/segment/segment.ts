import {
  ARRAYS,
  type ArrayCode,
  INT,
  perArray,
  type RecordStore,
  type Records,
  type RecordWindow,
} from '../../das/records.js';
import { damaged, EkError } from '../../errors.js';
import { pageOfAddress, recordOfPage } from '../pages.js';
import { arrayOf, type ColumnSet } from '../schema.js';
import { sequence, treeSize, valueAt, valuesAt } from '../tree/lookup.js';
import { ColumnData, UNFILLED } from './column-data.js';
import type { ColumnDescriptor, SegmentDescriptor } from './descriptor.js';
import { EntryReader } from './entry-reader.js';
import { mayBeMisbuilt, recoverPointers } from './misbuilt-tree.js';
import { PackedColumn } from './packed-runs.js';
import { firstEntryWord, openPointer, pointerPage } from './record-pointer.js';

export interface ReadOptions {
  /** Mark entries that were never written as UNFILLED, instead of failing on them. */
  keepUnfilled?: boolean;
  /** Return fewer rows, but at least one, rather than much more than this many bytes for a column. */
  budget?: number;
}

export interface ScanOptions extends Pick<ReadOptions, 'keepUnfilled'> {
  start?: number;
  end?: number;
  /** The most rows in a piece. */
  rows?: number;
}

/** Consecutive rows from `start` on. */
export interface Piece {
  start: number;
  length: number;
  data: ColumnData[];
}

const FIRST_PIECE_ROWS = 128;
const PIECE_ROWS = 8192;
/** Pieces stop growing at this weight, and a column is cut off at eight times as much. */
const PIECE_BYTES = 2 ** 20;

/** Adds a page's record to a list, unless it has just been added. */
function want(list: number[], type: ArrayCode, page: number): void {
  const index = recordOfPage(type, page);
  if (list[list.length - 1] !== index) list.push(index);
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

  /** The given columns of strictly ascending rows. Only the pages that hold them are read. */
  async read(rows: Int32Array, columns: readonly ColumnDescriptor[], options: ReadOptions = {}): Promise<ColumnData[]> {
    const window = this.store.window();
    if (columns.length === 0) return [];
    const readers = this.descriptor.fixedCount
      ? await this.#packedReaders(window, rows, columns)
      : await this.#entryReaders(window, rows, columns);
    const { budget = Number.POSITIVE_INFINITY } = options;
    const data: ColumnData[] = [];
    let length = rows.length;
    for (const [c, read] of readers.entries()) {
      const out = new ColumnData(columns[c], length);
      await window.run(() => {
        out.truncate(out.length);
        while (out.length < length && out.weight <= budget) read(out.length, out);
      });
      length = out.length;
      data.push(out);
    }
    for (const [c, out] of data.entries()) {
      out.truncate(length);
      const unfilled = options.keepUnfilled ? -1 : out.states.subarray(0, length).indexOf(UNFILLED);
      if (unfilled >= 0) throw this.unfilledError(rows[unfilled], columns[c]);
    }
    return data;
  }

  /** Reads in pieces that start small, for readers that stop early, and stay bounded. */
  async *scan(columns: readonly ColumnDescriptor[], options: ScanOptions = {}): AsyncGenerator<Piece, void> {
    const { end = this.rowCount, rows = PIECE_ROWS, keepUnfilled } = options;
    let wanted = Math.min(rows, FIRST_PIECE_ROWS);
    for (let start = options.start ?? 0; start < end; ) {
      const numbers = sequence(start, Math.min(wanted, end - start));
      const data = await this.read(numbers, columns, { keepUnfilled, budget: 8 * PIECE_BYTES });
      const length = data[0]?.length ?? numbers.length;
      const weight = data.reduce((sum, column) => sum + column.weight, 1);
      wanted = Math.max(1, Math.min(rows, 8 * length, Math.floor((length * PIECE_BYTES) / weight)));
      yield { start, length, data };
      start += length;
    }
  }

  /** Replaces the content of `out` with one row of the columns. */
  readRow(records: Records, row: number, columns: readonly ColumnDescriptor[], out: readonly ColumnData[]): void {
    const { fixedCount, recordTree } = this.descriptor;
    const base = fixedCount ? 0 : (this.recovered?.[row] ?? valueAt(records, recordTree, row));
    const pointer = fixedCount ? undefined : openPointer(records, base, this.columns.length);
    for (let c = 0; c < columns.length; c++) {
      const column = columns[c];
      out[c].truncate(0);
      if (pointer) new EntryReader(records, column).read(pointer[firstEntryWord(base) + column.position], out[c]);
      else new PackedColumn(records, column, this.rowCount).read(records, row, out[c]);
      if (out[c].states[0] === UNFILLED) throw this.unfilledError(row, column);
    }
  }

  /** The bases of the record pointers of strictly ascending rows. */
  async pointersOf(window: RecordWindow, rows: Int32Array): Promise<Int32Array> {
    const { recovered } = this;
    if (recovered) return rows.map((row) => recovered[row]);
    const { recordTree, position } = this.descriptor;
    const size = await window.run(() => treeSize(window, recordTree));
    if (size !== this.rowCount) {
      throw damaged(window.name, `segment ${position} has ${this.rowCount} rows, but its record tree has ${size}`);
    }
    return valuesAt(window, recordTree, rows);
  }

  /** For each column, what the record pointers hold for it. The pages that those addresses lead to are fetched too. */
  async addressesIn(
    window: RecordWindow,
    bases: Int32Array,
    columns: readonly ColumnDescriptor[],
  ): Promise<Int32Array[]> {
    const pointerRecords: number[] = [];
    for (let i = 0; i < bases.length; i++) want(pointerRecords, INT, pointerPage(bases[i]));
    await window.load(INT, pointerRecords);

    const addresses = columns.map(() => new Int32Array(bases.length));
    const positions = columns.map((column) => column.position);
    let done = 0;
    await window.run(() => {
      for (; done < bases.length; done++) {
        const page = openPointer(window, bases[done], this.columns.length);
        const at = firstEntryWord(bases[done]);
        for (let c = 0; c < positions.length; c++) addresses[c][done] = page[at + positions[c]];
      }
    });

    const wanted = perArray((): number[] => []);
    for (const [c, column] of addresses.entries()) {
      const type = arrayOf(columns[c].type);
      for (let i = 0; i < column.length; i++)
        if (column[i] > 0) want(wanted[type], type, pageOfAddress(type, column[i]));
    }
    await Promise.all(ARRAYS.map((type) => window.load(type, wanted[type])));
    return addresses;
  }

  unfilledError(row: number, { name, type }: ColumnDescriptor): EkError {
    const code = type === 'character' ? 'SPICE(UNINITIALIZED)' : 'SPICE(UNINITIALIZEDVALUE)';
    const place = `table ${this.table}, segment ${this.descriptor.position}, row ${row}, column ${name}`;
    return new EkError(code, `${this.store.name}: ${place}: the entry was never written`);
  }

  async #entryReaders(
    window: RecordWindow,
    rows: Int32Array,
    columns: readonly ColumnDescriptor[],
  ): Promise<RowReader[]> {
    const addresses = await this.addressesIn(window, await this.pointersOf(window, rows), columns);
    return columns.map((column, c): RowReader => {
      const reader = new EntryReader(window, column);
      const own = addresses[c];
      return (i, out) => reader.read(own[i], out);
    });
  }

  async #packedReaders(
    window: RecordWindow,
    rows: Int32Array,
    columns: readonly ColumnDescriptor[],
  ): Promise<RowReader[]> {
    const packed = await window.run(() => columns.map((column) => new PackedColumn(window, column, this.rowCount)));
    const wanted = perArray((): number[] => []);
    for (const run of packed.flatMap((column) => column.runs)) {
      for (let i = 0; i < rows.length; i++) want(wanted[run.type], run.type, run.pageOf(rows[i]));
    }
    await Promise.all(ARRAYS.map((type) => window.load(type, wanted[type])));
    return packed.map((column) => (i, out) => column.read(window, rows[i], out));
  }
}

/** Adds the i-th of the wanted rows to `out`. */
type RowReader = (i: number, out: ColumnData) => void;
