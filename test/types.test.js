// The programs in test/types are only type-checked, against the declarations in dist.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';

const tsc = fileURLToPath(new URL('../node_modules/typescript/bin/tsc', import.meta.url));
const folder = fileURLToPath(new URL('types', import.meta.url));

test('row types follow from schemas, and the example of the interface type-checks', () => {
  const options = { cwd: folder, encoding: 'utf8', timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '--listFiles', '--pretty', 'false'], options);
  const lines = stdout.split(/\r?\n/);
  const isListed = (line) => line.endsWith('.ts');
  assert.equal(status, 0, lines.filter((line) => !isListed(line)).join('\n') + stderr);

  // A program that the configuration left out would pass unseen.
  const checked = lines.flatMap((line) => /\/test\/types\/([^/]+\.ts)$/.exec(line)?.[1] ?? []);
  const programs = readdirSync(folder).filter((name) => name.endsWith('.ts'));
  assert.deepEqual(checked.sort(), programs.sort());
});

test.run();
