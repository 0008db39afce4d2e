// What is read and held, and when: indexes, joins, streaming and aborts, on tables large enough to tell.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { editEk, formatPlan, openEk, verifyEk } from '../../dist/index.js';
import { HeldRows } from '../../dist/query/run/held-rows.js';
import { createSpice } from '../../dist/spice/index.js';
import { cspice } from '../judge/cspice.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { appendSegment } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';
import { assertSound, counting, ekOf, range, rowsOf, valuesOf, writeEk } from './support.js';

const COUNT = 100_000;
const indexed = { type: 'integer', indexed: true };
const EVENTS = range(COUNT, (ID) => {
  const m = Math.imul(ID, 2654435761) >>> 8;
  return {
    ID,
    KEY: m,
    KIND: `SYS_${m % 16}`,
    LEVEL: ID % 10 ? (m % 1000) / 8 : null,
    NOTE: `command ${m} accepted by unit ${ID % 97}`,
  };
});
const SPANS = range(2000, (i) => ({ FIRST: 50 * i + (i % 2) * 9, LAST: 50 * i + 9 - (i % 2) * 9, NAME: `SYS_${i}` }));
const path = await writeEk([
  [
    'E',
    {
      ID: indexed,
      KEY: indexed,
      KIND: { type: 'character', length: 16, indexed: true },
      LEVEL: { type: 'double', nullable: true },
      NOTE: { type: 'character' },
    },
    EVENTS,
  ],
  ['S', { FIRST: { type: 'integer' }, LAST: { type: 'double' }, NAME: { type: 'character' } }, SPANS],
]);
const ek = await openEk(readFileSync(path));
const idsOf = (rows) => rows.map(({ ID }) => ID);
const count = async (rest) => (await valuesOf(ek, `SELECT COUNT(*) FROM ${rest}`))[0];

/** Checks the answer, and that opening and querying read less than this share of the file. */
async function assertCheap(share, query, expected) {
  for (const synchronous of [true, false]) {
    const source = counting(path, { synchronous });
    assert.deepEqual(await valuesOf(await openEk(source), query), expected, query);
    assert.ok(source.bytesRead < share * source.size, `${query} read ${source.bytesRead} of ${source.size} bytes`);
  }
}

test('an indexed range reads under 2% of a large file', async () => {
  const expected = range(1000, (i) => 5000 + i);
  await assertCheap(0.02, 'SELECT ID FROM E WHERE ID BETWEEN 5000 AND 5999', expected);
  await assertCheap(0.02, 'SELECT ID FROM E WHERE ID < 6000 AND NOT ID < 5000', expected);
});

test('lists, alternatives, joins and first rows use indexes too', async () => {
  await assertCheap(0.02, `SELECT ID FROM E WHERE ID IN (90000, 5) OR KEY = ${EVENTS[777].KEY}`, [5, 777, 90_000]);
  await assertCheap(0.02, "SELECT ID FROM E WHERE ID = -1 AND KIND = 'SYS_3'", []);
  await assertCheap(0.02, 'SELECT ID FROM E WHERE ID NOT BETWEEN 1 AND 99998', [0, 99_999]);
  await assertCheap(0.03, "SELECT NOTE FROM S, E WHERE ID = LAST AND NAME = 'SYS_100'", [EVENTS[5009].NOTE]);
  await assertCheap(0.02, 'SELECT A.ID FROM E A, E B, E C WHERE A.KEY = B.KEY AND B.ID = C.ID AND C.ID = 7', [7]);
  const byKey = EVENTS.toSorted((a, b) => b.KEY - a.KEY);
  await assertCheap(0.02, 'SELECT ID FROM E ORDER BY KEY DESC LIMIT 5', idsOf(byKey.slice(0, 5)));
});

test('LIMIT stops early, a count needs no rows, and other columns stay unread', async () => {
  await assertCheap(0.01, 'SELECT ID, NOTE FROM E WHERE LEVEL IS NULL LIMIT 3', [0, 10, 20]);
  await assertCheap(0.01, 'SELECT ID FROM E, S LIMIT 2', [0, 0]);
  await assertCheap(0.001, 'SELECT COUNT(*) FROM E A, E B, S', [COUNT * COUNT * 2000]);
  await assertCheap(0.6, 'SELECT ID FROM E WHERE LEVEL > 124.8', idsOf(EVENTS.filter(({ LEVEL }) => LEVEL > 124.8)));
});

test('large sorts, with and without a limit, keep ties in file order', async () => {
  const sorted = EVENTS.toSorted((a, b) => (b.LEVEL ?? -1) - (a.LEVEL ?? -1));
  assert.deepEqual(await rowsOf(ek, 'SELECT * FROM E ORDER BY LEVEL DESC'), sorted);
  assert.deepEqual(await rowsOf(ek, 'SELECT * FROM E ORDER BY LEVEL DESC LIMIT 300'), sorted.slice(0, 300));
  const first = EVENTS.filter(({ KIND }) => KIND === 'SYS_0').slice(-3);
  assert.deepEqual(await valuesOf(ek, 'SELECT ID FROM E ORDER BY KIND, ID DESC LIMIT 3'), idsOf(first).reverse());
});

