// What all parts of the benchmark share: the options, the two programs, statistics, and Markdown tables.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildCspice, cspicePaths } from '../test/judge/build.js';
import { scratchDir } from '../test/support/scratch.js';

const { values } = parseArgs({
  options: {
    runs: { type: 'string', default: '3' },
    only: { type: 'string' },
    rows: { type: 'string', default: '1000000,200000' },
  },
});

export const RUNS = Number(values.runs);
export const SIZES = values.rows.split(',').map(Number);
export const folder = scratchDir();
export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const COMMAND = here('../dist/bin/ekernel.cjs');

/** Whether `--only` is absent, or has the start of one of these names. */
export const wanted = (...names) =>
  values.only?.split(',').some((part) => names.some((name) => name.startsWith(part))) ?? true;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const medianOf = (results, key) => median(results.map((result) => result[key]));
export const ms = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;
export const megabytes = (kb) => (kb ? `${Math.round((kb * 1024) / 1e6)} MB` : '');
export const verdict = (met) => (met ? 'met' : '**missed**');
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function heading(title, ...cells) {
  console.log(`\n## ${title}\n`);
  row(...cells);
  row(...cells.map(() => '---'));
}

/** Calls the functions by turns, and returns the results of each. */
export function byTurns(...calls) {
  const results = calls.map(() => []);
  for (let i = 0; i < RUNS; i++) for (const [c, call] of calls.entries()) results[c].push(call());
  return results;
}

/** The median, over the pairs of runs, of the peer's time over ours. */
export const ratioOf = (theirs, ours) => median(theirs.map((result, i) => result.ms / ours[i].ms));

/** Builds bench/cspice.c when it is first needed. */
export function cspiceProgram() {
  const program = join(folder, 'cspice');
  if (existsSync(program)) return program;
  if (!buildCspice()) throw new Error('the benchmark needs Linux on x64, and gcc');
  execFileSync('gcc', ['-O2', '-o', program, here('cspice.c'), `-I${cspicePaths.include}`, cspicePaths.archive, '-lm']);
  return program;
}

/** Runs a job of bench/ekernel.js (`ours`) or bench/cspice.c (`theirs`) in a fresh process. */
export function runJob(side, job, file, rows, query) {
  const [command, ...start] =
    side === 'ours' ? [process.execPath, '--expose-gc', here('ekernel.js')] : [cspiceProgram()];
  return JSON.parse(execFileSync(command, [...start, job, file, String(rows), ...(query ? [query] : [])]));
}

/** Times a whole program, from start to exit. */
export function runProgram(command, ...args) {
  const started = performance.now();
  const output = execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' });
  return { ms: performance.now() - started, output };
}
