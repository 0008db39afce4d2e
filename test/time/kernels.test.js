import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { BUILT_IN_LEAP_SECONDS, et2utc, leapSecondsFrom, scs2e, str2et } from '../../dist/time/index.js';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { kernel, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { data, poolOf } from '../text-kernel/load.js';
import { assertCase, vectors } from '../vectors/load.js';

const { leapseconds, sclk, scs2e: readings } = vectors('time');

test('a pool without leap seconds has the built-in ones, which equal the current kernel', () => {
  assert.equal(leapSecondsFrom(poolOf(sclk)), BUILT_IN_LEAP_SECONDS);
  assert.deepEqual(leapSecondsFrom(poolOf(leapseconds)), BUILT_IN_LEAP_SECONDS);
});

testWith('kernels')("the built-in leap seconds equal NAIF's naif0012, with either line ending", () => {
  for (const name of ['naif0012.tls', 'naif0012.tls.pc']) {
    assert.deepEqual(leapSecondsFrom(poolOf(readFileSync(kernel(name)))), BUILT_IN_LEAP_SECONDS);
  }
});

testWith('cspice')('a loaded kernel replaces the built-in leap seconds', () => {
  const texts = [leapseconds, data('DELTET/DELTA_AT += ( 38 @2030-JAN-1 37 @2031-JUL-1 )', 'DELTET/K = 2D-3')];
  const leapSeconds = leapSecondsFrom(poolOf(...texts));
  cspice.loadOnly(...texts);
  for (const text of [
    '2029-12-31T23:59:60.5',
    '2030-06-01',
    '2031-06-30T23:59:58.5',
    '2031-06-30T23:59:59.5',
    '2040-01-01',
  ]) {
    const et = cspice.str2et(text);
    assert.equal(str2et(text, leapSeconds), et);
    assert.notEqual(str2et(text), et);
    assert.equal(et2utc(et, 'ISOC', 3, leapSeconds), cspice.et2utc(et, 'ISOC', 3));
  }
});

test('incomplete or disordered leap seconds are refused', () => {
  const refused = (code, ...texts) => throwsWith(() => leapSecondsFrom(poolOf(...texts)), `SPICE(${code})`, /DELTET/);
  refused('NOLEAPSECONDS', data('DELTET/K = 1'));
  refused('MISSINGTIMEINFO', data('DELTET/DELTA_AT = 10 @1972-JAN-1'));
  refused('MISSINGTIMEINFO', leapseconds, data('DELTET/M = 1'));
  for (const added of ['38', '38 @2010-JAN-1', '38.5 @2030-JAN-1']) {
    refused('BADLEAPSECONDS', leapseconds, data(`DELTET/DELTA_AT += ${added}`));
  }
});

test('scs2e gives the bits that CSPICE recorded, with or without a leap seconds kernel', () => {
  assert.ok(readings.length > 30);
  for (const pool of [poolOf(leapseconds, sclk), poolOf(sclk)]) {
    for (const entry of readings) assertCase(entry, 'et', () => scs2e(pool, entry.sc, entry.input));
  }
});

testWith('cspice')('random clock strings agree with CSPICE', () => {
  const random = seeded(10);
  const pool = poolOf(sclk);
  cspice.loadOnly(leapseconds, sclk);
  let valid = 0;
  for (let i = 0; i < 10_000; i++) {
    // The first field is never empty: CSPICE's answer to that depends on earlier calls.
    const first = random.pick(['', '', '1/', ' 2 / ', '3/']) + random.int(0, 10 ** random.int(1, 8));
    const field = () =>
      random.pick([':', '.', '-', ',', ' ', ' : ', '  ']) +
      random.pick(['', 'x', random.int(0, 300), random.int(1, 9)]);
    const args = [random.pick([-77, -82]), first + Array.from({ length: random.int(0, 3) }, field).join('')];
    const ours = cspice.outcome(() => scs2e(pool, ...args));
    assert.equal(
      ours,
      cspice.outcome(() => cspice.scs2e(...args)),
      String(args),
    );
    if (typeof ours === 'number') valid++;
  }
  assert.ok(valid > 1000);
});

test('a faulty clock kernel is refused', () => {
  const faults = [
    ['VALUEOUTOFRANGE', 'SCLK01_N_FIELDS_82 = 11'],
    ['INVALIDSIZE', 'SCLK01_MODULI_82 = 10'],
    ['VALUEOUTOFRANGE', 'SCLK01_MODULI_82 = 10 0'],
    ['NUMPARTSUNEQUAL', 'SCLK_PARTITION_END_82 += 1'],
    ['INVALIDSIZE', 'SCLK01_COEFFICIENTS_82 += 1'],
    ['VALUEOUTOFRANGE', 'SCLK01_COEFFICIENTS_82 = 1e9 0 1'],
    ['VALUEOUTOFRANGE', 'SCLK01_COEFFICIENTS_82 = 0 0 0'],
    ['VALUEOUTOFRANGE', 'SCLK01_COEFFICIENTS_82 = 0 0 1e300'],
    ['VALUEOUTOFRANGE', 'SCLK01_TIME_SYSTEM_82 = 3'],
  ];
  for (const [code, line] of faults)
    throwsWith(() => scs2e(poolOf(sclk, data(line)), -82, '200'), `SPICE(${code})`, /-82/);
  throwsWith(() => scs2e(poolOf(sclk), -82, ''), 'SPICE(EMPTYSTRING)');
  throwsWith(() => scs2e(poolOf(sclk), '-82', '200'), 'SPICE(INVALIDARGUMENT)');
});

test.run();
