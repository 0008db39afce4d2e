import { EkError } from '../errors.js';
import { nearestInteger } from '../math/decimal.js';
import type { KernelPool } from '../text-kernel/index.js';

const MAX_FIELDS = 10;

/** A type 1 spacecraft clock, as its kernel describes it. */
export interface Clock {
  /** Most significant first. `weight` is the ticks in one count, and `offset` the lowest count. */
  readonly fields: readonly { readonly weight: number; readonly offset: number }[];
  /** Ranges of ticks, both ends included. */
  readonly partitions: readonly { readonly start: number; readonly end: number }[];
  /** Triples: ticks since the clock began, the time then, and seconds per count of the first field. */
  readonly coefficients: readonly number[];
  readonly system: 'TDB' | 'TDT';
}

export function readClock(pool: KernelPool, sc: number): Clock {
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
  return {
    fields: offsets.slice(0, count).map((offset, field) => ({ offset, weight: weight(field) })),
    partitions: starts.map((start, at) => ({ start: nearestInteger(start), end: nearestInteger(ends[at]) })),
    coefficients,
    system: system === 1 ? 'TDB' : 'TDT',
  };
}
