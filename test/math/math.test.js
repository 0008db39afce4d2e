import assert from 'node:assert/strict';
import { brcktd, brckti, prsdp, prsint, unorm, vhat, vnorm } from 'ekernel/math';
import { test } from 'uvu';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { digits } from '../time/strings.js';
import { assertCase, vectors } from '../vectors/load.js';

const recorded = vectors('math');

test('the published brckti and prsint examples hold', () => {
  assert.deepEqual([brckti(-1, 1, 10), brckti(29, 1, 10), brckti(3, 10, -10), brckti(3, -10, -1)], [1, 10, 3, -1]);
  assert.equal(brckti(prsint('710'), 701, 705), 705);
});

test('the published vhat example holds, singly and as one array', () => {
  const inputs = [[5, 12, 0], [1e-7, 2e-7, 2e-7], Float64Array.of(0, 0, 0)];
  const printed = (units) => units.map((unit) => unit.map((x) => x.toFixed(8)).join(' '));
  const expected = [
    '0.38461538 0.92307692 0.00000000',
    '0.33333333 0.66666667 0.66666667',
    '0.00000000 0.00000000 0.00000000',
  ];
  assert.deepEqual(printed(inputs.map(vhat)), expected);
  assert.deepEqual(printed(vhat(inputs)), expected);
  assert.deepEqual(vhat([]), []);
});

test('bracketing and vectors give the bits that CSPICE recorded', () => {
  const calls = {
    brckti: ({ args }) => brckti(...args),
    brcktd: ({ args }) => brcktd(...args.map(Number)),
    vnorm: ({ input }) => vnorm(input.map(Number)),
    vhat: ({ input }) => vhat(input.map(Number)),
  };
  for (const [name, call] of Object.entries(calls)) {
    assert.ok(recorded[name].length > 10);
    for (const entry of recorded[name]) {
      assert.deepEqual([call(entry)].flat(), [entry.result].flat().map(Number), `${name} ${JSON.stringify(entry)}`);
    }
  }
});

test('prsdp and prsint give the bits that CSPICE recorded', () => {
  assert.ok(recorded.prsdp.length > 90 && recorded.prsint.length > 90);
  for (const entry of recorded.prsdp) assertCase(entry, 'result', () => prsdp(entry.input));
  for (const entry of recorded.prsint) assertCase(entry, 'result', () => prsint(entry.input));
});

test('an argument of the wrong type or shape is refused', () => {
  const calls = [
    () => brckti(1.5, 0, 2),
    () => brckti(1, 0, 2 ** 31),
    () => brckti(1, '0', 2),
    () => brcktd(1, 0),
    () => prsdp(1),
    () => prsint(null),
    () => vhat([1, 2]),
    () => vhat('abc'),
    () => vhat([1, 2, '3']),
    () => vhat([[1, 2, 3], 4]),
    () => vhat(Array(3)),
    () => vnorm([[1, 2, 3]]),
    () => unorm(new BigInt64Array(3)),
    () => unorm(),
  ];
  for (const call of calls) throwsWith(call, 'SPICE(INVALIDARGUMENT)');
});

test('a million digits are read or refused', () => {
  assert.equal(prsdp(`${'0'.repeat(1e6)}7.5${'0'.repeat(1e6)}`), 7.5);
  throwsWith(() => prsdp('9'.repeat(1e6)), 'SPICE(NOTADPNUMBER)');
  throwsWith(() => prsdp(`${'9'.repeat(1e6)}x`), 'SPICE(NOTADPNUMBER)');
});

testWith('cspice')('random numbers and vectors agree with CSPICE', () => {
  const random = seeded(1);
  for (let i = 0; i < 10_000; i++) {
    const fraction = random.pick(['', `.${'0'.repeat(random.int(0, 3))}${digits(random, random.int(0, 20))}`]);
    const exponent = random.pick(['', '', `${random.pick('eEdD')}${random.pick(['', '+', '-'])}${random.int(0, 330)}`]);
    const text = ` ${random.pick(['', '-', '+'])}${digits(random, random.pick([0, 1, 3, 10, 20]))}${fraction}${exponent}`;
    for (const [ours, theirs] of [
      [prsdp, cspice.prsdp],
      [prsint, cspice.prsint],
    ]) {
      assert.equal(
        cspice.outcome(() => ours(text)),
        cspice.outcome(() => theirs(text)),
        text,
      );
    }
    const scale = 10 ** random.int(-320, 308);
    const vector = [0, 1, 2].map(() => (random.next() - 0.5) * scale);
    assert.deepEqual(unorm(vector), cspice.unorm(vector));
  }
});

test.run();
