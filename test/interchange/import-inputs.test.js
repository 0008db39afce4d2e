// Large inputs, several inputs, and arguments that change after the call.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { MemoryFile } from 'ekernel';
import { importFile } from 'ekernel/interchange';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { scratchPath } from '../support/scratch.js';
import { rowsOf, saved } from './support.js';

async function importAll(texts, options) {
  const path = scratchPath();
  const report = await importFile(
    Object.entries(texts).map(([name, text]) => saved(text, name)),
    path,
    options,
  );
  return { rows: await rowsOf(path), notes: report.notes.join('\n') };
}

const COUNT = 30_000;
const padding = 'p'.repeat(400);
const longCsv = (last) =>
  `n,v,t,s\n${Array.from({ length: COUNT }, (_, i) => `${i},${i}.50,2020-01-01,${padding}${i}\n`).join('')}${last}\n`;

test('the last row can still make a column text, with every cell as it was written', async () => {
  for (const output of [scratchPath(), new MemoryFile()]) {
    await importFile(Buffer.from(longCsv('0.5,high,soon,')), output);
    const expected = Array.from({ length: COUNT }, (_, i) => ({ N: i, V: `${i}.50`, T: '2020-01-01', S: padding + i }));
    assert.deepEqual(await rowsOf(output), [...expected, { N: 0.5, V: 'high', T: 'soon', S: null }]);
  }
});

test('a refusal names the first line at fault, whatever its column, and leaves no file', async () => {
  const path = scratchPath();
  const text = longCsv('1,x,2020-01-01,s\nx,1,2020-01-01,s');
  const work = importFile(Buffer.from(text), path, { name: 'in.csv', types: { n: 'integer', v: 'double' } });
  await assert.rejects(work, { code: 'SPICE(WRONGDATATYPE)', file: 'in.csv', line: COUNT + 2, column: 'v' });
  assert.equal(existsSync(path), false);
});

test('progress is reported for both passes, and an abort in either leaves no file', async () => {
  const bytes = Buffer.from(longCsv(''));
  const last = {};
  await importFile(bytes, new MemoryFile(), {
    onProgress: (done, total, stage) => Object.assign(last, { [stage]: [done, total] }),
  });
  assert.deepEqual(last, { reading: [bytes.length, bytes.length], writing: [COUNT, COUNT] });
  for (const stop of ['reading', 'writing']) {
    const [path, controller] = [scratchPath(), new AbortController()];
    const onProgress = (done, total, stage) => stage === stop && done > 0.9 * total && controller.abort();
    await assert.rejects(importFile(bytes, path, { signal: controller.signal, onProgress }), { name: 'AbortError' });
    assert.equal(existsSync(path), false);
  }
});

test('several inputs make one table, with their columns matched by name', async () => {
  const { rows, notes } = await importAll({
    'a.csv': 'ID,Mass (kg)\n1,2\n# remark\n',
    'b.csv': 'mass_kg;id;note\n0,5;2;x\n',
    'c.jsonl': '{"id":3,"Mass (kg)":1.250,"note":"y"}\n',
  });
  assert.deepEqual(rows, [
    { ID: 1, MASS_KG: 2, NOTE: null },
    { ID: 2, MASS_KG: 0.5, NOTE: 'x' },
    { ID: 3, MASS_KG: 1.25, NOTE: 'y' },
  ]);
  assert.match(notes, /a\.csv: line 3: a comment was skipped/);
  assert.match(notes, /"0,5" in line 2 of \S*b\.csv were read with a decimal comma/);
  assert.match(notes, /column NOTE is not in \S*a\.csv, and is null there/);
  const headless = await importAll({ 'a.csv': '1,x\n', 'b.csv': '2,y\n' }, { header: 0 });
  assert.deepEqual(headless.rows.map(Object.values), [
    [1, 'x'],
    [2, 'y'],
  ]);
});

test('a fault in one of several inputs names that input', async () => {
  const texts = { 'a.csv': 'n,v\n1,1.234\n', 'b.csv': 'n;v\nx;0,5\n' };
  await rejectsWith(importAll(texts), 'EKERNEL(AMBIGUOUS)', /a\.csv: line 2, column V: "1.234"/);
  await rejectsWith(
    importAll(texts, { types: { n: 'integer' }, drop: ['v'] }),
    'SPICE(WRONGDATATYPE)',
    /b\.csv: line 2, column n/,
  );
  const lacking = importAll({ 'a.csv': 'n,s\n1,x\n', 'b.csv': 'n\n2\n' }, { schema: { N: 'integer', S: 'character' } });
  await rejectsWith(lacking, 'SPICE(BADATTRIBUTE)', /b\.csv: line 2, column S/);
  await rejectsWith(importAll({}), 'SPICE(INVALIDARGUMENT)', /no input/);
});

test('the arguments are read at the call', async () => {
  const bytes = Buffer.from('a,b\n1,-9\n2,3\n');
  const [inputs, path] = [[bytes], scratchPath()];
  const schema = { A: { type: 'double' }, B: { type: 'integer', nullable: true } };
  const options = { table: 'T', schema, nulls: ['-9'], index: ['a'], skip: [] };
  const work = importFile(inputs, path, options);
  bytes.fill('x');
  inputs.push('missing.csv');
  Object.assign(options, { table: 'U', ragged: 'no' });
  schema.A.type = 'character';
  options.nulls[0] = '3';
  options.index[0] = 'b';
  options.skip.push(3);
  const { table, columns } = await work;
  assert.deepEqual([table, columns.map(({ indexed }) => indexed)], ['T', [true, false]]);
  assert.deepEqual(await rowsOf(path), [
    { A: 1, B: null },
    { A: 2, B: 3 },
  ]);
});

test.run();
