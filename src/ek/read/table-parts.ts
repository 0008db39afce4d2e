// Joins the segments of a table, and finds the one that holds a row.
import type { ErrorPlace } from '../../errors.js';
import { describe, EkError } from '../../errors.js';
import { bisect } from '../../math/bisect.js';
import { type Column, matchColumns } from '../schema/schema.js';
import type { ColumnDescriptor } from '../segment/descriptor.js';
import type { Segment } from '../segment/segment.js';

/** A segment as part of a table. */
export interface TablePart {
  readonly segment: Segment;
  /** The table's row number for the segment's first row. */
  readonly start: number;
  /** The segment's own descriptors, in the table's order of columns. */
  readonly columns: readonly ColumnDescriptor[];
}

export function isRow(row: number, count: number): boolean {
  return Number.isInteger(row) && row >= 0 && row < count;
}

export function checkRow(where: ErrorPlace, row: number, count: number, code = 'SPICE(INDEXOUTOFRANGE)'): void {
  if (isRow(row, count)) return;
  throw new EkError(code, `row ${describe(row)} is out of range${count > 0 ? ` (0 to ${count - 1})` : ''}`, where);
}

/** Segments of one name, from any files, as one table. The first gives the order of the columns. */
export class TableParts {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly parts: readonly TablePart[];
  readonly rowCount: number;

  /** Throws if the segments' columns conflict. */
  constructor(segments: readonly Segment[]) {
    const [first] = segments;
    let start = 0;
    this.name = first.table;
    this.columns = first.columns;
    this.parts = segments.map((segment) => {
      const columns = matchColumns(this.name, first, segment).map((position) => segment.columns[position]);
      start += segment.rowCount;
      return { segment, start: start - segment.rowCount, columns };
    });
    this.rowCount = start;
  }

  /** The last part that starts at or before `row`. */
  partOf(row: number): TablePart {
    const { parts } = this;
    return parts[Math.max(0, bisect(parts.length, (i) => parts[i].start <= row) - 1)];
  }
}
