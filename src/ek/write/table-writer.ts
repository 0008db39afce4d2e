import { type Writable, writableInto } from '#file-output';
import type { CallGuard } from '../../das/draft/call-guard.js';
import type { ErrorPlace } from '../../errors.js';
import { groupSource, type RowSource, type Rows, rowSource } from '../input/row-source.js';
import { type Column, type ColumnInfo, columnInfo, type InputRow } from '../schema/schema.js';

/** Appends rows to a table. A call, or a stream, adds all of its rows or none. */
export interface TableWriter<R = InputRow> {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  readonly rowCount: number;
  write(rows: Rows<R>): Promise<void>;
  /** An object-mode stream of rows, for `stream.pipeline`. */
  writable(): Writable;
}

export abstract class BaseTableWriter<R> implements TableWriter<R> {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  /** Names the file and table. */
  protected readonly where: ErrorPlace;
  readonly #guard: CallGuard;

  constructor(file: string, guard: CallGuard, name: string, columns: readonly Column[]) {
    this.#guard = guard;
    this.name = name;
    this.columns = Object.freeze(columns.map(columnInfo));
    this.where = { file, table: name };
  }

  abstract get rowCount(): number;

  protected abstract append(source: RowSource): Promise<void>;

  write(rows: Rows<R>): Promise<void> {
    return this.append(rowSource(this.where, rows));
  }

  writable(): Writable {
    return writableInto(
      (groups) => this.append(groupSource(groups)),
      (outcome) => this.#guard.waitFor(outcome),
    );
  }
}
