import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { writableCopy } from '../support/ek-files.js';
import { JOBS, originalOf } from './jobs.js';

/** Returns how long the job ran. */
async function runAndKill(title, path, signal, delay) {
  const child = fork(new URL('job-process.js', import.meta.url), [title, path]);
  await once(child, 'message');
  const started = performance.now();
  child.send('go');
  const timer = signal && setTimeout(() => child.kill(signal), delay);
  const [code, endedBy] = await once(child, 'exit');
  clearTimeout(timer);
  assert.ok(code === 0 || (signal && endedBy === signal), `${title} ended with ${code ?? endedBy}`);
  return performance.now() - started;
}

/** Kills a job's process at random moments, checks what it leaves, and adds the outcomes to `tally`. */
export async function killAtRandom(title, random, times, tally = {}) {
  const original = await originalOf(title);
  const path = writableCopy(original);
  const duration = await runAndKill(title, path);
  const [before, after] = [readFileSync(original), readFileSync(path)];
  const others = () => readdirSync(dirname(path)).filter((name) => name !== 'finite.bdb');
  for (let i = 0; i < times; i++) {
    const signal = ['SIGKILL', 'SIGINT', 'SIGKILL', 'SIGTERM'][i % 4];
    copyFileSync(original, path);
    await runAndKill(title, path, signal, random.next() * duration);
    const found = readFileSync(path);
    assert.ok(
      found.equals(before) || found.equals(after),
      `${title}: ${signal} left a file that is neither old nor new`,
    );
    if (signal !== 'SIGKILL') assert.deepEqual(others(), [], `${title}: ${signal} left files behind`);
    const outcome = `${signal}: ${found.equals(before) ? 'old' : 'new'} file${others().length > 0 ? ' and a lock' : ''}`;
    tally[outcome] = (tally[outcome] ?? 0) + 1;

    copyFileSync(original, path);
    await JOBS[title](path);
    assert.ok(readFileSync(path).equals(after), `${title}: the run after ${signal} went wrong`);
    assert.deepEqual(others(), []);
  }
  rmSync(path);
  return tally;
}
