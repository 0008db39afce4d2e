import { type ArrayCode, INT } from '../../das/records.js';
import type { PagePool } from '../page-pool.js';
import { baseOfPage, getPage, linkCount, setLinkCount } from '../pages.js';
import { arrayOf, type Column } from '../schema.js';
import { ColumnData, UNFILLED } from '../segment/column-data.js';
import { COLUMN_WORD, SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { POINTER_HEADER, pointersPerPage, toBases } from '../segment/record-pointer.js';
import { createTree, fillTree } from '../tree/build.js';
import { loaderOrder } from '../write/loader-order.js';
import { beginPackedSegment, PackedColumnWriter } from '../write/packed-writer.js';
import { freshTip, Packer, wipeDataPage } from '../write/packer.js';
import { acquirePage, setColumnWord, setSegmentWord } from '../write/structure.js';
import type { Shortfalls } from './shortfalls.js';

/** Fills a new segment a whole column at a time, with the bytes of CSPICE's fast loader. */
export interface FastLoad {
  /** Each column once, in any order (SPICE: EKACLI, EKACLD, EKACLC). A piece may overwrite the one before. */
  addColumn(position: number, pieces: Iterable<ColumnData>): Promise<void>;
  /** SPICE: EKFFLD. */
  finish(): Promise<void>;
}

const PAGES_AT_ONCE = 256;

/** Hands each piece to `add`, and returns the rows in the order of the column's index, if it has one. */
async function consume(
  pool: PagePool,
  column: Column,
  pieces: Iterable<ColumnData>,
  add: (piece: ColumnData) => void,
  rowCount: number,
): Promise<Int32Array | undefined> {
  const keys = column.indexed ? new ColumnData(column, rowCount) : undefined;
  for (const piece of pieces) {
    add(piece);
    keys?.addRange(piece, 0, piece.length, Number.POSITIVE_INFINITY);
    await pool.records.relieve();
  }
  // An unfilled column is unfilled throughout, and its index stays empty.
  return keys && (keys.states[0] === UNFILLED ? new Int32Array(0) : loaderOrder(keys));
}

function packedLoad(pool: PagePool, segment: SegmentDescriptor, rowCount: number): FastLoad {
  const metadata = beginPackedSegment(pool, segment, rowCount);
  return {
    async addColumn(position, pieces) {
      const writer = new PackedColumnWriter(pool, segment, position, metadata);
      writer.finish(await consume(pool, segment.columns[position], pieces, (piece) => writer.add(piece), rowCount));
    },
    // The columns are all that there is to a type 2 segment.
    async finish() {},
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
      const page = acquirePage(pool, segment, INT);
      this.#pointerPages.push(page);
      const end = Math.min(first + perPage, rowCount);
      for (let row = first; row < end; row++) this.#bases[row] = baseOfPage(INT, page) + (row - first) * width;
    }
  }

  async addColumn(position: number, pieces: Iterable<ColumnData>): Promise<void> {
    const pool = this.#pool;
    const column = this.#segment.columns[position];
    const type = arrayOf(column.type);
    const tip = freshTip(type);
    const addresses = new Int32Array(this.#bases.length);
    let done = 0;
    const add = (piece: ColumnData): void => {
      const continuations: number[] = [];
      const packer = new Packer(pool, type, tip, (continues) => {
        const page = wipeDataPage(pool, type, acquirePage(pool, this.#segment, type));
        if (continues && piece.isArray) continuations.push(page);
        return page;
      });
      addresses.set(packer.placeEntries(piece, 0, piece.length, column.length), done);
      done += piece.length;
      for (const page of continuations) this.#understate(type, page, 1);
    };
    const order = await consume(pool, column, pieces, add, addresses.length);
    if (order)
      setColumnWord(pool, this.#segment, position, COLUMN_WORD.index, this.#newTree(toBases(order, this.#bases)));
    this.#addresses[position] = addresses;
  }

  async finish(): Promise<void> {
    const pool = this.#pool;
    const perPage = pointersPerPage(this.#addresses.length);
    for (let first = 0; first < this.#pointerPages.length; first += PAGES_AT_ONCE) {
      await pool.records.relieve();
      const pages = this.#pointerPages.slice(first, first + PAGES_AT_ONCE);
      const addresses = this.#addresses.map((all) => all.subarray(first * perPage, (first + pages.length) * perPage));
      let taken = 0;
      new Packer(pool, INT, freshTip(INT), () => wipeDataPage(pool, INT, pages[taken++])).placePointers(
        addresses,
        addresses[0].length,
      );
      for (const page of pages) this.#understate(INT, page, linkCount(INT, getPage(pool.records, INT, page)));
    }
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
