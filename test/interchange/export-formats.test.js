// Each format against a judge: a plain model of the text formats, DuckDB for Parquet, and CSPICE for EKs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { test } from 'uvu';
import { MemoryFile, openEk } from '../../dist/index.js';
import { exportFile, exportRows, selectRows } from '../../dist/interchange/index.js';
import { et2utc } from '../../dist/time/index.js';
import { queryFiles } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { kernel, testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { assertParquetAgrees, duck } from './duckdb.js';
import { awkwardTable } from './export-tables.js';
import { assertSound, collect, makeEk, rowsOf, withTable } from './support.js';

const bytesOf = async (rows, options) => Buffer.concat(await collect(exportRows(rows, options)));
const textOf = async (rows, options) => (await bytesOf(rows, options)).toString();

const isDated = (type, value) => type === 'time' && Math.abs(value) < 3e10;

function plain(type, value) {
  if (isDated(type, value)) return et2utc(value, 'ISOC', 6);
  if (type === 'character' || type === 'integer') return String(value);
  return Object.is(value, -0) ? '-0.0' : String(value).replace(/^-?\d+$/, '$&.0');
}

function json(type, value) {
  if (value === null) return 'null';
  if (Array.isArray(value)) return `[${value.map((element) => json(type, element))}]`;
  return Number.isFinite(value) && !isDated(type, value) ? plain(type, value) : JSON.stringify(plain(type, value));
}

function cell({ name, type }, value, specials) {
  if (value === null) return '';
  let text = Array.isArray(value) ? json(type, value) : plain(type, value);
  if (typeof value === 'string') text = text.replace(/^(?='*([\t\r]|\s*[-=+@＝＋－＠]))/, "'");
  const isQuoted = text === name || specials.test(text) || /^[\s#]|[\s\p{Cc}]$|^$/u.test(text);
  return isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Batches as a program would make them, which the export cannot take as bytes. */
const ownRows = (table) => ({
  columns: table.columns,
  async *batches() {
    yield* table.batches();
  },
});

test('the text formats write what a model of their rules does', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const table = await awkwardTable(seed, 300);
    const [{ columns }, rows] = [table, await collect(table.rows())];
    const source = seed % 4 ? table : ownRows(table);
    for (const [format, delimiter] of Object.entries({ csv: ',', tsv: '\t' })) {
      const specials = format === 'csv' || columns.length === 1 ? /[",;|\t\r\n]/ : /["\t\r\n]/;
      const cells = rows.map((row) => columns.map((column) => cell(column, row[column.name], specials)));
      const lines = [columns.map(({ name }) => name), ...cells].map((line) => `${line.join(delimiter)}\n`);
      assert.equal(await textOf(source, { format }), lines.join(''), `seed ${seed}`);
    }
    const objects = rows.map((row) => `{${columns.map(({ name, type }) => `"${name}":${json(type, row[name])}`)}}`);
    assert.equal(await textOf(source, { format: 'jsonl' }), `${objects.join('\n')}\n`, `seed ${seed}`);
    assert.equal(await textOf(source, { format: 'json' }), `[\n${objects.join(',\n')}\n]\n`, `seed ${seed}`);
  }
});

test('two strings that are UTF-8 only end to end are each Latin-1', async () => {
  const path = await makeEk([
    'T',
    { S: { type: 'character' } },
    [[0xc3], [0xa9]].map((S) => ({ S: Uint8Array.from(S) })),
  ]);
  assert.equal(await withTable(path, 'T', textOf), 'S\nÃ\n©\n');
});

test('a file, its chunks and its gzip hold the same bytes', async () => {
  const table = await awkwardTable(3, 12_000);
  for (const format of ['csv', 'json', 'parquet', 'ek']) {
    const [file, packed, expected] = [new MemoryFile(), scratchPath('x.gz'), await bytesOf(table, { format })];
    await exportFile(table, file, { format });
    await exportFile(table, packed, { format });
    assert.ok(expected.equals(file.bytes()) && expected.equals(gunzipSync(readFileSync(packed))), format);
  }
  assert.deepEqual(JSON.parse(await textOf(selectRows(table, { limit: 0 }), { format: 'json' })), []);
  const control = new AbortController();
  const stopping = { gzip: true, signal: control.signal, onProgress: () => control.abort() };
  await assert.rejects(bytesOf(table, stopping), { name: 'AbortError' });
  await rejectsWith(exportFile(table, scratchPath('x.xlsx')), 'SPICE(INVALIDARGUMENT)', /does not write \.xlsx/);
});

test('options are read at the call', async () => {
  await withTable(
    await makeEk(['T', { A: { type: 'integer' }, B: { type: 'time' } }, [{ A: 1, B: 2 }]]),
    'T',
    async (table) => {
      const [choice, options] = [{ columns: ['B'] }, { format: 'jsonl', time: 'et' }];
      const chunks = exportRows(selectRows(table, choice), options);
      choice.columns[0] = 'A';
      Object.assign(options, { format: 'csv', time: 'utc' });
      assert.equal(Buffer.concat(await collect(chunks)).toString(), '{"B":2.0}\n');
    },
  );
});

test('DuckDB reads every cell of a Parquet file', async () => {
  const path = scratchPath('table.parquet');
  for (let seed = 0; seed < 24; seed++) {
    await assertParquetAgrees(
      await awkwardTable(seed, [0, 1, 9, 600][seed % 4] + (seed > 3 ? seed : 0)),
      seed % 3 ? 'utc' : 'et',
      path,
    );
  }
  const noise = (length) =>
    Array.from({ length }, (_, i) => (Math.imul(i * i, 2654435761) >>> 0).toString(36)).join('');
  const long = ['a'.repeat(200_000), noise(30_000), noise(50), noise(30_000), `${noise(400)}!`.repeat(3)];
  await withTable(await makeEk(['T', { S: { type: 'character' } }, long.map((S) => ({ S }))]), 'T', (table) =>
    assertParquetAgrees(table, 'et', path),
  );
});

test('the statistics of a Parquet file hide no row from a filter, be it NaN', async () => {
  const rows = Array.from({ length: 70_000 }, (_, N) => ({
    N,
    D: N % 9999 ? N / 2 : Number.NaN,
    T: N,
    S: `row number ${1e8 + N}`,
  }));
  const columns = { N: { type: 'integer' }, D: { type: 'double' }, T: { type: 'time' }, S: { type: 'character' } };
  const path = scratchPath('table.parquet');
  await withTable(await makeEk(['T', columns, rows]), 'T', (table) => exportFile(table, path));
  const first = async (query) => (await duck.runAndReadAll(query, [path])).getRows()[0];
  for (const [filter, count] of [
    ["D = 'NaN'", 8],
    ['D > 1e9', 8],
    ['N = 69999 OR N = 0', 2],
    ["S >= 'row number 100069998'", 2],
    ["S <= 'row number 100000000'", 1],
    // J2000 is 11:58:55.816 UTC.
    ["T < '2000-01-01 11:58:57+00'", 2],
    ["T > '2000-01-02 07:25:34+00'", 1],
  ]) {
    assert.deepEqual(await first(`SELECT count(*)::INT FROM read_parquet($1) WHERE ${filter}`), [count], filter);
  }
  const bounds =
    "SELECT count(*)::INT, min(stats_min_value), max(stats_max_value::INT) FROM parquet_metadata($1) WHERE path_in_schema = 'N'";
  assert.deepEqual(await first(bounds), [2, '0', 69_999]);
});

test('a new EK has the cells of its source, to the byte', async () => {
  for (let seed = 0; seed < 8; seed++) {
    const [table, path] = [await awkwardTable(seed, 200), scratchPath()];
    await exportFile(table, path);
    assert.deepEqual(await withTable(path, 'T', (copy) => collect(copy.rows())), await collect(table.rows()));
  }
  const latin1 = await makeEk(['T', { S: { type: 'character', length: 1 } }, [{ S: Uint8Array.of(0xe9) }]]);
  const copy = scratchPath();
  await withTable(latin1, 'T', (table) => exportFile(table, copy));
  assert.deepEqual(await rowsOf(copy), [{ S: 'é' }]);
});

testWith('cspice', 'kernels')('CSPICE loads a result that was written as an EK', async () => {
  const source = kernel('S99_CIMSSSUPa.bep');
  const ek = await openEk(source);
  const from =
    "FROM CASSINI_SP_REQUEST R, CASSINI_SP_REQ_OBS O WHERE R.REQUEST_ID = O.REQUEST_ID AND R.SUBSYSTEM = 'CIRS'";
  const query = `SELECT R.REQUEST_ID, O.REQUEST_ID, R.BEGIN_TIME, R.REQUEST_TITLE ${from} ORDER BY R.REQUEST_ID`;
  const [path, empty, notes] = [scratchPath(), scratchPath(), []];
  await exportFile(await ek.query(query), path, { table: 'CUT', onNote: (note) => notes.push(note) });
  await exportFile(await ek.query('SELECT * FROM CASSINI_SP_REQUEST LIMIT 0'), empty);
  await ek.close();
  await assertSound(path);
  const copied = 'SELECT R_REQUEST_ID, O_REQUEST_ID, BEGIN_TIME, REQUEST_TITLE FROM CUT ORDER BY R_REQUEST_ID';
  assert.deepEqual(queryFiles(copied, path, empty), queryFiles(query, source));
  assert.match(notes[0], /R\.REQUEST_ID is named R_REQUEST_ID/);
});

test.run();
