// Reads segments as one table whose columns are wider than theirs: with nulls, doubles for integers, or more columns.
import { ColumnData, NULL } from '../ek/column/column-data.js';
import type { TablePart, TableParts } from '../ek/read/table-parts.js';
import { arrayOf, type Column } from '../ek/schema/schema.js';
import type { ColumnDescriptor } from '../ek/segment/descriptor.js';
import type { Segment } from '../ek/segment/segment.js';
import { bisect } from '../math/bisect.js';
import { sequence } from '../math/sequence.js';
import { widerColumn } from './wider-column.js';

/** The position of a column that is null in all of a segment's rows, and that must not be read from the segment. */
const NOT_STORED = -1;

export const isStored = ({ position }: ColumnDescriptor): boolean => position !== NOT_STORED;

/** A part's descriptors may be narrower than the table's columns, or not stored. `widenAll` makes up for both. */
export class WidenedParts implements TableParts {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly parts: readonly TablePart[];
  readonly rowCount: number;

  /** A segment's column that cannot be widened to its namesake in `columns` must hold only nulls. */
  constructor(segments: readonly Segment[], columns: readonly Column[]) {
    let start = 0;
    this.name = segments[0].table;
    this.columns = columns;
    this.parts = segments.map((segment) => {
      const descriptors = columns.map((column) => {
        const own = segment.columns.find(({ name }) => name === column.name);
        return own && widerColumn(column, own) ? own : { ...segment.columns[0], indexed: false, position: NOT_STORED };
      });
      start += segment.rowCount;
      return { segment, start: start - segment.rowCount, columns: descriptors };
    });
    this.rowCount = start;
  }

  partOf(row: number): TablePart {
    const { parts } = this;
    return parts[Math.max(0, bisect(parts.length, (i) => parts[i].start <= row) - 1)];
  }
}

/** The data of `columns` for `length` rows, given what was read for those of a part's `descriptors` that are stored. */
export function widenAll(
  stored: readonly ColumnData[],
  descriptors: readonly ColumnDescriptor[],
  columns: readonly Column[],
  length: number,
): ColumnData[] {
  let next = 0;
  return columns.map((column, c) => {
    const data = isStored(descriptors[c]) ? stored[next++] : undefined;
    if (data?.type === arrayOf(column.type)) return data;
    const wide = new ColumnData(column, length);
    if (data) wide.addRows(data, sequence(0, length));
    else for (let row = 0; row < length; row++) wide.addAbsent(NULL);
    return wide;
  });
}
