// DuckDB as the judge of Parquet files.
import assert from 'node:assert/strict';
import { DuckDBInstance } from '@duckdb/node-api';
import { exportFile } from '../../dist/interchange/index.js';
import { et2utc } from '../../dist/time/index.js';

export const duck = await (
  await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
).connect();

const DUCK_TYPES = { character: 'VARCHAR', double: 'DOUBLE', integer: 'INTEGER', time: 'DOUBLE' };

/** By way of the UTC string, so as to share no arithmetic with the export. */
function unixMicros(et) {
  if (!(Math.abs(et) < 9e12)) return null;
  const [seconds, fraction] = et2utc(et, 'ISOC', 6)
    .replace(/:60\.\d+/, ':59.999999')
    .split('.');
  return BigInt(Date.parse(`${seconds}Z`)) * 1000n + BigInt(fraction);
}

/** DuckDB's binding for Node drops a byte-order mark at the start of a string. */
const withoutMark = (value) => (typeof value === 'string' ? value.replace(/^\ufeff/, '') : value);

function mapCell(cell, convert) {
  if (cell === null) return null;
  return Array.isArray(cell) ? cell.map(convert) : convert(cell);
}

/** Exports a table to `path`, and has DuckDB find the same types and cells there. */
export async function assertParquetAgrees(table, time, path) {
  await exportFile(table, path, { time, overwrite: true });
  const result = await duck.runAndReadAll('SELECT * FROM read_parquet($1)', [path]);
  const isTimestamp = ({ type }) => type === 'time' && time === 'utc';
  const typeOf = (column) =>
    (isTimestamp(column) ? 'TIMESTAMP WITH TIME ZONE' : DUCK_TYPES[column.type]) + (column.size === 1 ? '' : '[]');
  assert.deepEqual(
    result.columnNames(),
    table.columns.map(({ name }) => name),
  );
  assert.deepEqual(result.columnTypes().map(String), table.columns.map(typeOf));
  const found = result.getRows();
  assert.equal(found.length, table.rowCount);
  let number = 0;
  for await (const row of table.rows()) {
    const expected = table.columns.map((column) =>
      mapCell(row[column.name], isTimestamp(column) ? unixMicros : withoutMark),
    );
    assert.deepEqual(
      found[number++].map((cell) => mapCell(cell?.items ?? cell, (value) => value?.micros ?? value)),
      expected,
    );
  }
}
