// Reads columns of one segment as a query sees them: widened to the table's types, and with `DATE_TRUNC` applied.
import type { ColumnData } from '../../ek/column/column-data.js';
import type { TablePart } from '../../ek/read/table-parts.js';
import type { Column } from '../../ek/schema/schema.js';
import { Cursor, type ReadOptions } from '../../ek/segment/cursor.js';
import type { ColumnDescriptor } from '../../ek/segment/descriptor.js';
import type { Source } from '../language/scope.js';
import type { TimeTruncator } from '../time-units.js';
import { isStored, widenAll } from '../widened-parts.js';
import type { RunContext } from './context.js';

/** The segment's column from which the query's column at `position` is read. */
export function descriptorOf({ truncations }: Source, { columns }: TablePart, position: number): ColumnDescriptor {
  return columns[truncations.get(position)?.position ?? position];
}

export class PartCursor {
  readonly part: TablePart;
  readonly positions: readonly number[];
  readonly #descriptors: readonly ColumnDescriptor[];
  readonly #columns: readonly Column[];
  readonly #truncators: readonly (TimeTruncator | undefined)[];
  readonly #cursor: Cursor;

  constructor(context: RunContext, source: number, part: TablePart, positions: readonly number[]) {
    const entry = context.sources[source];
    this.part = part;
    this.positions = positions;
    this.#descriptors = positions.map((position) => descriptorOf(entry, part, position));
    this.#columns = positions.map((position) => context.schemas[source][position]);
    this.#truncators = positions.map((position) => {
      const truncation = entry.truncations.get(position);
      return truncation && context.truncator(truncation);
    });
    this.#cursor = new Cursor(part.segment, this.#descriptors.filter(isStored));
  }

  /** As `Cursor.read`. */
  async read(rows: Int32Array, options: ReadOptions): Promise<ColumnData[]> {
    const stored = await this.#cursor.read(rows, options);
    const data = widenAll(stored, this.#descriptors, this.#columns, stored[0]?.length ?? rows.length);
    for (const [c, truncator] of this.#truncators.entries()) truncator?.truncate(data[c]);
    return data;
  }
}
