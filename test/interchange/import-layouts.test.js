// Tables of archives and tools give their columns without a flag, and prose stays prose.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { PROSE, SAMPLES } from './layouts/samples.js';
import { imported } from './support.js';

const plain = (text, options) => imported(text, { file: 'in.txt', ...options });
const refused = (text, code, pattern, options) => rejectsWith(plain(text, options), `EKERNEL(${code})`, pattern);

for (const [name, [text, columns, options]] of Object.entries(SAMPLES)) {
  test(name, async () => {
    // The order of the columns counts too.
    assert.deepEqual(Object.entries((await plain(text, options)).columns), Object.entries(columns));
    const saved = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    assert.deepEqual((await imported(saved, { file: 'in.csv', ...options })).columns, columns);
  });
}

test('prose stays one column', async () => {
  for (const text of PROSE) {
    for (const file of ['in.txt', 'in.csv']) {
      assert.deepEqual(Object.values((await imported(text, { file })).columns), [text.split('\n').slice(1)], text);
    }
  }
  assert.deepEqual((await imported('Target Name\nM 31\nNGC 205\n')).columns, { TARGET_NAME: ['M 31', 'NGC 205'] });
  assert.deepEqual((await plain('start time\n2031 MAR 04 05:06:07\n')).types, { START_TIME: 'time' });
  assert.deepEqual((await plain('Total count\n1 234\n12 345\n')).columns, { TOTAL_COUNT: [1234, 12345] });
});

