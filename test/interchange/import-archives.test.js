// Values as archives and analysis tools write them: nulls, clock readings, and tables inside JSON.
import assert from 'node:assert/strict';
import { importFile } from 'ekernel/interchange';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { scratchPath } from '../support/scratch.js';
import { imported, rowsOf, saved } from './support.js';

/** Imports the texts into one kernel, day after day. */
async function daily(texts, options = {}) {
  const path = scratchPath();
  for (const text of texts) await importFile(saved(text), path, { append: true, ...options });
  return rowsOf(path);
}

test('a PDS3 table has padded cells, quoted nulls and quoted clock counts', async () => {
  const { types, columns, notes } = await imported(
    '2031-063T05:06:07,"1100000000.230  ",  1.5\r\n"N/A"            ,"1100000007.023  ",  UNK\r\n2031-064T00:00:00,"1100000009.000  ",  3.5\r\n',
    { header: 0 },
  );
  assert.deepEqual(Object.values(types), ['time', 'character', 'double']);
  assert.deepEqual(Object.values(columns), [
    ['2031-03-04T05:06:07', null, '2031-03-05T00:00:00'],
    ['1100000000.230', '1100000007.023', '1100000009.000'],
    [1.5, null, 3.5],
  ]);
  assert.match(notes, /COLUMN_2 is text because "1100000000.230" in line 1 has quotes/);
});

test('the first row of a PDS3 table of text is not taken for a header', async () => {
  const text = '"VOL_1","A.IMG ","MARS  "\r\n"VOL_1","BB.IMG","PHOBOS"\r\n';
  await rejectsWith(imported(text), 'EKERNEL(AMBIGUOUS)', /"A.IMG" looks like data.*--names/);
  assert.deepEqual((await imported(text, { names: ['v', 'f', 't'] })).columns.T, ['MARS', 'PHOBOS']);
});

test('words for null are null among numbers and times, and text among text', async () => {
  const cells = ['UNK', '"UNK   "', ' "N/A "', "'NULL'", 'UNKNOWN', 'n.a.', '<NA>', 'INDEF', '(null)', '  NaT  '];
  const rows = cells.map((cell) => `x,${cell},${cell},UNK\n`).join('');
  const { columns, notes } = await imported(`k,n,t,s\nx,1,2020-01-01,y\n${rows}`);
  const nulls = cells.map(() => null);
  assert.deepEqual(
    [columns.N, columns.T],
    [
      [1, ...nulls],
      ['2020-01-01T00:00:00', ...nulls],
    ],
  );
  assert.deepEqual(columns.S, ['y', ...cells.map(() => 'UNK')]);
  assert.match(notes, /column N: cells such as "UNK" in line 3 were read as null/);
  assert.equal((await imported('n\n1\n2\nunknown\n')).types.N, 'character');
});

test('NaN is null among dates, and a number among numbers', async () => {
  const { columns, notes } = await imported('t,v,w\nNaN,NaN,NaN\nnan,1,x\n2020-01-01,2,y\n');
  assert.deepEqual(columns, { T: [null, null, '2020-01-01T00:00:00'], V: [Number.NaN, 1, 2], W: ['NaN', 'x', 'y'] });
  assert.match(notes, /column T: cells such as "NaN" in line 2 were read as null/);
  assert.doesNotMatch(notes, /ET seconds/);
  const json = await imported('{"t":NaN}\n{"t":"2020-01-01"}\n');
  assert.deepEqual(json.columns.T, [null, '2020-01-01T00:00:00']);
  const unix = await imported('t,n\nNaN,1\n0,2\n', { types: { t: 'time:unix' } });
  assert.deepEqual(unix.columns.T, [null, '1970-01-01T00:00:00']);
  assert.equal((await daily(['t,n\n2020-01-01,1\n,2\n', 't,n\nNaN,3\n']))[2].T, null);
  await rejectsWith(
    daily(['t,n\n2020-01-01,1\n', 't,n\nNaN,3\n']),
    'SPICE(BADATTRIBUTE)',
    /line 2, column t: .*--widen/,
  );
});

