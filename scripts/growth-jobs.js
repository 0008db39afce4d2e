// Ordinary jobs that a careless plan or data structure makes quadratic. Each makes its file at a scale of 1 or 10, and
// returns the work to be timed, which checks its own result.
import assert from 'node:assert/strict';
import { open } from 'node:fs/promises';
import { createEk, editEk, openEk } from 'ekernel';
import * as spice from 'ekernel/spice';
import { scratchPath } from '../test/support/scratch.js';
import { mix } from '../test/support/workload.js';

const [INTEGER, DOUBLE, TEXT] = ['integer', 'double', 'character'].map((type) => ({ type }));
const rowsOf = (length, row) => Array.from({ length }, (_, i) => row(i));

async function fileOf(tables) {
  const path = scratchPath();
  const out = await createEk(path);
  for (const [name, columns, rows] of tables) await out.addTable(name, columns).write(rows);
  await out.close();
  return path;
}

async function count(path, from) {
  const ek = await openEk(path);
  const [{ COUNT }] = await (await ek.query(`SELECT COUNT(*) FROM ${from}`)).toArray();
  await ek.close();
  return COUNT;
}

async function editing(path, change) {
  const edit = await editEk(path);
  await change(edit.table('T'));
  await edit.close();
}

const scattered = (length) => rowsOf(length, (i) => i).sort((a, b) => mix(a) - mix(b));

export const GROWTH_JOBS = {
  async 'events in passes, by station'(scale) {
    const path = await fileOf([
      ['E', { K: INTEGER, T: DOUBLE }, rowsOf(6000 * scale, (i) => ({ K: i % 4, T: i }))],
      ['P', { K: INTEGER, A: DOUBLE, B: DOUBLE }, rowsOf(600 * scale, (i) => ({ K: i % 4, A: 10 * i, B: 10 * i + 7 }))],
    ]);
    // Eight consecutive events hold each of the four keys twice.
    return async () =>
      assert.equal(await count(path, 'E, P WHERE E.K = P.K AND E.T BETWEEN P.A AND P.B'), 1200 * scale);
  },
  async 'overlapping intervals'(scale) {
    const length = 3000 * scale;
    const path = await fileOf([['T', { A: DOUBLE, B: DOUBLE }, rowsOf(length, (i) => ({ A: i, B: i + 1.5 }))]]);
    return async () => assert.equal(await count(path, 'T X, T Y WHERE X.A <= Y.B AND Y.A <= X.B'), 3 * length - 2);
  },
  async 'scattered rewrites of strings'(scale) {
    const order = scattered(15_000 * scale);
    const path = await fileOf([['T', { S: TEXT }, order.map(() => ({ S: 'a'.repeat(900) }))]]);
    return async () => {
      await editing(path, async (table) => {
        for (const row of order) await table.update(row, { S: 'b'.repeat(900) });
      });
      assert.equal(await count(path, "T WHERE S > 'b'"), order.length);
    };
  },
  async 'updates among the ties of a fast load'(scale) {
    const [order, path] = [scattered(10_000 * scale), scratchPath()];
    const handle = await spice.ekopn(path, 'Ties', 0);
    const segno = await spice.ekifld(handle, 'T', order.length, ['S'], ['DATATYPE = CHARACTER*(4), INDEXED = TRUE']);
    await spice.ekaclc(
      handle,
      segno,
      'S',
      order.map((i) => `a${i % 4}`),
    );
    await spice.ekffld(handle, segno);
    await spice.ekcls(handle);
    return async () => {
      await editing(path, async (table) => {
        for (const row of order) await table.update(row, { S: `b${row % 4}` });
      });
      assert.equal(await count(path, "T WHERE S > 'b'"), order.length);
    };
  },
  async 'one update in each segment'(scale) {
    const segments = 1000 * scale;
    const path = await fileOf(rowsOf(segments, () => ['T', { N: INTEGER }, [{ N: 0 }]]));
    return async () => {
      await editing(path, async (table) => {
        for (let row = 0; row < segments; row++) await table.update(row, { N: 1 });
      });
      assert.equal(await count(path, 'T WHERE N = 1'), segments);
    };
  },
  async 'an entry on freed pages, through a FileHandle'(scale) {
    const rows = 800 * scale;
    const path = await fileOf([['T', { S: TEXT }, rowsOf(rows, () => ({ S: 'a'.repeat(1000) }))]]);
    const long = 'b'.repeat(1000 * rows);
    await editing(path, async (table) => {
      for (let row = 1; row < rows; row++) await table.delete(1);
      await table.update(0, { S: long });
    });
    return async () => {
      const handle = await open(path);
      assert.ok((await (await openEk(handle)).table('T').row(0)).S === long);
      await handle.close();
    };
  },
};
