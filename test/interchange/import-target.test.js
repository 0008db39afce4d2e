// Schemas, appending, streams, and what a failure leaves.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'uvu';
import { importFile, summarizeEk } from '../../dist/interchange/index.js';
import { rejectsWith } from '../support/assert.js';
import { scratchDir, scratchPath } from '../support/scratch.js';
import { imported, makeEk, rowsOf, saved } from './support.js';

const [integer, double] = [{ type: 'integer' }, { type: 'double' }];

async function* chunks(...items) {
  yield* items;
}

test('a schema may be columns, a table, a list of tables or summaries', async () => {
  const summary = await summarizeEk(
    await makeEk(['ONE', { B: integer }, []], ['TWO', { A: double }, []], ['TWO', { A: double }, []]),
  );
  for (const [schema, table] of [
    [{ a: double }, 'IN'],
    [{ A: { Type: ' DOUBLE', size: '1', length: null } }, 'IN'],
    [[{ name: 'a', ...double }], 'IN'],
    [{ table: 'given', columns: { A: double } }, 'GIVEN'],
    [summary, 'TWO'],
    [[summary, summary], 'TWO'],
  ]) {
    const { report, types } = await imported('a\n1\n', { schema });
    assert.deepEqual([report.table, types, report.inferred], [table, { A: 'double' }, false]);
  }
  assert.deepEqual((await imported('columns\n1\n', { schema: { columns: double } })).types, { COLUMNS: 'double' });
  assert.equal((await imported('a\n1\n', { schema: summary.segments[1], table: 'renamed' })).report.table, 'RENAMED');
});

test('where a schema leaves the table open, --table settles it', async () => {
  const table = (table, A) => ({ table, columns: { A } });
  const schema = [table('X', integer), table('Y', double)];
  await rejectsWith(imported('a\n1\n', { schema }), 'EKERNEL(AMBIGUOUS)', /several.*X, Y.*--table/);
  await rejectsWith(imported('b\n1\n', { schema }), 'EKERNEL(AMBIGUOUS)', /none of its tables/);
  await rejectsWith(imported('a\n1\n', { schema, table: 'Z' }), 'SPICE(TABLENOTLOADED)', /no table "Z", but X, Y/);
  await rejectsWith(imported('a\n1\n', { schema: [schema[0], table('X', double)] }), 'EKERNEL(AMBIGUOUS)', /in 2 ways/);
  assert.deepEqual((await imported('a\n1\n', { schema, table: 'y' })).types, { A: 'double' });
});

test('the input and the schema must agree on the columns', async () => {
  const schema = { A: integer, B: { type: 'time', nullable: true } };
  const { columns, notes } = await imported('a\n1\n', { schema });
  assert.deepEqual([columns, notes], [{ A: [1], B: [null] }, 'column B is not in the input, and is null']);
  await rejectsWith(imported('b\n2020-01-01\n', { schema }), 'SPICE(EKMISSINGCOLUMN)', /column A is missing/);
  await rejectsWith(imported('a,c\n1,2\n', { schema }), 'SPICE(NOCOLUMN)', /no column for "c"/);
  await rejectsWith(imported('a\n1\n', { schema, types: { a: 'double' } }), 'SPICE(BADATTRIBUTES)', /declared integer/);
});

test('indexes are chosen by header or by name', async () => {
  const { report } = await imported('a b,c,d\n1,x,2\n', { index: ['a b', 'C'] });
  assert.deepEqual(
    report.columns.map(({ indexed }) => indexed),
    [true, true, false],
  );
  await rejectsWith(imported('a\n1\n', { index: ['b'] }), 'SPICE(NOCOLUMN)', /--index names no column "b"/);
});