test('clock readings stay text, by their name', async () => {
  const names = ['SCLK', 'startSclk', 'Event SCLK PERI', 'SPACECRAFT_CLOCK_START_COUNT', 'S/C clock', 'OBT', 'clock'];
  for (const name of names) {
    const { columns, notes } = await imported(
      `n,${name}\n1,1100000000.230\n2,  1100000001.100 \n3,UNK\n4,1100000002\n`,
    );
    assert.deepEqual(Object.values(columns)[1], ['1100000000.230', '1100000001.100', null, '1100000002'], name);
    assert.match(notes, /is text because its name says that "1100000000.230" in line 2 is a clock reading.*--type/);
  }
  assert.deepEqual((await imported('{"sclk":1100000000.230}\n')).columns, { SCLK: ['1100000000.230'] });
  const given = await imported('SCLK\n1100000000.230\n', { types: { SCLK: 'double' } });
  assert.deepEqual([given.columns.SCLK, given.notes], [[1100000000.23], '']);
  assert.deepEqual(await daily(['SCLK\n 12.10\n', 'SCLK\n 13.20\n']), [{ SCLK: '12.10' }, { SCLK: '13.20' }]);
});

test('numbers that only resemble clock readings stay numbers', async () => {
  for (const [text, type] of [
    ['SCLK\n1100000000\n', 'integer'],
    ['SCLK_RATE\n1.000006\n', 'double'],
    ['SCLKRATE\n1.000006\n', 'double'],
    ['SCLK_ET\n983639236.185\n', 'double'],
    ['SCLK_TICKS\n281600000230.5\n', 'double'],
    ['SCLK\n-1.5\n2.5\n', 'double'],
    ['CLOCK_ANGLE\n123.25\n', 'double'],
    ['CLOCK\n2.4\n', 'double'],
    ['"n","v"\n"1","1100000000.230"\n', 'double'],
    ['n,v\nx,"1100000000.230"\n', 'double'],
    ['n,v\n1,"2.50"\n', 'double'],
    ['n,v\n1,"1,100,000.230"\n', 'double'],
    ['n,v\n1,"1100000000.230"\n2,1100000000.5\n', 'double'],
  ]) {
    assert.equal(Object.values((await imported(text)).types).at(-1), type, text);
  }
});

test('long integers in arrays keep every digit', async () => {
  const { columns, notes } = await imported(
    '{"A":[9007199254740993,"x",1.50],"B":[9007199254740993,1],"C":["x",1e999]}\n',
  );
  assert.deepEqual(columns, {
    A: [['9007199254740993', 'x', '1.5']],
    B: [['9007199254740993', '1']],
    C: [['x', '1e999']],
  });
  assert.match(notes, /column B is text because "9007199254740993" in line 1 would lose digits/);
  const declared = await imported('v\n9007199254740993\n', { schema: { V: 'double' } });
  assert.match(declared.notes, /"9007199254740993" in line 2 have more digits than a double keeps/);
});

test('one JSON object that holds a table gives its rows', async () => {
  const rows = [
    { A: 1, B: 'x' },
    { A: 2, B: null },
  ];
  for (const object of [
    { A: { 0: 1, 1: 2 }, B: { 0: 'x', 1: null } },
    { A: { 0: 1, 1: 2 }, B: { 1: null, 0: 'x' } },
    { A: { 0: 1, 1: 2 }, B: { 0: 'x' } },
    { 0: rows[0], 1: rows[1] },
    { columns: ['A', 'B'], index: [0, 1], data: rows.map(Object.values) },
    { signature: { version: '1.0' }, count: 2, fields: ['A', 'B'], data: rows.map(Object.values) },
    { metadata: [{ name: 'A', unit: 'km' }, { name: 'B' }], data: rows.map(Object.values) },
    { schema: { fields: [{ name: 'A' }, { name: 'B' }] }, data: rows },
    { count: 2, data: rows, links: [{ rel: 'next' }] },
    { status: 'ok', errors: [], response: { passes: rows } },
  ]) {
    for (const indent of [0, 2]) {
      const { columns, notes } = await imported(JSON.stringify(object, null, indent), { file: 'in.json' });
      assert.deepEqual(columns, { A: [1, 2], B: ['x', null] }, JSON.stringify(object));
      assert.match(notes, /--format jsonl reads the whole object as one row/);
    }
  }
});

