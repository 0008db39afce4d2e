// Runs jobs.js on Windows' own Node, under Wine, and on a newer Node.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import { testWith } from '../support/needs.js';
import { runOnNewerNode, runOnWindows } from './runtimes.js';

const JOBS = fileURLToPath(new URL('jobs.js', import.meta.url));

function check({ status, output }, platform) {
  assert.equal(status, 0, output);
  assert.match(output, new RegExp(`^[1-9]\\d* jobs passed on ${platform}\\.`, 'm'));
}

testWith('linux', 'wine')('reads, writes, edits and imports on Windows', () => check(runOnWindows(JOBS), 'win32 v20'));

testWith('linux')('the same on Node 24', () => check(runOnNewerNode(JOBS), 'linux v24'));

test.run();
