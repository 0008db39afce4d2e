// Has CSPICE write the files in test/fixtures, and record what it reads from them.
import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cspice, readEk } from '../test/judge/cspice.js';
import { dasbt } from '../test/judge/transfer.js';
import { fixture } from '../test/support/ek-files.js';
import { FIXTURES, HASHED_SEEDS, playSeed, toJson } from '../test/support/fixture-scripts.js';
import { scratchPath } from '../test/support/scratch.js';

for (const [name, write] of Object.entries(FIXTURES)) {
  const path = fixture(`${name}.bdb`);
  rmSync(path, { force: true });
  await write(cspice, path);
  writeFileSync(fixture(`${name}.json`), `${toJson(await readEk(path))}\n`);
}

copyFileSync(dasbt(fixture('finite.bdb')), fixture('finite.xfr'));

const hash = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
const hashes = {};
for (const seed of HASHED_SEEDS) {
  const path = scratchPath();
  await playSeed(cspice, path, seed);
  hashes[seed] = hash(path);
}
writeFileSync(
  fixture('hashes.txt'),
  Object.entries(hashes)
    .map(([name, digest]) => `${name} ${digest}\n`)
    .join(''),
);
