// Has CSPICE play every conformance case, and records the SHA-256 of each file that it writes.
// Usage, after `npm run build`: node scripts/hash-conformance.js
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { CASES } from '../dist/conformance/cases/index.js';
import { play } from '../dist/conformance/replay.js';
import { cspice } from '../test/judge/cspice.js';
import { scratchPath } from '../test/support/scratch.js';

const lines = [];
for (const { name, calls } of CASES) {
  const path = scratchPath();
  await play(cspice, path, calls());
  const key = name.includes('-') ? `'${name}'` : name;
  lines.push(`  ${key}: '${createHash('sha256').update(readFileSync(path)).digest('hex')}',\n`);
}
writeFileSync(
  new URL('../src/conformance/hashes.ts', import.meta.url),
  `// The SHA-256 of the file that CSPICE N0067 writes for each case. scripts/hash-conformance.js makes this list.
export const HASHES: Readonly<Record<string, string>> = {\n${lines.join('')}};\n`,
);
console.log(`${lines.length} cases`);
