// Files as people save them give the same table as clean ones.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { imported } from './support.js';

const CSV = 'id,place,level\n1,Málaga,1.5\n2,“Zürich” €,\n3,,-20.25\n';
const JSONL =
  '{"id":1,"place":"Málaga","level":1.5}\n{"id":2,"place":"“Zürich” €"}\n{"id":3,"place":null,"level":-20.25}\n';
const EXPECTED = { ID: [1, 2, 3], PLACE: ['Málaga', '“Zürich” €', null], LEVEL: [1.5, null, -20.25] };

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) =>
  Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1');

const ANY_TEXT = {
  clean: (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Windows-1252': windows1252,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace('\n', '\r\n'),
  'no last line end': (text) => text.trimEnd(),
  'Ctrl-Z': (text) => `${text}\x1a`,
  'empty lines': (text) => `\n${text.replaceAll('\n', '\n \n')}\n`,
  comments: (text) => `# exported, by hand, today\n${text}# the end\n`,
  'another letter case': (text) => text.replace('place', 'Place'),
};
const ONLY_CSV = {
  tabs: (text) => text.replaceAll(',', '\t'),
  bars: (text) => text.replaceAll(',', '|'),
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'a sep= line': (text) => `sep=:\n${text.replaceAll(',', ':')}`,
  'a title': (text) => `Passes of March\n\n${text}`,
  'a title in a sheet': (text) => `Passes,,\nMade on,2020-01-01,\n,,\n${text},,\n,,\n`,
  'a commented header': (text) => `# ${text}`,
  'unused columns': (text) => text.replaceAll('\n', ',,\n'),
  'quotes on all cells': (text) => text.replace(/^.+$/gm, (line) => `"${line.replaceAll(',', '","')}"`),
  'blanks after commas': (text) => text.replaceAll(',', ', ').replace('Málaga', '"Málaga"'),
  'a repeated header': (text) => text.replace('\n3', '\nid,place,level\n3'),
};
const ONLY_JSON = {
  'an array': (text) => `[${text.trim().replaceAll('\n', ',')}]`,
  'indented objects': (text) => text.replace(/.+/g, (line) => JSON.stringify(JSON.parse(line), null, 2)),
};

for (const [file, text, forms] of [
  ['in.csv', CSV, ONLY_CSV],
  ['in.jsonl', JSONL, ONLY_JSON],
]) {
  for (const [form, change] of Object.entries({ ...ANY_TEXT, ...forms })) {
    test(`${file} with ${form}`, async () => {
      assert.deepEqual((await imported(change(text), { file })).columns, EXPECTED);
      const schema = {
        id: 'integer',
        place: { type: 'character', nullable: true },
        level: { type: 'double', nullable: true },
      };
      assert.deepEqual((await imported(change(text), { file, schema })).columns, EXPECTED);
    });
  }
}

test('what is skipped or assumed is noted', async () => {
  const { notes } = await imported(windows1252(`Title\n${CSV},,\n# one\n# two\nTotal,,7\n`));
  for (const note of [
    /Windows-1252/,
    /line 2 was taken for the header/,
    /line 7 and 1 more: a comment/,
    /1 empty row was skipped/,
    /--skip 9/,
  ]) {
    assert.match(notes, note);
  }
  assert.equal((await imported(CSV)).notes, '');
});

test('--skip leaves out rows of units and totals', async () => {
  assert.deepEqual((await imported('a,b\nm,kg\n1,2\nTotal,2\n', { skip: [2, 4] })).columns, { A: [1], B: [2] });
});

test('the encoding is settled by the first byte beyond ASCII, however late', async () => {
  const long = `a\n${'some plain text\n'.repeat(9000)}`;
  assert.equal((await imported(windows1252(`${long}5 €\n`))).columns.A.at(-1), '5 €');
  assert.deepEqual(new Set((await imported(`a\n${'日本語😀\n'.repeat(20_000)}`)).columns.A), new Set(['日本語😀']));
  const mixed = Buffer.concat([Buffer.from(`é${long}`), Buffer.from('\xe9t\n', 'latin1')]);
  await rejectsWith(imported(mixed), 'EKERNEL(BADINPUT)', /in\.csv: line 9002: .*not valid utf-8/);
});

test('other code pages must be named', async () => {
  const moscow = Buffer.from('city\n\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1');
  await rejectsWith(imported(moscow), 'EKERNEL(AMBIGUOUS)', /line 2: .*--encoding/);
  assert.deepEqual((await imported(moscow, { encoding: 'windows-1251' })).columns, { CITY: ['Москва'] });
  await rejectsWith(imported(moscow, { encoding: 'klingon' }), 'SPICE(INVALIDARGUMENT)', /no encoding "klingon"/);
});

test('files of other kinds are named', async () => {
  await rejectsWith(imported('PK\x03\x04abc'), 'EKERNEL(BADINPUT)', /workbook/);
  await rejectsWith(imported('<!DOCTYPE html>\n<p>Not found'), 'EKERNEL(BADINPUT)', /HTML/);
  await rejectsWith(imported('[]\n'), 'EKERNEL(BADINPUT)', /empty/);
  await rejectsWith(imported('\0\0\0\x01'), 'EKERNEL(BADINPUT)', /not a text file/);
  for (const file of ['in.csv', 'in.jsonl']) await rejectsWith(imported('\n', { file }), 'EKERNEL(BADINPUT)', /empty/);
  const wide = Array.from({ length: 101 }, (_, i) => `c${i}`);
  await rejectsWith(imported(wide.join()), 'EKERNEL(BADINPUT)', /at most 100 columns/);
  const object = JSON.stringify(Object.fromEntries(wide.map((key) => [key, 1])));
  await rejectsWith(imported(object), 'EKERNEL(BADINPUT)', /at most 100 columns/);
});

test('a first row that looks like data needs --header', async () => {
  const text = 'band,400,500\nred,1,2\n';
  await rejectsWith(imported(text), 'EKERNEL(AMBIGUOUS)', /line 1: "400".*--header 1 .*--header 0/);
  assert.deepEqual((await imported(text, { header: 1 })).columns, { BAND: ['red'], N400: [1], N500: [2] });
  assert.deepEqual((await imported(text, { header: 0 })).columns.COLUMN_2, [400, 1]);
  const schema = { A: 'character', B: 'integer', C: 'double' };
  assert.deepEqual((await imported(text, { header: 0, schema })).columns, {
    A: ['band', 'red'],
    B: [400, 1],
    C: [500, 2],
  });
  assert.deepEqual(Object.keys((await imported('land,2019,2020\nx,1,2\n')).columns), ['LAND', 'N2019', 'N2020']);
  await rejectsWith(imported(text, { header: 9 }), 'EKERNEL(BADINPUT)', /no line 9/);
  await rejectsWith(imported(`\n${text}`, { header: 1 }), 'EKERNEL(BADINPUT)', /line 1: the header is empty/);
});

test('a header may leave columns unnamed, and a lone column may have decimal commas', async () => {
  assert.deepEqual((await imported(',a\n0,x\n1,y\n')).columns, { COLUMN_1: [0, 1], A: ['x', 'y'] });
  assert.deepEqual((await imported('a,b,\n1,2,3\n4,5,6\n')).columns, { A: [1, 4], B: [2, 5], COLUMN_3: [3, 6] });
  assert.deepEqual((await imported('a,\nx,y\nz,w\n', { header: 1 })).columns, { A: ['x', 'z'], COLUMN_2: ['y', 'w'] });
  assert.deepEqual((await imported('x\n1,5\n2,25\n')).columns, { X: [1.5, 2.25] });
  assert.deepEqual((await imported('a\tb\n1\tx,y\n', { file: 'in.tsv' })).columns, { A: [1], B: ['x,y'] });
});

test('headers are mapped to legal names, and the mapping is reported', async () => {
  const long = 'a'.repeat(40);
  const headers = ['Temp (°C)', 'a b', 'a_b', 'Größe', '2nd', 'x', 'X', '温度', 'Δt µs', long, `${long}b`];
  const { report } = await imported(`${headers}\n${headers.map((_, i) => i)}\n`);
  const cut = (n) => 'A'.repeat(n);
  const names = ['TEMP_C', 'A_B_2', 'A_B', 'GROSSE', 'N2ND', 'X', 'X_2', 'COLUMN_8', 'T_US', cut(32), `${cut(30)}_2`];
  assert.deepEqual(
    report.columns.map(({ name }) => name),
    names,
  );
  assert.deepEqual(report.renamed.slice(0, 2), [
    { header: 'Temp (°C)', name: 'TEMP_C' },
    { header: 'a b', name: 'A_B_2' },
  ]);
  assert.equal(report.renamed.length, 9);
});

test('a bad row is named by its line, counted through quoted line breaks', async () => {
  const start = 'a,b\r\n"x\r\ny",1\r\n\r\n';
  await rejectsWith(imported(`${start}p,2,3\r\n`), 'EKERNEL(BADINPUT)', /line 5, column 3: the row has 3 cells/);
  await rejectsWith(imported(`${start}p\r\n`), 'EKERNEL(BADINPUT)', /line 5, column b: .*--ragged/);
  assert.deepEqual((await imported(`${start}p\r\nq,2,,\r\n`, { ragged: true })).columns.B, [1, null, 2]);
  await rejectsWith(imported(`${start}p,"open\r\nq,2\r\n`), 'EKERNEL(BADINPUT)', /line 5: a quote is never closed/);
  await rejectsWith(
    imported(`${start}p,"open\r\nq,"r"\r\n`),
    'EKERNEL(BADINPUT)',
    /line 5, column b: a quote is never/,
  );
  await rejectsWith(imported('a, b\n1, 2\n3, "x" y\n'), 'EKERNEL(BADINPUT)', /line 3: /);
});

test('stray quotes, leading blanks and text formulas are text', async () => {
  const { columns } = await imported('a,b\n1,5" disk\n2,"Hi" there\n3,  lead\n4,="007"\n5,\'=1\n');
  assert.deepEqual(columns.B, ['5" disk', '"Hi" there', '  lead', '007', '=1']);
});

test('bad JSON is named by its line', async () => {
  const refuse = (text, pattern) => rejectsWith(imported(text, { file: 'in.jsonl' }), 'EKERNEL(BADINPUT)', pattern);
  await refuse('{"a":1}\n\n{"a":2,}\n', /line 3: this is not JSON/);
  await refuse('{"a":1}\n[1]\n', /line 2: expected an object/);
  await refuse('{"a":1,"a":2}\n', /line 1: the key "a" occurs twice/);
  await refuse('[\n{"a":"}\\""},\n{"a":\n', /line 3: the text breaks off/);
  await refuse('[\n{"a":1},\n2]', /line 3: expected an object/);
});

test('an array of objects may be longer than any buffer', async () => {
  const objects = Array.from({ length: 9000 }, (_, id) => ({ id, text: `a "}" \\ ${id}` }));
  const { columns } = await imported(JSON.stringify(objects, null, 1), { file: 'in.json' });
  assert.deepEqual(columns, { ID: objects.map(({ id }) => id), TEXT: objects.map(({ text }) => text) });
});

test.run();
