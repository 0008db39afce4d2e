// The fast loader of ekernel/spice, which takes a segment one whole column at a time.

import { type ArrayCode, INT } from '../../das/format/records.js';
import { ColumnData, UNFILLED } from '../column/column-data.js';
import type { PagePool } from '../page/page-pool.js';
import { baseOfPage } from '../page/pages.js';
import { arrayOf, type Column } from '../schema/schema.js';
import { COLUMN_WORD, SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { POINTER_HEADER, pointersPerPage, toBases } from '../segment/record-pointer.js';
import { createTree, fillTree } from '../tree/build.js';
import { BulkPacker, type PageSource } from '../write/bulk-packer.js';
import { beginPackedSegment, PackedColumnWriter } from '../write/packed-writer.js';
import { freshTip } from '../write/packer.js';
import { acquirePages, setColumnWord, setSegmentWord } from '../write/structure.js';
import type { LinkCountDeficits } from './link-count-deficits.js';
import { loaderOrder } from './loader-order.js';

/** Fills a new segment a whole column at a time, with the bytes of CSPICE's fast loader. */
export interface FastLoad {
  /** Each column once, in any order (SPICE: EKACLI, EKACLD, EKACLC). A piece may overwrite the one before. */
  addColumn(position: number, pieces: Iterable<ColumnData>): Promise<void>;
  /** SPICE: EKFFLD. */
  finish(): Promise<void>;
}

const PAGES_AT_ONCE = 1024;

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
    await pool.records.drain();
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

function pointerBases(pages: readonly number[], rowCount: number, columnCount: number): Int32Array {
  const bases = new Int32Array(rowCount);
  const width = POINTER_HEADER + columnCount;
  const perPage = pointersPerPage(columnCount);
  for (let p = 0, row = 0; p < pages.length; p++) {
    const end = Math.min(row + perPage, rowCount);
    for (let base = baseOfPage(INT, pages[p]); row < end; base += width) bases[row++] = base;
  }
  return bases;
}

class PointerLoad implements FastLoad {
  readonly #pool: PagePool;
  readonly #deficits: LinkCountDeficits;
  readonly #segment: SegmentDescriptor;
  readonly #pointerPages: number[];
  readonly #bases: Int32Array;
  readonly #addresses: Int32Array[] = [];

  constructor(pool: PagePool, deficits: LinkCountDeficits, segment: SegmentDescriptor, rowCount: number) {
    this.#pool = pool;
    this.#deficits = deficits;
    this.#segment = segment;
    setSegmentWord(pool, segment, SEGMENT_WORD.rowCount, rowCount);
    this.#pointerPages = acquirePages(
      pool,
      segment,
      INT,
      Math.ceil(rowCount / pointersPerPage(segment.columns.length)),
    );
    this.#bases = pointerBases(this.#pointerPages, rowCount, segment.columns.length);
  }

  async addColumn(position: number, pieces: Iterable<ColumnData>): Promise<void> {
    const pool = this.#pool;
    const column = this.#segment.columns[position];
    const type = arrayOf(column.type);
    const packer = this.#packer(type, (count) => acquirePages(pool, this.#segment, type, count));
    const addresses = new Int32Array(this.#bases.length);
    let done = 0;
    const add = (piece: ColumnData): void => {
      addresses.set(packer.placeEntries(piece, 0, piece.length, column.length), done);
      done += piece.length;
    };
    const order = await consume(pool, column, pieces, add, addresses.length);
    if (order)
      setColumnWord(pool, this.#segment, position, COLUMN_WORD.index, await this.#newTree(toBases(order, this.#bases)));
    this.#addresses[position] = addresses;
  }

  async finish(): Promise<void> {
    const pool = this.#pool;
    const perPage = pointersPerPage(this.#addresses.length);
    let taken = 0;
    const acquire = (count: number): number[] => {
      taken += count;
      return this.#pointerPages.slice(taken - count, taken);
    };
    for (let row = 0; row < this.#bases.length; row += PAGES_AT_ONCE * perPage) {
      await pool.records.drain();
      const addresses = this.#addresses.map((all) => all.subarray(row, row + PAGES_AT_ONCE * perPage));
      this.#packer(INT, acquire).placePointers(addresses);
    }
    setSegmentWord(pool, this.#segment, SEGMENT_WORD.recordTree, await this.#newTree(this.#bases));
  }

  /** The empty tree that the segment began with is abandoned, as in CSPICE. */
  async #newTree(values: Int32Array): Promise<number> {
    const root = createTree(this.#pool);
    await fillTree(this.#pool, root, values);
    return root;
  }

  /** Writes the link counts that CSPICE writes (D2, D3), and remembers the truth. */
  #packer(type: ArrayCode, acquire: PageSource['acquire']): BulkPacker {
    const uncounted = (page: number, users: number): void => this.#deficits.add(type, page, users);
    return new BulkPacker(this.#pool, type, freshTip(type), { acquire, uncounted });
  }
}

/** Starts to load a segment that has just been begun (SPICE: EKIFLD). */
export function beginFastLoad(
  pool: PagePool,
  deficits: LinkCountDeficits,
  segment: SegmentDescriptor,
  rowCount: number,
): FastLoad {
  return segment.fixedCount ? packedLoad(pool, segment, rowCount) : new PointerLoad(pool, deficits, segment, rowCount);
}
