// What random queries do not show of groups and the other additions: names, types, errors, limits and notes.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { formatPlan, KernelSet, quoteName } from '../../dist/index.js';
import { createSpice } from '../../dist/spice/index.js';
import { str2et } from '../../dist/time/index.js';
import { rejectsWith } from '../support/assert.js';
import { ekOf, range, rowsOf, valuesOf, writeEk } from './support.js';

const BAD = 'EKERNEL(BADQUERY)';
const integer = { type: 'integer' };
const SCHEMA = {
  ID: { type: 'integer', indexed: true },
  KIND: { type: 'character', length: 8 },
  LEVEL: { type: 'double', nullable: true },
  ET: { type: 'time' },
  WORDS: { type: 'character', length: 12, size: 'variable', nullable: true },
};
const ROWS = [
  ['A', 1.5, '2016-12-31T23:59:60.5', ['the flight', 'software']],
  ['B', null, '2017-01-01T00:00:00', null],
  ['A', 4.5, '2016-12-31T01:00:00', ['flight']],
].map(([KIND, LEVEL, ET, WORDS], ID) => ({ ID, KIND, LEVEL, ET, WORDS }));
const NAMES = { COUNT: integer, GROUP: integer, AS: integer, ANY: integer, OFFSET: integer, DATE_TRUNC: integer };
const path = await writeEk([
  ['T', SCHEMA, ROWS],
  ['ORDER', NAMES, range(2, (i) => ({ COUNT: 7, GROUP: i, AS: 1, ANY: 2, OFFSET: 3, DATE_TRUNC: 4 }))],
]);
const ek = new KernelSet();
await ek.load(path);

test('aggregates have keys and types of their own', async () => {
  const result =
    await ek.query(`SELECT KIND AS [the kind], COUNT(*), COUNT(LEVEL), COUNT(DISTINCT ID), SUM(ID), AVG(LEVEL),
    MAX(ID), MAX(ID), MIN(KIND), DATE_TRUNC('day', MIN(ET)) AS DAY, AVG(ET) FROM T GROUP BY KIND`);
  assert.equal(result.name, 'T');
  assert.deepEqual(
    result.columns.map(({ name, type, nullable, length }) =>
      [name, type, length, nullable && 'null'].filter(Boolean).join(' '),
    ),
    // biome-ignore format: a list
    [
      'THE KIND character 8', 'COUNT integer', 'COUNT_LEVEL integer', 'COUNT_DISTINCT_ID integer', 'SUM_ID double null',
      'AVG_LEVEL double null', 'MAX_ID integer null', 'MAX_ID:2 integer null', 'MIN_KIND character 8 null',
      'DAY time null', 'AVG_ET time null',
    ],
  );
  const [day, early, late, next] = ['2016-12-31', ROWS[2].ET, ROWS[0].ET, ROWS[1].ET].map((time) => str2et(time));
  assert.deepEqual((await result.toArray()).map(Object.values), [
    ['A', 2, 2, 2, 2, 3, 2, 2, 'A', day, (early + late) / 2],
    ['B', 1, 0, 1, 1, null, 1, 1, 'B', next, next],
  ]);
});

test('a sum of integers is exact, and one of doubles keeps what rounding would lose', async () => {
  const most = 2 ** 31 - 1;
  const big = await ekOf(
    ['T', { I: integer }, range(2101, () => ({ I: most }))],
    ['D', { X: { type: 'double' } }, [1e100, 1, -1e100].map((X) => ({ X }))],
  );
  assert.deepEqual(await valuesOf(big, 'SELECT SUM(A.I) FROM T A, T B'), [Number(2101n ** 2n * BigInt(most))]);
  assert.deepEqual(await valuesOf(big, 'SELECT SUM(X) FROM D'), [1]);
});

test('the new words stay usable as names, and brackets make a name of any word', async () => {
  assert.deepEqual(
    await rowsOf(
      ek,
      'SELECT AS AS AS, ANY, OFFSET, DATE_TRUNC FROM [order] WHERE ANY < OFFSET ORDER BY OFFSET OFFSET 1',
    ),
    [{ AS: 1, ANY: 2, OFFSET: 3, DATE_TRUNC: 4 }],
  );
  assert.deepEqual(await valuesOf(ek, 'SELECT AS.ID FROM T AS LIMIT 1'), [0]);
  assert.deepEqual(await valuesOf(ek, 'SELECT OFFSET.ID FROM T OFFSET OFFSET 2'), [2]);
  assert.deepEqual(
    await rowsOf(ek, 'SELECT [COUNT], COUNT(A.[GROUP]) AS SUM FROM [ORDER] AS A GROUP BY [COUNT] HAVING SUM = 2'),
    [{ COUNT: 7, SUM: 2 }],
  );
  for (const name of ['COUNT', 'ID', 'A]B', 'TWO WORDS']) {
    assert.deepEqual(await rowsOf(ek, `SELECT ID AS ${quoteName(name)} FROM T LIMIT 1`), [{ [name]: 0 }]);
  }
});

