import assert from 'node:assert/strict';
import { test } from 'uvu';
import { describe } from '../dist/errors.js';

test('values in messages are short and on one line', () => {
  assert.equal(describe('a\nb'), '"a\\nb"');
  assert.equal(describe('x'.repeat(500)).length, 62);
  assert.deepEqual([1n, [1, 2], {}, null, new Date(Number.NaN), () => 1].map(describe), [
    '1n',
    'an array of 2',
    'an object',
    'null',
    'an invalid Date',
    'a function',
  ]);
});

test.run();
