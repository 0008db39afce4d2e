import { ARRAYS, type ArrayCode, INT, type PerArray, perArray, type Units } from '../../das/format/records.js';
import { fillSequence } from '../../math/sequence.js';
import { ColumnData, UNFILLED } from '../column/column-data.js';
import { isSorted, KeySorter } from '../column/key-sorter.js';
import { type PieceData, rowsPerStep } from '../column/piece.js';
import { sortRows } from '../column/sort.js';
import type { PagePool } from '../page/page-pool.js';
import { getPage } from '../page/pages.js';
import { COMPARED_BYTES, MAX_LOADED_ROWS } from '../schema/limits.js';
import { arrayOf } from '../schema/schema.js';
import { SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { toBases } from '../segment/record-pointer.js';
import type { Segment } from '../segment/segment.js';
import { drainTree, fillTree } from '../tree/build.js';
import { BulkPacker } from './bulk-packer.js';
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
  readonly #pool: PagePool;
  readonly #segment: SegmentDescriptor;
  /** One for each column, and last one for the record pointers. */
  readonly #lanes: Lane[];
  readonly #pages: PerArray<number[]> = perArray(() => []);
  readonly #bases = new ColumnData({ type: 'integer', size: 1 });
  readonly #keys: (ColumnData | undefined)[];

  constructor(pool: PagePool, segment: SegmentDescriptor) {
    this.#pool = pool;
    this.#segment = segment;
    const types: ArrayCode[] = [...segment.columns.map((column) => arrayOf(column.type)), INT];
    this.#lanes = types.map((type) => ({ type, tip: freshTip(type) }));
    this.#keys = segment.columns.map((column) => (column.indexed ? new ColumnData(column) : undefined));
  }

  /** Takes up a segment that has rows already. Its trees are emptied, and `finish` builds them anew. */
  static async resume(pool: PagePool, segment: Segment): Promise<SegmentBuilder> {
    const builder = new SegmentBuilder(pool, segment.descriptor);
    const { recordTree, pageTrees } = segment.descriptor;
    const indexed = segment.columns.filter((column) => column.indexed);
    for await (const { data, length } of segment.scan(indexed, { keepUnfilled: true })) {
      for (const [i, { position }] of indexed.entries()) builder.#addKeys(position, data[i], 0, length);
    }
    builder.#bases.addNumbers(await drainTree(pool, recordTree));
    for (const type of ARRAYS) builder.#pages[type] = [...(await drainTree(pool, pageTrees[type]))];
    for (const { index } of indexed) await drainTree(pool, index);
    return builder;
  }

  get rowCount(): number {
    return this.#bases.length;
  }

  /** Makes room for the keys and addresses of more rows, which saves growing in steps. */
  reserve(count: number): void {
    for (const data of [this.#bases, ...this.#keys]) data?.reserveRows(Math.min(count, MAX_LOADED_ROWS));
  }

  /** Adds the rows from `from` up to `to`. */
  append(data: PieceData, from: number, to: number): void {
    if (from === to) return;
    const addresses = this.#segment.columns.map(({ length }, c) => {
      this.#addKeys(c, data[c], from, to);
      return this.#packer(this.#lanes[c]).placeEntries(data[c], from, to, length);
    });
    const packer = this.#packer(this.#lanes[addresses.length]);
    this.#bases.addNumbers(packer.placePointers(addresses));
  }

  /** Adds a piece of any size, and lets its pages go to disk meanwhile. */
  async appendInSteps(piece: PieceData, checkOpen: () => void): Promise<void> {
    const { length } = piece[0];
    for (let from = 0, step = rowsPerStep(piece); from < length; from += step) {
      checkOpen();
      this.append(piece, from, Math.min(length, from + step));
      await this.#pool.records.drain();
    }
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

  /** Forgets the rows added since the checkpoint, and frees their pages. */
  async restore({ rowCount, pageCounts, lanes }: Checkpoint): Promise<void> {
    const pool = this.#pool;
    this.#bases.truncate(rowCount);
    for (const keys of this.#keys) keys?.truncate(rowCount);
    for (const [i, { tip, units }] of lanes.entries()) {
      this.#lanes[i].tip = tip;
      if (units) pool.edit(this.#lanes[i].type, tip.page).set(units);
    }
    for (const type of ARRAYS) {
      for (const page of this.#pages[type].splice(pageCounts[type]).reverse()) {
        pool.wipe(type, page);
        pool.free(type, page);
        if (pool.records.needsDraining) await pool.records.drain();
      }
    }
  }

  async finish(): Promise<void> {
    const pool = this.#pool;
    const segment = this.#segment;
    const bases = this.#bases.numbers.subarray(0, this.rowCount) as Int32Array;
    const fill = (root: number, values: Int32Array): Promise<void> => {
      fillTree(pool, root, values);
      return pool.records.drain();
    };
    setSegmentWord(pool, segment, SEGMENT_WORD.rowCount, this.rowCount);
    await fill(segment.recordTree, bases);
    for (const type of ARRAYS) await fill(segment.pageTrees[type], Int32Array.from(this.#pages[type]));
    if (this.#keys.every((keys) => !keys)) return;
    const sorter = new KeySorter(new Int32Array(this.rowCount));
    const isInOrder = isSorted(bases, 0, bases.length);
    for (const [c, keys] of this.#keys.entries()) {
      if (!keys) continue;
      let rows = fillSequence(sorter.items, 0);
      if (keys.firstRowIn(UNFILLED) >= 0) rows = keepFilled(rows, keys);
      // CSPICE finds an item again only if equal keys are in the order of their record pointers (D8).
      if (!isInOrder) sortRows(this.#bases, rows, { sorter });
      sortRows(keys, rows, { sorter });
      this.#keys[c] = undefined;
      await fill(segment.columns[c].index, toBases(rows, bases));
    }
  }

  #addKeys(position: number, data: ColumnData, from: number, to: number): void {
    this.#keys[position]?.addRange(data, from, to, COMPARED_BYTES);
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
