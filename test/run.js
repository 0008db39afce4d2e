// Runs each test file in a process of its own. uvu alone exits 0 when nothing ran, so the counts are checked here.
// Usage: node test/run.js [part of a file name]...
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildCspice } from './judge/build.js';

const root = fileURLToPath(new URL('.', import.meta.url));
const filters = process.argv.slice(2);
const files = readdirSync(root, { recursive: true })
  .filter((file) => file.endsWith('.test.js'))
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
  .sort();
const totals = { passed: 0, failed: 0, skipped: 0 };

function execute(file) {
  const options = { env: { ...process.env, NO_COLOR: '1' }, timeout: 600_000, maxBuffer: 2 ** 26 };
  return new Promise((resolve) => {
    // Tests reach into single modules, and coverage counts those, so `ekernel` must be the same modules and not the bundle.
    execFile(process.execPath, ['--conditions=ekernel-unbundled', file], options, (error, out, err) =>
      resolve({ error, output: out + err }),
    );
  });
}

function sourceFault(source) {
  if (/\.only\s*\(/.test(source)) return 'a focused test hides the others';
  return /\bsuite\(/.test(source) ? 'use the default `test`, so that no suite can be left out' : undefined;
}

async function runFile(file) {
  const { error, output } = await execute(join(root, file));
  const count = (label) => Number(output.match(new RegExp(`^ +${label}: +(\\d+)`, 'm'))?.[1] ?? 0);
  const [total, passed, skipped] = ['Total', 'Passed', 'Skipped'].map(count);
  const fault =
    sourceFault(readFileSync(join(root, file), 'utf8')) ??
    (error ? `ended with ${error.signal ?? error.code}` : undefined) ??
    (total + skipped === 0 ? 'ran no test' : undefined);
  const failed = Math.max(total - passed, fault ? 1 : 0);
  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skipped;
  console.log(`${failed ? 'FAIL' : 'ok  '} ${file} (${passed})${fault ? `: ${fault}` : ''}`);
  if (failed) console.log(output);
  else for (const line of output.match(/^SKIP .*/gm) ?? []) console.log(`     ${line}`);
}

buildCspice();
const queue = files.values();
await Promise.all(
  Array.from({ length: Math.min(availableParallelism(), 8) }, async () => {
    for (const file of queue) await runFile(file);
  }),
);

if (process.env.CI) {
  totals.failed += totals.skipped;
  totals.skipped = 0;
}
console.log(`${totals.passed} passed, ${totals.failed} failed${totals.skipped ? `, ${totals.skipped} skipped` : ''}`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
