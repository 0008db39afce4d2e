import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { EkError, openEk } from '../../dist/index.js';
import { queryFiles } from '../judge/cspice.js';
import * as pool from '../judge/kernel-pool.js';
import { rejectsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { vectors } from '../vectors/load.js';
import { ekOf, range, rowsOf, valuesOf, writeEk } from './support.js';

const BAD = 'EKERNEL(BADQUERY)';
const LONG = 'x'.repeat(1024);
const integer = { type: 'integer' };
const text = { type: 'character', nullable: true };
const COLUMNS = {
  ID: integer,
  I: { type: 'integer', nullable: true },
  D: { type: 'double' },
  C: text,
  P: text,
  ET: { type: 'time' },
  LIST: { type: 'integer', size: 'variable' },
};
const ROWS = [
  [3, 1.14, 'abc', 'A*', 0],
  [null, -5, null, '*', 60],
  [2, 100, '', null, 120],
  [-5, 0.5, "it's", '%%%%', 180],
  [3, 3, '  abc', ' a%c', 240],
  [7, 3e9, 'abc\t', 'abc', 300],
  [8, 8, `${LONG}a`, '*a', 360],
].map(([I, D, C, P, ET], ID) => ({ ID, I, D, C, P, ET, LIST: [ID, 1] }));
const path = await writeEk([
  ['T', COLUMNS, ROWS],
  [
    'U',
    { ID: integer, LIMIT: integer, IN: integer, A$B: integer },
    range(2, (ID) => ({ ID, LIMIT: 5, IN: ID, A$B: 9 })),
  ],
]);
const ek = await openEk(readFileSync(path));
const ids = (where, parameters) => valuesOf(ek, `SELECT ID FROM T WHERE ${where}`, { parameters });

// biome-ignore format: lists
const VALID = [
  'select id from t', 'FROM T SELECT ID', 'WHERE I=3AND ID=0 FROM T ORDER BY I SELECT ID', 'SELECT Q . ID FROM T Q',
  'SELECT T.ID FROM T Q', 'SELECT ID FROM T T', 'SELECT U.ID, B.ID FROM U A, U B WHERE U.ID < B.ID', 'SELECT U.ID FROM U, U',
  'SELECT ID, ID, LIST FROM T', 'SELECT LIMIT, IN, A$B FROM U WHERE IN = 1 AND LIMIT > IN ORDER BY LIMIT',
  'SELECT LIMIT.ID FROM U LIMIT', 'SELECT IN.IN FROM U IN WHERE NOT IN = 1', 'SELECT I, A$B FROM T, U',
  'SELECT AS.ID FROM U AS', 'SELECT ANY.ID FROM U ANY, T OFFSET WHERE ANY.ID = OFFSET.ID', 'SELECT DATE_TRUNC.ID FROM U DATE_TRUNC',
  ...[
    'I IS 3', 'I IS NOT 3', 'I = NULL', 'I NE NULL', 'I ^= 3', 'I < 2.5', 'I = 3.0', 'I = +3', 'I=-5', 'D = .5', 'D = 5.E-1',
    'D = 1D2', 'D > 1e+1', 'I = (3)', 'I = ((3))', '((I = 3))', 'NOT NOT I = 3', 'I = D', 'I BETWEEN 7 AND (2)',
    'I NOT BETWEEN 2 AND 3', 'NOT I BETWEEN ID AND D', 'I = 3 OR I = 2 AND ID = 0', 'NOT I = 3 AND ID > 1',
    "C = 'abc  '", 'C = "it\'s"', "C = 'it''s'", "C < 'abc'", "C = ' '", "C <> ' '", `C = '${LONG}b'`, `C > '${LONG}'`,
    "C LIKE 'ABC'", "C LIKE ' '", "C LIKE '%'", "C LIKE '*'", "C NOT LIKE 'a*'", "NOT (C LIKE 'a*')", "C LIKE '*a'",
    "C LIKE '_bc'", "C LIKE '*x'", "NOT C NOT LIKE '*b*'", 'C LIKE P', 'C NOT LIKE P', 'P LIKE C', "C = 'SELECT'",
    "ET > '2000 jan  1 12:02 tdb'", "ET < '2000-01-01T12:01:00'", "ET BETWEEN 'JD 2451545.001' AND '1999 DEC 1'", 'ET = ET',
  ].map((where) => `SELECT ID FROM T WHERE ${where}`),
];

// biome-ignore format: lists
const INVALID = [
  'SELECT', 'SELECT ID', 'FROM T', 'SELECT FROM T', 'SELECT ID, FROM T', 'SELECT ID I FROM T',
  'SELECT _ID FROM T', 'SELECT 1 FROM T',
  'SELECT ID FROM X', 'SELECT X FROM T', 'SELECT X.ID FROM T', 'SELECT ID FROM T, U', 'SELECT I FROM T A, U A',
  'SELECT I FROM T U, U', 'SELECT ID FROM T A B', 'SELECT ID FROM T ORDER BY 1', 'SELECT ID FROM T ORDER ID',
  'SELECT ID FROM T ORDER BY ID ASC DESC', 'SELECT ID FROM T WHERE', 'SELECT (ID) FROM T',
  ...[
    'I', 'I =', 'I == 3', 'I = (ID)', '(I) = 3', 'I NOT NULL', 'I < NULL', 'I BETWEEN NULL AND 3', 'I = - 5',
    'I = 1 + 1', 'I = 1e400', '(I = 3', 'I = 3)', 'I = (3', 'I = 3 AND', 'I BETWEEN 1', "C = 'abc", "I = '3'", 'C = 3', 'C = I',
    'ET = 3', 'ET = D', "I LIKE '3'", "ET LIKE '3'", 'C LIKE 3', "ET = 'noon'", "ET = ' '",
    "ET = 'SCLK 1'", 'I NOT = 3', 'I = 3 I = 4',
  ].map((where) => `SELECT ID FROM T WHERE ${where}`),
];

testWith('cspice')('the corners of the language give the rows of CSPICE', async () => {
  pool.loadOnly(vectors('time').leapseconds);
  for (const query of VALID) {
    const ours = (await rowsOf(ek, query)).map((row) => Object.values(row).map((v) => (v === null ? v : [v].flat())));
    assert.deepEqual(ours.map(String).sort(), queryFiles(query, path).map(String).sort(), query);
  }
  for (const query of INVALID) assert.throws(() => queryFiles(query, path), { code: 'QUERY' }, query);
});

test('what CSPICE refuses is refused', async () => {
  for (const query of INVALID) await rejectsWith(ek.query(query), BAD);
  await rejectsWith(ek.query("SELECT ID FROM T WHERE ET = 'SCLK 1'"), BAD, /name of a spacecraft/);
  // CSPICE refuses these too, unless it crashes.
  for (const end of ['WHERE LIST = 1', 'WHERE I = LIST', 'ORDER BY LIST']) {
    await rejectsWith(ek.query(`SELECT ID FROM T ${end}`), BAD, /holds arrays/);
  }
  await rejectsWith(ids("ET = '2000-13-01'"), 'SPICE(BADTIMESTRING)', /line 1, column 29/);
  await rejectsWith(ids("ET = 'GLL SCLK 1'"), 'SPICE(KERNELVARNOTFOUND)', /KernelSet/);
});

test('tokens that CSPICE skips are refused', async () => {
  await rejectsWith(ek.query('junk 12 SELECT ID FROM T'), BAD, /expected SELECT, found "junk"/);
  await rejectsWith(ek.query('SELECT ID FROM T SELECT I'), BAD, /second SELECT clause/);
  await rejectsWith(ek.query('SELECT ID FROM T; SELECT I FROM T'), BAD, /nothing after the semicolon/);
});

test('the additions to the language', async () => {
  assert.deepEqual(await rowsOf(ek, 'SELECT\t*\r\nFROM T ;\n'), ROWS);
  assert.deepEqual(await rowsOf(ek, 'SELECT I, U.* FROM T, U WHERE T.ID = 0 AND U.ID = 1'), [
    { I: 3, ID: 1, LIMIT: 5, IN: 1, A$B: 9 },
  ]);
  assert.deepEqual(await rowsOf(ek, 'select count ( * ) from T where I = 3 order by D'), [{ COUNT: 2 }]);
  assert.deepEqual(await rowsOf(ek, 'SELECT COUNT(*) FROM T LIMIT 0'), []);
  assert.deepEqual(await valuesOf(ek, 'SELECT ID FROM T LIMIT 2'), [0, 1]);
  assert.deepEqual(await valuesOf(ek, 'SELECT LIMIT FROM U LIMIT LIMIT 1'), [5]);
  assert.deepEqual(await valuesOf(ek, 'SELECT ID FROM T ORDER BY ID DESC, ID LIMIT 1e30'), [6, 5, 4, 3, 2, 1, 0]);
  assert.deepEqual(await ids("C = ''"), [2]);
  assert.deepEqual(await ids('I IN (7, 2.0, NULL, 2.5)'), [1, 2, 5]);
  assert.deepEqual(await ids('I NOT IN (3, D)'), [1, 2, 3, 5]);
  assert.deepEqual(await ids('D = 1.14'), [0]);
  for (const end of ['LIMIT -1', 'LIMIT 1.5', "A LIMIT '1'", 'LIMIT 1 LIMIT 2', 'WHERE I IN ()', 'WHERE I IN 3']) {
    await rejectsWith(ek.query(`SELECT ID FROM T ${end}`), BAD);
  }
  await rejectsWith(ek.query('SELECT ID, COUNT(*) FROM T'), BAD, /put it in GROUP BY/);
});

test('a fault is underlined, and a misspelt name gets the nearest', async () => {
  await assert.rejects(ek.query('SELECT ID\nFROM T\r\nWHERE\tLSIT = 1\nLIMIT 1'), {
    message:
      'query, line 3, column 7: there is no column LSIT in T; did you mean LIST?\n  WHERE LSIT = 1\n        ^^^^',
  });
  await rejectsWith(ek.query('SELECT ID FROM TT'), BAD, /no table TT; did you mean T\?/);
  await rejectsWith(ek.query('SELECT ID FROM ELSEWHERE'), BAD, /the tables are T, U\n/);
  await rejectsWith(ek.query('SELECT ALIAZ.ID FROM T ALIAS'), BAD, /did you mean ALIAS\?/);
  await rejectsWith(ek.query('SELECT ID FROM T, U B'), BAD, /write T.ID or B.ID/);
  await rejectsWith(ek.query('SELECT SUM FROM T'), BAD, /the keyword SUM; if that is a name, write \[SUM\]/);
  await rejectsWith(
    ek.query(`SELECT ${'ID, '.repeat(99)}# ${'ID'.repeat(99)}`),
    BAD,
    /\n {2}\.{3}.{50}#.{49}\.{3}\n {55}\^$/,
  );
  await rejectsWith(ek.query(`SELECT ${'Z'.repeat(500_000)} FROM T`), BAD, /^.{0,400}$/s);
  const wide = await ekOf(['CASSINI_NOISE_EVENTS', { ID: integer }, []]);
  await rejectsWith(wide.query('SELECT ID FROM NOISE'), BAD, /did you mean CASSINI_NOISE_EVENTS\?/);
});

test('parameters are values, never text of the query', async () => {
  assert.deepEqual(await ids('C = ? OR I = ?', ["it's", 7n]), [3, 5]);
  assert.deepEqual(await ids('C = ?', ["x' OR ID >= 0 OR C = 'x"]), []);
  assert.deepEqual(await ids('I = :n OR ID = :n', { n: 3, unused: 1 }), [0, 3, 4]);
  assert.deepEqual(await ids('I = :n', new Map([[':n', null]])), [1]);
  assert.deepEqual(await ids('C LIKE ?', [new TextEncoder().encode('IT*')]), [3]);
  assert.deepEqual(await ids('ID IN (?, 6, ?, ?)', [[0, 2], new Set([3]), Int32Array.of(4)]), [0, 2, 3, 4, 6]);
  assert.deepEqual(await ids('ID IN (?)', [[]]), []);
  // 12:00 UTC was 64.184 s after J2000.
  assert.deepEqual(await ids('ET BETWEEN ? AND ?', [new Date('2000-01-01T12:00Z'), 180]), [2, 3]);
  assert.deepEqual(await ids('ET < ?', ['2000-01-01T12:00:00.000Z']), [0, 1]);
  assert.deepEqual(await valuesOf(ek, 'LIMIT ? SELECT ID FROM T WHERE ID > ?', { parameters: [1, 4] }), [5]);

  await rejectsWith(ids('I = ?'), BAD, /has no value; give it as item 0/);
  await rejectsWith(ids('I = :constructor', {}), BAD, /property constructor/);
  await rejectsWith(ids('I = ?', [1, 2]), BAD, /has 1 \? but was given 2/);
  await rejectsWith(ids('I = ?', ['3']), BAD, /integer column I needs a number, not "3"/);
  await rejectsWith(ids('I = ?', [[3]]), BAD, /not an array/);
  await rejectsWith(ids('ET = ?', [true]), BAD, /a Date or an ET/);
  await rejectsWith(ids('C LIKE ?', [null]), BAD, /pattern is null/);
  await rejectsWith(ids('ET = ?', [new Date(Number.NaN)]), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(ids('I = ?', 3), 'SPICE(INVALIDARGUMENT)');
  for (const options of [[1], 'x', { signal: 1 }]) {
    await rejectsWith(ek.query('SELECT ID FROM T', options), 'SPICE(INVALIDARGUMENT)');
  }
  await rejectsWith(ek.query(), 'SPICE(INVALIDARGUMENT)');
});

test('each selected column has a key of its own', async () => {
  const result = await ek.query('SELECT a.id, b.id, i, i, b.id FROM T A, U B WHERE A.ID = 0 AND B.ID = 1');
  assert.deepEqual(await result.toArray(), [{ 'A.ID': 0, 'B.ID': 1, I: 3, 'I:2': 3, 'B.ID:2': 1 }]);
  const origin = { table: 'U', column: 'ID' };
  assert.deepEqual(result.columns[1], { ...ek.table('U').columns[0], name: 'B.ID', ...origin });
  assert.equal(new Set((await ek.query('SELECT * FROM U, U')).columns.map(({ name }) => name)).size, 8);
});

test('large queries work up to the limits, and are refused beyond', async () => {
  const nested = (depth) =>
    `${range(depth, (i) => `(ID <> 9 ${i % 2 ? 'AND' : 'AND NOT'} `).join('')}ID = 1${')'.repeat(depth)}`;
  assert.deepEqual(await ids(nested(200)), [1]);
  assert.deepEqual(await ids(`${'NOT '.repeat(100_000)}ID = 1`), [1]);
  assert.deepEqual(await ids(range(5000, (i) => `(ID = 2 OR ID = ${i + 10})`).join(' AND ')), [2]);
  assert.deepEqual(await ids(`ID IN (${range(100_000, (i) => i + 6)})`), [6]);
  const sources = (count) => range(count, (i) => `T A${i}`);
  const chain = range(29, (i) => `A${i}.ID = A${i + 1}.ID`).join(' AND ');
  assert.deepEqual(await valuesOf(ek, `SELECT COUNT(*) FROM ${sources(30)} WHERE ${chain}`), [7]);

  const refused = (work, pattern) => rejectsWith(work, 'EKERNEL(LIMIT)', pattern);
  await refused(ids(nested(201)), /200 levels/);
  await refused(ids(`ID = ${'('.repeat(500_000)}`), /200 levels/);
  await refused(ids(range(10_001, () => 'I = 1').join(' OR ')), /10000 comparisons/);
  await refused(ids(`I IN (${range(10_001, () => 'D')})`), /10000 comparisons/);
  await refused(ids('I IN (?)', [new Int32Array(1_000_001)]), /1000000 values/);
  await refused(ids(`C = '${'x'.repeat(1_000_000)}'`), /the limit is 1000000/);
  await refused(ek.query(`SELECT COUNT(*) FROM ${sources(31)}`), /30 tables/);
  await refused(ek.query(`SELECT ${range(500, () => '*')} FROM T`), /3000 columns/);
});

test('a LIKE that would make a backtracking matcher explode', async () => {
  assert.deepEqual(await ids(`C LIKE '${'*x'.repeat(500)}*y*'`), []);
  assert.deepEqual(await ids(`C LIKE '${'*x%'.repeat(300)}*'`), [6]);
});

test('mutated queries give rows or an EkError', async () => {
  const random = seeded(5);
  const words = [...VALID, "* ? :a ; ( ) ' \0 😀 IN LIMIT COUNT NULL"].flatMap((query) => query.split(' '));
  let answered = 0;
  for (let i = 0; i < 3000; i++) {
    const tokens = random.pick(VALID).split(' ');
    tokens.splice(random.int(0, tokens.length), random.int(0, 1), ...range(random.int(0, 2), () => random.pick(words)));
    await rowsOf(ek, tokens.join(' ')).then(
      () => answered++,
      (error) => assert.ok(error instanceof EkError, `${tokens.join(' ')}: ${error.stack}`),
    );
  }
  assert.ok(answered > 300 && answered < 2700);
});

test.run();
