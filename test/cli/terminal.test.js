import assert from 'node:assert/strict';
import { Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { test } from 'uvu';
import { Stdio } from '../../dist/cli/stdio.js';
import { makeEk } from '../interchange/support.js';
import { ekernel, recorder, SAMPLE } from './support.js';

const text = { type: 'character' };

test('at any width, output fits and loses no word', async () => {
  const words = (length, tag) => Array.from({ length }, (_, i) => `${tag}${i}w`).join(' ');
  const rows = [1, 2].map((N) => ({
    N,
    T: '2020-01-02',
    S: words(30, `s${N}`),
    L: [words(9, `a${N}`), words(9, `b${N}`)],
  }));
  const columns = {
    N: { type: 'integer' },
    T: { type: 'time' },
    S: text,
    L: { ...text, length: 80, size: 'variable' },
  };
  const path = await makeEk(['T', columns, rows]);
  const expected = JSON.stringify(rows).match(/\w+w/g).sort();
  for (const width of [24, 40, 66, 80, 132, 400]) {
    const { out } = await ekernel(['dump', path], { columns: width });
    assert.deepEqual(out.match(/\w+\dw/g).sort(), expected);
    assert.equal(out.startsWith('-- row 0'), width < 66);
    assert.ok(
      out.split('\n').every((line) => line.length <= width),
      out,
    );
  }
  for (const width of [50, 80]) {
    const { out } = await ekernel(['summary', SAMPLE], { columns: width });
    assert.ok(
      out.split('\n').every((line) => line.length <= width),
      out,
    );
  }
  assert.equal((await ekernel(['dump', path])).out.split('\n').length, 5);
});

test('wide and combining characters keep the columns aligned', async () => {
  const path = await makeEk(['T', { A: text, B: text }, ['日本', 'e\u0301'].map((A) => ({ A, B: 'x' }))]);
  assert.equal((await ekernel(['dump', path])).out, 'A     B\n----  -\n日本  x\ne\u0301     x\n');
});

test('rows after those that settled the widths are all shown', async () => {
  const rows = Array.from({ length: 30_000 }, (_, i) => ({ N: i < 29_999 ? i % 10 : 123_456 }));
  const { out } = await ekernel(['dump', await makeEk(['T', { N: { type: 'integer' } }, rows])], { columns: 80 });
  assert.deepEqual(out.trimEnd().split('\n'), ['N', '-', ...rows.map(({ N }) => `${N}`)]);
});

test('control characters reach a pipe, but never a terminal', async () => {
  const A = 'a\x1b[2J\x9b\x7f\u202e\r';
  const path = await makeEk(['T', { A: text }, [{ A }]]);
  for (const format of ['table', 'csv', 'tsv', 'jsonl']) {
    const { out } = await ekernel(['dump', path, '--format', format], { columns: 80 });
    assert.match(out, /^[ -~\n]+$/);
    assert.match(out, /a\\u001b\[2J\\u009b\\u007f\\u202e/);
  }
  assert.equal((await ekernel(['dump', path, '--format', 'csv'])).out, `A\n"${A}"\n`);
  assert.match((await ekernel(['dump', '\x1b[2J'])).err, /^ekernel: \\u001b/);
  assert.equal((await ekernel(['dump', path, '--format', 'parquet'], { columns: 80 })).code, 2);
});

test('progress shows for long work on a terminal, and is wiped before a message', async () => {
  const [terminal, pipe] = [recorder(28), recorder()];
  const shells = [terminal, pipe].map((stderr) => new Stdio({ stderr }));
  for (const stdio of shells) stdio.progress('Early')(1, 2);
  await setTimeout(450);
  for (const stdio of shells) {
    stdio.progress('Work')(1, 3);
    stdio.tell('done');
  }
  assert.equal(terminal.text(), '\r\x1b[KWork [#####..........] 33%\r\x1b[Kdone\n');
  assert.equal(pipe.text(), 'done\n');
});

test('a closed pipe is no fault, but a full disk is', async () => {
  const failing = (code) =>
    new Writable({ write: (_chunk, _encoding, done) => done(Object.assign(new Error(code), { code })) });
  const closed = await ekernel(['summary', SAMPLE, SAMPLE], { stdout: failing('EPIPE') });
  assert.deepEqual([closed.code, closed.err], [0, '']);
  const full = await ekernel(['dump', SAMPLE], { stdout: failing('ENOSPC') });
  assert.deepEqual([full.code, full.err], [1, 'ekernel: standard output: writing failed: the disk is full\n']);
});

test.run();
