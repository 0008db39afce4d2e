import assert from 'node:assert/strict';
import { test } from 'uvu';
import { et2utc, str2et } from '../../dist/time/index.js';
import { assertCase, vectors } from '../vectors/load.js';

const recorded = vectors('time');
const NOON_OF = { '2000 JAN 1.5': '2000-01-01T12:00:00', '2000 JAN 1.5 TDB': '2000-01-01 12:00:00 TDB' };

test('str2et gives the bits that CSPICE recorded, but keeps the fraction of a day', () => {
  assert.ok(recorded.str2et.length > 300);
  for (const entry of recorded.str2et) {
    const expected = recorded.str2et.find(({ input }) => input === (NOON_OF[entry.input] ?? entry.input));
    assertCase(expected, 'et', () => str2et(entry.input));
  }
});

test('et2utc gives the strings that CSPICE recorded', () => {
  assert.ok(recorded.et2utc.length > 100);
  for (const entry of recorded.et2utc) assertCase(entry, 'output', () => et2utc(entry.et, entry.format, entry.prec));
});

test.run();
