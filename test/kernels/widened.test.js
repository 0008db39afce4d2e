// Files whose columns differ only in width make one table in a KernelSet, but not for SPICE's routines.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { KernelSet } from '../../dist/index.js';
import { createSpice } from '../../dist/spice/index.js';
import { range, rowsOf, valuesOf, writeEk } from '../query/support.js';
import { rejectsWith } from '../support/assert.js';
import { collect } from '../support/ek-files.js';

const integer = { type: 'integer' };
const day = (schema, ...rows) => writeEk([['T', schema, rows]]);

async function setOf(...paths) {
  const kernels = new KernelSet();
  for (const path of paths) await kernels.load(path);
  return kernels;
}

const described = ({ columns }) =>
  columns.map(({ name, type, length, size, nullable }) =>
    [name, type, length, size, nullable && 'null'].filter(Boolean).join(' '),
  );

const narrow = await day(
  { A: integer, S: { type: 'character', length: 2 }, L: { type: 'integer', size: 2 }, OLD: integer },
  { A: 1, S: 'ab', L: [1, 2], OLD: 9 },
);
const wide = await day(
  {
    S: { type: 'character', length: 5 },
    ET: { type: 'time' },
    A: { type: 'double', nullable: true },
    L: { type: 'double', size: 3 },
  },
  { A: 2.5, S: 'abcde', L: [0.5, 1, 2], ET: 0 },
  { A: null, S: 'ab', L: [3, 4, 5], ET: 10 },
);

test('tables, rows and queries have the wider columns', async () => {
  const kernels = await setOf(narrow, wide);
  const table = kernels.table('T');
  const columns = ['A double 1 null', 'S character 5 1', 'L double variable', 'OLD integer 1 null', 'ET time 1 null'];
  const rows = [
    { A: 1, S: 'ab', L: [1, 2], OLD: 9, ET: null },
    { A: 2.5, S: 'abcde', L: [0.5, 1, 2], OLD: null, ET: 0 },
    { A: null, S: 'ab', L: [3, 4, 5], OLD: null, ET: 10 },
  ];
  assert.deepEqual([described(table), described(await kernels.query('SELECT * FROM T'))], [columns, columns]);
  assert.deepEqual(await collect(table.rows()), rows);
  assert.deepEqual([await table.row(0), await table.row(2, { columns: ['old'] })], [rows[0], { OLD: null }]);
  await rejectsWith(table.row(3), 'SPICE(INDEXOUTOFRANGE)');
  for (const batch of await collect(table.batches())) assert.ok(batch.columns.A.values instanceof Float64Array);

  assert.deepEqual(await rowsOf(kernels, 'SELECT * FROM T ORDER BY A'), [rows[2], rows[0], rows[1]]);
  assert.deepEqual(await rowsOf(kernels, 'SELECT SUM(A), COUNT(OLD) FROM T'), [{ SUM_A: 3.5, COUNT_OLD: 1 }]);
  assert.deepEqual(await valuesOf(kernels, "SELECT COUNT(*) FROM T GROUP BY DATE_TRUNC('day', ET)"), [1, 2]);
  assert.deepEqual(await valuesOf(kernels, 'SELECT Y.S FROM T X, T Y WHERE X.A = ANY(Y.L) AND X.ET IS NULL'), [
    'ab',
    'abcde',
  ]);

  await kernels.unload(wide);
  assert.deepEqual(described(kernels.table('T')), ['A integer 1', 'S character 2 1', 'L integer 2', 'OLD integer 1']);
  await kernels.close();
});

test('indexes serve where a file has them', async () => {
  const indexed = { type: 'integer', indexed: true };
  const kernels = await setOf(
    await day({ A: indexed }, ...range(2000, (A) => ({ A }))),
    await day({ A: { ...indexed, type: 'double' }, B: indexed }, ...range(2000, (B) => ({ A: B + 0.5, B }))),
  );
  assert.deepEqual(await valuesOf(kernels, 'SELECT A FROM T WHERE A BETWEEN 6.5 AND 7.25'), [7, 6.5]);
  assert.deepEqual(await valuesOf(kernels, 'SELECT COUNT(*) FROM T WHERE B < 2'), [2002]);
  assert.deepEqual(await valuesOf(kernels, 'SELECT A FROM T ORDER BY B LIMIT 2 OFFSET 1999'), [1999, 0.5]);
  await kernels.close();
});

test('a character column of nulls alone fits any type, in either order', async () => {
  const gap = (B) => day({ A: integer, B: { type: 'character', nullable: true } }, { A: 2, B: null }, { A: 3, B });
  const [numbers, blank] = [await day({ A: integer, B: integer }, { A: 1, B: 5 }), await gap(null)];
  for (const paths of [
    [numbers, blank],
    [blank, numbers],
  ]) {
    const kernels = await setOf(...paths);
    assert.deepEqual(described(kernels.table('T')), ['A integer 1', 'B integer 1 null']);
    assert.deepEqual(await valuesOf(kernels, 'SELECT B FROM T ORDER BY A'), [5, null, null]);
    await rejectsWith(
      kernels.load(await gap('x')),
      'SPICE(BADATTRIBUTES)',
      /column B has type integer in .* but character/,
    );
    await kernels.close();
  }
});

test('any other difference is refused, and SPICE refuses all', async () => {
  const kernels = await setOf(narrow, wide);
  for (const [A, pattern] of [
    [{ type: 'time' }, /type integer in .* but time/],
    [{ type: 'integer', size: 2 }, /size 1 in .* but 2/],
    [{ type: 'double', indexed: true }, /indexed false in .* but true/],
  ]) {
    await rejectsWith(kernels.load(await day({ A })), 'SPICE(BADATTRIBUTES)', pattern);
  }
  assert.equal(kernels.table('T').rowCount, 3);
  await kernels.close();

  const spice = createSpice();
  await spice.furnsh(await day({ A: integer }));
  await rejectsWith(spice.furnsh(await day({ A: { type: 'double' } })), 'SPICE(BADATTRIBUTES)');
  await rejectsWith(spice.furnsh(await day({ A: integer, B: integer })), 'SPICE(EKCOLNUMMISMATCH)');
  await spice.kclear();
});

test.run();
