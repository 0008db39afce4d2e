import assert from 'node:assert/strict';
import { test } from 'uvu';
import { sce2s, scs2e } from '../../dist/time/index.js';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { data, poolOf } from '../text-kernel/load.js';
import { vectors } from '../vectors/load.js';

const { leapseconds, sclk } = vectors('time');
const CLOCKS = Number(process.env.CLOCKS ?? 150);

function clockKernel({ moduli, offsets, starts, ends, triples, system = 1, delimiter = 1 }) {
  const list = (name, values) => `${name}_9 = ( ${values.join('\n')} )`;
  return data(
    'SCLK_DATA_TYPE_9 = 1',
    `SCLK01_N_FIELDS_9 = ${moduli.length}`,
    `SCLK01_TIME_SYSTEM_9 = ${system}`,
    `SCLK01_OUTPUT_DELIM_9 = ${delimiter}`,
    list('SCLK01_MODULI', moduli),
    list('SCLK01_OFFSETS', offsets),
    list('SCLK_PARTITION_START', starts),
    list('SCLK_PARTITION_END', ends),
    list('SCLK01_COEFFICIENTS', triples.flat()),
  );
}

/** A clock, and times within it, at its seams and beyond its ends. */
function randomClock(random) {
  const minor = Array.from({ length: random.pick([0, 1, 1, 2, 3, 6]) }, () =>
    random.pick([1, 8, 10, 91, 256, 65_536, 1e6, 1e9]),
  );
  const moduli = [random.pick([1000, 99_999, 16_777_215, 2 ** 32, 2 ** 48]), ...minor];
  const weight = minor.reduce((product, modulus) => product * modulus, 1);
  const most = Math.min(moduli[0] * weight * random.pick([1, 1, 1, 30]), random.pick([1e8, 1e8, 1e15]) * weight);
  const starts = Array.from(
    { length: random.int(1, 4) },
    () => random.int(0, most / 2) + random.pick([0, 0, 0.4, 0.6]),
  );
  const ends = starts.map((start) => Math.round(start) + random.int(1, most / 2) + random.pick([0, 0, 0.3]));
  const seams = [0];
  for (const [at, start] of starts.entries()) seams.push(seams[at] + Math.round(ends[at]) - Math.round(start));

  const rate = most / weight > 1e9 ? 1e-6 : random.pick([1, 60.666, 0.999_993, 0.03]);
  const epoch = random.int(-5e8, 9e8) + random.next();
  const timeAt = (ticks) => epoch + (ticks / weight) * rate;
  const ticks = [
    random.pick([0, 0, 0, random.int(1, seams[1])]),
    ...Array.from({ length: random.int(0, 6) }, () => random.int(1, seams.at(-1))),
  ];
  if (random.chance(0.8)) ticks.sort((a, b) => a - b);
  const drift = random.pick([0, 1e-5]);
  const triples = ticks.map((at) => [at, timeAt(at), rate * (1 + drift * random.next())]);
  const offsets = moduli.map(() => random.pick([0, 0, 1, 5]));
  const clock = { moduli, offsets, starts, ends, triples, system: random.int(1, 2), delimiter: random.int(1, 5) };
  const times = [
    ...seams.flatMap((seam) => [-1, -0.5, 0, 0.5, 1].map((step) => timeAt(seam + step))),
    ...Array.from({ length: 30 }, () => timeAt(seams.at(-1) * (random.next() * 1.1 - 0.05))),
  ];
  return { text: clockKernel(clock), times, isExact: Number.isSafeInteger(Math.ceil(2 * most)) };
}

testWith('cspice')('sce2s and scs2e agree with CSPICE on random clocks', () => {
  let readings = 0;
  for (let seed = 0; seed < CLOCKS; seed++) {
    const { text, times, isExact } = randomClock(seeded(seed));
    const pool = poolOf(leapseconds, text);
    cspice.loadOnly(leapseconds, text);
    for (const et of times) {
      const expected = cspice.outcome(() => cspice.sce2s(-9, et));
      assert.equal(
        cspice.outcome(() => sce2s(pool, -9, et)),
        expected,
        `seed ${seed}, ET ${et}`,
      );
      if (expected.startsWith('SPICE')) continue;
      readings++;
      // Where a double cannot count the ticks, a reading at the edge of a partition may fall either side.
      if (!isExact) continue;
      assert.equal(
        cspice.outcome(() => scs2e(pool, -9, expected)),
        cspice.outcome(() => cspice.scs2e(-9, expected)),
        `seed ${seed}, reading ${expected}`,
      );
    }
  }
  assert.ok(readings > 30 * CLOCKS);
});

test('among triples that are out of order, the search finds the one that CSPICE finds', () => {
  const triples = [0, 0, 1, 200, 200, 1, 100, 105, 1, 300, 300, 1];
  const text = clockKernel({ moduli: [1000], offsets: [0], starts: [0], ends: [999], triples });
  assert.equal(scs2e(poolOf(text), -9, '150'), 150);
});

testWith('cspice')('sce2s refuses what CSPICE refuses', () => {
  for (const line of [
    'SCLK01_OUTPUT_DELIM_82 = 6',
    'SCLK01_COEFFICIENTS_82 = 0 0 0',
    'SCLK01_COEFFICIENTS_82 = 0 9 1',
  ]) {
    cspice.loadOnly(leapseconds, sclk, data(line));
    throwsWith(
      () => sce2s(poolOf(sclk, data(line)), -82, 5),
      cspice.outcome(() => cspice.sce2s(-82, 5)),
      /-82/,
    );
  }
  throwsWith(
    () => sce2s(poolOf(sclk), -5, 0),
    cspice.outcome(() => cspice.sce2s(-5, 0)),
    /load its SCLK kernel/,
  );
});

test('sce2s refuses what is no time', () => {
  for (const et of [Number.NaN, Number.POSITIVE_INFINITY]) {
    for (const sc of [-77, -82]) throwsWith(() => sce2s(poolOf(sclk), sc, et), 'SPICE(VALUEOUTOFRANGE)');
  }
  throwsWith(() => sce2s(poolOf(sclk), -82, '0'), 'SPICE(INVALIDARGUMENT)');
});

test.run();