test("pandas' row labels become a column, unless they just count the rows", async () => {
  assert.deepEqual((await imported('{"A":{"3":1,"7":2}}')).columns, { INDEX: [3, 7], A: [1, 2] });
  const dated = await imported('{"columns":["A"],"index":["2020-01-01T00:00:00.000"],"data":[[5.0]]}');
  assert.deepEqual([dated.columns.INDEX, dated.types.A], [['2020-01-01T00:00:00'], 'double']);
});

test('other objects stay rows', async () => {
  const wrapped = '{"count":2,"data":[{"A":1},{"A":2}]}';
  for (const [text, options, names] of [
    [wrapped, { format: 'jsonl' }, ['COUNT', 'DATA']],
    [wrapped, { schema: { COUNT: 'integer', DATA: 'character' } }, ['COUNT', 'DATA']],
    [`${wrapped}\n${wrapped}\n`, {}, ['COUNT', 'DATA']],
    ['{"id":1,"tags":[{"k":1}]}\n', { file: 'in.jsonl' }, ['ID', 'TAGS']],
    ['{"p":{"x":1,"y":2},"v":{"x":3,"y":4}}', {}, ['P', 'V']],
    ['{"A":[1,2],"data":[3,4]}', {}, ['A', 'DATA']],
    ['{"id":1,"values":[]}', { file: 'in.jsonl' }, ['ID', 'VALUES']],
  ]) {
    assert.deepEqual(Object.keys((await imported(text, options)).columns), names, text);
  }
  assert.match((await imported('{"A":[1,2],"B":[3,4]}')).notes, /read as one row/);
});

test('faults in a wrapped table are named', async () => {
  await rejectsWith(imported('{"a":[{"x":1}],"b":[{"y":1}]}'), 'EKERNEL(AMBIGUOUS)', /"a" or "b".*--format jsonl/);
  await rejectsWith(
    imported('{"fields":["A"],"data":[[1],\n[1,2]]}'),
    'EKERNEL(BADINPUT)',
    /line 2: row 2 of "data" has 2/,
  );
  const typed = imported('{"data":[\n{"A":1},\n{"A":"x"}]}', { types: { A: 'integer' } });
  await rejectsWith(typed, 'SPICE(WRONGDATATYPE)', /line 3, column A/);
});

test('an empty cell that is appended is null, as it is in one import', async () => {
  await rejectsWith(daily(['A,B\n1,x\n', 'A,B\n2,\n']), 'SPICE(BADATTRIBUTE)', /line 2, column B: .*--widen/);
  assert.deepEqual((await daily(['A,B\n1,x\n', 'A,B\n2,""\n']))[1], { A: 2, B: '' });
  assert.deepEqual((await daily(['A,B\n1,\n', 'A,B\n2,\n']))[1], { A: 2, B: null });
});

test('a note says when the first day gave a column a type that does not suit the next', async () => {
  for (const [first, second, pattern] of [
    ['a,n\n,1\n', 'a,n\n2030-01-01,2\n', /column A is text in the table, so its times were stored as text/],
    ['a,n\n,1\n', 'a,n\n2.5,2\n', /its numbers were stored as text/],
    ['SCLK\n1100000000\n', 'SCLK\n1100000000.230\n', /column SCLK holds numbers, although .* clock reading/],
    ['a,n\n,1\n', 'a,n\nx,2\n', /^$/],
  ]) {
    const path = scratchPath();
    await importFile(saved(first), path);
    const { notes } = await importFile(saved(second), path, { append: true, widen: true });
    assert.match(notes.join('\n'), pattern);
  }
});

test('a day with only a commented header adds nothing', async () => {
  assert.deepEqual(await daily(['# x y\n1 2\n', '# x y\n'], { widen: true }), [{ X: 1, Y: 2 }]);
});

test.run();
