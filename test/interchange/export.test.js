import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { test } from 'uvu';
import { exportFile, exportRows, selectRows, summarizeEk } from '../../dist/interchange/index.js';
import { rejectsWith } from '../support/assert.js';
import { scratchPath } from '../support/scratch.js';
import { collect, makeEk, withTable } from './support.js';

const COLUMNS = {
  N: { type: 'integer' },
  T: { type: 'time', nullable: true },
  D: { type: 'double', nullable: true },
  S: { type: 'character', nullable: true },
  A: { type: 'double', size: 'variable', nullable: true },
};
const ROWS = [
  { N: -1, T: '2016-12-31T23:59:60.5', D: -0, S: '', A: [1, Number.NaN] },
  { N: 2, T: null, D: null, S: null, A: null },
  { N: 3, T: 1e30, D: -1 / 0, S: '=A1,"é"', A: [0.5] },
];

async function bytesOf(path, options, selection = {}) {
  return Buffer.concat(
    await withTable(path, undefined, (table) => collect(exportRows(selectRows(table, selection), options))),
  );
}

const textOf = async (...args) => (await bytesOf(...args)).toString().split('\n');
const fileOf = (bytes) => new Uint8Array(bytes).buffer;

test('the text formats', async () => {
  const path = await makeEk(['T', COLUMNS, ROWS]);
  assert.deepEqual(await textOf(path), [
    'N,T,D,S,A',
    '-1,2016-12-31T23:59:60.500000,-0.0,"","[1.0,""NaN""]"',
    '2,,,,',
    `3,1e+30,-Infinity,"'=A1,""é""",[0.5]`,
    '',
  ]);
  assert.deepEqual(await textOf(path, { format: 'tsv', guard: false }, { columns: ['s', 'N'], start: 2 }), [
    'S\tN',
    '"=A1,""é"""\t3',
    '',
  ]);
  assert.deepEqual(
    (await textOf(path, { format: 'jsonl' })).slice(0, -1).map((line) => JSON.parse(line)),
    [{ N: -1, T: '2016-12-31T23:59:60.500000', D: -0, S: '', A: [1, 'NaN'] }, ROWS[1], { ...ROWS[2], D: '-Infinity' }],
  );
});

test('Parquet has lists, nulls and timestamps, and tells of times that it cannot hold', async () => {
  const path = await makeEk(['T', COLUMNS, ROWS]);
  const notes = [];
  const file = fileOf(await bytesOf(path, { format: 'parquet', onNote: (note) => notes.push(note) }));
  const rows = await parquetReadObjects({ file, parsers: { timestampFromMicroseconds: (micros) => micros } });
  const lastMicrosecondOf2016 = BigInt(Date.UTC(2017, 0)) * 1000n - 1n;
  const expected = [{ ...ROWS[0], T: lastMicrosecondOf2016 }, ROWS[1], { ...ROWS[2], T: null }];
  assert.deepEqual(
    rows.map((row) => ({ ...row, A: row.A ?? null })),
    expected,
  );
  assert.match(notes.join(), /^column T: .* 1 of its times.*--time et/);
  const exact = await parquetReadObjects({ file: fileOf(await bytesOf(path, { format: 'parquet', time: 'et' })) });
  assert.equal(exact[2].T, 1e30);
  assert.equal(parquetMetadata(fileOf(await bytesOf(path, { format: 'parquet' }, { limit: 0 }))).num_rows, 0n);
});

test('Parquet streams by row group, and keeps the sign of zero', async () => {
  const rows = Array.from({ length: 90_000 }, (_, i) => ({ D: i % 3 ? 0 : -0 }));
  const path = await makeEk(['T', { D: { type: 'double' } }, rows]);
  let done = 0;
  const [chunks, doneAtChunk] = [[], []];
  await withTable(path, 'T', async (table) => {
    for await (const chunk of exportRows(table, { format: 'parquet', onProgress: (count) => (done = count) })) {
      chunks.push(chunk);
      doneAtChunk.push(done);
    }
  });
  assert.ok(doneAtChunk[0] < rows.length && chunks[0].length > 100);
  assert.deepEqual(await parquetReadObjects({ file: fileOf(Buffer.concat(chunks)) }), rows);
});

test('an export that fails leaves nothing', async () => {
  const output = scratchPath('out.csv');
  await withTable(await makeEk(['T', COLUMNS, ROWS]), 'T', async (table) => {
    const control = new AbortController();
    await assert.rejects(exportFile(table, output, { signal: control.signal, onProgress: () => control.abort() }), {
      name: 'AbortError',
    });
    await rejectsWith(exportFile(table, output, { format: 'xml' }), 'SPICE(INVALIDARGUMENT)', /csv, tsv/);
    await rejectsWith(exportFile([], output), 'SPICE(INVALIDARGUMENT)', /expected a table/);
  });
  assert.deepEqual(readdirSync(dirname(output)), []);
});

test('coverage is the span of finite times, and an index spares reading them all', async () => {
  const odd = [null, 1 / 0, -1 / 0];
  const times = Array.from({ length: 60_000 }, (_, i) => (i % 999 < 3 ? odd[i % 999] : 1000 + ((i * 7919) % 60_013)));
  const finite = times.filter(Number.isFinite).sort((a, b) => a - b);
  const bytesRead = [];
  for (const indexed of [false, true]) {
    const path = await makeEk(['T', { T: { type: 'time', nullable: true, indexed } }, times.map((T) => ({ T }))]);
    const bytes = readFileSync(path);
    let count = 0;
    const read = async (target, at) => {
      count += bytes.copy(target, 0, at, at + target.length);
    };
    const { coverage } = (await summarizeEk({ size: bytes.length, read })).segments[0].columns[0];
    assert.deepEqual([coverage.startEt, coverage.endEt], [finite[0], finite.at(-1)]);
    bytesRead.push(count);
  }
  assert.ok(bytesRead[1] < bytesRead[0] / 5, `${bytesRead}`);
});

test('coverage takes in arrays, and is absent without a time', async () => {
  const columns = { A: { type: 'time', size: 2, nullable: true }, B: { type: 'time', nullable: true } };
  const rows = [
    { A: null, B: null },
    { A: ['2021-02-03', '2020-01-02'], B: Number.NaN },
  ];
  const { tables, segments } = await summarizeEk(await makeEk(['T', columns, rows], ['T', columns, rows]));
  const [a, b] = segments[1].columns.map(({ coverage }) => coverage);
  assert.deepEqual([a.start, a.end, b], ['2020-01-02T00:00:00.000000', '2021-02-03T00:00:00.000000', undefined]);
  assert.deepEqual(tables, [{ name: 'T', rowCount: 4, segments: [0, 1] }]);
});

test.run();
