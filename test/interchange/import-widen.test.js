// The second day's rows may need wider columns than the first day's.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'uvu';
import { compactEk, editEk, MemoryFile, openEk } from '../../dist/index.js';
import { importFile } from '../../dist/interchange/index.js';
import { ekernel } from '../cli/support.js';
import { queryFiles } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { fixture, writableCopy } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { makeEk, rowsOf, saved } from './support.js';

const WIDEN = { append: true, widen: true };
const COLUMNS = { A: { type: 'integer', indexed: true }, B: { type: 'character', length: 2 } };
const firstDay = () =>
  makeEk(
    ['T', COLUMNS, [{ A: 3, B: 'x' }]],
    ['OTHER', { Z: { type: 'double' } }, [{ Z: 0.5 }]],
    ['T', COLUMNS, [{ A: 1, B: 'y' }]],
  );
const OLD = [
  { A: 3, B: 'x' },
  { A: 1, B: 'y' },
];

for (const [text, row, change] of [
  ['a,b\n2.5,z\n', { A: 2.5, B: 'z' }, 'column A changes from integer to double'],
  ['a,b\n3000000000,z\n', { A: 3e9, B: 'z' }, 'column A changes from integer to double'],
  ['a,b\n,z\n', { A: null, B: 'z' }, 'column A allows nulls'],
  ['a,b\n2,\n', { A: 2, B: null }, 'column B allows nulls'],
  ['a\n2\n', { A: 2, B: null }, 'column B allows nulls'],
  ['a,b\n2,größer\n', { A: 2, B: 'größer' }, 'column B holds 8 bytes, not 2'],
  ['a,b,c\n2,z,7\n', { A: 2, B: 'z', C: 7 }, 'column C (integer) is added, and is null in the old rows'],
]) {
  test(`${JSON.stringify(text)} needs --widen, which says: ${change}`, async () => {
    const path = await firstDay();
    const before = readFileSync(path);
    await assert.rejects(importFile(saved(text), path, { append: true, table: 'T' }), /--widen/);
    assert.deepEqual(readFileSync(path), before);
    const { notes, rowCount } = await importFile(saved(text), path, WIDEN);
    assert.deepEqual([rowCount, notes.at(-1)], [1, `table T was widened: ${change}`]);
    assert.deepEqual(await rowsOf(path, 'T'), [...OLD.map((old) => ('C' in row ? { ...old, C: null } : old)), row]);
  });
}

testWith('cspice')('all else in the file stays, and CSPICE loads it', async () => {
  const [little, big] = [await firstDay(), scratchPath()];
  const editor = await editEk(little);
  await editor.addComments(['Made on the first day.']);
  await editor.close();
  await compactEk(little, big, { byteOrder: 'big' });
  for (const path of [little, big]) {
    const facts = async () => {
      const ek = await openEk(path);
      const indexed = ek
        .table('T')
        .columns.filter((column) => column.indexed)
        .map(({ name }) => name);
      const found = [
        ek.byteOrder,
        ek.internalName,
        ek.segments.map(({ table }) => table),
        indexed,
        await ek.comments(),
      ];
      await ek.close();
      return found;
    };
    const before = await facts();
    await importFile(saved('a,b,c\n2.5,long,\n,,2030-01-01 00:00 TDB\n'), path, WIDEN);
    assert.deepEqual(await facts(), before);
    assert.deepEqual(queryFiles('SELECT A, B, C FROM T WHERE A > 2 ORDER BY A', path), [
      [[2.5], ['long'], null],
      [[3], ['x'], null],
    ]);
    assert.deepEqual(queryFiles('SELECT C FROM T WHERE A IS NULL', path), [[[946728000]]]);
    assert.deepEqual(queryFiles('SELECT Z FROM OTHER', path), [[[0.5]]]);
  }
});

test('rows that fit are appended as they are without --widen', async () => {
  const [plain, widened] = [await firstDay(), await firstDay()];
  await importFile(saved('a,b\n2,z\n'), plain, { append: true });
  assert.deepEqual((await importFile(saved('a,b\n2,z\n'), widened, WIDEN)).notes, []);
  assert.deepEqual(readFileSync(widened), readFileSync(plain));
});

test('a failure after the rewrite leaves the old file', async () => {
  const path = await firstDay();
  const before = readFileSync(path);
  await rejectsWith(
    importFile(saved('a,b\n2.5,long\nword,z\n'), path, WIDEN),
    'SPICE(WRONGDATATYPE)',
    /line 3, column a/,
  );
  const control = new AbortController();
  const onProgress = (_done, _total, stage) => stage === 'writing' && control.abort();
  await assert.rejects(importFile(saved('a,b\n2.5,z\n'), path, { ...WIDEN, signal: control.signal, onProgress }), {
    name: 'AbortError',
  });
  assert.deepEqual([readFileSync(path), readdirSync(dirname(path))], [before, ['test.bdb']]);
});

test('a schema may be wider than the table, but not narrower', async () => {
  const path = await firstDay();
  const schema = { table: 'T', columns: { A: { type: 'double', indexed: true }, B: 'character' } };
  await rejectsWith(importFile(saved('a,b\n2,z\n'), path, { append: true, schema }), 'SPICE(BADATTRIBUTES)', /--widen/);
  const { notes } = await importFile(saved('a,b\n2,z\n'), path, { ...WIDEN, schema });
  assert.match(notes[0], /A changes from integer to double; column B holds any number of bytes, not 2/);
  const narrow = { table: 'T', columns: COLUMNS };
  await rejectsWith(
    importFile(saved('a,b\n2,z\n'), path, { ...WIDEN, schema: narrow }),
    'SPICE(BADATTRIBUTES)',
    /type double/,
  );
});

test('tables of every class of column keep their cells', async () => {
  for (const table of ['MIXED', 'PACKED']) {
    const path = writableCopy(fixture('all-classes.bdb'));
    const before = await rowsOf(path, table);
    await importFile(saved('extra\n1\n'), path, { ...WIDEN, table });
    const nulls = Object.fromEntries(Object.keys(before[0]).map((name) => [name, null]));
    assert.deepEqual(await rowsOf(path, table), [
      ...before.map((row) => ({ ...row, EXTRA: null })),
      { ...nulls, EXTRA: 1 },
    ]);
  }
});

test('a file in memory is widened too', async () => {
  const file = new MemoryFile();
  for (const text of ['a\n1\n', 'a\n2.5\n']) await importFile(Buffer.from(text), file, { ...WIDEN, table: 'T' });
  assert.deepEqual(await rowsOf(file), [{ A: 1 }, { A: 2.5 }]);
});

test('the command widens only with --append', async () => {
  const path = await firstDay();
  assert.equal((await ekernel(['import', '-', '-o', path, '--widen'], { input: 'a\n1\n' })).code, 2);
  const { code, err } = await ekernel(['import', '-', '-o', path, '--append', '--widen', '-q'], {
    input: 'a,b\n0.5,z\n',
  });
  assert.deepEqual([code, err], [0, 'Note: table T was widened: column A changes from integer to double\n']);
});

test.run();
