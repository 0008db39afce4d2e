// Reads the description of a spacecraft clock from the kernel pool.
import { EkError } from '../errors.js';
import { nearestInteger } from '../math/decimal.js';
import type { KernelPool } from '../text-kernel/index.js';

const MAX_FIELDS = 10;
/** A kernel names one by its position here, from 1. */
const DELIMITERS = '.:-, ';

/** From `ticks` since the clock began, which is `time`, a count of the first field takes `rate` seconds. */
interface Triple {
  readonly ticks: number;
  readonly time: number;
  readonly rate: number;
}

/** A type 1 spacecraft clock, as its kernel describes it. */
export interface Clock {
  /** Most significant first. `weight` is the ticks in one count, and `offset` the lowest count. */
  readonly fields: readonly { readonly weight: number; readonly offset: number; readonly modulus: number }[];
  /** Ranges of ticks, both ends included. `before` is the ticks of all earlier partitions. */
  readonly partitions: readonly { readonly start: number; readonly end: number; readonly before: number }[];
  /**
   * The partitions as SPICE's output sees them: it rounds their lengths and not their bounds. Each holds the ticks since
   * the clock began from `first` to `last`, and its readings begin at `start`.
   */
  readonly stretches: readonly { readonly first: number; readonly last: number; readonly start: number }[];
  readonly triples: readonly Triple[];
  readonly system: 'TDB' | 'TDT';
  /** What stands between fields in output. Reading does not need it. */
  readonly delimiter: string | undefined;
}

/** The clock of spacecraft `sc`. Throws if its kernel is missing or faulty. */
export function clockOf(pool: KernelPool, sc: number): Clock {
  return pool.derived(`clock ${sc}`, () => readClock(pool, sc));
}

/**
 * The triple that applies where ticks or time have this value, or the first if none does. Some real kernels have
 * triples out of order, so the steps of the search are SPICE's.
 */
export function tripleAt({ triples }: Clock, key: 'ticks' | 'time', value: number): Triple {
  let [low, high] = [0, triples.length - 1];
  if (value >= triples[high][key]) return triples[high];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (value < triples[middle][key]) high = middle;
    else low = middle;
  }
  return triples[low];
}

function readClock(pool: KernelPool, sc: number): Clock {
  const suffix = `_${-sc}`;
  const variable = (name: string) => {
    const values = pool.numbers(name + suffix);
    if (values) return values;
    throw new EkError('SPICE(KERNELVARNOTFOUND)', `clock ${sc} needs ${name}${suffix}; load its SCLK kernel`);
  };
  const fault = (code: string, what: string) => new EkError(code, `the kernel of clock ${sc} is faulty: ${what}`);

  const count = nearestInteger(variable('SCLK01_N_FIELDS')[0]);
  const moduli = variable('SCLK01_MODULI');
  const offsets = variable('SCLK01_OFFSETS');
  const starts = variable('SCLK_PARTITION_START');
  const ends = variable('SCLK_PARTITION_END');
  const coefficients = variable('SCLK01_COEFFICIENTS');
  const system = nearestInteger(pool.numbers(`SCLK01_TIME_SYSTEM${suffix}`)?.[0] ?? 1);

  if (count < 1 || count > MAX_FIELDS)
    throw fault('SPICE(VALUEOUTOFRANGE)', `a clock has 1 to ${MAX_FIELDS} fields, not ${count}`);
  if (moduli.length < count || offsets.length < count) {
    throw fault('SPICE(INVALIDSIZE)', `each of its ${count} fields needs a modulus and an offset`);
  }
  if (moduli.some((modulus) => modulus < 1)) throw fault('SPICE(VALUEOUTOFRANGE)', 'a modulus is less than 1');
  if (starts.length !== ends.length) {
    throw fault('SPICE(NUMPARTSUNEQUAL)', `${starts.length} partitions start but ${ends.length} end`);
  }
  if (coefficients.length % 3 !== 0) throw fault('SPICE(INVALIDSIZE)', 'its coefficients do not come in threes');
  if (system !== 1 && system !== 2)
    throw fault('SPICE(VALUEOUTOFRANGE)', `time system ${system} is not 1 (TDB) or 2 (TDT)`);

  const weight = (field: number) =>
    moduli.slice(field + 1, count).reduceRight((product, modulus) => product * modulus, 1);
  let total = 0;
  const partitions = starts.map((first, at) => {
    const [start, end, before] = [nearestInteger(first), nearestInteger(ends[at]), total];
    total = total + end - start;
    return { start, end, before };
  });
  let last = 0;
  const stretches = starts.map((start, at) => {
    const first = last;
    last = nearestInteger(first + ends[at] - start);
    return { first, last, start };
  });
  const triples = Array.from({ length: coefficients.length / 3 }, (_, at) => {
    const [ticks, time, rate] = coefficients.slice(3 * at, 3 * at + 3);
    return { ticks, time, rate };
  });
  return {
    fields: offsets.slice(0, count).map((offset, field) => ({ offset, modulus: moduli[field], weight: weight(field) })),
    partitions,
    stretches,
    triples,
    delimiter: DELIMITERS[nearestInteger(pool.numbers(`SCLK01_OUTPUT_DELIM${suffix}`)?.[0] ?? 0) - 1],
    system: system === 1 ? 'TDB' : 'TDT',
  };
}
