// Reads a segment's rows as if it had wider columns.

import { EkError } from '../../errors.js';
import { ColumnData, NULL, PRESENT } from '../column/column-data.js';
import type { PieceData } from '../column/piece.js';
import { arrayOf, type Column } from '../schema/schema.js';
import type { Segment } from '../segment/segment.js';

/** A column without data is null throughout. */
function widened(data: ColumnData | undefined, column: Column, length: number): ColumnData {
  if (data?.type === arrayOf(column.type) && (data.isArray || column.size === 1)) return data;
  const out = new ColumnData(column, length);
  for (let row = 0; row < length; row++) {
    if (data?.states[row] === PRESENT) out.addRow(data, row);
    else out.addAbsent(NULL);
  }
  return out;
}

/** Columns are matched by name. Whether each value fits is left to the writer. */
export async function* widenedPieces(
  segment: Segment,
  columns: readonly Column[],
  onRows: (rows: number) => void,
): AsyncGenerator<PieceData> {
  for (const { name, type, size } of segment.columns) {
    const wider = columns.find((column) => column.name === name);
    const holdsType = wider?.type === type || (wider?.type === 'double' && type === 'integer');
    if (holdsType && (size === 1 || wider.size !== 1)) continue;
    const place = { file: segment.store.name, table: segment.table, column: name };
    throw new EkError('SPICE(BADATTRIBUTES)', 'the new columns cannot hold the values of this one', place);
  }
  const sources = columns.map(({ name }) => segment.columns.findIndex((column) => column.name === name));
  for await (const { data, length } of segment.scan(segment.columns)) {
    yield columns.map((column, c) => widened(data[sources[c]], column, length));
    onRows(length);
  }
}
