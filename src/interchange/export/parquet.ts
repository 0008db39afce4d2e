// Writes rows as a Parquet file, one row group at a time.
import { convertedRows } from './conversions.js';
import type { ExportOptions } from './options.js';
import { ParquetFile } from './parquet/file.js';
import { GroupColumn } from './parquet/group-column.js';
import type { RowSet } from './row-set.js';

/** A row group is held in memory until it is written. */
const GROUP_ROWS = 65_536;
const GROUP_BYTES = 2 ** 24;

export async function* parquet(rows: RowSet, options: ExportOptions): AsyncGenerator<Uint8Array> {
  const converted = convertedRows(rows, options);
  const columns = converted.columns.map((column) => new GroupColumn(column, options));
  const file = await ParquetFile.begin(columns);
  let rowCount = 0;
  for await (const { data, length } of converted.pieces) {
    for (const [c, column] of columns.entries()) column.add(data[c]);
    rowCount += length;
    if (rowCount < GROUP_ROWS && columns.reduce((sum, { weight }) => sum + weight, 0) < GROUP_BYTES) continue;
    yield file.rowGroup(rowCount);
    rowCount = 0;
  }
  if (rowCount > 0) yield file.rowGroup(rowCount);
  yield file.footer();
  for (const { name, lostTimes } of columns) {
    if (lostTimes === 0) continue;
    options.onNote?.(
      `column ${name}: no timestamp can hold ${lostTimes} of its times, so they are null; --time et keeps them`,
    );
  }
}
