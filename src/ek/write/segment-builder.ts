// Lays out many rows of a segment at once.

import { ARRAYS, type ArrayCode, INT, type PerArray, perArray, type Units } from '../../das/format/records.js';
import { fillSequence } from '../../math/sequence.js';
import { ColumnData, UNFILLED } from '../column/column-data.js';
import { isSorted, KeySorter } from '../column/key-sorter.js';
import type { PieceData } from '../column/piece.js';
import { sortRows } from '../column/sort.js';
import type { PagePool } from '../page/page-pool.js';
import { getPage } from '../page/pages.js';
import { MAX_LOADED_ROWS } from '../schema/limits.js';
import { arrayOf } from '../schema/schema.js';
import { type ColumnDescriptor, SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { toBases } from '../segment/record-pointer.js';
import type { Segment } from '../segment/segment.js';
import { fillTree, treeValues } from '../tree/build.js';
import { nodePages } from '../tree/check.js';
import { BulkPacker } from './bulk-packer.js';
import { IndexKeys } from './index-keys.js';
import { freshTip, type Tip } from './packer.js';
import { setSegmentWord } from './structure.js';

/** Pages that are filled one after another: those of a column, or of the record pointers. */
interface Lane {
  type: ArrayCode;
  tip: Tip;
}

/** Moves the rows that belong in an index to the start of the list, and returns that part. */
function keepFilled(rows: Int32Array, { states }: ColumnData): Int32Array {
  let count = 0;
  for (const row of rows) if (states[row] !== UNFILLED) rows[count++] = row;
  return rows.subarray(0, count);
}

export interface Checkpoint {
  rowCount: number;
  pageCounts: PerArray<number>;
  lanes: { tip: Tip; units: Units | undefined }[];
}

/**
 * Fills a new type 1 segment from batches of rows, and builds its trees at the end. Each column has pages of its own,
 * which a batch takes side by side, so that a scan of one column makes few, long reads.
 */
export class SegmentBuilder {
  readonly columns: readonly ColumnDescriptor[];
  readonly #pool: PagePool;
  readonly #checkOpen: (() => void) | undefined;
  readonly #segment: SegmentDescriptor;
  /** One for each column, and last one for the record pointers. */
  readonly #lanes: Lane[];
  readonly #pages: PerArray<number[]> = perArray(() => []);
  readonly #bases = new ColumnData({ type: 'integer', size: 1 });
  readonly #keys: (IndexKeys | undefined)[];
  /** Rows that are said to be coming, until room has been made for their keys. */
  #expected = 0;
  /** The nodes of the trees that the segment had, in ascending order. The new trees use their pages. */
  #oldNodes: Int32Array = new Int32Array(0);

  /** `checkOpen` is called after each wait, and throws if the work is no longer wanted. */
  constructor(pool: PagePool, segment: SegmentDescriptor, checkOpen?: () => void) {
    this.columns = segment.columns;
    this.#checkOpen = checkOpen;
    this.#pool = pool;
    this.#segment = segment;
    const types: ArrayCode[] = [...segment.columns.map((column) => arrayOf(column.type)), INT];
    this.#lanes = types.map((type) => ({ type, tip: freshTip(type) }));
    this.#keys = segment.columns.map((column) =>
      column.indexed ? new IndexKeys(column, pool.records.stash) : undefined,
    );
  }

  /** Takes up a segment that has rows already, and is to get `more`. Its trees stay as they are until `finish`. */
  static async resume(pool: PagePool, segment: Segment, more: number, checkOpen: () => void): Promise<SegmentBuilder> {
    const { records } = pool;
    const builder = new SegmentBuilder(pool, segment.descriptor, checkOpen);
    const { recordTree, pageTrees } = segment.descriptor;
    const indexed = segment.columns.filter((column) => column.indexed);
    await records.stash.open();
    builder.reserve(segment.rowCount + more);
    for await (const { data, length } of segment.scan(indexed, { keepUnfilled: true })) {
      builder.#addKeys(
        segment.columns.map((column) => data[indexed.indexOf(column)]),
        0,
        length,
      );
      await builder.pause();
    }
    builder.#bases.addNumbers(await treeValues(records, recordTree));
    for (const type of ARRAYS) builder.#pages[type] = [...(await treeValues(records, pageTrees[type]))];
    // Reading the leaves shows that they are leaves, before they are written over.
    for (const { index } of indexed) await treeValues(records, index);
    const roots = [recordTree, ...pageTrees, ...indexed.map(({ index }) => index)];
    const nodes = new ColumnData({ type: 'integer', size: 1 });
    for (const root of roots) for (const family of nodePages(records, root)) nodes.addNumbers(family);
    builder.#oldNodes = (nodes.numbers.subarray(0, nodes.length) as Int32Array).sort();
    return builder;
  }

  get rowCount(): number {
    return this.#bases.length;
  }

  /** Makes room for the keys and addresses of more rows, which saves growing in steps. */
  reserve(count: number): void {
    this.#expected = Math.min(count, MAX_LOADED_ROWS);
    this.#bases.reserveRows(this.#expected);
  }

  /** Adds the rows from `from` up to `to`. */
  append(data: PieceData, from: number, to: number): void {
    if (from === to) return;
    this.#addKeys(data, from, to);
    const addresses = this.columns.map(({ length }, c) =>
      this.#packer(this.#lanes[c]).placeEntries(data[c], from, to, length),
    );
    const packer = this.#packer(this.#lanes[addresses.length]);
    this.#bases.addNumbers(packer.placePointers(addresses));
  }

  /** Lets pages go to disk. */
  async pause(): Promise<void> {
    await this.#pool.records.drain();
    this.#checkOpen?.();
  }

  checkpoint(): Checkpoint {
    return {
      rowCount: this.rowCount,
      pageCounts: perArray((type) => this.#pages[type].length),
      lanes: this.#lanes.map(({ type, tip }) => ({
        tip: { ...tip },
        units: tip.page === 0 ? undefined : getPage(this.#pool.records, type, tip.page).slice(),
      })),
    };
  }

  /** Forgets the rows added since the checkpoint, and returns the pages that they took. No page is changed. */
  rewind({ rowCount, pageCounts, lanes }: Checkpoint): PerArray<number[]> {
    this.#bases.truncate(rowCount);
    for (const keys of this.#keys) keys?.truncate(rowCount);
    for (const [i, { tip }] of lanes.entries()) this.#lanes[i].tip = tip;
    return perArray((type) => this.#pages[type].splice(pageCounts[type]));
  }

  /** Rewinds, puts the pages being filled back as they were, and frees the later ones. */
  async restore(checkpoint: Checkpoint): Promise<void> {
    const pool = this.#pool;
    const taken = this.rewind(checkpoint);
    for (const [i, { tip, units }] of checkpoint.lanes.entries()) {
      if (units) pool.edit(this.#lanes[i].type, tip.page).set(units);
    }
    for (const type of ARRAYS) await this.#free(type, taken[type]);
  }

  async finish(): Promise<void> {
    const pool = this.#pool;
    const segment = this.#segment;
    const bases = this.#bases.numbers.subarray(0, this.rowCount) as Int32Array;
    const options = { allocate: (count: number) => this.#nodePages(count), pause: () => this.pause() };
    const fill = (root: number, values: Int32Array): Promise<void> => fillTree(pool, root, values, options);
    setSegmentWord(pool, segment, SEGMENT_WORD.rowCount, this.rowCount);
    await fill(segment.recordTree, bases);
    for (const type of ARRAYS) await fill(segment.pageTrees[type], Int32Array.from(this.#pages[type]));
    if (this.#keys.some((keys) => keys)) await this.#fillIndexes(bases, fill);
    await this.#free(INT, this.#oldNodes);
    await this.pause();
  }

  async #fillIndexes(bases: Int32Array, fill: (root: number, values: Int32Array) => Promise<void>): Promise<void> {
    const sorter = new KeySorter(new Int32Array(this.rowCount));
    const isInOrder = isSorted(bases, 0, bases.length);
    const memory = new ArrayBuffer(Math.max(...this.#keys.map((keys) => keys?.loadedBytes ?? 0)));
    for (const { position: c } of this.columns) {
      const keys = this.#keys[c]?.load(memory);
      if (!keys) continue;
      let rows = fillSequence(sorter.items, 0);
      if (keys.firstRowIn(UNFILLED) >= 0) rows = keepFilled(rows, keys);
      // CSPICE finds an item again only if equal keys are in the order of their record pointers (D8).
      if (!isInOrder) sortRows(this.#bases, rows, { sorter });
      sortRows(keys, rows, { sorter });
      this.#keys[c] = undefined;
      await fill(this.columns[c].index, toBases(rows, bases));
    }
  }

  #nodePages(count: number): number[] {
    const old = this.#oldNodes.subarray(0, count);
    this.#oldNodes = this.#oldNodes.subarray(count);
    return [...old, ...this.#pool.allocateMany(INT, count - old.length)];
  }

  /** The last goes first, so that they come back in their order. */
  async #free(type: ArrayCode, pages: ArrayLike<number>): Promise<void> {
    const pool = this.#pool;
    for (let i = pages.length - 1; i >= 0; i--) {
      pool.wipe(type, pages[i]);
      pool.free(type, pages[i]);
      if (pool.records.needsDraining) await this.pause();
    }
  }

  #addKeys(data: PieceData, from: number, to: number): void {
    for (const [c, keys] of this.#keys.entries()) keys?.add(data[c], from, to, this.#expected);
    this.#expected = 0;
  }

  #packer({ type, tip }: Lane): BulkPacker {
    return new BulkPacker(this.#pool, type, tip, {
      acquire: (count) => {
        const pages = this.#pool.allocateMany(type, count);
        this.#pages[type].push(...pages);
        return pages;
      },
    });
  }
}
