// Reads the rows of a table whose segments differ in width.
import { type RowOptions, TableReader } from '../ek/read/table.js';
import { checkRow, type TablePart, type TableParts } from '../ek/read/table-parts.js';
import type { Column, Row } from '../ek/schema/schema.js';
import type { Piece, ScanOptions } from '../ek/segment/segment.js';
import { isStored, widenAll } from '../query/widened-parts.js';

export class WidenedTable<R = Row> extends TableReader<R> {
  readonly #file: string;
  readonly #columns: readonly Column[];

  constructor(file: string, table: TableParts) {
    super(file, table);
    this.#file = file;
    this.#columns = table.columns;
  }

  override async row(index: number, options?: RowOptions): Promise<R> {
    checkRow({ file: this.#file, table: this.name }, index, this.rowCount);
    return (await this.rows({ columns: options?.columns, start: index, limit: 1 }).next()).value;
  }

  protected override async *scan(
    part: TablePart,
    positions: readonly number[],
    range: ScanOptions,
  ): AsyncIterable<Piece> {
    const descriptors = positions.map((position) => part.columns[position]);
    const columns = positions.map((position) => this.#columns[position]);
    for await (const piece of part.segment.scan(descriptors.filter(isStored), range)) {
      yield { ...piece, data: widenAll(piece.data, descriptors, columns, piece.length) };
    }
  }
}
