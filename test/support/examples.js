// Runs examples as a user would: in a folder with the samples, with the package installed and the command on the PATH.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchDir } from './scratch.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export function exampleFolder() {
  const folder = scratchDir();
  cpSync(join(root, 'samples'), join(folder, 'samples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/ekernel'), 'junction');
  return folder;
}

export function assertSamplesUnchanged(folder) {
  const contents = (place) => {
    const samples = join(place, 'samples');
    const files = readdirSync(samples, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    return files.map((file) => [file.name, readFileSync(join(file.parentPath ?? file.path, file.name), 'base64')]);
  };
  assert.deepEqual(contents(folder), contents(root), 'the example changed the samples');
}

function run(command, args, options) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', timeout: 120_000, ...options });
  assert.equal(status, 0, `${args.at(-1)}\n${stdout}${stderr}`);
  return { cwd: options.cwd, stdout };
}

/** Runs lines of Bash, all of which must succeed. */
export function runScript(script, cwd = exampleFolder()) {
  const bin = scratchDir();
  const main = join(root, 'dist/bin/ekernel.cjs');
  writeFileSync(join(bin, 'ekernel'), `#!/bin/sh\nexec "${process.execPath}" "${main}" "$@"\n`, { mode: 0o755 });
  return run('bash', ['-eo', 'pipefail', '-c', script], {
    cwd,
    env: { ...process.env, PATH: `${bin}:${process.env.PATH}` },
  });
}

export function runProgram(code, cwd = exampleFolder()) {
  writeFileSync(join(cwd, 'example.mjs'), code);
  return run(process.execPath, ['example.mjs'], { cwd });
}
