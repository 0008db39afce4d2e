// The right answers to the queries that CSPICE gets wrong. spec-notes/queries.md lists them.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { KernelSet, openEk } from '../../dist/index.js';
import { createSpice } from '../../dist/spice/index.js';
import { rejectsWith } from '../support/assert.js';
import { loadSegment } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';
import { assertSound, ekOf, range, valuesOf, writeEk } from './support.js';

const BAD = 'EKERNEL(BADQUERY)';
const segment = (values, column = { type: 'integer' }) => ['T', { X: column }, values.map((X) => ({ X }))];
const where = (ek, condition) => valuesOf(ek, `SELECT X FROM T WHERE ${condition}`);
const INDEXED = { type: 'integer', indexed: true };

test('Q1: branches over several segments give each row once', async () => {
  const ek = await ekOf(segment([1, 2]), segment([3, 4]));
  assert.deepEqual(await where(ek, 'X>2 OR X>0'), [1, 2, 3, 4]);
  assert.deepEqual(await where(ek, 'X<3 OR X>0'), [1, 2, 3, 4]);
  const kernels = new KernelSet();
  for (const values of [
    [1, 2],
    [3, 4],
  ])
    await kernels.load(await writeEk([segment(values)]));
  assert.deepEqual(await where(kernels, 'X=1 OR X=3'), [1, 3]);
  await kernels.close();
});

test('Q2: an indexed integer column is compared with a fraction as it is', async () => {
  // The padding makes the segment long enough for its index to be used.
  for (const padding of [0, 2000]) {
    const ek = await ekOf(segment([2, 3, ...range(padding, () => 100)], INDEXED));
    assert.deepEqual(await where(ek, 'X=2.5'), []);
    assert.deepEqual(await where(ek, 'X>2.5 AND X<99.5'), [3]);
    assert.deepEqual(await where(ek, 'X<2.4'), [2]);
    assert.equal((await where(ek, 'X<1e10')).length, 2 + padding);
  }
});

test('Q3: an integer literal beyond 32 bits keeps its value', async () => {
  const ek = await ekOf(segment([1, 3e9, 4e9], { type: 'double' }));
  assert.deepEqual(await where(ek, 'X<3000000000'), [1]);
  assert.deepEqual(await where(ek, 'X=3000000000'), [3e9]);
});

test('Q4: an empty segment with an index adds no rows', async () => {
  assert.deepEqual(await where(await ekOf(segment([], INDEXED), segment([1, 2], INDEXED)), 'X >= 2'), [2]);
});

test('Q5: all of a long time literal counts', async () => {
  const ek = await ekOf(segment([0, 64.184], { type: 'time' }));
  assert.deepEqual(await where(ek, "X = '2000 JANUARY 01 12:00:00.00000000 TDB'"), [0]);
});

test('Q6: types are checked after a NULL test too', async () => {
  const ek = await ekOf(['T', { X: INDEXED, C: { type: 'character' }, A: { type: 'double', size: 2 } }, []]);
  await rejectsWith(where(ek, 'X IS NOT NULL AND C=3'), BAD, /needs a string/);
  await rejectsWith(where(ek, 'X IS NULL OR A=3'), BAD, /holds arrays/);
  await rejectsWith(where(ek, 'A IS NULL OR C = 3'), BAD, /needs a string/);
  await rejectsWith(where(ek, 'X IS NULL ORDER BY A'), BAD, /holds arrays/);
});

test('Q7: ORDER BY may end in a qualified column before another clause', async () => {
  assert.deepEqual(await valuesOf(await ekOf(segment([2, 3, 1])), 'ORDER BY T.X SELECT X FROM T'), [1, 2, 3]);
});

test('Q8: long FIXED_COUNT strings sort and join', async () => {
  const [spice, path] = [createSpice(), scratchPath()];
  const [a, b] = ['a', 'b'].map((last) => 'x'.repeat(39) + last);
  const handle = await spice.ekopn(path, 'Q8', 0);
  await loadSegment(spice, handle, 'T', [{ name: 'X', type: 'character', length: 40 }], [{ X: b }, { X: a }], true);
  await spice.ekcls(handle);
  const ek = await openEk(await assertSound(path));
  assert.deepEqual(await valuesOf(ek, 'SELECT X FROM T ORDER BY X'), [a, b]);
  assert.deepEqual(await valuesOf(ek, 'SELECT A.X FROM T A, T B WHERE A.X < B.X'), [a]);
  await ek.close();
});

test('Q9: a long query works, and a number beside a time is named as the fault', async () => {
  const ek = await ekOf(segment([0], { type: 'time' }));
  assert.deepEqual(await where(ek, `${' '.repeat(3000)}X IS NOT NULL`), [0]);
  await rejectsWith(where(ek, `${' '.repeat(1e6)}X IS NULL`), 'EKERNEL(LIMIT)', /characters/);
  await rejectsWith(where(ek, 'X > 5'), BAD, /time column X needs a time in quotes, not 5/);
});

test('Q10: a fast load and a search leave each other alone', async () => {
  const [spice, path] = [createSpice(), scratchPath()];
  const loaded = await spice.eklef(await writeEk([segment([5, 6, 7])]));
  await spice.ekfind('SELECT X FROM T WHERE X > 5');
  const handle = await spice.ekopn(path, 'Q10', 0);
  const segno = await spice.ekifld(handle, 'T', 2, ['X'], ['DATATYPE = INTEGER']);
  assert.equal(spice.ekgi(0, 0, 0), 6);
  await spice.ekacli(handle, segno, 'X', [8, 9]);
  assert.equal(await spice.ekfind('SELECT X FROM T ORDER BY X DESC'), 3);
  await spice.ekffld(handle, segno);
  assert.equal(spice.ekgi(0, 0, 0), 7);
  await spice.ekcls(handle);
  await spice.ekuef(loaded);
  const written = await spice.eklef(await assertSound(path));
  assert.equal(await spice.ekfind('SELECT X FROM T WHERE X > 7'), 2);
  await spice.ekuef(written);
});

test.run();
