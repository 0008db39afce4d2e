// Inserts rows in a column's index, and takes them out.

import { type ArrayCode, CHAR, INT, RECORD_SHIFT, UNITS_PER_RECORD } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { ColumnData, PRESENT } from '../column/column-data.js';
import { compareBytes, compareRows } from '../column/order.js';
import type { PagePool } from '../page/page-pool.js';
import { CAPACITY, NUMBER_WIDTH, readNumber } from '../page/pages.js';
import { COMPARED_BYTES } from '../schema/limits.js';
import { arrayOf } from '../schema/schema.js';
import { readKey } from '../segment/column-index.js';
import type { ColumnDescriptor } from '../segment/descriptor.js';
import { POINTER_HEADER } from '../segment/record-pointer.js';
import { deleteAt, insertAt } from '../tree/edit.js';
import { Finger } from '../tree/finger.js';
import { valueAt } from '../tree/lookup.js';
import { keyNumber, RecentKeys } from './recent-keys.js';
import { ValueFinder } from './value-finder.js';

/** Keeps a column's tree index in order: by value, and then by the base of the record pointer. */
export class IndexEditor {
  readonly #pool: PagePool;
  readonly #column: ColumnDescriptor;
  readonly #type: ArrayCode;
  readonly #key: ColumnData;
  readonly #probe: ColumnData;
  readonly #finder: ValueFinder;
  readonly #recent: RecentKeys;

  constructor(pool: PagePool, column: ColumnDescriptor) {
    this.#pool = pool;
    this.#column = column;
    this.#type = arrayOf(column.type);
    this.#key = new ColumnData(column);
    this.#probe = new ColumnData(column);
    this.#recent = new RecentKeys(this.#type === CHAR);
    this.#finder = new ValueFinder(pool.records, column.index);
  }

  /** Adds a row, whose entry is row 0 of `key`. */
  insert(base: number, key: ColumnData): void {
    const position = this.#countUpTo(base, key);
    insertAt(this.#pool, this.#column.index, position, base);
    this.#finder.inserted(base, position);
    this.#recent.set(base, keyNumber(key));
  }

  /** Takes out a row, which must still have the entry under which it was added. */
  remove(base: number): void {
    const { records } = this.#pool;
    const { index, name } = this.#column;
    readKey(records, base, this.#column, this.#key);
    const expected = this.#countUpTo(base, this.#key) - 1;
    // CSPICE leaves equal values out of order, and then cannot find them (D8, D9).
    const position = expected >= 0 && valueAt(records, index, expected) === base ? expected : this.#finder.find(base);
    if (position < 0) throw damaged(records.name, `the index of column ${name} lacks one of the rows`);
    deleteAt(this.#pool, index, position);
  }

  /** How many items do not come after a row. The probes are CSPICE's, which matters in an index that is out of order. */
  #countUpTo(base: number, key: ColumnData): number {
    const items = new Finger(this.#pool.records, this.#column.index);
    const number = keyNumber(key);
    let low = 0;
    let high = items.size + 1;
    while (high - low > 1) {
      const rank = low === 0 ? 1 : high > items.size ? items.size : (low + high) >>> 1;
      const other = items.at(rank - 1);
      const order = this.#recent.compare(other, number) ?? this.#compare(other, key);
      if (order < 0 || (order === 0 && other <= base)) low = rank;
      else high = rank;
    }
    return low;
  }

  /** Compares a row's entry with a key, where it lies if it can. */
  #compare(base: number, key: ColumnData): number {
    const { records } = this.#pool;
    const type = this.#type;
    const pointers = records.get(INT, base >> RECORD_SHIFT[INT]);
    const start = (base & (UNITS_PER_RECORD[INT] - 1)) + POINTER_HEADER;
    const at = pointers[start + this.#column.position] - 1;
    // The word before the entries is -1 in every record pointer. Anything odd is left to the reader, which checks it.
    if (at >= 0 && pointers[start - 1] === -1 && key.states[0] === PRESENT) {
      const page = records.get(type, at >> RECORD_SHIFT[type]);
      const position = at & (page.length - 1);
      if (type !== CHAR) return page[position] === key.numbers[0] ? 0 : page[position] - key.numbers[0];
      const from = position + NUMBER_WIDTH[CHAR];
      const end = from + readNumber(CHAR, page, position);
      if (end <= CAPACITY[CHAR])
        return compareBytes(page as Uint8Array, from, end, key.bytes, 0, key.bounds[1], COMPARED_BYTES);
    }
    readKey(records, base, this.#column, this.#probe);
    return compareRows(this.#probe, 0, key, 0);
  }
}
