import assert from 'node:assert/strict';
import { test } from 'uvu';
import { dateToEt, et2utc, etToUnixMicros, str2et } from '../../dist/time/index.js';
import { throwsWith } from '../support/assert.js';
import { seeded } from '../support/random.js';

test('a Date has the ET of its ISO string', () => {
  const random = seeded(8);
  for (let i = 0; i < 10_000; i++) {
    const date = new Date(
      random.pick([random.int(-5e13, 2e14), random.int(0, 2e12), Date.UTC(2017) + random.int(-2000, 2000)]),
    );
    assert.equal(dateToEt(date), str2et(date.toISOString()), date.toISOString());
  }
});

test("a Date's early year is taken as it stands", () => {
  assert.equal(dateToEt(new Date('0050-03-01T01:02:03.456Z')), str2et('50 A.D. MAR 1 01:02:03.456'));
  assert.equal(dateToEt(new Date('-000043-03-15T00:00Z')), str2et('44 B.C. MAR 15'));
});

test('microseconds since 1970 name the instant that et2utc prints', () => {
  const random = seeded(9);
  for (let i = 0; i < 10_000; i++) {
    const et = (random.next() - 0.5) * random.pick([4e9, 6e10]);
    const [whole, fraction] = et2utc(et, 'ISOC', 6).split('.');
    assert.equal(etToUnixMicros(et), BigInt(Date.parse(`${whole}Z`)) * 1000n + BigInt(fraction));
  }
});

test('a leap second maps to the last microsecond of its day', () => {
  const newYear = BigInt(Date.UTC(2017)) * 1000n;
  const times = ['2016-12-31T23:59:59.5', '2016-12-31T23:59:60', '2016-12-31T23:59:60.9', '2017-01-01T00:00'];
  assert.deepEqual(
    times.map((text) => etToUnixMicros(str2et(text)) - newYear),
    [-500_000n, -1n, -1n, 0n],
  );
});

test('what is not a time is refused', () => {
  for (const date of [new Date(Number.NaN), '2000-01-01', 0])
    throwsWith(() => dateToEt(date), 'SPICE(INVALIDARGUMENT)');
  for (const et of [Number.NaN, 1e13, -1e13]) throwsWith(() => etToUnixMicros(et), 'SPICE(VALUEOUTOFRANGE)');
});

test.run();
