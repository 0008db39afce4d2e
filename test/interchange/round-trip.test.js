import assert from 'node:assert/strict';
import { test } from 'uvu';
import { exportFile, importFile, summarizeEk } from '../../dist/interchange/index.js';
import { readEk } from '../judge/cspice.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { scratchPath } from '../support/scratch.js';
import { assertSound, makeEk, rowsOf, withTable } from './support.js';

const FORMATS = ['csv', 'tsv', 'jsonl'];

async function copyThrough(path, format, options = {}) {
  const schema = JSON.parse(JSON.stringify(await summarizeEk(path)));
  const copy = scratchPath();
  for (const { name } of schema.tables) {
    const text = scratchPath(`rows.${format}`);
    await withTable(path, name, (table) => exportFile(table, text, { time: 'et', ...options }));
    await importFile(text, copy, { schema, append: true, ...options });
  }
  await assertSound(copy);
  return copy;
}

for (const name of REAL_EKS) {
  testWith('cspice', 'kernels')(`CSPICE finds the same cells in ${name} after each text format`, async () => {
    const contents = async (path) =>
      (await readEk(path)).segments.map(({ tabnam, cnames, cdescrs, rows }) => ({ tabnam, cnames, cdescrs, rows }));
    const expected = await contents(kernel(name));
    assert.ok(expected[0].rows.length > 100);
    for (const format of FORMATS) assert.deepEqual(await contents(await copyThrough(kernel(name), format)), expected);
  });
}

// biome-ignore format: a list
const TEXTS = [
  '', '  lead', 'a\tb', '\t', 'end\n', '\r\n', 'a\rb', '"', '""', '"a" b', 'a,b', ',', 'a;b', 'a|b', '007', '1,5', '-1',
  '=1+1', "'=1", "''@", "'", ' =x', '="7"', '#', '# note', 'NA', 'null', 'NaN', '[1]', '[]', '{"a":1}', 'sep=;', 'A', 'B',
  '2020-01-01', '03/04/2020', 'é', '日本', '😀', '\ufeffx', '\0', '"\0', '\x1a', '\x1b[2J', '\\', '\xa0', 'Total',
];
const DOUBLES = [0, -0, 1, -1.5, 1.234, 1e20, 1e21, 5e-324, Number.MAX_VALUE, 2 ** 53, Number.NaN, 1 / 0, -1 / 0];
const VALUES = {
  character: TEXTS,
  double: DOUBLES,
  time: [...DOUBLES, 5e8 + 1 / 3],
  integer: [0, -1, 2 ** 31 - 1, -(2 ** 31)],
};

test('seeded tables of awkward values survive each text format', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const columns = [...'ABCD'].slice(0, random.int(1, 4)).map((name) => {
      const type = random.pick(['character', 'character', 'double', 'time', 'integer']);
      const shape = { size: random.pick([1, 1, 1, 2, 'variable']), ...(type === 'character' && { length: 12 }) };
      return { name, type, ...shape, nullable: random.chance(0.7) };
    });
    const entry = ({ type, size, nullable }) => {
      if (nullable && random.chance(0.3)) return null;
      const values = Array.from({ length: size === 'variable' ? random.int(1, 3) : size }, () =>
        random.pick(VALUES[type]),
      );
      return size === 1 ? values[0] : values;
    };
    const rows = Array.from({ length: random.pick([0, 1, 2, 5, 60]) }, () =>
      Object.fromEntries(columns.map((column) => [column.name, entry(column)])),
    );
    const path = await makeEk(['T', columns, rows]);
    for (const format of FORMATS) {
      const copy = await copyThrough(path, format, { guard: seed % 4 > 0 });
      assert.deepEqual(await rowsOf(copy), rows, `seed ${seed}, ${format}`);
    }
  }
});

test('each awkward text survives in a lone column, and beside another', async () => {
  const text = { type: 'character', nullable: true };
  const lone = [null, ...TEXTS, null, null].map((A) => ({ A }));
  const pairs = [...TEXTS.map((A) => ({ A, B: A })), { A: 'A', B: 'B' }, { A: null, B: null }];
  const path = await makeEk(['LONE', { A: text }, lone], ['PAIRS', { A: text, B: text }, pairs]);
  for (const format of FORMATS) {
    const copy = await copyThrough(path, format);
    assert.deepEqual([await rowsOf(copy, 'LONE'), await rowsOf(copy, 'PAIRS')], [lone, pairs]);
  }
});

test('times without a UTC form go through as ET, beside those that have one', async () => {
  const times = [Number.NaN, 1 / 0, 1e30, -5e10, 3e11];
  const columns = { T: { type: 'time' }, TS: { type: 'time', size: 'variable' } };
  const path = await makeEk(['T', columns, [...times, 5e8].map((T) => ({ T, TS: [T, 5e8] }))]);
  for (const format of FORMATS) {
    const rows = await rowsOf(await copyThrough(path, format, { time: 'utc' }));
    assert.deepEqual(
      rows.slice(0, -1).map(({ T, TS }) => [T, TS[0]]),
      times.map((et) => [et, et]),
    );
    assert.ok(Math.abs(rows.at(-1).T - 5e8) < 1e-6 && Math.abs(rows[0].TS[1] - 5e8) < 1e-6);
  }
});

test.run();
