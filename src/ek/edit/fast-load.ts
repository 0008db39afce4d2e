import { type ArrayCode, INT } from '../../das/records.js';
import type { PagePool } from '../page-pool.js';
import { baseOfPage, getPage, linkCount, setLinkCount } from '../pages.js';
import { type ColumnData, UNFILLED } from '../segment/column-data.js';
import { COLUMN_WORD, SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { POINTER_HEADER, pointersPerPage } from '../segment/record-pointer.js';
import { createTree, fillTree } from '../tree/build.js';
import { loaderOrder } from '../write/loader-order.js';
import { beginPackedSegment, PackedColumnWriter } from '../write/packed-writer.js';
import { freshTip, Packer, wipeDataPage } from '../write/packer.js';
import { setColumnWord, setSegmentWord, takeDataPage } from '../write/structure.js';
import type { Shortfalls } from './shortfalls.js';

/** Fills a new segment a whole column at a time, with the bytes of CSPICE's fast loader. */
export interface FastLoad {
  /** Each column once, in any order (SPICE: EKACLI, EKACLD, EKACLC). */
  addColumn(position: number, data: ColumnData): void;
  /** SPICE: EKFFLD. */
  finish(): void;
}

function packedLoad(pool: PagePool, segment: SegmentDescriptor, rowCount: number): FastLoad {
  const metadata = beginPackedSegment(pool, segment, rowCount);
  return {
    addColumn(position, data) {
      const writer = new PackedColumnWriter(pool, segment, position, metadata);
      writer.add(data);
      writer.finish(segment.columns[position].indexed ? loaderOrder(data) : undefined);
    },
    // The columns are all that there is to a type 2 segment.
    finish() {},
  };
}

class PointerLoad implements FastLoad {
  readonly #pool: PagePool;
  readonly #shortfalls: Shortfalls;
  readonly #segment: SegmentDescriptor;
  readonly #pointerPages: number[] = [];
  readonly #bases: Int32Array;
  readonly #addresses: Int32Array[] = [];

  constructor(pool: PagePool, shortfalls: Shortfalls, segment: SegmentDescriptor, rowCount: number) {
    this.#pool = pool;
    this.#shortfalls = shortfalls;
    this.#segment = segment;
    this.#bases = new Int32Array(rowCount);
    setSegmentWord(pool, segment, SEGMENT_WORD.rowCount, rowCount);
    const perPage = pointersPerPage(segment.columns.length);
    const width = POINTER_HEADER + segment.columns.length;
    for (let first = 0; first < rowCount; first += perPage) {
      const page = takeDataPage(pool, segment, INT);
      this.#pointerPages.push(page);
      const end = Math.min(first + perPage, rowCount);
      for (let row = first; row < end; row++) this.#bases[row] = baseOfPage(INT, page) + (row - first) * width;
    }
  }

  addColumn(position: number, data: ColumnData): void {
    const pool = this.#pool;
    const { type } = data;
    const { length, indexed } = this.#segment.columns[position];
    const continuations: number[] = [];
    const packer = new Packer(pool, type, freshTip(type), (continues) => {
      const page = wipeDataPage(pool, type, takeDataPage(pool, this.#segment, type));
      if (continues && data.isArray) continuations.push(page);
      return page;
    });
    const addresses = new Int32Array(data.length);
    for (let row = 0; row < data.length; row++) addresses[row] = packer.placeEntry(data, row, length);
    for (const page of continuations) this.#understate(type, page, 1);
    if (indexed) {
      // An unfilled column is unfilled throughout, and its index stays empty.
      const items = data.states[0] === UNFILLED ? new Int32Array(0) : loaderOrder(data);
      for (let i = 0; i < items.length; i++) items[i] = this.#bases[items[i]];
      setColumnWord(pool, this.#segment, position, COLUMN_WORD.index, this.#newTree(items));
    }
    this.#addresses[position] = addresses;
  }

  finish(): void {
    const pool = this.#pool;
    let taken = 0;
    const packer = new Packer(pool, INT, freshTip(INT), () => wipeDataPage(pool, INT, this.#pointerPages[taken++]));
    for (let row = 0; row < this.#bases.length; row++) packer.placePointer(this.#addresses, row);
    for (const page of this.#pointerPages)
      this.#understate(INT, page, linkCount(INT, getPage(pool.records, INT, page)));
    setSegmentWord(pool, this.#segment, SEGMENT_WORD.recordTree, this.#newTree(this.#bases));
  }

  /** The empty tree that the segment began with is abandoned, as in CSPICE. */
  #newTree(values: Int32Array): number {
    const root = createTree(this.#pool);
    fillTree(this.#pool, root, values);
    return root;
  }

  /** Writes the count that CSPICE writes (D2, D3), and remembers the truth. */
  #understate(type: ArrayCode, page: number, missing: number): void {
    const units = this.#pool.edit(type, page);
    setLinkCount(type, units, linkCount(type, units) - missing);
    this.#shortfalls.set(type, page, missing);
  }
}

/** Starts to load a segment that has just been begun (SPICE: EKIFLD). */
export function beginFastLoad(
  pool: PagePool,
  shortfalls: Shortfalls,
  segment: SegmentDescriptor,
  rowCount: number,
): FastLoad {
  return segment.fixedCount
    ? packedLoad(pool, segment, rowCount)
    : new PointerLoad(pool, shortfalls, segment, rowCount);
}