test('where a column and an item share a name, each clause takes the one that makes sense', async () => {
  assert.deepEqual(await valuesOf(ek, "SELECT COUNT(*), DATE_TRUNC('day', ET) AS ET FROM T GROUP BY ET"), [2, 1]);
  assert.deepEqual(await valuesOf(ek, "SELECT COUNT(*), DATE_TRUNC('day', ET) FROM T GROUP BY ET"), [1, 1, 1]);
  assert.deepEqual(await valuesOf(ek, 'SELECT MAX(ID) AS ID FROM T WHERE ID > 0 GROUP BY KIND HAVING ID > 1'), [2]);
  assert.deepEqual(await valuesOf(ek, 'SELECT ID AS LEVEL FROM T ORDER BY LEVEL DESC'), [2, 1, 0]);
  assert.deepEqual(await valuesOf(ek, 'SELECT ID AS N FROM T WHERE N > 1'), [2]);
});

test('a name from AS serves within functions, unless a column has it', async () => {
  assert.deepEqual(await valuesOf(ek, 'SELECT KIND AS K FROM T GROUP BY K HAVING COUNT(K) = 1'), ['B']);
  const byDay = "SELECT ID, ET AS W FROM T ORDER BY DATE_TRUNC('day', W) DESC, ID";
  assert.deepEqual(await valuesOf(ek, byDay), [1, 0, 2]);
  assert.deepEqual(await valuesOf(ek, 'SELECT MIN(ID) AS ID FROM T GROUP BY KIND ORDER BY MAX(ID)'), [1, 0]);
  await rejectsWith(ek.query('SELECT COUNT(*) AS N FROM T GROUP BY KIND HAVING MAX(N) > 1'), BAD, /hold another/);
});

test("an aggregate's own key does not hide a column by which the rows are grouped", async () => {
  const counts = await ekOf(['T', { COUNT: integer, ANY: integer }, [5, 5, 9].map((COUNT) => ({ COUNT, ANY: 1 }))]);
  assert.deepEqual(await valuesOf(counts, 'SELECT COUNT(*), [COUNT] FROM T GROUP BY [COUNT] ORDER BY [COUNT]'), [2, 1]);
  assert.deepEqual(await valuesOf(counts, 'SELECT COUNT(*) FROM T GROUP BY ANY HAVING COUNT = 3'), [3]);
});

test('the time just before the start of a period is in the one before', async () => {
  const starts = ['2017-01-01', '2016-12-31T23:59:60', '2031-03-01', '1999-01-01'].map((time) => str2et(time));
  const below = (et) => et - 2 ** (Math.floor(Math.log2(Math.abs(et))) - 52);
  const times = [...starts.flatMap((et) => [below(et), et]), Number.NaN, Infinity];
  const file = await ekOf(['T', { ET: { type: 'time' } }, times.map((ET) => ({ ET }))]);
  const before = ['2016-12-31T23:59:60', '2016-12-31T23:59:59', '2031-02-28T23:59:59', '1998-12-31T23:59:60'];
  const found = await valuesOf(file, 'SELECT DATE_TRUNC(?, ET) FROM T', { parameters: ['Second'] });
  assert.deepEqual(found, [...starts.flatMap((et, i) => [str2et(before[i]), et]), Number.NaN, Infinity]);
});

test('joined arrays and DISTINCT see all of a long text', async () => {
  const long = 'x'.repeat(1024);
  const rows = ['a', 'b'].map((end) => ({ S: long + end, W: [...range(200, () => 'some words'), 'the', end] }));
  const prose = await ekOf(['T', { S: { type: 'character' }, W: SCHEMA.WORDS }, rows]);
  assert.deepEqual(await valuesOf(prose, "SELECT COUNT(*) FROM T WHERE W LIKE '*WORDS THE B'"), [1]);
  assert.deepEqual(
    await rowsOf(prose, 'SELECT DISTINCT S FROM T'),
    rows.map(({ S }) => ({ S })),
  );
  assert.deepEqual(await valuesOf(prose, 'SELECT MAX(S) FROM T'), [`${long}b`]);
});

