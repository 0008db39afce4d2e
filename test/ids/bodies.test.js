import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { BodyRegistry, bodc2n, bodc2s, boddef, bodn2c, bods2c } from 'ekernel/ids';
import { test } from 'uvu';
import { BUILT_IN_BODIES } from '../../dist/ids/built-in.js';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { kernel, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { data, poolOf } from '../text-kernel/load.js';
import { vectors } from '../vectors/load.js';

const recorded = vectors('bodies');

function adopt(bodies, ...kernels) {
  const pool = poolOf(...kernels);
  bodies.setKernelPairs(pool.get('NAIF_BODY_NAME'), pool.get('NAIF_BODY_CODE'));
  return pool;
}

test('the published bodc2s example holds, singly and as one array', () => {
  const codes = [399, 0, 3, -77, 11, -1, 6000001];
  const names = ['EARTH', 'SOLAR SYSTEM BARYCENTER', 'EARTH BARYCENTER', 'GALILEO ORBITER', '11', 'GEOTAIL', '6000001'];
  assert.deepEqual(codes.map(bodc2s), names);
  assert.deepEqual(bodc2s(codes), names);
  assert.deepEqual(bodc2s(Int32Array.from(codes)), names);
});

test("the built-in pairs are CSPICE's 692, and no others", () => {
  assert.equal(BUILT_IN_BODIES.flatMap(([, ...names]) => names).length, 692);
  for (const [name, code] of recorded.pairs) {
    assert.equal(bodn2c(name), code);
    assert.equal(bodc2n(code), recorded.pairs.findLast((pair) => pair[1] === code)[0]);
  }
});

test('look-ups give what CSPICE recorded', () => {
  for (const entry of recorded.bodc2s) {
    assert.deepEqual({ code: entry.code, name: bodc2s(entry.code), found: bodc2n(entry.code) !== undefined }, entry);
  }
  for (const entry of recorded.bods2c) {
    const { input } = entry;
    assert.deepEqual({ input, bodn2c: bodn2c(input) ?? null, bods2c: bods2c(input) ?? null }, entry);
  }
});

test("registries do not see each other's names", () => {
  const [one, other] = [new BodyRegistry(), new BodyRegistry()];
  one.boddef('Spud', 77001);
  boddef('Yam', 77002);
  assert.deepEqual([one.bodn2c('SPUD'), other.bodn2c('SPUD'), bodn2c('SPUD')], [77001, undefined, undefined]);
  assert.deepEqual([one.bodc2n(77002), bodc2n(77002)], [undefined, 'Yam']);
});

test('a kernel masks a code whose name it takes, until it is gone; boddef uncovers an older name', () => {
  const bodies = new BodyRegistry();
  bodies.setKernelPairs(['galileo orbiter'], [5]);
  assert.deepEqual([bodies.bodc2s(-77), bodies.bodn2c('GLL'), bodies.bodc2s(5)], ['-77', -77, 'galileo orbiter']);
  bodies.setKernelPairs(undefined, undefined);
  assert.equal(bodies.bodc2s(-77), 'GALILEO ORBITER');
  bodies.boddef('GALILEO ORBITER', 5);
  assert.equal(bodies.bodc2s(-77), 'GLL');
});

const INCONSISTENT = [
  ['MISSINGKPV', "NAIF_BODY_NAME = 'A'"],
  ['MISSINGKPV', 'NAIF_BODY_CODE = 1'],
  ['MISSINGKPV', "NAIF_BODY_NAME = 'A'\nNAIF_BODY_CODE = 'B'"],
  ['BADDIMENSIONS', "NAIF_BODY_NAME = 'A'\nNAIF_BODY_CODE = 1 2"],
  ['BLANKNAMEASSIGNED', "NAIF_BODY_NAME = ' '\nNAIF_BODY_CODE = 1"],
  ['INTOUTOFRANGE', "NAIF_BODY_NAME = 'A'\nNAIF_BODY_CODE = 3e9"],
];

test('inconsistent kernel variables are refused and change nothing', () => {
  const bodies = new BodyRegistry();
  bodies.setKernelPairs(['KEPT'], [9]);
  for (const [code, text] of INCONSISTENT) throwsWith(() => adopt(bodies, data(text)), `SPICE(${code})`, /NAIF_BODY_/);
  assert.equal(bodies.bodc2n(9), 'KEPT');
});

test('bad arguments are refused', () => {
  const calls = [() => bodc2s('399'), () => bodc2s([1.5]), () => bodc2n(2 ** 31), () => bodn2c(399), () => boddef('A')];
  for (const call of calls) throwsWith(call, 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => new BodyRegistry().setKernelPairs('A', 1), 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => bods2c(''), 'SPICE(EMPTYSTRING)');
  throwsWith(() => boddef('  ', 1), 'SPICE(BLANKNAMEASSIGNED)');
});

testWith('cspice', 'kernels')("real kernels give CSPICE's names and codes", () => {
  const texts = ['licia_002.tf', 'didymos_system_000.tf'].map((name) => readFileSync(kernel(name)));
  const bodies = new BodyRegistry();
  const pool = adopt(bodies, ...texts);
  cspice.loadOnly(...texts);
  assert.ok(pool.get('NAIF_BODY_NAME').length > 3);
  for (const name of pool.get('NAIF_BODY_NAME')) assert.equal(bodies.bodn2c(name), cspice.bodn2c(name));
  for (const code of pool.get('NAIF_BODY_CODE')) assert.equal(bodies.bodc2n(code), cspice.bodc2n(code));
});

test('boddef goes on past the 161 new names that CSPICE has room for', () => {
  const bodies = new BodyRegistry();
  for (let i = 1; i <= 200; i++) bodies.boddef(`PROBE ${i}`, -90_000 - i);
  assert.deepEqual([bodies.bodn2c('PROBE 1'), bodies.bodc2n(-90_200)], [-90_001, 'PROBE 200']);
});

// Last, because CSPICE never forgets a boddef.
testWith('cspice')('random definitions and kernels agree with CSPICE', () => {
  const random = seeded(4);
  const long = 'a long name '.repeat(3);
  const names = ['GLL', 'galileo  orbiter', 'EARTH', ' Earth', 'Spud', 'SPUD ', `${long}1`, `${long}2`, '399'];
  const codes = [-77, 399, 9001, 9002, -9003];
  const bodies = new BodyRegistry();
  cspice.kclear();
  for (let step = 0; step < 400; step++) {
    if (random.chance(0.5)) {
      const pair = [random.pick(names), random.pick(codes)];
      bodies.boddef(...pair);
      cspice.boddef(...pair);
    } else {
      const pair = () => `NAIF_BODY_NAME += '${random.pick(names)}'\nNAIF_BODY_CODE += ${random.pick(codes)}.4`;
      const text = data(...Array.from({ length: random.int(0, 4) }, pair));
      adopt(bodies, text);
      cspice.loadOnly(text);
    }
    const state = (side) => [
      names.map((name) => [side.bodn2c(name), side.bods2c(name)]),
      codes.map((code) => side.bodc2n(code)),
    ];
    assert.deepEqual(state(bodies), state(cspice), `step ${step}`);
  }
});

test.run();
