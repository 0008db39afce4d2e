import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  etToUnixMicros,
  etToUnixMicrosNumber,
  isoBytesToEt,
  str2et,
  timeText,
  timeToEt,
} from '../../dist/time/index.js';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { vectors } from '../vectors/load.js';
import { digits, mistypedTime, writtenTime } from './strings.js';

const { leapseconds } = vectors('time');
const pad = (value, width = 2) => String(value).padStart(width, '0');

/** A string that looks like ISO 8601, and may be out of range or have a wrong character. */
function isoLike(random) {
  const { int, pick } = random;
  const date = `${int(1960, 2040)}-${pick([`${pad(int(0, 13))}-${pad(int(0, 32))}`, pad(int(0, 367), 3), '12-31'])}`;
  const seconds = pick(['', `:${pad(int(0, 61))}`, `:${pad(int(0, 60))}.${digits(random, int(1, 13))}`]);
  const clock = `${pick('TT t')}${pick([`${pad(int(0, 24))}:${pad(int(0, 60))}`, '23:59'])}${seconds}`;
  const zone = pick(['', '', '', 'Z', '-02', '-0200', '-1000', '-02:30', '+02:00', ' -05:00']);
  const text = date + pick(['', clock + zone, clock + zone]) + pick(['', '', '', '', ' TDB', 'tdt', ' UTC']);
  const at = int(0, 8 * text.length);
  return at < text.length ? text.slice(0, at) + pick('-:.T Z/0') + text.slice(at + 1) : text;
}

testWith('cspice')('every string that CSPICE reads keeps its value, as text and as bytes', () => {
  cspice.loadOnly(leapseconds);
  const random = seeded(1);
  let plain = 0;
  for (let i = 0; i < 15_000; i++) {
    const text = isoLike(random);
    const expected = cspice.outcome(() => cspice.str2et(text));
    const fromBytes = isoBytesToEt(Buffer.from(`1${text}1`), 1, text.length + 1);
    if (!Number.isNaN(fromBytes)) {
      assert.equal(fromBytes, expected, text);
      plain++;
    }
    if (typeof expected === 'number' && !/^[^:]*\./.test(text)) assert.equal(timeToEt(text), expected, text);
  }
  assert.ok(plain > 800, `${plain}`);
});

test('timeToEt reads whatever str2et reads', () => {
  const random = seeded(2);
  for (let i = 0; i < 4000; i++) {
    const text = random.pick([writtenTime, mistypedTime])(random);
    const et = cspice.outcome(() => str2et(text));
    if (typeof et === 'number') assert.equal(timeToEt(text), et, text);
  }
});

testWith('cspice')('the wider forms mean what CSPICE gives for the same instant', () => {
  cspice.loadOnly(leapseconds);
  for (const [wider, spice] of [
    ['2001-309', '2001-11-05'],
    [' 2000-366 12:30 ', '2000-12-31T12:30'],
    ['2001-309 01:02:03.25 tdb', '2001-11-05 01:02:03.25 TDB'],
    ['2004-07-01T04:48:00+02:00', '2004-07-01T02:48:00'],
    ['2004-183T00:10:07.123456-0930', '2004-07-01T09:40:07.123456'],
    ['2004-01-01 04:48 +14', '2003-12-31T14:48'],
    ['2017-01-01T05:44:60.5+05:45', '2016-12-31T23:59:60.5'],
    ['2004-07-01 04:48:00Z', '2004-07-01T04:48:00'],
    ['2004-07-01T04:48:00 TDT', '2004-07-01 04:48:00 TDT'],
  ]) {
    assert.equal(timeToEt(wider), cspice.str2et(spice), wider);
    throwsWith(
      () => str2et(wider),
      cspice.outcome(() => cspice.str2et(wider)),
    );
  }
});

test('a wider form that names no instant is refused', () => {
  for (const text of [
    '2001-366',
    '2001-000',
    '2001-02-29T00:00+01:00',
    '2016-12-31T23:59:60+01:00',
    '2001-001T00:00+24',
  ]) {
    throwsWith(() => timeToEt(text), 'SPICE(BADTIMESTRING)', new RegExp(text.slice(0, 8)));
  }
  throwsWith(() => timeToEt('2001-001T00:00+01:00 TDB'), 'SPICE(TIMECONFLICT)');
});

testWith('cspice')('times are shown as CSPICE shows them', () => {
  cspice.loadOnly(leapseconds);
  const random = seeded(3);
  const leap = cspice.str2et('2016-12-31T23:59:60');
  for (let i = 0; i < 5000; i++) {
    const near = random.pick([leap, leap + 1, 43_200]) + (random.next() - 0.5) * 10 ** random.int(-6, 1);
    const et = random.pick([near, (random.next() - 0.1) * 10 ** random.int(0, 11)]);
    assert.equal(timeText(et, 'utc'), cspice.et2utc(et, 'ISOC', 6));
    assert.equal(timeText(et, 'doy'), cspice.et2utc(et, 'ISOD', 6));
    // timout rounds by adding half a microsecond to ET, which large times are too coarse for. So it judges the second.
    if (et < 0) continue;
    const [whole, fraction] = et.toFixed(6).split('.');
    const second = cspice.timout(Number(whole), 'YYYY-MM-DD HR:MN:SC ::TDB');
    assert.equal(timeText(et, 'tdb'), `${second}.${fraction} TDB`);
  }
  assert.equal(timeText(-43_200.25, 'tdb'), '1999-12-31 23:59:59.750000 TDB');
});

test('Unix microseconds as a number equal the exact count', () => {
  for (const et of [-9e9, -0.5, 536_500_868.5, 8e9]) assert.equal(BigInt(etToUnixMicrosNumber(et)), etToUnixMicros(et));
});

test.run();
