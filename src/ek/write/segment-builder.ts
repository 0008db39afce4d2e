import { ARRAYS, type ArrayCode, INT, type PerArray, perArray, type Units } from '../../das/records.js';
import { COMPARED_BYTES } from '../limits.js';
import type { PagePool } from '../page-pool.js';
import { getPage } from '../pages.js';
import { arrayOf } from '../schema.js';
import { ColumnData, UNFILLED } from '../segment/column-data.js';
import { SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import type { Segment } from '../segment/segment.js';
import { sortRows } from '../segment/sort.js';
import { drainTree, fillTree } from '../tree/build.js';
import { sequence } from '../tree/lookup.js';
import { freshTip, Packer, type Tip, wipeDataPage } from './packer.js';
import { setSegmentWord } from './structure.js';

/** Pages that are filled one after another: those of a column, or of the record pointers. */
interface Lane {
  type: ArrayCode;
  tip: Tip;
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
    for (const base of await drainTree(pool, recordTree)) builder.#addBase(base);
    for (const type of ARRAYS) builder.#pages[type] = [...(await drainTree(pool, pageTrees[type]))];
    for (const { index } of indexed) await drainTree(pool, index);
    return builder;
  }

  get rowCount(): number {
    return this.#bases.length;
  }

  /** Adds the rows from `from` up to `to`. */
  append(data: readonly ColumnData[], from: number, to: number): void {
    const addresses = this.#segment.columns.map(({ length }, c) => {
      const packer = this.#packer(this.#lanes[c]);
      const placed = new Int32Array(to - from);
      const column = data[c];
      for (let row = from; row < to; row++) placed[row - from] = packer.placeEntry(column, row, length);
      this.#addKeys(c, column, from, to);
      return placed;
    });
    const packer = this.#packer(this.#lanes[addresses.length]);
    for (let i = 0; i < to - from; i++) this.#addBase(packer.placePointer(addresses, i));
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
        if (pool.records.isCrowded) await pool.records.relieve();
      }
    }
  }

  async finish(): Promise<void> {
    const pool = this.#pool;
    const segment = this.#segment;
    const bases = this.#bases.numbers.subarray(0, this.rowCount) as Int32Array;
    const fill = (root: number, values: Int32Array): Promise<void> => {
      fillTree(pool, root, values);
      return pool.records.relieve();
    };
    setSegmentWord(pool, segment, SEGMENT_WORD.rowCount, this.rowCount);
    await fill(segment.recordTree, bases);
    for (const type of ARRAYS) await fill(segment.pageTrees[type], Int32Array.from(this.#pages[type]));
    for (const [c, keys] of this.#keys.entries()) {
      if (!keys) continue;
      let rows = sequence(0, this.rowCount);
      if (keys.states.subarray(0, keys.length).includes(UNFILLED))
        rows = rows.filter((row) => keys.states[row] !== UNFILLED);
      // CSPICE finds an item again only if equal keys are in the order of their record pointers (D8).
      sortRows(this.#bases, rows);
      sortRows(keys, rows);
      this.#keys[c] = undefined;
      for (let i = 0; i < rows.length; i++) rows[i] = bases[rows[i]];
      await fill(segment.columns[c].index, rows);
    }
  }

  #addKeys(position: number, data: ColumnData, from: number, to: number): void {
    const keys = this.#keys[position];
    if (keys) for (let row = from; row < to; row++) keys.addRow(data, row, COMPARED_BYTES);
  }

  #addBase(base: number): void {
    this.#bases.addNumber(base);
    this.#bases.endRow();
  }

  #packer({ type, tip }: Lane): Packer {
    return new Packer(this.#pool, type, tip, () => {
      const page = wipeDataPage(this.#pool, type, this.#pool.allocate(type));
      this.#pages[type].push(page);
      return page;
    });
  }
}
