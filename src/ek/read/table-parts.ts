import { describe, EkError, invalidArgument } from '../../errors.js';
import { type Column, foldName, matchColumns } from '../schema/schema.js';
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

function listed(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.length === 0 ? 'none' : all.slice(0, 12).join(', ') + (all.length > 12 ? ', ...' : '');
}

/** Those of a file's segments that make up a table. */
export function segmentsNamed<S extends { table: string }>(file: string, segments: readonly S[], name: string): S[] {
  if (typeof name !== 'string') throw invalidArgument(`${file}: expected a table name, not ${describe(name)}`);
  const folded = foldName(name);
  const found = segments.filter(({ table }) => table === folded);
  if (found.length > 0) return found;
  const tables = listed(segments.map(({ table }) => table));
  throw new EkError('SPICE(TABLENOTLOADED)', `${file}: there is no table ${describe(name)}; the tables are: ${tables}`);
}

/** The position of a column, named in any letter case. `where` names the file and table. */
export function findColumn(where: string, columns: readonly Column[], name: string): number {
  const folded = typeof name === 'string' ? foldName(name) : undefined;
  const position = columns.findIndex((column) => column.name === folded);
  if (position >= 0) return position;
  const known = listed(columns.map((column) => column.name));
  throw new EkError('SPICE(NOCOLUMN)', `${where}: there is no column ${describe(name)}; the columns are: ${known}`);
}

export function isRow(row: number, count: number): boolean {
  return Number.isInteger(row) && row >= 0 && row < count;
}

export function checkRow(where: string, row: number, count: number, code = 'SPICE(INDEXOUTOFRANGE)'): void {
  if (isRow(row, count)) return;
  throw new EkError(code, `${where}: row ${describe(row)} is out of range${count > 0 ? ` (0 to ${count - 1})` : ''}`);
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
    let low = 0;
    for (let high = this.parts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.parts[middle].start <= row) low = middle;
      else high = middle - 1;
    }
    return this.parts[low];
  }
}
