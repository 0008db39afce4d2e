import assert from 'node:assert/strict';
import { test } from 'uvu';
import { testWith } from '../support/needs.js';
import { compareQueries } from './random-queries.js';

test('random queries agree with a brute-force evaluator', async () => {
  const tally = new Map();
  for (let seed = 100; seed < 108; seed++) await compareQueries(seed, 50, { withCspice: false, tally });
  assert.ok(tally.get('have rows') > 200);
});

testWith('cspice')('random queries agree with CSPICE where it is sound', async () => {
  const tally = new Map();
  for (let seed = 0; seed < 12; seed++) await compareQueries(seed, 50, { withCspice: true, tally });
  assert.ok(tally.get('agree with CSPICE') > 250);
});

test.run();
