// Checks that time and memory grow no faster than the job, and that files beyond 2 GiB and 4 GiB work.
// Usage, after `npm run build`: node scripts/check-scale.js [--jobs | --huge].
// The huge file needs 15 GB of temporary space.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compactEk, createEk, editEk, openEk, verifyEk } from 'ekernel';
import { cspice } from '../test/judge/cspice.js';
import { hasCspice } from '../test/judge/library.js';
import { scratchPath } from '../test/support/scratch.js';
import { EVENTS, event } from '../test/support/workload.js';
import { GROWTH_JOBS } from './growth-jobs.js';

/** At ten times the size, a job may take this many times as long. */
const MOST_GROWTH = 16;

/** For each dimension, its usual size and what a file of size `n` holds. */
const DIMENSIONS = {
  rows: [100_000, (n) => ({ rows: n })],
  segments: [500, (n) => ({ segments: n })],
  'array length': [100_000, (n) => ({ more: { PARAMS: new Float64Array(n) } })],
  'string length': [1_000_000, (n) => ({ more: { NOTE: 'x'.repeat(n) } })],
  'comment lines': [50_000, (n) => ({ comments: Array(n).fill('c'.repeat(70)) })],
};

/** Creates, scans, queries, edits, verifies and compacts one file. */
async function exercise({ rows = 10, segments = 1, more = {}, comments = [] }, path = scratchPath()) {
  const row = (i) => ({ ...event(i), ...more });
  function* some() {
    for (let i = 0; i < rows; i++) yield row(i);
  }
  const out = await createEk(path, { comments });
  for (let s = 0; s < segments; s++) await out.addTable('T', EVENTS).write(some());
  await out.close();

  const edit = await editEk(path);
  await edit.table('T').delete(0);
  await edit.table('T').write([row(rows)]);
  await edit.addComments(['one more']);
  await edit.close();
  assert.ok((await verifyEk(path)).ok);
  await compactEk(path, path, { overwrite: true });

  const ek = await openEk(path);
  let count = 0;
  for await (const { length } of ek.table('T').batches()) count += length;
  const [last] = await (await ek.query('SELECT * FROM T WHERE ID = ?', { parameters: [rows] })).toArray();
  assert.deepEqual([count, (await ek.comments()).length], [rows * segments, comments.length + 1]);
  assert.deepEqual(last, { ...row(rows), PARAMS: [...row(rows).PARAMS] });
  await ek.close();
}

const peak = () => `${Math.round((process.resourceUsage().maxRSS * 1024) / 1e6)} MB`;
/** Runs this script on one job or dimension, in a fresh process. */
const measure = (name, n) => String(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name, n])).trim();
const [mode, size] = process.argv.slice(2);
const started = performance.now();

if (mode === '--huge') {
  const [path, rows] = [scratchPath(), 36_000];
  const PARAMS = Array.from({ length: 16_000 }, (_, i) => i);
  await exercise({ rows, more: { PARAMS } }, path);
  if (hasCspice) {
    const handle = cspice.ekopr(path);
    assert.deepEqual(
      [cspice.ekrcei(handle, 0, rows - 1, 'ID'), cspice.ekrced(handle, 0, rows - 1, 'PARAMS')],
      [[rows], PARAMS],
    );
  }
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(
    `${(statSync(path).size / 2 ** 30).toFixed(2)} GiB in ${seconds} s, peak ${peak()}${hasCspice ? '; CSPICE reads its last row' : ''}`,
  );
  rmSync(path);
} else if (mode in DIMENSIONS) {
  await exercise(DIMENSIONS[mode][1](Number(size)));
  console.log(`${((performance.now() - started) / 1000).toFixed(2)} s, ${peak()}`);
} else if (mode in GROWTH_JOBS) {
  const work = await GROWTH_JOBS[mode](Number(size));
  const before = performance.now();
  await work();
  console.log(Math.round(performance.now() - before));
} else {
  console.log('| Job | Usual size | At ten times the size | Growth |\n| --- | --- | --- | --- |');
  for (const name of Object.keys(GROWTH_JOBS)) {
    const [usual, large] = [1, 10].map((scale) => Number(measure(name, scale)));
    const isTooFast = large > MOST_GROWTH * usual;
    if (isTooFast) process.exitCode = 1;
    console.log(
      `| ${name} | ${usual} ms | ${large} ms | ${(large / usual).toFixed(1)}×${isTooFast ? ', **too much**' : ''} |`,
    );
  }
  if (mode !== '--jobs') {
    console.log('\n| Dimension | Usual size | Time, peak memory | At ten times the size |\n| --- | --- | --- | --- |');
    for (const [name, [usual]] of Object.entries(DIMENSIONS)) {
      console.log(
        `| ${name} | ${usual.toLocaleString('en')} | ${measure(name, usual)} | ${measure(name, 10 * usual)} |`,
      );
    }
  }
}
