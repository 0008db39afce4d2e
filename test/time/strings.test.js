import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parseTime } from '../../dist/time/grammar.js';
import { et2utc, str2et, utc2et } from '../../dist/time/index.js';
import * as cspice from '../judge/kernel-pool.js';
import { routine } from '../judge/library.js';
import { throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { vectors } from '../vectors/load.js';
import { digits, mistypedTime, tokenSoup, writtenTime } from './strings.js';

const { leapseconds } = vectors('time');

/** Where we depart on purpose: a fraction of a day, a sign away from its Julian date, a year that overflows CSPICE. */
function departs(text, ours) {
  if (ours === 'SPICE(YEAROUTOFRANGE)' || text.startsWith('-JD')) return true;
  return typeof ours === 'number' && parseTime(text).day % 1 > 0;
}

for (const generate of [writtenTime, mistypedTime, tokenSoup]) {
  testWith('cspice')(`str2et agrees with CSPICE on 20,000 of ${generate.name}`, () => {
    cspice.loadOnly(leapseconds);
    const random = seeded(5);
    let valid = 0;
    for (let i = 0; i < 20_000; i++) {
      const text = generate(random);
      const ours = cspice.outcome(() => str2et(text));
      if (departs(text, ours)) continue;
      assert.equal(
        ours,
        cspice.outcome(() => cspice.str2et(text)),
        text,
      );
      if (typeof ours === 'number') valid++;
    }
    assert.ok(valid > 500);
  });
}

testWith('cspice')('utc2et agrees with CSPICE', () => {
  cspice.loadOnly(leapseconds);
  // A failed str2et can leave CSPICE's range checks switched on.
  routine('void tparch_c(const char *)')('NO');
  const random = seeded(6);
  let valid = 0;
  for (let i = 0; i < 9000; i++) {
    const text = i === 0 ? "May 27, '33 A.D." : random.pick([writtenTime, mistypedTime, tokenSoup])(random);
    const ours = cspice.outcome(() => utc2et(text));
    if (departs(text, ours)) continue;
    assert.equal(
      ours,
      cspice.outcome(() => cspice.utc2et(text)),
      text,
    );
    if (typeof ours === 'number') valid++;
  }
  assert.ok(valid > 1500);
});

testWith('cspice')('et2utc agrees with CSPICE on 20,000 times', () => {
  cspice.loadOnly(leapseconds);
  // A failed str2et can leave CSPICE's range checks switched on.
  routine('void tparch_c(const char *)')('NO');
  const random = seeded(6);
  const centres = ['2000 JAN 1', '2016-12-31T23:59:60', '1971-12-31T23:59:60', 'JD 0', '1 AD JAN 1'].map((text) =>
    cspice.str2et(text),
  );
  for (let i = 0; i < 20_000; i++) {
    const et = random.pick(centres) + (random.next() - 0.5) * 10 ** random.int(-4, 14);
    const args = [et, random.pick(['ISOC', 'isod', 'C', 'd ', 'J']), random.int(-1, 15)];
    assert.equal(
      cspice.outcome(() => et2utc(...args)),
      cspice.outcome(() => cspice.et2utc(...args)),
      String(args),
    );
  }
});

test('the short cut for plain ISO strings gives the bits of the full grammar', () => {
  const random = seeded(7);
  for (let i = 0; i < 20_000; i++) {
    const date = new Date(random.int(-3e10, 2e11) * 1000).toISOString().slice(0, 17);
    const second = random.pick(['00', '59', `0${random.int(1, 9)}`]);
    const text = `${date}${second}.${digits(random, random.int(1, 11))}`;
    assert.equal(str2et(text), str2et(` ${text}`), text);
  }
});

test('the fraction of a day counts', () => {
  assert.equal(str2et('2000 JAN 1.5 TDB'), 0);
  assert.equal(str2et('1.25 JAN 2000'), str2et('2000-01-01T06:00'));
  assert.equal(str2et('2000 JAN 1.75 PST'), str2et('2000-01-02T02:00'));
  assert.equal(str2et('2016 DEC 31.75 PST'), str2et('2017-01-01T02:00'));
  assert.equal(str2et('2017 JAN 1.125 UTC+6'), str2et('2016-12-31T21:00'));
  assert.equal(str2et('2017 JAN 1.5 UTC+6'), str2et('2017-01-01T06:00'));
});

test('times with no date, and bad arguments, are refused', () => {
  for (const et of [Number.NaN, Number.POSITIVE_INFINITY, -1e300, 2e14]) {
    for (const format of ['C', 'J'])
      throwsWith(() => et2utc(et, format, 3), 'SPICE(VALUEOUTOFRANGE)', /5 million years/);
  }
  for (const text of ['99999999 JAN 1', `${'9'.repeat(300)} BC JAN 1`, `JD ${'9'.repeat(305)}`, 'JD 9999999999 TDB']) {
    throwsWith(() => str2et(text), 'SPICE(YEAROUTOFRANGE)');
  }
  for (const text of [`JD ${'9'.repeat(1e6)}`, '1 '.repeat(1e6), '-JD 2451545', '2000 JAN 1 é']) {
    throwsWith(() => str2et(text), 'SPICE(UNPARSEDTIME)');
  }
  for (const call of [() => str2et(0), () => et2utc('0', 'C', 0), () => et2utc(0, 1, 0), () => et2utc(0, 'C', 0.5)]) {
    throwsWith(call, 'SPICE(INVALIDARGUMENT)');
  }
});

test.run();