test('appending adds rows to the table that fits, or a new table', async () => {
  const path = await makeEk(
    ['X', { A: { ...double, indexed: true }, B: integer }, [{ A: 0.5, B: 1 }]],
    ['Y', { C: integer }, []],
  );
  const report = await importFile(saved('b,a\n3,2\n'), path, { append: true });
  assert.deepEqual([report.table, report.rowCount], ['X', 1]);
  await importFile(saved('d\nx\n'), path, { append: true, table: 'z' });
  assert.deepEqual(await rowsOf(path, 'X'), [
    { A: 0.5, B: 1 },
    { A: 2, B: 3 },
  ]);
  assert.deepEqual(await rowsOf(path, 'Z'), [{ D: 'x' }]);
});

test('a failure leaves no output, no change and no lock', async () => {
  const path = await makeEk(['X', { A: integer }, [{ A: 1 }]]);
  const before = readFileSync(path);
  const late = saved(`a\n${'2\n'.repeat(70_000)}x\n`);
  await rejectsWith(importFile(late, path, { append: true }), 'SPICE(WRONGDATATYPE)', /line 70002, column a/);
  await rejectsWith(importFile(late, path), 'SPICE(FILEOPENFAIL)', /exists/);
  await rejectsWith(
    importFile(saved('a\n2\n'), path, { append: true, index: ['a'] }),
    'SPICE(BADATTRIBUTES)',
    /indexed false/,
  );
  await rejectsWith(importFile(late, late, { append: true }), 'SPICE(UNKNOWNFILARC)');
  async function* broken() {
    yield 'a\n1\n';
    throw new Error('the line went dead');
  }
  await rejectsWith(importFile(broken(), path, { overwrite: true }), 'SPICE(FILEREADFAILED)', /the line went dead/);
  for (const stop of ['reading', 'writing']) {
    const control = new AbortController();
    const onProgress = (_done, _total, stage) => stage === stop && control.abort();
    await assert.rejects(importFile(late, path, { overwrite: true, signal: control.signal, onProgress }), {
      name: 'AbortError',
    });
  }
  assert.deepEqual([readFileSync(path), readdirSync(dirname(path))], [before, ['test.bdb']]);
});

test('the last row of a long stream widens its column, and the spool goes', async () => {
  const path = scratchPath('long.bdb');
  const spoolFolder = scratchDir();
  const former = process.env.TMPDIR;
  process.env.TMPDIR = spoolFolder;
  const text = 'x'.repeat(1000);
  let spooled = [];
  const onProgress = () => {
    spooled = readdirSync(spoolFolder);
  };
  const rows = Array.from({ length: 10_000 }, (_, i) => `${i},${text}\n`);
  const report = await importFile(chunks('n,t\n', ...rows, Buffer.from('0.5,\n')), path, { onProgress }).finally(() => {
    if (former === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = former;
  });
  assert.deepEqual([report.table, spooled.length, readdirSync(spoolFolder)], ['LONG', 1, []]);
  assert.deepEqual(await rowsOf(path), [...rows.map((_, N) => ({ N, T: text })), { N: 0.5, T: null }]);
});

test('the input may be bytes, or the very file that is replaced', async () => {
  const path = saved('a\n1\n');
  await importFile(path, path, { overwrite: true });
  await importFile(Buffer.from('{"a":2}'), path, { append: true });
  assert.deepEqual(await rowsOf(path), [{ A: 1 }, { A: 2 }]);
});

test('wrong options are refused', async () => {
  // biome-ignore format: a list
  for (const options of [
    { format: 'xml' }, { dates: 'ydm' }, { types: { a: 'real' } }, { index: 'a' }, { delimiter: '"' }, { header: -1 },
    { skip: 2 }, { append: true, overwrite: true },
  ]) await rejectsWith(imported('a\n1\n', options), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(importFile(chunks(5), scratchPath()), 'SPICE(INVALIDARGUMENT)', /expected bytes or text/);
  await rejectsWith(imported('a\n1\n', { schema: 5 }), 'SPICE(BADCOLUMNDECL)');
  await rejectsWith(imported('a\n1\n', { table: 'no good' }), 'SPICE(INVALIDNAME)');
});

test.run();