test('a note says what was assumed, and which flag changes it', async () => {
  const { notes, report } = await plain(SAMPLES['orbits in a report'][0]);
  assert.equal(report.format, 'fixed');
  assert.match(notes, /read as 5 fixed-width columns; --widths or --format blanks/);
  assert.match(notes, /line 7 was taken for the header.*--header/);
  assert.match(notes, /lines 13 to 14: .*"Note 1: .*footer/);
  assert.match(
    (await plain('1 2\n3 4\n')).notes,
    /2 columns separated by blanks.*\n.*line 1 was taken for the first row.*--names/,
  );
  assert.match((await plain(SAMPLES["R's write.table"][0])).notes, /left out as row numbers/);
  assert.match((await plain('# Simulation output\n1 2\n')).notes, /line 1 was taken for the header/);
  assert.match((await plain(SAMPLES.RDB[0])).notes, /line 2: units, types or a rule .* skipped/);
  assert.match((await plain('list\n1 2 3 4\n5 6 7 8 9\n1 2 3 4 5 6\n')).notes, /one column, since .*--format blanks/);
  assert.equal((await plain('a b\n1 2\n', { format: 'blanks' })).notes, '');
  assert.deepEqual((await plain('a b\n1 2\n', { format: 'csv' })).columns, { A_B: ['1 2'] });
});

test('two readings that are equally good are both named', async () => {
  const names = 'first last\nAda Byron\nEmmy Noether\n';
  await refused(names, 'AMBIGUOUS', /one column, or 2 .*--format csv or --format blanks/);
  assert.deepEqual((await plain(names, { format: 'blanks' })).columns.LAST, ['Byron', 'Noether']);
  assert.deepEqual((await plain(names, { schema: { first: 'character', last: 'character' } })).columns.LAST, [
    'Byron',
    'Noether',
  ]);
  const asCsv = await imported(names);
  assert.deepEqual(asCsv.columns, { FIRST_LAST: ['Ada Byron', 'Emmy Noether'] });
  assert.match(asCsv.notes, /one column; --format blanks/);

  const targets = 'Target name    flux\n433 Eros        0.5\n25143 Itokawa   1.5\n';
  await refused(targets, 'AMBIGUOUS', /3 cells between blanks, or 2 fixed.*--format blanks or --format fixed/);
  assert.deepEqual((await plain(targets, { format: 'fixed' })).columns.TARGET_NAME, ['433 Eros', '25143 Itokawa']);
  assert.deepEqual((await plain(targets, { format: 'blanks' })).columns.TARGET, [433, 25143]);
});

test('a bad row is refused by its line, and is not taken for a footer', async () => {
  await refused('a b c\n1 2 3\n4 5\n6 7 8\n', 'BADINPUT', /line 3, column c: .*--ragged/);
  await refused('a b c\n1 2 3\n6 7 8\n4 5\n', 'BADINPUT', /line 4, column c/);
  await refused('a b c\n1 2 3\n6 7 8\n4 5 6 7\n', 'BADINPUT', /line 4, column 4/);
  await refused('a b c\n1 2 3\n\noops\n6 7 8\n9 9 9\n', 'BADINPUT', /line 4/);
  await refused('  a    b\n---  ---\n  1    2\n  3    4\n  5    6   7\n', 'BADINPUT', /line 5: "6 {3}7" is two values/);
  await refused('  a    b\n---  ---\n  1    2\n  3    4\n123-4567\n', 'BADINPUT', /line 5: .* two columns.*--widths/);
  await refused('a b\n1 2 3\n', 'BADINPUT', /line 2: "3" lies beyond/, { widths: [2, 2] });
  await refused('x y\n1 2 3\n4 5 6\n', 'AMBIGUOUS', /one column, or 3/);
  assert.deepEqual((await plain('a b c\n1 2 3\n4 5\n6 7 8\n', { ragged: true })).columns.C, [3, null, 8]);
  assert.deepEqual((await plain('a b c\n1 2 3\n6 7 8\n2 rows selected\n')).columns.C, [3, 8]);
});

test('rows beyond the first lines may be wider, and a footer may come late', async () => {
  const rows = Array.from({ length: 12_000 }, (_, n) => ({
    N: n * n,
    NAME: n < 9000 ? 'ab' : 'ab cd e',
    X: n % 1000 === 999 ? null : -n / 4,
  }));
  const line = ({ N, NAME, X }) => `${String(N).padStart(10)}  ${NAME.padEnd(8)} ${(X?.toFixed(2) ?? '').padStart(9)}`;
  const text = `         n  name             x\r\n${rows.map(line).join('\r\n')}\r\n\r\nEnd of the table\r\n`;
  const { columns, notes } = await plain(text);
  assert.deepEqual(columns, {
    N: rows.map(({ N }) => N),
    NAME: rows.map(({ NAME }) => NAME),
    X: rows.map(({ X }) => X && X + 0).with(0, 0),
  });
  assert.match(notes, /line 12003: .*footer/);
});

test('Horizons output must be one whole table', async () => {
  const [text] = SAMPLES['Horizons vectors'];
  await refused(text.slice(0, text.indexOf('$$EOE')), 'BADINPUT', /cut short/);
  await refused(text + text, 'BADINPUT', /line 56: a second table/);
  await refused(text.replace(/ VX= 4.*\n/, ''), 'BADINPUT', /line 25: the last row is incomplete/);
  const failure = 'API VERSION: 1.2\nAPI SOURCE: NASA/JPL Horizons API\n\nNo ephemeris for target "X"\n';
  await refused(failure, 'BADINPUT', /no table/);
  const wrapped = { signature: { source: 'NASA/JPL Horizons API' }, result: text };
  for (const answer of [wrapped, { result: text }]) await refused(JSON.stringify(answer), 'BADINPUT', /format=text/);
  const zoned = SAMPLES['a Horizons observer table as CSV'][0].replace('__(UT)__', '_(ZONE)_');
  await refused(zoned, 'AMBIGUOUS', /times in ZONE/);
});

test('--names, --drop, --header and --skip work in every layout', async () => {
  for (const text of [
    '1,2,x\n3,4,y\n',
    '# note\n1,2,x\n3,4,y\n',
    'A,B,c\n1,2,x\n3,4,y\n',
    '1 2 x\n3 4 y\n',
    '# p q r\n1 2 x\n3 4 y\n',
  ]) {
    assert.deepEqual((await plain(text, { names: ['a', 'b', 'c'], drop: ['b'] })).columns, {
      A: [1, 3],
      C: ['x', 'y'],
    });
  }
  for (const mark of [',', ' ']) {
    const text = 'p q\nr s\na b\nm kg\n1 2\n9 9\n9 9\n3 4\n'.replaceAll(' ', mark);
    assert.deepEqual((await plain(text, { skip: [[1, 2], 4, [6, 7]] })).columns, { A: [1, 3], B: [2, 4] });
    assert.deepEqual((await plain(text, { header: 3, names: ['x', 'y'], skip: [[4, 7]] })).columns, { X: [3], Y: [4] });
    await refused(`1${mark}2\n`, 'BADINPUT', /2 columns, but --names has 3/, { names: ['a', 'b', 'c'] });
  }
  for (const options of [
    { widths: [0] },
    { widths: [2], delimiter: ',' },
    { skip: [[3, 2]] },
    { widen: true },
    { names: 'a' },
  ]) {
    await rejectsWith(plain('a\n1\n', options), 'SPICE(INVALIDARGUMENT)');
  }
});

test('the limit on columns holds between blanks too', async () => {
  const names = Array.from({ length: 101 }, (_, i) => `c${i}`);
  const text = `${names.join(' ')}\n${[...names.keys()].join(' ')}\n`;
  await refused(text, 'BADINPUT', /at most 100 columns.*--drop/);
  assert.equal((await plain(text, { drop: ['c7'] })).report.columns.length, 100);
});

test('a reserved word gets a note that shows how to name it', async () => {
  const { notes } = await imported('count,group,n\n1,2,3\n');
  assert.deepEqual(notes.match(/\[\w+\]/g), ['[COUNT]', '[GROUP]']);
});

test.run();