test('times may be written by day of year or with a zone, on either side', async () => {
  assert.deepEqual(
    await valuesOf(ek, "SELECT ID FROM T WHERE '2017-001' = ET OR ET = '2016-12-31T03:00:00+02:00'"),
    [1, 2],
  );
  const optional = 'SELECT ID FROM T WHERE :kind IS NULL OR KIND = :kind';
  assert.deepEqual(await valuesOf(ek, optional, { parameters: { kind: null } }), [0, 1, 2]);
  assert.deepEqual(await valuesOf(ek, optional, { parameters: { kind: 'B' } }), [1]);
  assert.deepEqual(await valuesOf(ek, "SELECT ID FROM T WHERE 'software' = ANY(WORDS)"), [0]);
});

test('each misuse is refused at its place', async () => {
  for (const [text, pattern] of [
    ['SELECT «ID» FROM T GROUP BY KIND', /ID has no single value/],
    ['SELECT «*» FROM T GROUP BY KIND', /ID has no single value/],
    ['SELECT KIND FROM T GROUP BY KIND ORDER BY «LEVEL»', /no single value/],
    ['SELECT KIND FROM T GROUP BY KIND HAVING «ID» > 1', /no single value/],
    ['SELECT ID FROM T WHERE «MAX(ID)» > 1', /in HAVING/],
    ['SELECT COUNT(*) AS N FROM T GROUP BY «N»', /cannot take the aggregate/],
    ['SELECT MAX(«MIN(ID)») FROM T', /cannot hold another/],
    ['SELECT SUM(«KIND») FROM T', /needs numbers/],
    ['SELECT SUM(«ET») FROM T', /needs numbers/],
    ['SELECT MIN(«WORDS») FROM T', /holds arrays/],
    ['SELECT SUM(«*») FROM T', /expected a column/],
    ["SELECT DATE_TRUNC(«'week'», ET) FROM T", /one of year, month/],
    ["SELECT DATE_TRUNC('day', «ID») FROM T", /needs a time/],
    ["SELECT DATE_TRUNC('day', «AVG(ET)») FROM T", /MIN or MAX/],
    ['SELECT «UPPER»(KIND) FROM T', /no such function/],
    ['SELECT ID AS X, KIND AS «x» FROM T', /two columns/],
    ['SELECT DISTINCT KIND FROM T ORDER BY «ID»', /only what is selected/],
    ["SELECT ID FROM T WHERE «WORDS» = 'a'", /ANY\(WORDS\), or its whole text with LIKE/],
    ['SELECT ID FROM T WHERE «ANY(ID)» = 1', /without ANY/],
    ['SELECT ID FROM T WHERE ANY(WORDS) = «ANY(WORDS)»', /one ANY/],
    ['SELECT ID FROM T WHERE ANY(WORDS) IN («KIND»)', /no columns/],
    ["SELECT ID FROM T WHERE «'a'» LIKE 'b'", /needs a column/],
    ["SELECT ID FROM T WHERE 1 = «'b'»", /needs a number/],
    ['SELECT ID FROM T OFFSET «-1»', /OFFSET needs a whole number/],
    ['SELECT «[ID FROM T»', /no closing \]/],
    ['SELECT «[]» FROM T', /must hold a name/],
    ['SELECT ID FROM T A «JOIN» T B', /with commas/],
  ]) {
    const [start, end] = [text.indexOf('«'), text.indexOf('»') - 1];
    const refused = ek.query(text.replace(/[«»]/g, ''));
    await rejectsWith(refused, BAD, pattern);
    await rejectsWith(refused, BAD, RegExp(`column ${start + 1}: .* \\^{${end - start}}$`, 's'));
  }
  await rejectsWith(ek.query(`SELECT ${'MAX('.repeat(100_000)}`), 'EKERNEL(LIMIT)', /200 levels/);
});

test('a pattern with % that matches nothing gets a note', async () => {
  const notesOf = async (where) => {
    const result = await ek.query(`SELECT COUNT(*) FROM T WHERE ${where}`);
    await result.toArray();
    return result.notes;
  };
  assert.match(String(await notesOf("WORDS LIKE '%flight%'")), /'%flight%' matched nothing;.* try '\*flight\*'$/);
  assert.equal((await notesOf("KIND NOT LIKE '%A%' OR ID = 1")).length, 1);
  for (const pattern of ['%', '*%x*', 'x']) assert.deepEqual(await notesOf(`KIND LIKE '${pattern}'`), []);
});

