// Searches the stored index of a column.
import { DOUBLE, INT, type Records } from '../../das/format/records.js';
import { damaged, type EkError } from '../../errors.js';
import { fillSequence, sequence } from '../../math/sequence.js';
import { ColumnData } from '../column/column-data.js';
import { compareRows } from '../column/order.js';
import { recordOfPage } from '../page/pages.js';
import { arrayOf } from '../schema/schema.js';
import { guessPosition, treeSize, valueAt, valuesAt } from '../tree/lookup.js';
import { countBelow } from '../tree/node.js';
import { type ColumnDescriptor, PACKED_INDEX } from './descriptor.js';
import { EntryReader } from './entry-reader.js';
import { PackedColumn, packedIndex } from './packed-runs.js';
import { firstEntryWord, openPointer } from './record-pointer.js';
import type { Segment } from './segment.js';

/** Rows of the record tree that are searched at a time. */
const STRETCH = 2 ** 13;
/**
 * A NaN that CSPICE has indexed can put other values out of order (D10), and only reading the whole column would show
 * that there is one. Below this many rows that is cheap enough, so an index of doubles is not used.
 */
const MIN_TRUSTED_ROWS = 2 ** 14;
/** With more rows than this between two wanted ones, a descent for each is cheaper than passing over them all. */
const SPARSE = 256;

/** Replaces the content of `out` with a column's entry in the row that has this record pointer. */
export function readKey(records: Records, base: number, column: ColumnDescriptor, out: ColumnData): void {
  const address = openPointer(records, base, column.position + 1)[firstEntryWord(base) + column.position];
  out.truncate(0);
  new EntryReader(records, column).read(address, out);
}

/** The stored index of a column, of either kind. Its items have positions from 0, in the order of `compareRows`. */
export class ColumnIndex {
  readonly #segment: Segment;
  readonly #column: ColumnDescriptor;

  constructor(segment: Segment, column: ColumnDescriptor) {
    this.#segment = segment;
    this.#column = column;
  }

  /** The index, unless there is none or it does not list each row once: CSPICE can leave it so (D1, D5). */
  static async open(segment: Segment, column: ColumnDescriptor): Promise<ColumnIndex | undefined> {
    if (!column.indexed || segment.recovered) return undefined;
    if (arrayOf(column.type) === DOUBLE && segment.rowCount < MIN_TRUSTED_ROWS) return undefined;
    const index = new ColumnIndex(segment, column);
    return (await index.size()) === segment.rowCount ? index : undefined;
  }

