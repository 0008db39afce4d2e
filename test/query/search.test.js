import assert from 'node:assert/strict';
import { test } from 'uvu';
import { KernelSet, openEk } from '../../dist/index.js';
import { throwsWith } from '../support/assert.js';
import { collect } from '../support/ek-files.js';
import { ekOf, range, writeEk } from './support.js';

const SCHEMA = {
  NOTE: { type: 'character', nullable: true },
  ET: { type: 'time', nullable: true },
  END: { type: 'time' },
  LINES: { type: 'character', length: 20, size: 'variable', nullable: true },
};
const rows = [
  { NOTE: 'Flight software, FLIGHT SOFTWARE', ET: 5, END: 6, LINES: null },
  { NOTE: null, ET: null, END: 7, LINES: ['load the flight', 'software'] },
  { NOTE: 'Café: 50% (a.b*)', ET: 8, END: 9, LINES: [Uint8Array.of(0x63, 0x61, 0x66, 0xe9)] },
];
const first = await writeEk([
  ['T', SCHEMA, rows],
  ['U', { N: { type: 'integer' } }, [{ N: 50 }]],
  ['T', SCHEMA, rows.slice(1, 2)],
]);

test('a hit is a cell, with its row in its file and the places of the text', async () => {
  const second = await writeEk([
    ['V', { S: { type: 'character' } }, [{ S: 'flight software' }]],
    ['T', SCHEMA, [rows[1]]],
  ]);
  const kernels = new KernelSet();
  for (const path of [first, second, first]) await kernels.load(path);
  const joined = { table: 'T', column: 'LINES', time: null, text: 'load the flight software', matches: [[9, 24]] };
  assert.deepEqual(await collect(kernels.search('flight Software')), [
    {
      file: first,
      table: 'T',
      row: 0,
      column: 'NOTE',
      time: 5,
      text: rows[0].NOTE,
      matches: [
        [0, 15],
        [17, 32],
      ],
    },
    { file: first, row: 1, ...joined },
    { file: first, row: 3, ...joined },
    { file: second, table: 'V', row: 0, column: 'S', time: null, text: 'flight software', matches: [[0, 15]] },
    { file: second, row: 0, ...joined },
  ]);
  await kernels.close();
  throwsWith(() => kernels.search('x'), 'EKERNEL(CLOSED)');
});

test('the text is taken literally, in any case of any alphabet', async () => {
  const ek = await openEk(first);
  const columns = async (text) => (await collect(ek.search(text))).map(({ column }) => column);
  assert.deepEqual(await columns('CAFÉ'), ['NOTE', 'LINES']);
  assert.deepEqual(await columns('50% (a.b*)'), ['NOTE']);
  for (const text of ['f*', 'c.f', '%%', '[a-z]', '\\', '/-', '\ud800']) assert.deepEqual(await columns(text), []);
  for (const text of ['', 5, 'x'.repeat(5000)]) throwsWith(() => ek.search(text), 'SPICE(INVALIDARGUMENT)');
  await ek.close();
});

test('a search reports its progress, and stops when it is aborted', async () => {
  const ek = await ekOf(['T', { S: { type: 'character' } }, range(5000, (i) => ({ S: `row ${i}` }))]);
  const progress = [];
  const hits = await collect(ek.search('row 4999', { onProgress: (...step) => progress.push(step) }));
  assert.deepEqual([hits.map(({ row }) => row), progress.at(-1)], [[4999], [5000, 5000]]);
  const controller = new AbortController();
  const all = ek.search('row', { signal: controller.signal });
  await all.next();
  controller.abort();
  await assert.rejects(all.next(), { name: 'AbortError' });
});

test.run();
