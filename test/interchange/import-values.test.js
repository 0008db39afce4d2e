// Inference, and the ways in which numbers, times and arrays are written.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { imported } from './support.js';

/** Imports cells as column V of a file that has another. */
async function column(cells, { separator = ',', ...options } = {}) {
  const rows = cells.map((cell, i) => `${i}${separator}"${cell.replaceAll('"', '""')}"\n`);
  const { types, columns, notes } = await imported(`n${separator}v\n${rows.join('')}`, options);
  return { type: types.V, values: columns.V, notes };
}

// biome-ignore format: a table
const INFERRED = [
  [['1', '-2', '+3', ' 4 '], 'integer', [1, -2, 3, 4]],
  [['1', '2147483648'], 'double', [1, 2 ** 31]],
  [['1', '2.0'], 'double', [1, 2]],
  [['-0', '1'], 'double', [-0, 1]],
  [['.5', '1e3', '1.5D-1', '−2', '１２', 'nan', '-inf'], 'double', [0.5, 1000, 0.15, -2, 12, Number.NaN, -1 / 0]],
  [['1.234', '5'], 'double', [1.234, 5]],
  [['1,234', '1,234,567', '7'], 'integer', [1234, 1_234_567, 7]],
  [['1,234', '1,234.5'], 'double', [1234, 1234.5]],
  [['1.234', '1.234,5', '0,25'], 'double', [1234, 1234.5, 0.25]],
  [['1 234,5', "1'000"], 'double', [1234.5, 1000]],
  [['1', 'NA', '', 'n/a', '-', 'NULL'], 'integer', [1, null, null, null, null, null]],
  [['[1, 2]', '[3]', '[]'], 'integer[]', [[1, 2], [3], null]],
  [['[1.0]', '[2,"NaN",-0]', '[Infinity]'], 'double[]', [[1], [2, Number.NaN, -0], [1 / 0]]],
  [['["1","é"]', '[""]'], 'character[]', [['1', 'é'], ['']]],
  [['["2020-03-04"]'], 'time[]', [['2020-03-04T00:00:00']]],
];

for (const [cells, type, values] of INFERRED) {
  test(`${cells.join(' ')} is ${type}`, async () => {
    const result = await column(cells);
    assert.deepEqual([result.type, result.values], [type, values]);
  });
}

// biome-ignore format: a table
const TEXT = [
  [['1', '007'], /"007" in line 3 would lose digits/], [['9007199254740993'], /lose digits/], [['1e999'], /lose digits/],
  [['1', '2', 'many'], /"many" in line 4 is not a number/], [['1.5', '1,5'], /both/], [['5 kg'], /more than a number/],
  [['2020-01-01', '2020-02-30'], /"2020-02-30" in line 3 is not a time/], [['[1]', '2'], /only some/],
  [['NA', 'x'], /^$/], [['Nan', 'Inf'], /^$/], [['1.2.10', '2020.1.2'], /^$/], [['12:30:00'], /^$/], [['2020-400'], /^$/],
  [['[a]', '[[1]]', '["a",null]', '["a]'], /^$/], [['10 11 2012'], /^$/], [['0x1F', '1D3'], /^$/], [['3 May 2020 was fine'], /^$/],
];

for (const [cells, note] of TEXT) {
  test(`${cells.join(' ')} stays text`, async () => {
    const { type, values, notes } = await column(cells);
    assert.deepEqual([type, values], ['character', cells]);
    assert.match(notes, note);
  });
}

test('all these are the same instant', async () => {
  // biome-ignore format: a list
  const forms = [
    '2020-03-25T14:05:00', '2020-03-25t14:05z', '2020-03-25 14:05:00,000 UTC', '2020/3/25 2:05 PM', '2020.03.25 14:05',
    '2020-03-25T16:35:00+02:30', '2020-03-26T03:05+1300', '2020-03-25 09:05-05', '20200325T140500Z', '2020-085T14:05:00',
    '2020-085 // 14:05', '2020 MAR 25 14:05', '25-Mar-2020 14:05', 'March 25th, 2020 2:05 p.m.', '2020-03-25 06:05 PST',
    'Wed, 25 Mar 2020 14:05:00 GMT', 'Wed Mar 25 14:05:00 2020', '25.03.2020 14:05', '25/3/2020, 14:05', '25-Mar-20 14:05',
    '２０２０-０３-２５ 14:05',
  ];
  assert.deepEqual(
    (await column(forms)).values,
    forms.map(() => '2020-03-25T14:05:00'),
  );
});

test('midnight, noon and leap seconds', async () => {
  const { values } = await column([
    '2020-01-01 12:00 AM',
    '2020-01-01 12:00 PM',
    '2019-12-31T24:00:00',
    '2017-01-01T00:59:60.5+01:00',
  ]);
  assert.deepEqual(values, [
    '2020-01-01T00:00:00',
    '2020-01-01T12:00:00',
    '2020-01-01T00:00:00',
    '2016-12-31T23:59:60.500',
  ]);
});