  async size(): Promise<number> {
    const { store, descriptor, rowCount } = this.#segment;
    if (descriptor.fixedCount) return this.#column.indexKind === PACKED_INDEX ? rowCount : 0;
    const window = store.window();
    return window.run(() => treeSize(window, this.#column.index));
  }

  /**
   * The position of the first item that is not less than row 0 of `key`, or with `'after'`, that is greater. The key
   * of an integer column may be a double. Gives `undefined` on meeting a NaN, which spoils the order (D10).
   */
  async seek(key: ColumnData, side: 'before' | 'after'): Promise<number | undefined> {
    const { store, rowCount } = this.#segment;
    const window = store.window();
    const item = new ColumnData(this.#column);
    let low = 0;
    let high = rowCount;
    return window.run(() => {
      // Compacting puts NaNs at the end, where the bisection might not look.
      if (rowCount > 0 && Number.isNaN(compareRows(this.#read(window, rowCount - 1, item), 0, item, 0)))
        return undefined;
      while (low < high) {
        const middle = (low + high) >>> 1;
        const order = compareRows(this.#read(window, middle, item), 0, key, 0);
        if (Number.isNaN(order)) return undefined;
        if (order < 0 || (order === 0 && side === 'after')) low = middle + 1;
        else high = middle;
      }
      return low;
    });
  }

  /** What the index stores from `from` up to `to`: record pointer bases, or in a packed index, row numbers from 1. */
  async items(from: number, to: number): Promise<Int32Array> {
    const { store, descriptor, rowCount } = this.#segment;
    const items = new Int32Array(to - from);
    for (let start = from; start < to; start += STRETCH) {
      const window = store.window();
      const positions = sequence(start, Math.min(STRETCH, to - start));
      if (!descriptor.fixedCount) {
        items.set(await valuesAt(window, this.#column.index, positions), start - from);
        continue;
      }
      const run = packedIndex(window, this.#column, rowCount);
      const [first, last] = [run.pageOf(start), run.pageOf(start + positions.length - 1)];
      await window.load(INT, [...sequence(recordOfPage(INT, first), last - first + 1)]);
      items.set(await window.run(() => positions.map((position) => run.unit(window, position))), start - from);
    }
    return items;
  }

  /** The rows of the items in some stretches of the index, in file order. */
  async rows(stretches: readonly (readonly [from: number, to: number])[]): Promise<Int32Array> {
    const items = new Int32Array(stretches.reduce((sum, [from, to]) => sum + to - from, 0));
    let filled = 0;
    for (const [from, to] of stretches) {
      items.set(await this.items(from, to), filled);
      filled += to - from;
    }
    items.sort();
    const rows = this.#segment.descriptor.fixedCount ? items.map((item) => item - 1) : await this.#rowsOf(items);
    for (let i = 0, before = -1; i < rows.length; before = rows[i++]) {
      if (rows[i] <= before || rows[i] >= this.#segment.rowCount) throw this.#fault();
    }
    return rows;
  }

  #fault(): EkError {
    const { store, descriptor } = this.#segment;
    const index = `the index of column ${this.#column.name} in segment ${descriptor.position}`;
    return damaged(store.name, `${index} lists a row twice, or one that does not exist`);
  }

  #read(records: Records, position: number, out: ColumnData): ColumnData {
    const { descriptor, rowCount } = this.#segment;
    const column = this.#column;
    if (descriptor.fixedCount) {
      const row = packedIndex(records, column, rowCount).unit(records, position) - 1;
      if (row < 0 || row >= rowCount) throw this.#fault();
      out.truncate(0);
      new PackedColumn(records, column, rowCount).read(records, row, out);
    } else {
      readKey(records, valueAt(records, column.index, position), column, out);
    }
    return out;
  }

  /**
   * An index names record pointers, and only the record tree knows their rows. Unless rows were inserted, pointers
   * ascend with the rows, and bisection finds them, or the stretch in which they lie. Otherwise the whole tree is read.
   */
  async #rowsOf(bases: Int32Array): Promise<Int32Array> {
    const { store, rowCount, descriptor } = this.#segment;
    const rows = new Int32Array(bases.length);
    if (bases.length === 0) return rows;
    const window = store.window();
    const guess = (i: number): number => guessPosition(window, descriptor.recordTree, bases[i]);
    const [first, last] = await window.run(() => [guess(0), guess(bases.length - 1)]);
    if (first >= 0 && last >= first) {
      if (last - first < SPARSE * bases.length) {
        if (await this.#search(bases, first, last + 1, rows)) return rows;
      } else {
        let found = 0;
        await window.run(() => {
          for (; found < bases.length; found++) rows[found] = guess(found);
        });
        if (rows.sort()[0] >= 0) return rows;
      }
    }
    if (await this.#search(bases, 0, rowCount, rows)) return rows;
    throw this.#fault();
  }

  /** Fills `rows` with those from `from` up to `to` that have one of the bases. Tells whether all were found. */
  async #search(bases: Int32Array, from: number, to: number, rows: Int32Array): Promise<boolean> {
    const segment = this.#segment;
    const [numbers, room] = [0, 1].map(() => new Int32Array(Math.min(STRETCH, to - from)));
    let found = 0;
    for (let start = from; start < to && found < bases.length; start += STRETCH) {
      const some = fillSequence(numbers.subarray(0, to - start), start);
      const pointers = await segment.pointersOf(segment.store.window(), some, room.subarray(0, some.length));
      found = matchPointers(pointers, start, bases, rows, found);
    }
    return found === bases.length;
  }
}

/** Appends to `rows` the row of each pointer that is among the ascending `bases`, and returns their new number. */
function matchPointers(
  pointers: Int32Array,
  start: number,
  bases: Int32Array,
  rows: Int32Array,
  count: number,
): number {
  const last = bases.length - 1;
  let found = count;
  // The place among the bases moves only when a pointer falls outside the gap before it.
  for (let i = 0, at = 0; i < pointers.length && found < rows.length; i++) {
    const pointer = pointers[i];
    if (pointer > bases[at] || (at > 0 && pointer <= bases[at - 1])) at = countBelow(bases, 0, last, pointer);
    if (bases[at] !== pointer) continue;
    rows[found++] = start + i;
    if (at < last) at++;
  }
  return found;
}
