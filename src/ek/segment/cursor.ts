// Reads many rows of a segment into columns.
import type { RecordStore } from '../../das/format/records.js';
import { ARRAYS, type ArrayCode, INT, perArray, type RecordWindow, type Span } from '../../das/format/records.js';
import { ColumnData, UNFILLED } from '../column/column-data.js';
import { CAPACITY, pageOfAddress, recordOfPage } from '../page/pages.js';
import { spanAt, spanHolds } from '../page/spans.js';
import { arrayOf } from '../schema/schema.js';
import { copyValues } from '../tree/lookup.js';
import { bulkDecoderFor, endOfPointers } from './bulk-decoders.js';
import type { ColumnDescriptor, SegmentDescriptor } from './descriptor.js';
import { EntryReader } from './entry-reader.js';
import { PackedColumn } from './packed-runs.js';
import { noPointer, POINTER_HEADER, pointerPage } from './record-pointer.js';

/** What a cursor needs of its segment. */
interface CursorSource {
  readonly store: RecordStore;
  readonly descriptor: SegmentDescriptor;
  pointersOf(window: RecordWindow, rows: Int32Array, into?: Int32Array): Promise<Int32Array>;
  unfilledError(row: number, column: ColumnDescriptor): Error;
}

export interface ReadOptions {
  /** Mark entries that were never written as UNFILLED, instead of failing on them. */
  keepUnfilled?: boolean;
  /** Return fewer rows, but at least one, rather than much more than this many bytes for a column. */
  budget?: number;
}

/** Rows for one call of an inner loop. If its first calls ran long, V8 would compile it twice: in mid-call, and again. */
const STEP = 1024;

/** Adds a page's record to a list, unless it has just been added. */
function want(list: number[], type: ArrayCode, page: number): void {
  const index = recordOfPage(type, page);
  if (list[list.length - 1] !== index) list.push(index);
}

function wantAddresses(list: number[], type: ArrayCode, addresses: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) if (addresses[i] > 0) want(list, type, pageOfAddress(type, addresses[i]));
}

function pointerRecords(bases: Int32Array): number[] {
  const list: number[] = [];
  for (let i = 0; i < bases.length; i++) want(list, INT, pointerPage(bases[i]));
  return list;
}

/** Fetches the pages on which the first `count` entries of each column start. */
export async function loadEntries(
  window: RecordWindow,
  columns: readonly ColumnDescriptor[],
  addresses: readonly Int32Array[],
  count: number,
): Promise<void> {
  const wanted = perArray((): number[] => []);
  for (const [c, { type }] of columns.entries())
    wantAddresses(wanted[arrayOf(type)], arrayOf(type), addresses[c], count);
  await Promise.all(ARRAYS.map((type) => window.load(type, wanted[type])));
}

function decodeEntries(
  window: RecordWindow,
  column: ColumnDescriptor,
  addresses: Int32Array,
  end: number,
  budget: number,
  out: ColumnData,
): void {
  const decode = bulkDecoderFor(column);
  const reader = new EntryReader(window, column);
  let span: Span | undefined;
  while (out.length < end && out.weight <= budget) {
    const row = out.length;
    if (decode && addresses[row] > 0 && !spanHolds(span, addresses[row])) {
      span = spanAt(window, out.type, addresses, row, end, 1, column.size !== 1 || column.type === 'character');
    }
    if (span) decode?.(span, addresses, Math.min(end, row + STEP), out, column);
    if (out.length === row) reader.read(addresses[row], out);
  }
}

/**
 * Reads some columns of a segment, piece after piece. Each piece takes over the memory of the one before: fresh memory
 * costs more to touch than its content costs to decode.
 */
export class Cursor {
  readonly #segment: CursorSource;
  readonly #columns: readonly ColumnDescriptor[];
  #capacity = -1;
  #data: ColumnData[] = [];
  #bases = new Int32Array(0);
  #addresses: Int32Array[] = [];

  constructor(segment: CursorSource, columns: readonly ColumnDescriptor[]) {
    this.#segment = segment;
    this.#columns = columns;
  }