test('the order of day and month comes from the column, its neighbours or the option', async () => {
  const [march, april] = ['2020-03-04T00:00:00', '2020-04-03T00:00:00'];
  await rejectsWith(
    column(['01/01/2020', '03/04/2020']),
    'EKERNEL(AMBIGUOUS)',
    /line 3, column V: .*"03\/04\/2020".*--dates dmy or --dates mdy/,
  );
  await rejectsWith(column(['03/04/2020'], { schema: { N: 'integer', V: 'time' } }), 'EKERNEL(AMBIGUOUS)', /--dates/);
  await rejectsWith(column(['25/03/20']), 'EKERNEL(AMBIGUOUS)', /--dates dmy or --dates ymd/);
  assert.deepEqual((await column(['03/04/2020'], { dates: 'dmy' })).values, [april]);
  assert.deepEqual((await column(['03/04/20'], { dates: 'mdy' })).values, [march]);
  assert.deepEqual((await column(['03/04/2020'], { types: { v: 'character' } })).values, ['03/04/2020']);
  assert.equal((await column(['03/04/2020', '03/14/2020'])).values[0], march);
  assert.deepEqual((await imported('a,b\n03/04/2020,13/04/2020\n')).columns.A, [april]);
  const dotted = await column(['03.04.2020']);
  assert.deepEqual(dotted.values, [april]);
  assert.match(dotted.notes, /day, month, year/);
  assert.equal((await column(['13/04/2020', '04/13/2020'])).type, 'character');
  for (const cell of ['13/04/2020', '03/04/2020 noon']) {
    await rejectsWith(
      column([cell], { dates: 'mdy', types: { V: 'time' } }),
      'SPICE(BADTIMESTRING)',
      /line 2, column v/,
    );
  }
});

test('a mark before three digits is settled by the file, or by the option', async () => {
  await rejectsWith(
    column(['1,234']),
    'EKERNEL(AMBIGUOUS)',
    /line 2, column V: "1,234".*--decimal point or --decimal comma/,
  );
  await rejectsWith(column(['1.234'], { separator: ';' }), 'EKERNEL(AMBIGUOUS)', /--decimal/);
  await rejectsWith(imported('a,b\n1.234,"1,2"\n'), 'EKERNEL(AMBIGUOUS)', /--decimal/);
  assert.deepEqual((await column(['1,234'], { decimal: 'point' })).values, [1234]);
  assert.deepEqual((await column(['1,234'], { decimal: 'comma' })).values, [1.234]);
  assert.deepEqual((await column(['1,234'], { separator: ';' })).values, [1.234]);
  assert.deepEqual((await imported('a;b\n1.234;0,5\n')).columns, { A: [1234], B: [0.5] });
  assert.deepEqual((await imported('a;b\n1.234;0.5\n')).columns, { A: [1.234], B: [0.5] });
});

test('numbers become times only when asked', async () => {
  assert.match((await imported('et\n0.5\n')).notes, /--type ET=time/);
  // ET 0 is the published 2000-01-01T11:58:55.816 UTC.
  assert.deepEqual((await imported('et\n0\n', { types: { et: 'time' } })).columns, { ET: ['2000-01-01T11:58:55.816'] });
});

test('--null applies to text too, and a column is nullable only if it has a null', async () => {
  const { columns, report } = await imported('a,b,c\nNA,-999,1\nx,2,2\n', { nulls: ['NA', '-999'] });
  assert.deepEqual(columns, { A: [null, 'x'], B: [null, 2], C: [1, 2] });
  assert.deepEqual(
    report.columns.map(({ nullable }) => nullable),
    [true, true, false],
  );
});

test('JSON keeps its types and its digits', async () => {
  const { types, columns, notes } = await imported(
    '{"s":"12","l":"[1]","d":5.0,"big":9007199254740993,"b":true,"o":{"k":[1,"}"]},"n":NaN,"a":["x",NaN],"q":"\\u00e9\\""}\n' +
      '{"N":1,"late":[0.5],"k":1,"K":2}\n{}\n',
  );
  const first = Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[0]]));
  assert.deepEqual(first, {
    ...{ S: '12', L: '[1]', D: 5, BIG: '9007199254740993', B: 'true', O: '{"k":[1,"}"]}', N: Number.NaN },
    ...{ A: ['x', 'NaN'], Q: 'é"', LATE: null, K: null, K_2: null },
  });
  assert.deepEqual(
    [types.D, columns.N[1], columns.LATE, columns.K_2],
    ['double', 1, [null, [0.5], null], [null, 2, null]],
  );
  assert.match(notes, /column S is text because its numbers are JSON strings/);
});

test('a declared column converts what it can, and names the cell that it cannot', async () => {
  const declared = (cell, V) => column([cell], { schema: { N: 'integer', V } });
  const pair = { type: 'double', size: 2 };
  assert.deepEqual((await declared('007', 'integer')).values, [7]);
  assert.deepEqual((await declared('5', { type: 'integer', size: 'variable' })).values, [[5]]);
  assert.deepEqual((await imported('a,b\n1,\n', { schema: { A: 'integer', B: 'character' } })).columns.B, ['']);
  for (const [cell, type, code] of [
    ['x', 'double', 'WRONGDATATYPE'],
    ['1e999', 'double', 'WRONGDATATYPE'],
    ['1.5', 'integer', 'NOTANINTEGER'],
    ['3000000000', 'integer', 'INTOUTOFRANGE'],
    ['NA', 'integer', 'BADATTRIBUTE'],
    ['2020-02-30', 'time', 'BADTIMESTRING'],
    ['long', { type: 'character', length: 3 }, 'STRINGTOOLONG'],
    ['[1]', pair, 'INVALIDCOUNT'],
    ['[1,', pair, 'WRONGDATATYPE'],
    ['[]', pair, 'BADATTRIBUTE'],
  ]) {
    await rejectsWith(declared(cell, type), `SPICE(${code})`, /^\S*in\.csv: line 2, column v: /);
  }
});

test.run();