test('joins of large tables make no cross product', async () => {
  const both = EVENTS.filter(({ KIND, LEVEL }) => KIND === 'SYS_3' && LEVEL > 100);
  const joined = await valuesOf(
    ek,
    "SELECT A.ID FROM E A, E B WHERE A.ID = B.ID AND A.KIND = 'SYS_3' AND B.LEVEL > 100 ORDER BY A.ID",
  );
  assert.deepEqual(joined, idsOf(both));
  const sizes = new Map();
  for (const { LEVEL } of EVENTS) sizes.set(LEVEL, (sizes.get(LEVEL) ?? 0) + 1);
  assert.equal(
    await count('E A, E B WHERE A.LEVEL = B.LEVEL'),
    [...sizes.values()].reduce((sum, n) => sum + n * n, 0),
  );
  const crossed = EVENTS.filter(({ ID, KEY }) => KEY < COUNT && KEY !== ID).length;
  assert.equal(await count('E A, E B WHERE A.ID = B.ID OR (A.KEY = B.ID AND A.ID >= 0)'), COUNT + crossed);
  assert.equal(await count('E A, E B, E C WHERE A.ID = C.ID AND B.ID = C.ID'), COUNT);
  assert.equal(await count('E, S WHERE ID BETWEEN FIRST AND LAST'), 2000 * 10);
  assert.equal(await count('E, S WHERE ID > FIRST AND LAST >= ID'), 1000 * 9);
});

test('plans are plain data, and can be printed', async () => {
  const query = `SELECT NOTE FROM S, E X WHERE ID = FIRST AND LEVEL <> LAST AND NAME NOT LIKE 'it''s*'
    AND (KEY IN (${range(10)}) OR KIND IS NULL) ORDER BY LEVEL DESC LIMIT 5`;
  const plan = await ek.explain(query);
  assert.equal(formatPlan(JSON.parse(JSON.stringify(plan))), formatPlan(plan));
  const keys = 'X.KEY IN (0, 1, 2, 3, 4, 5, 6, 7 and 2 more) OR X.KIND = NULL';
  assert.deepEqual(formatPlan(plan).split('\n'), [
    'scan E X (100000 rows in 1 segment)',
    `  index: ${keys}`,
    '  index: X.ID among the values of S.FIRST',
    `  filter: ${keys}`,
    'join S (2000 rows in 1 segment)',
    "  filter: S.NAME NOT LIKE 'it''s*'",
    '  match: hash on X.ID = S.FIRST',
    '  then: X.LEVEL <> S.LAST',
    'sort by X.LEVEL DESC',
    'limit 5',
    'select X.NOTE',
  ]);
  const printed = async (text) => formatPlan(await ek.explain(text));
  assert.match(await printed('SELECT COUNT(*) FROM E, S'), /every pair of rows\ncount rows$/);
  assert.match(
    await printed('SELECT ID FROM E, S WHERE ID BETWEEN FIRST AND LAST'),
    /sorted on E.ID from S.FIRST up to S.LAST/,
  );
  assert.match(await printed('SELECT ID FROM E ORDER BY KEY LIMIT 3'), /index: first 3 by KEY/);
});

test('batches hold the rows in typed arrays, and a result can be read again', async () => {
  const result = await ek.query('SELECT ID, LEVEL FROM E WHERE ID >= 50000');
  const levels = [];
  for await (const { length, columns } of result.batches()) {
    assert.ok(columns.ID.values instanceof Int32Array && columns.ID.values.length === length);
    levels.push(...Array.from(columns.LEVEL.values, (value, i) => (columns.LEVEL.nulls[i] ? null : value)));
  }
  assert.deepEqual(
    levels,
    EVENTS.slice(50_000).map(({ LEVEL }) => LEVEL),
  );
  assert.equal((await result.toArray()).length, 50_000);
});

test('an abort ends work that never waits for a read, and rows already decoded', async () => {
  const endless = 'SELECT COUNT(*) FROM E A, E B, S WHERE A.ID <> B.KEY AND B.ID <> FIRST';
  await assert.rejects(rowsOf(ek, endless, { signal: AbortSignal.timeout(100) }), { name: 'TimeoutError' });
  await assert.rejects(ek.query('SELECT ID FROM E', { signal: AbortSignal.abort() }), { name: 'AbortError' });
  const controller = new AbortController();
  const rows = (await ek.query('SELECT ID FROM E', { signal: controller.signal }))[Symbol.asyncIterator]();
  assert.deepEqual((await rows.next()).value, { ID: 0 });
  controller.abort(new Error('enough'));
  await assert.rejects(rows.next(), /enough/);
});

test('more rows than a sort or join may hold are refused before they are copied', () => {
  const held = new HeldRows('ORDER BY', [], []);
  held.add({ length: 2 ** 26, sides: [] });
  throwsWith(() => held.add({ length: 1, sides: [] }), 'EKERNEL(LIMIT)', /ORDER BY would hold more than/);
});

