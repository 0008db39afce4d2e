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

testWith('linux')('output that a file has no room for is an error, in every command that prints', () => {
  const commands = [
    '--version',
    'query --help',
    'summary $K $K',
    'dump $K --table EVENTS --format csv',
    'dump $K --format ek',
    'query "SELECT * FROM EVENTS" $K --explain',
    'search burn $K',
    'shell $K <<< "SELECT * FROM EVENTS;"',
    'view $K --no-open',
    'import samples/events.csv -o /dev/stdout',
    'compact $K /dev/stdout',
    'convert $K /dev/stdout --to transfer',
    'comments $K',
    'verify $K --json',
    'diff $K $K',
    'inspect $K',
    'conformance check cases',
  ];
  const lines = commands.map(
    (command) => `
      head -c 1022 /dev/zero > nearly-full
      (ulimit -f 1; ekernel ${command} 2>&1 >> nearly-full || echo "exit $?") | cat
      ekernel ${command} 2>&1 > /dev/full || echo "exit $?"`,
  );
  const { stdout } = runScript(`K=samples/cruise.bdb; mkdir cases; cp $K cases/no-segments.bdb ${lines.join('')}`);
  const failure = 'ekernel: (standard output|/dev/stdout): writing failed: .+\nexit 1\n';
  assert.match(stdout, new RegExp(`^(${failure}){${2 * commands.length}}$`));
});

testWith('linux')('so is an output file that outgrows its limit, of which nothing stays', () => {
  const commands = [
    ...['csv', 'csv.gz', 'parquet', 'bdb', 'txt'].map((extension) => `dump $K --segment 0 -o out/x.${extension}`),
    'search e $K -o out/x.csv',
    'conformance export link/../x',
    `shell $K <<< $'.output out/x.csv\\nSELECT * FROM ACTIVITIES;'`,
  ];
  const lines = commands.map((command) => `(ulimit -f 1; ekernel ${command} 2>&1 || echo "exit $?") | cat\n`);
  const { cwd, stdout } = runScript(`K=samples/tour.bdb; mkdir -p out/x; ln -s out/x link\n${lines.join('')}`);
  assert.match(
    stdout,
    new RegExp(`^(ekernel: .*/x.+: writing failed: the file would exceed .+\nexit 1\n){${commands.length}}$`),
  );
  assert.deepEqual(readdirSync(join(cwd, 'out'), { recursive: true }), ['x']);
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
