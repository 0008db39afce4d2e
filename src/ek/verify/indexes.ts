// Checks an index against the values of its column.
import { CHAR } from '../../das/format/records.js';
import { sequence } from '../../math/sequence.js';
import { ColumnData, PRESENT, UNFILLED } from '../column/column-data.js';
import { KeySorter } from '../column/key-sorter.js';
import { compareCells } from '../column/order.js';
import { COMPARED_BYTES } from '../schema/limits.js';
import { ColumnIndex } from '../segment/column-index.js';
import type { ColumnDescriptor } from '../segment/descriptor.js';
import type { Segment } from '../segment/segment.js';
import { countBelow } from '../tree/node.js';
import type { Findings } from './findings.js';

/** Finds the row of a record pointer; -1 if there is none. */
export function rowFinder(bases: Int32Array): (base: number) => number {
  const rows = sequence(0, bases.length);
  const sorter = new KeySorter(rows);
  sorter.keys.set(bases);
  sorter.sort(0, rows.length);
  const { keys } = sorter;
  return (base) => {
    const at = countBelow(keys, 0, keys.length, base);
    return keys[at] === base ? rows[at] : -1;
  };
}

async function readKeys(segment: Segment, column: ColumnDescriptor): Promise<ColumnData> {
  const keys = new ColumnData(column);
  for await (const { data, length } of segment.scan([column], { keepUnfilled: true })) {
    keys.addRange(data[0], 0, length, COMPARED_BYTES);
  }
  return keys;
}

/** Checks that an index lists each filled row once, in order. */
export async function checkIndex(
  findings: Findings,
  place: string,
  { segment, column, size }: { segment: Segment; column: ColumnDescriptor; size: number },
  rowOf: (item: number) => number,
): Promise<void> {
  const keys = await readKeys(segment, column);
  const items = await new ColumnIndex(segment, column).items(0, size);
  const hasNaN = keys.type !== CHAR && keys.numbers.subarray(0, keys.length).some(Number.isNaN);
  if (hasNaN) findings.add('INDEXEDNAN', place, 'the column holds NaN, which CSPICE takes as equal to every number');

  const listed = new Uint8Array(keys.length);
  for (let i = 0, before = -1; i < items.length; i++) {
    const row = rowOf(items[i]);
    if (!(row >= 0 && row < keys.length) || keys.states[row] === UNFILLED) {
      findings.add('DAMAGED', place, `item ${i + 1} is not a row that has an entry`);
      continue;
    }
    if (listed[row]) {
      findings.add('INDEXEDTWICE', place, `row ${row} is listed twice`);
      return;
    }
    listed[row] = 1;
    const order = before < 0 ? -1 : compareCells(keys, before, keys, row);
    if (order > 0) findings.add('INDEXORDER', place, `row ${before} comes before row ${row}, whose value is less`);
    if (order === 0 && items[i - 1] > items[i] && !segment.descriptor.fixedCount) {
      const what = keys.states[row] === PRESENT ? 'equal values' : 'nulls';
      findings.add('TIEORDER', place, `${what} are not in the order in which CSPICE looks for them when it edits`);
    }
    before = row;
  }
  for (let row = 0; row < keys.length; row++) {
    if (!listed[row] && keys.states[row] !== UNFILLED) findings.add('DAMAGED', place, `row ${row} is not listed`);
  }
}
