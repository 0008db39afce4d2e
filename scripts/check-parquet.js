// Has DuckDB read the Parquet export of every table of some EKs, and compares each cell with the EK's.
// DuckDB is no dependency, so install it in a folder of its own:
//
//   npm run build
//   npm install --prefix ../duckdb @duckdb/node-api
//   node scripts/check-parquet.js ../duckdb samples/cruise.bdb [more EKs]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { openEk } from '../dist/index.js';
import { exportFile } from '../dist/interchange/index.js';
import { et2utc } from '../dist/time/index.js';

const [duckFolder, ...files] = process.argv.slice(2);
if (files.length === 0) {
  console.error('Usage: node scripts/check-parquet.js FOLDER_WITH_DUCKDB EK...');
  process.exit(2);
}
const { DuckDBInstance } = createRequire(resolve(duckFolder, 'index.js'))('@duckdb/node-api');
const duck = await (await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })).connect();

const DUCK_TYPES = { character: 'VARCHAR', double: 'DOUBLE', integer: 'INTEGER', time: 'DOUBLE' };

/** By way of the UTC string, so as to share no arithmetic with the export. */
function unixMicros(et) {
  const [seconds, fraction] = et2utc(et, 'ISOC', 6)
    .replace(/:60\.\d+/, ':59.999999')
    .split('.');
  return BigInt(Date.parse(`${seconds}Z`)) * 1000n + BigInt(fraction);
}

function mapCell(cell, convert) {
  if (cell === null) return null;
  return Array.isArray(cell) ? cell.map(convert) : convert(cell);
}

async function check(table, time, path) {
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
      mapCell(row[column.name], isTimestamp(column) ? unixMicros : (value) => value),
    );
    assert.deepEqual(
      found[number++].map((cell) => mapCell(cell?.items ?? cell, (value) => value.micros ?? value)),
      expected,
    );
  }
}

const folder = mkdtempSync(join(tmpdir(), 'ekernel-parquet-'));
try {
  for (const file of files) {
    const ek = await openEk(file);
    for (const table of ek.tables.map((name) => ek.table(name))) {
      for (const time of ['utc', 'et']) await check(table, time, join(folder, 'table.parquet'));
      console.log(`${file}: ${table.name}: ${table.rowCount * table.columns.length} cells agree, as UTC and as ET`);
    }
    await ek.close();
  }
} finally {
  rmSync(folder, { recursive: true });
}
