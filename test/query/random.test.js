import assert from 'node:assert/strict';
import { test } from 'uvu';
import { testWith } from '../support/needs.js';
import { CORNERS, compareGroups } from './random-groups.js';
import { compareQueries } from './random-queries.js';

test('random queries agree with a brute-force evaluator', async () => {
  const tally = new Map();
  for (let seed = 100; seed < 108; seed++) await compareQueries(seed, 50, { withCspice: false, tally });
  assert.ok(tally.get('have rows') > 200);
});

test('random queries use the indexes of every type in segments of over 16,384 rows', async () => {
  const tally = new Map();
  await compareQueries(201, 60, { withCspice: false, tally, isHuge: true });
  assert.ok(tally.get('have rows') > 30);
  for (const type of ['integer', 'double', 'time', 'character']) assert.ok(tally.get(`look up ${type}`) > 2, type);
});

test('random grouped queries agree with an independent model', async () => {
  const tally = new Map();
  for (let seed = 0; seed < 8; seed++) await compareGroups(seed, 50, tally);
  assert.ok(tally.get('are grouped') > 300 && tally.get('have several rows') > 80);
  for (const what of Object.keys(CORNERS)) assert.ok(tally.get(what) >= 5, `${tally.get(what)} ${what}`);
});

testWith('cspice')('random queries agree with CSPICE where it is sound', async () => {
  const tally = new Map();
  for (let seed = 0; seed < 12; seed++) await compareQueries(seed, 50, { withCspice: true, tally });
  assert.ok(tally.get('agree with CSPICE') > 250);
});

test.run();
