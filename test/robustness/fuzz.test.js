import assert from 'node:assert/strict';
import { test } from 'uvu';
import { fuzz } from './fuzz.js';
import { TEXT_KINDS } from './fuzz-text.js';

test('3,000 damaged inputs give data or an EkError, and verify passes none that then fails', async () => {
  const tally = await fuzz(0, 3000);
  // Three outcomes for EKs, and two for each text parser: the mutations are neither too mild nor too wild.
  assert.equal(Object.keys(tally).length, 3 + 2 * TEXT_KINDS.length, JSON.stringify(tally));
});

test.run();
