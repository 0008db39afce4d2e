import { damaged } from '../../errors.js';
import type { PagePool } from '../page-pool.js';
import { ColumnData } from '../segment/column-data.js';
import { readKey } from '../segment/column-index.js';
import type { ColumnDescriptor } from '../segment/descriptor.js';
import { compareRows } from '../segment/order.js';
import { deleteAt, insertAt } from '../tree/edit.js';
import { positionOf, treeSize, valueAt } from '../tree/lookup.js';

/** Keeps a column's tree index in order: by value, and then by the base of the record pointer. */
export class IndexEditor {
  readonly #pool: PagePool;
  readonly #column: ColumnDescriptor;
  readonly #key: ColumnData;
  readonly #probe: ColumnData;

  constructor(pool: PagePool, column: ColumnDescriptor) {
    this.#pool = pool;
    this.#column = column;
    this.#key = new ColumnData(column);
    this.#probe = new ColumnData(column);
  }

  /** Adds a row under the entry that it has now. */
  insert(base: number): void {
    insertAt(this.#pool, this.#column.index, this.#countUpTo(base), base);
  }

  /** Takes out a row, which must still have the entry under which it was added. */
  remove(base: number): void {
    const { records } = this.#pool;
    const { index, name } = this.#column;
    const expected = this.#countUpTo(base) - 1;
    // CSPICE leaves equal values out of order, and then cannot find them (D8, D9).
    const position =
      expected >= 0 && valueAt(records, index, expected) === base ? expected : positionOf(records, index, base);
    if (position < 0) throw damaged(records.name, `the index of column ${name} lacks one of the rows`);
    deleteAt(this.#pool, index, position);
  }

  /** How many items do not come after a row. The probes are CSPICE's, which matters in an index that is out of order. */
  #countUpTo(base: number): number {
    const { records } = this.#pool;
    const column = this.#column;
    readKey(records, base, column, this.#key);
    const precedes = (rank: number): boolean => {
      const other = valueAt(records, column.index, rank - 1);
      readKey(records, other, column, this.#probe);
      const order = compareRows(this.#probe, 0, this.#key, 0);
      return order < 0 || (order === 0 && other <= base);
    };
    let high = treeSize(records, column.index);
    if (high === 0 || !precedes(1)) return 0;
    if (precedes(high)) return high;
    let low = 1;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (precedes(middle)) low = middle;
      else high = middle;
    }
    return low;
  }
}
