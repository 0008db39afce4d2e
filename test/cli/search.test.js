import assert from 'node:assert/strict';
import { test } from 'uvu';
import { makeEk } from '../interchange/support.js';
import { kernel, testWith } from '../support/needs.js';
import { ekernel, output, SAMPLE } from './support.js';

const ESCAPE = '\x1b';
const STYLE = new RegExp(`${ESCAPE}\\[[\\d;]*m`, 'g');
const MARKED = new RegExp(`(?<=${ESCAPE}\\[1;7m)[^${ESCAPE}]*`, 'g');
const textsIn = (...texts) => makeEk(['T', { S: { type: 'character' } }, texts.map((S) => ({ S }))]);
process.env.TERM = 'xterm';

test('a hit is one line, or one row of six columns', async () => {
  const path = await textsIn('none', 'two\nLines');
  assert.equal(await output(['search', 'lines', path]), `${path}: table T, row 1, column S: two\\nLines\n`);
  const hit = { file: path, table: 'T', row: 1, column: 'S', time: null, text: 'two\nLines' };
  assert.equal(await output(['search', 'lines', path, '--format', 'jsonl']), `${JSON.stringify(hit)}\n`);
  assert.equal(JSON.parse(await output(['search', 'e', SAMPLE, '--format', 'json', '--limit', '2'])).length, 2);
  assert.deepEqual(await ekernel(['search', 'absent', path]), { code: 0, out: '', err: '' });
  assert.equal((await ekernel(['search', '', path])).code, 2);
});

testWith('kernels')('search finds phrases that run across the strings of an array', async () => {
  const hits = JSON.parse(await output(['search', 'flight software', kernel('11A.bdb'), '--format', 'json']));
  assert.equal(hits.filter(({ column }) => column === 'DESCRIPTION').length, 138);
});

test('on a terminal, occurrences are marked within their context, at any width', async () => {
  const filler = 'some words 日本 between '.repeat(20);
  const path = await textsIn(`${filler}before Valve after ${filler}valve, VALVE`, `valve ${filler}`.repeat(5));
  for (const columns of [30, 80, 200]) {
    const { out, err } = await ekernel(['search', 'valve', path], { columns });
    assert.deepEqual(out.match(MARKED), ['Valve', 'valve', 'VALVE', 'valve', 'valve', 'valve']);
    const lines = out.replace(STYLE, '').split('\n').slice(1);
    assert.match(lines[1], /^ {4}….*before Valve after.*…$/);
    assert.equal(lines.at(-2), '    and 2 more occurrences');
    assert.ok(
      lines.every((line) => line.replaceAll('日本', '....').length <= columns),
      out,
    );
    assert.equal(err, '2 hits\n');
  }
});

test("a kernel's text never acts on the terminal, not even within a match", async () => {
  const { out } = await ekernel(['search', `a${ESCAPE}[2J`, await textsIn(`\x9b\u202e\ra${ESCAPE}[2J\x07`)], {
    columns: 80,
  });
  assert.match(out.replace(STYLE, ''), /^[ -~\n]+$/);
  assert.deepEqual(out.match(MARKED), ['a\\u001b[2J']);
});

test.run();
