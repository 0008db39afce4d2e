// The real program, in child processes.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { test } from 'uvu';
import { collect, makeEk, rowsOf } from '../interchange/support.js';
import { runScript } from '../support/examples.js';
import { testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { MAIN } from './support.js';

testWith('linux')('import reads a pipe that has a path', async () => {
  const { cwd } = await runScript(`ekernel import <(printf 'a\\n1\\n') -o piped.bdb`);
  assert.deepEqual(await rowsOf(join(cwd, 'piped.bdb'), 'PIPED'), [{ A: 1 }]);
});

test('a reader that goes away ends the program quietly', async () => {
  const rows = Array.from({ length: 30_000 }, () => ({ A: 'x'.repeat(60) }));
  const child = spawn(process.execPath, [MAIN, 'dump', await makeEk(['T', { A: { type: 'character' } }, rows])]);
  child.stdout.once('data', () => child.stdout.destroy());
  assert.deepEqual(await Promise.all([once(child, 'exit'), collect(child.stderr)]), [[0, null], []]);
});

testWith('linux')('output that a file has no room for is an error, in every command that prints', async () => {
  const { stdout } = runScript(`
    for command in 'dump --table EVENTS --format csv' 'summary --json' 'summary samples/cruise.bdb' 'comments' 'verify --json' \\
      'diff samples/cruise.bdb' 'query --help'; do
      head -c 1020 /dev/zero > nearly-full
      (ulimit -f 1; ekernel $command samples/cruise.bdb 2>&1 >> nearly-full || echo "exit $?") | cat
      ekernel $command samples/cruise.bdb 2>&1 > /dev/full || echo "exit $?"
    done`);
  assert.match(stdout, /^(ekernel: standard output: writing failed: .+\nexit 1\n){14}$/);
});

test('a fault ends the program though its input stays open', async () => {
  const child = spawn(process.execPath, [MAIN, 'import', '-', '-o', scratchPath()], { timeout: 20_000 });
  child.stdin.on('error', () => {});
  child.stdin.write(`a,b\n1,2\n1,2,3\n${'1,2\n'.repeat(100_000)}`);
  const [[code], stderr] = await Promise.all([once(child, 'exit'), collect(child.stderr)]);
  assert.equal(code, 1);
  assert.match(stderr.join(''), /^ekernel: standard input: line 3, column 3: .*\n$/);
});

testWith('linux')('Ctrl-C leaves no output, spool or lock', async () => {
  const path = scratchPath();
  const folder = dirname(path);
  const child = spawn(process.execPath, [MAIN, 'import', '-', '-o', path], {
    env: { ...process.env, TMPDIR: folder },
    timeout: 20_000,
  });
  child.stdin.on('error', () => {});
  child.stdin.write(`a\n${`${'x'.repeat(999)}\n`.repeat(10_000)}`);
  const exit = once(child, 'exit');
  while (readdirSync(folder).length < 2 && child.exitCode === null && !child.killed) await setTimeout(20);
  child.kill('SIGINT');
  assert.deepEqual([await exit, readdirSync(folder)], [[null, 'SIGINT'], []]);
});

test.run();
