// One row, straight from its pages to the caller's values.

import {
  type ArrayCode,
  CHAR,
  INT,
  RECORD_SHIFT,
  type Records,
  type RecordWindow,
  UNITS_PER_RECORD,
  type Units,
} from '../../das/format/records.js';
import { recordIn } from '../../das/stored/file-window.js';
import { BLANK, decodeText } from '../../io/text.js';
import { ColumnData, UNFILLED } from '../column/column-data.js';
import { CAPACITY, NUMBER_WIDTH, readNumber } from '../page/pages.js';
import { arrayOf, type Column, VARIABLE, type Value } from '../schema/schema.js';
import type { ColumnDescriptor } from '../segment/descriptor.js';
import { EntryReader } from '../segment/entry-reader.js';
import { PackedColumn } from '../segment/packed-runs.js';
import { firstEntryWord, NULL_ENTRY, openPointer } from '../segment/record-pointer.js';
import type { Segment } from '../segment/segment.js';
import { valueAt } from '../tree/lookup.js';
import { cellValue, slice } from './values.js';

/** Gets tree nodes and record pointers in the way that suits scattered reads. Its callers check that pages exist. */
class ScatteredRecords implements Records {
  readonly name: string;
  readonly #window: RecordWindow;

  constructor(window: RecordWindow) {
    this.name = window.name;
    this.#window = window;
  }

  recordCount(type: ArrayCode): number {
    return this.#window.recordCount(type);
  }

  get<T extends ArrayCode>(type: T, index: number): Units<T> {
    return recordIn(this.#window.around(type, index), type, index);
  }
}

/** The value of an entry that is sound and lies within one page. Any other is left to EntryReader. */
function plainValue(window: RecordWindow, column: Column, address: number): Value | undefined {
  if (address === NULL_ENTRY) return null;
  const type = arrayOf(column.type);
  const record = (address - 1) >> RECORD_SHIFT[type];
  if (address <= 0 || record < (type === INT ? 1 : 0) || record >= window.recordCount(type)) return undefined;
  const { units, base } = window.around(type, record);
  const at = address - 1 - base;
  const left = CAPACITY[type] - (at & (UNITS_PER_RECORD[type] - 1));
  if (type !== CHAR && column.size === 1) return left > 0 ? units[at] : undefined;

  const count = readNumber(type, units, at);
  const start = at + NUMBER_WIDTH[type];
  if (!(count >= 1 && count <= left - NUMBER_WIDTH[type] && Number.isInteger(count))) return undefined;
  if (type !== CHAR) {
    if (column.size !== VARIABLE && count !== column.size) return undefined;
    return slice(units as Int32Array | Float64Array, start, start + count);
  }
  if (column.size !== 1 || (column.length !== VARIABLE && count > column.length)) return undefined;
  let end = start + count;
  while (end > start && units[end - 1] === BLANK) end--;
  return decodeText((units as Uint8Array).subarray(start, end));
}

function generalValue(
  window: RecordWindow,
  segment: Segment,
  row: number,
  column: ColumnDescriptor,
  address: number,
): Value {
  const data = new ColumnData(column);
  if (segment.descriptor.fixedCount) new PackedColumn(window, column, segment.rowCount).read(window, row, data);
  else new EntryReader(window, column).read(address, data);
  if (data.states[0] === UNFILLED) throw segment.unfilledError(row, column);
  return cellValue(data, 0);
}

/** The values of some columns in one row. To be called within `window.run`. */
export function readRow(
  window: RecordWindow,
  segment: Segment,
  row: number,
  columns: readonly ColumnDescriptor[],
): Value[] {
  const { fixedCount, recordTree } = segment.descriptor;
  if (fixedCount) return columns.map((column) => generalValue(window, segment, row, column, 0));
  const records = new ScatteredRecords(window);
  const base = segment.recovered?.[row] ?? valueAt(records, recordTree, row);
  const pointer = openPointer(records, base, segment.columns.length);
  const first = firstEntryWord(base);
  // The pointer's page may be only lent, so the addresses are taken first. The values then take their places.
  const values = new Array<Value>(columns.length).fill(null);
  for (let c = 0; c < columns.length; c++) values[c] = pointer[first + columns[c].position];
  for (let c = 0; c < columns.length; c++) {
    const address = values[c] as number;
    const value = plainValue(window, columns[c], address);
    values[c] = value === undefined ? generalValue(window, segment, row, columns[c], address) : value;
  }
  return values;
}