  /** The columns of strictly ascending rows. Only the pages that hold them are read. */
  async read(rows: Int32Array, options: ReadOptions = {}): Promise<ColumnData[]> {
    const { keepUnfilled = false, budget = Number.POSITIVE_INFINITY } = options;
    const segment = this.#segment;
    const columns = this.#columns;
    const window = segment.store.window();
    if (columns.length === 0) return [];
    this.#reserve(rows.length);
    const decode = await (segment.descriptor.fixedCount ? this.#packed(window, rows) : this.#pointed(window, rows));
    const data = this.#data;
    let length = rows.length;
    let c = 0;
    for (const out of data) out.truncate(0);
    await window.run(() => {
      for (; c < data.length; c++) {
        data[c].truncate(data[c].length);
        decode(c, length, budget, data[c]);
        length = data[c].length;
      }
    });
    for (c = 0; c < data.length; c++) {
      data[c].truncate(length);
      const unfilled = keepUnfilled ? -1 : data[c].firstRowIn(UNFILLED);
      if (unfilled >= 0) throw segment.unfilledError(rows[unfilled], columns[c]);
    }
    return data;
  }

  /** For each column, what the record pointers with these bases hold for it. The lists may be longer than `bases`. */
  async addresses(window: RecordWindow, bases: Int32Array): Promise<Int32Array[]> {
    const count = bases.length;
    this.#reserve(count);
    const [columns, addresses] = [this.#columns, this.#addresses];
    const lastStart = CAPACITY[INT] - POINTER_HEADER - this.#segment.descriptor.columns.length;
    if (!window.isImmediate) await window.load(INT, pointerRecords(bases));
    let row = 0;
    await window.run(() => {
      for (let span: Span<typeof INT> | undefined; row < count; ) {
        if (!spanHolds(span, bases[row] + 1)) span = spanAt(window, INT, bases, row, count, 0);
        const end = span
          ? endOfPointers(span.units, span.base, lastStart, bases, row, Math.min(count, row + STEP))
          : row;
        if (!span || end === row) throw noPointer(window, bases[row]);
        for (let c = 0; c < columns.length; c++)
          copyValues(span.units, POINTER_HEADER + columns[c].position - span.base, row, end, bases, addresses[c]);
        row = end;
      }
    });
    return addresses;
  }

  #reserve(rows: number): void {
    if (rows <= this.#capacity) return;
    this.#capacity = rows;
    this.#data = this.#columns.map((column) => new ColumnData(column, rows));
    this.#bases = new Int32Array(rows);
    this.#addresses = this.#columns.map(() => new Int32Array(rows));
  }

  async #pointed(window: RecordWindow, rows: Int32Array): Promise<Decode> {
    const columns = this.#columns;
    const bases = await this.#segment.pointersOf(window, rows, this.#bases.subarray(0, rows.length));
    const addresses = await this.addresses(window, bases);
    if (!window.isImmediate) await loadEntries(window, columns, addresses, rows.length);
    return (c, end, budget, out) => decodeEntries(window, columns[c], addresses[c], end, budget, out);
  }

  async #packed(window: RecordWindow, rows: Int32Array): Promise<Decode> {
    const { rowCount } = this.#segment.descriptor;
    const packed = await window.run(() => this.#columns.map((column) => new PackedColumn(window, column, rowCount)));
    const wanted = perArray((): number[] => []);
    for (const run of packed.flatMap((column) => column.runs)) {
      for (let i = 0; i < rows.length; i++) want(wanted[run.type], run.type, run.pageOf(rows[i]));
    }
    await Promise.all(ARRAYS.map((type) => window.load(type, wanted[type])));
    return (c, end, budget, out) => {
      while (out.length < end && out.weight <= budget) packed[c].read(window, rows[out.length], out);
    };
  }
}

/** Adds rows of column `c` to `out` until it has `end` of them, or weighs more than `budget`. */
type Decode = (c: number, end: number, budget: number, out: ColumnData) => void;
