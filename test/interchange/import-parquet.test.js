// Parquet files that DuckDB wrote.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { test } from 'uvu';
import { importFile } from '../../dist/interchange/index.js';
import * as cspice from '../judge/kernel-pool.js';
import { rejectsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { vectors } from '../vectors/load.js';
import { imported, rowsOf, saved } from './support.js';

const duckdb = await (await DuckDBInstance.create(':memory:')).connect();
test.after(() => duckdb.closeSync());

async function parquetOf(query, settings = '') {
  const path = scratchPath('in.parquet');
  await duckdb.run(`COPY (${query}) TO '${path}' (FORMAT parquet${settings})`);
  return readFileSync(path);
}

/** A column with these SQL values of a type. */
const columnOf = (type, values) =>
  parquetOf(`SELECT v FROM (VALUES ${values.map((value) => `((${value})::${type})`)}) AS t(v)`);

// biome-ignore format: a table
for (const [type, values, kind, expected] of [
  ['TINYINT', [-128, 'NULL'], 'integer', [-128, null]],
  ['UINTEGER', [4294967295], 'double', [4294967295]],
  ['BIGINT', [1, -2], 'integer', [1, -2]],
  ['BIGINT', [9007199254740991], 'double', [9007199254740991]],
  ['BIGINT', ['9007199254740993', 1], 'character', ['9007199254740993', '1']],
  ['UBIGINT', ['18446744073709551615'], 'character', ['18446744073709551615']],
  ['FLOAT', [0.5, 0.1], 'double', [0.5, Math.fround(0.1)]],
  ['DOUBLE', [1, "'-0.0'", "'nan'", "'-inf'", '1e300', 'NULL'], 'double', [1, -0, Number.NaN, -Infinity, 1e300, null]],
  ['DECIMAL(4,2)', [-0.05, 12.3], 'double', [-0.05, 12.3]],
  ['DECIMAL(18,3)', [1234567.891], 'double', [1234567.891]],
  ['DECIMAL(38,0)', ['-123456789012345678901234567890'], 'character', ['-123456789012345678901234567890']],
  ['BOOLEAN', [true, false, 'NULL'], 'character', ['true', 'false', null]],
  ['VARCHAR', ["'12'", "''", "'NA'", "'''=é'", "'2020-01-01'", 'NULL'], 'character', ['12', '', 'NA', "'=é", '2020-01-01', null]],
  ['UUID', ["'00112233-4455-6677-8899-aabbccddeeff'"], 'character', ['00112233-4455-6677-8899-aabbccddeeff']],
  ['TIME', ["'01:02:03.5'"], 'character', ['01:02:03.5']],
  ['DATE', ["'1969-12-31'", 'NULL'], 'time', ['1969-12-31T00:00:00', null]],
  ['INTEGER[]', ['[1, 2]', '[]', 'NULL', '[3]'], 'integer[]', [[1, 2], null, null, [3]]],
  ['BIGINT[]', ['[1, 3000000000]'], 'double[]', [[1, 3e9]]],
  ['DOUBLE[]', ["[1, 'nan'::DOUBLE, '-inf'::DOUBLE]"], 'double[]', [[1, Number.NaN, -Infinity]]],
  ['DECIMAL(5,2)[]', ['[1.25]'], 'double[]', [[1.25]]],
  ['VARCHAR[]', [`['a "b"', '1']`], 'character[]', [['a "b"', '1']]],
  ['BOOLEAN[]', ['[true]'], 'character[]', [['true']]],
  ['TIMESTAMP[]', ["['2020-01-02 03:04:05']"], 'time[]', [['2020-01-02T03:04:05']]],
  ['INTEGER[][]', ['[[1], [2, 3]]'], 'character', ['[[1],[2,3]]']],
  ['STRUCT(a BIGINT, b VARCHAR)', ["{a: 9007199254740993, b: 'x'}"], 'character', ['{"a":9007199254740993,"b":"x"}']],
  ['MAP(VARCHAR, INTEGER)', ["MAP {'k': 1}"], 'character', ['{"k":1}']],
]) {
  test(`${type} ${values} is ${kind}`, async () => {
    const { types, columns } = await imported(await columnOf(type, values));
    assert.deepEqual([types.V, columns.V], [kind, expected]);
  });
}

testWith('cspice')('timestamps keep their digits', async () => {
  cspice.loadOnly(vectors('time').leapseconds);
  for (const [type, written, meant = written] of [
    ['TIMESTAMP', '2030-01-01 00:00:00.123456'],
    ['TIMESTAMP', '1969-12-31 23:59:59.75'],
    ['TIMESTAMP', '0001-01-01 00:00:00', '1 A.D. JAN 1'],
    ['TIMESTAMP_MS', '2030-01-01 00:00:00.125'],
    ['TIMESTAMP_NS', '2000-01-01 12:00:00.123456789'],
    ['TIMESTAMPTZ', '2030-01-01 02:00:00+02', '2030 JAN 1'],
  ]) {
    const path = scratchPath();
    await importFile(await columnOf(type, [`'${written}'`]), path);
    assert.deepEqual(await rowsOf(path), [{ V: cspice.str2et(meant) }], written);
  }
  const path = scratchPath();
  await importFile(await parquetOf("SELECT TIMESTAMP '2030-01-01 00:00:00' AS EPOCH_TDB"), path);
  assert.deepEqual(await rowsOf(path), [{ EPOCH_TDB: 946728000 }]);
});

const ROWS = `SELECT i::INTEGER AS n, 'name ' || i % 7 AS name, CASE WHEN i % 3 > 0 THEN i / 4 END AS x,
  range(i % 4 + 1) AS list FROM range(5000) AS t(i)`;

test('each codec, both versions and several row groups give the same rows', async () => {
  const each = (value) => Array.from({ length: 5000 }, (_, i) => value(i));
  const expected = {
    N: each((i) => i),
    NAME: each((i) => `name ${i % 7}`),
    X: each((i) => (i % 3 > 0 ? i / 4 : null)),
    LIST: each((i) => [0, 1, 2, 3].slice(0, (i % 4) + 1)),
  };
  for (const [i, codec] of ['uncompressed', 'snappy', 'gzip', 'zstd', 'lz4_raw'].entries()) {
    const bytes = await parquetOf(ROWS, `, COMPRESSION ${codec}, ROW_GROUP_SIZE 2048, PARQUET_VERSION V${1 + (i % 2)}`);
    const { columns, report } = await imported(bytes);
    assert.deepEqual([columns, report.format, report.notes], [expected, 'parquet', []], codec);
  }
  await rejectsWith(imported(await parquetOf(ROWS, ', COMPRESSION brotli')), 'EKERNEL(BADINPUT)', /BROTLI.*zstd/);
});

test('Parquet may be a stream, gzipped, without rows, or one input among others', async () => {
  const bytes = await parquetOf("SELECT 1 AS a, '7' AS b");
  const path = scratchPath();
  const inputs = [
    Readable.from([bytes]),
    gzipSync(bytes),
    await parquetOf("SELECT 1 AS a, '' AS b LIMIT 0"),
    saved('a,b\n2.5,8\n'),
  ];
  await importFile(inputs, path, { types: { b: 'integer' } });
  assert.deepEqual(await rowsOf(path), [
    { A: 1, B: 7 },
    { A: 1, B: 7 },
    { A: 2.5, B: 8 },
  ]);
});

test('what an EK cannot hold is refused by its column, which --drop leaves out', async () => {
  for (const value of ['INTERVAL 1 DAY', "'\\xFF'::BLOB", '[1, NULL]', "['a', NULL]"]) {
    const bytes = await parquetOf(`SELECT 1 AS a, ${value} AS odd`);
    await assert.rejects(imported(bytes), { name: 'EkError', column: 'odd' }, value);
    assert.deepEqual((await imported(bytes, { drop: ['odd'] })).columns, { A: [1] });
  }
  const whole = await parquetOf(ROWS);
  await rejectsWith(imported(whole.subarray(0, -100)), 'EKERNEL(BADINPUT)', /Parquet file is damaged or cut short/);
  await rejectsWith(imported('a\n1\n', { format: 'parquet' }), 'EKERNEL(BADINPUT)', /not a Parquet file/);
});

test.run();