test('large entries come in small batches, however they are sorted or repeated', async () => {
  const rows = range(100, (ID) => ({ ID, TEXT: String(ID % 10).repeat(1_000_000) }));
  const heavy = await ekOf(['T', { ID: indexed, TEXT: { type: 'character' } }, rows]);
  for (const rest of ['T A ORDER BY A.ID DESC', 'T A, T B WHERE A.ID = 3']) {
    let seen = 0;
    for await (const { length, columns } of (await heavy.query(`SELECT A.ID, A.TEXT FROM ${rest}`)).batches()) {
      assert.ok(length <= 8);
      for (let i = 0; i < length; i++, seen++) assert.ok(columns.TEXT.values[i] === rows[columns.ID.values[i]].TEXT);
    }
    assert.equal(seen, 100);
  }
});

test('results stay open side by side and during an edit, and fail once their file is closed', async () => {
  const file = await writeEk([['T', { ID: indexed }, range(30_000, (ID) => ({ ID }))]]);
  const reader = await openEk(file);
  const start = async (text) => (await reader.query(text))[Symbol.asyncIterator]();
  const [up, down, late] = await Promise.all(
    ['', 'ORDER BY ID DESC', ''].map((end) => start(`SELECT ID FROM T ${end}`)),
  );
  const edit = await editEk(file);
  for (let i = 0; i < 30_000; i++) {
    if (i === 10) await edit.table('T').insert(0, { ID: 20_000 });
    if (i === 200) await edit.close();
    assert.ok((await up.next()).value.ID === i && (await down.next()).value.ID === 29_999 - i);
  }
  await reader.close();
  await rejectsWith(late.next(), 'EKERNEL(CLOSED)');
  await rejectsWith(reader.query('SELECT ID FROM T'), 'EKERNEL(CLOSED)');

  // The inserted row has the newest record pointer but comes first, so its number cannot be guessed.
  const edited = await openEk(readFileSync(await assertSound(file)));
  assert.deepEqual(await valuesOf(edited, 'SELECT ID FROM T WHERE ID IN (5, 20000, 9)'), [20_000, 5, 9, 20_000]);
});

async function assertNanOrder(reader, padding) {
  const where = (condition, ...parameters) => valuesOf(reader, `SELECT X FROM T WHERE ${condition}`, { parameters });
  assert.deepEqual(await where('X >= 2'), [2, Number.NaN, 3]);
  assert.deepEqual(await where('X BETWEEN 1 AND 2'), [2, 1]);
  assert.deepEqual(await where('X = ?', Number.NaN), [Number.NaN]);
  assert.deepEqual(await valuesOf(reader, 'SELECT X FROM T ORDER BY X DESC LIMIT 2'), [Number.NaN, 3]);
  assert.deepEqual(await valuesOf(reader, 'SELECT COUNT(*) FROM T A, T B WHERE A.X = B.X'), [5 + padding]);
}

const withNan = (padding) => [...range(padding, (i) => i - padding), 2, Number.NaN, 1, 3, 0].map((X) => ({ X }));

test('NaN equals itself and follows all numbers', async () => {
  await assertNanOrder(await ekOf(['T', { X: { type: 'double' } }, withNan(0)]), 0);
});

testWith('cspice')('NaN does the same in an index that CSPICE wrote out of order', async () => {
  for (const padding of [0, 600]) {
    const file = scratchPath();
    const handle = cspice.ekopn(file, 'NaN', 0);
    await appendSegment(cspice, handle, 'T', [{ name: 'X', type: 'double', indexed: true }], withNan(padding));
    cspice.ekcls(handle);
    assert.match(JSON.stringify((await verifyEk(file)).findings), /NaN/);
    await assertNanOrder(await openEk(readFileSync(file)), padding);
  }
});

test('an entry that was never written is an error only where it is needed', async () => {
  const [spice, file] = [createSpice(), scratchPath()];
  const handle = await spice.ekopn(file, 'unfilled', 0);
  await appendSegment(
    spice,
    handle,
    'T',
    ['ID', 'X'].map((name) => ({ name, type: 'integer' })),
    [{ ID: 0, X: 5 }],
  );
  await spice.ekacei(handle, 0, await spice.ekappr(handle, 0), 'ID', 1);
  await spice.ekcls(handle);
  const partial = await openEk(readFileSync(file));
  assert.deepEqual(await valuesOf(partial, 'SELECT X FROM T WHERE ID = 0 AND X > 1 ORDER BY X'), [5]);
  for (const query of ['X FROM T', 'ID FROM T WHERE X = 5', 'ID FROM T ORDER BY X', 'X FROM T WHERE ID = 1 OR X = 1']) {
    await rejectsWith(rowsOf(partial, `SELECT ${query}`), 'SPICE(UNINITIALIZEDVALUE)', /row 1, column X/);
  }
});

test.run();
