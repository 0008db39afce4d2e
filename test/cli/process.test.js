// The real program, in child processes.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { test } from 'uvu';
import { COMMANDS } from '../../dist/cli/run.js';
import { assertSound, collect, makeEk, rowsOf } from '../interchange/support.js';
import { testWith } from '../support/needs.js';
import { scratchDir, scratchPath } from '../support/scratch.js';
import { MAIN, projectPath } from './support.js';

/** Runs a script in an empty folder with the samples, and checks every EK that it leaves. */
async function runScript(script) {
  const [cwd, bin] = [scratchDir(), scratchDir()];
  cpSync(projectPath('samples'), join(cwd, 'samples'), { recursive: true });
  writeFileSync(join(bin, 'ekernel'), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`, { mode: 0o755 });
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync('bash', ['-eo', 'pipefail', '-c', script], {
    cwd,
    env,
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${script}\n${stderr}`);
  for (const file of readdirSync(cwd, { recursive: true }))
    if (file.endsWith('.bdb')) await assertSound(join(cwd, file));
  return { cwd, stdout };
}

for (const page of ['commands.md', 'pipelines.md']) {
  testWith('linux')(`the shell examples of ${page} run, and print what it shows`, async () => {
    const text = readFileSync(projectPath(`docs/${page}`), 'utf8');
    const examples = [...text.matchAll(/^```sh\n([\s\S]*?)^```\n(?:\n```text\n([\s\S]*?)^```)?/gm)];
    assert.ok(examples.length > 1);
    for (const [, script, shown] of examples) {
      const { stdout } = await runScript(`exec 2>&1\n${script}`);
      if (shown) assert.equal(stdout, shown);
    }
  });
}

testWith('linux')('the examples in the help run', async () => {
  for (const load of Object.values(COMMANDS)) await runScript((await load()).command.examples.join('\n'));
});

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

test('a fault ends the program though its input stays open', async () => {
  const child = spawn(process.execPath, [MAIN, 'import', '-', '-o', scratchPath()]);
  child.stdin.on('error', () => {});
  child.stdin.write(`a,b\n1,2\n1,2,3\n${'1,2\n'.repeat(100_000)}`);
  const [[code], stderr] = await Promise.all([once(child, 'exit'), collect(child.stderr)]);
  assert.equal(code, 1);
  assert.match(stderr.join(''), /^ekernel: standard input: line 3, column 3: .*\n$/);
});

testWith('linux')('Ctrl-C leaves no output, spool or lock', async () => {
  const path = scratchPath();
  const folder = dirname(path);
  const child = spawn(process.execPath, [MAIN, 'import', '-', '-o', path], { env: { ...process.env, TMPDIR: folder } });
  child.stdin.on('error', () => {});
  child.stdin.write(`a\n${`${'x'.repeat(999)}\n`.repeat(10_000)}`);
  const exit = once(child, 'exit');
  while (readdirSync(folder).length < 2 && child.exitCode === null) await setTimeout(20);
  child.kill('SIGINT');
  assert.deepEqual([await exit, readdirSync(folder)], [[null, 'SIGINT'], []]);
});

test.run();
