// Works out the columns of a table whose segments differ in width, and refuses segments that differ in more.
import { NULL } from '../ek/column/column-data.js';
import { type Column, type ColumnSet, matchColumns } from '../ek/schema/schema.js';
import type { ColumnDescriptor } from '../ek/segment/descriptor.js';
import type { Segment } from '../ek/segment/segment.js';
import { widerColumn } from '../query/wider-column.js';

/** A column of the table, with the segment that first declared it. */
interface Declared {
  readonly column: Column;
  readonly first: ColumnSet;
  /** Whether it holds only nulls so far, which makes its type a mere guess. */
  readonly isBlank: boolean;
}

/** By name, in order of first appearance. */
export type TableColumns = ReadonlyMap<string, Declared>;

const nullable = (declared: Declared): Declared => ({ ...declared, column: { ...declared.column, nullable: true } });

/** The table's columns with one more segment. `blanks` are columns that are known to hold only nulls. */
export function withSegment(known: TableColumns, segment: Segment, blanks: WeakSet<Column>): TableColumns {
  const names = new Set(segment.columns.map(({ name }) => name));
  const result = new Map([...known].map(([name, declared]) => [name, names.has(name) ? declared : nullable(declared)]));
  for (const column of segment.columns) {
    const own = { column, first: segment, isBlank: blanks.has(column) };
    const before = known.get(column.name);
    if (!before) result.set(column.name, known.size > 0 ? nullable(own) : own);
    else if (before.isBlank || own.isBlank) result.set(column.name, nullable(before.isBlank ? own : before));
    else result.set(column.name, { ...before, column: widened(before, column, segment) });
  }
  return result;
}

function widened({ column, first }: Declared, own: Column, { table, origin }: Segment): Column {
  const wider = widerColumn(column, own);
  const declared = first.columns.find(({ name }) => name === own.name) as Column;
  // SPICE's rule refuses whatever difference is left after widening, and words the refusal.
  const unmended = wider ? { ...own, indexed: declared.indexed, fixedCount: declared.fixedCount } : declared;
  matchColumns(table, { columns: [unmended], origin: first.origin }, { columns: [own], origin });
  return wider as Column;
}

/** Whether a column is null in every row. An import makes a character column of one that it never saw filled. */
export async function holdsOnlyNulls(segment: Segment, column: ColumnDescriptor): Promise<boolean> {
  if (!column.nullable) return false;
  for await (const { data, length } of segment.scan([column], { keepUnfilled: true })) {
    if (data[0].states.subarray(0, length).some((state) => state !== NULL)) return false;
  }
  return true;
}