test('explain shows groups, DISTINCT and OFFSET', async () => {
  const plan =
    await ek.explain(`SELECT DISTINCT DATE_TRUNC('day', ET) AS DAY, COUNT(*) FROM T WHERE NOT ANY(WORDS) = 'x'
    GROUP BY DAY, KIND HAVING AVG(LEVEL) > 1 ORDER BY DAY LIMIT 5 OFFSET 2`);
  assert.deepEqual(formatPlan(JSON.parse(JSON.stringify(plan))).split('\n'), [
    'scan T (3 rows in 1 segment)',
    "  filter: NOT ANY(WORDS) = 'x'",
    "group by DATE_TRUNC('day', ET), KIND",
    '  compute: COUNT(*), AVG(LEVEL)',
    '  having: AVG(LEVEL) > 1',
    'keep distinct rows',
    "sort by DATE_TRUNC('day', ET)",
    'offset 2',
    'limit 5',
    "select DATE_TRUNC('day', ET), COUNT(*)",
  ]);
});

test('many groups, pages of many rows, an abort, and too much to hold', async () => {
  const COUNT = 30_000;
  const rows = range(COUNT, (ID) => ({ ID, K: (ID * 7919) % 10_000 }));
  const many = await ekOf(['T', { ID: integer, K: { type: 'integer', indexed: true } }, rows]);
  const groups = await rowsOf(many, 'SELECT K, COUNT(DISTINCT ID) AS N FROM T GROUP BY K');
  assert.deepEqual(
    groups,
    range(10_000, (K) => ({ K, N: 3 })),
  );
  for (const [order, sorted] of [
    ['', rows],
    ['ORDER BY K', rows.toSorted((a, b) => a.K - b.K)],
    ['ORDER BY K DESC', rows.toSorted((a, b) => b.K - a.K)],
    ['ORDER BY K DESC, ID DESC', rows.toSorted((a, b) => b.K - a.K || b.ID - a.ID)],
    ['WHERE ID >= 0 ORDER BY K DESC, ID DESC', rows.toSorted((a, b) => b.K - a.K || b.ID - a.ID)],
  ]) {
    for (const offset of [0, 1, 8190, 20_000, COUNT - 2, COUNT, 1e10]) {
      const text = `SELECT * FROM T ${order} LIMIT 4 OFFSET ${offset}`;
      assert.deepEqual(await rowsOf(many, text), sorted.slice(offset, offset + 4), text);
    }
  }
  const endless = 'SELECT MAX(A.ID) FROM T A, T B, T C GROUP BY B.K';
  await assert.rejects(rowsOf(many, endless, { signal: AbortSignal.timeout(50) }), { name: 'TimeoutError' });
  assert.equal((await rowsOf(many, 'SELECT DISTINCT A.K, B.K FROM T A, T B, T C LIMIT 1')).length, 1);

  const wide = await ekOf(['W', Object.fromEntries(range(60, (c) => [`C${c}`, integer])), []]);
  const columns = range(20, (t) => range(60, (c) => `A${t}.C${c}`)).flat();
  const having = columns
    .flatMap((column) => ['MIN', 'MAX', 'SUM'].map((name) => `${name}(${column}) = 1`))
    .join(' OR ');
  await rejectsWith(
    wide.query(`SELECT COUNT(*) FROM ${range(20, (t) => `W A${t}`)} HAVING ${having}`),
    'EKERNEL(LIMIT)',
    /3000 keys/,
  );
});

test('parameters and options are read at the call', async () => {
  const options = { parameters: [[0], new Date('2016-01-01'), Buffer.from('A')] };
  const pending = ek.query('SELECT ID FROM T WHERE ID IN (?) AND ET > ? AND KIND = ?', options);
  options.parameters[0][0] = 2;
  options.parameters[1].setUTCFullYear(2030);
  options.parameters[2].fill(0);
  options.signal = AbortSignal.abort();
  assert.deepEqual(await (await pending).toArray(), [{ ID: 0 }]);
});

test('ekfind answers grouped queries too', async () => {
  const spice = createSpice();
  await spice.furnsh(path);
  assert.equal(await spice.ekfind('SELECT KIND, COUNT(*), AVG(LEVEL) FROM T GROUP BY KIND'), 2);
  assert.deepEqual(
    [spice.ekgc(0, 0, 0), spice.ekgi(1, 0, 0), spice.ekgd(2, 0, 0), spice.ekgd(2, 1, 0)],
    ['A', 2, 3, null],
  );
  await spice.kclear();
});

test.run();
