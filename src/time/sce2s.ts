// From ET to a reading of a spacecraft clock.
import { EkError } from '../errors.js';
import { requireInt32, requireNumber } from '../math/arguments.js';
import { bisect } from '../math/bisect.js';
import { nearestInteger } from '../math/decimal.js';
import type { KernelPool } from '../text-kernel/index.js';
import { type Clock, clockOf, tripleAt } from './clock.js';
import { significand } from './et2utc.js';
import { leapSecondsFrom } from './leap-seconds-kernel.js';
import { etToTdt } from './scales.js';

/** The nearest reading of spacecraft `sc`'s clock, written `partition/field.field…` with the kernel's delimiter. */
export function sce2s(pool: KernelPool, sc: number, et: number): string {
  requireInt32(sc, 'a spacecraft code');
  requireNumber(et, 'ET');
  const outside = (why: string) =>
    new EkError('SPICE(VALUEOUTOFRANGE)', `ET ${et} is not a time of clock ${sc}: ${why}`);
  const clock = clockOf(pool, sc);
  const { stretches, delimiter } = clock;
  if (delimiter === undefined) {
    const variable = `SCLK01_OUTPUT_DELIM_${-sc}`;
    const code = pool.numbers(variable) ? 'SPICE(VALUEOUTOFRANGE)' : 'SPICE(KERNELVARNOTFOUND)';
    throw new EkError(code, `the kernel of clock ${sc} must set ${variable} to a number from 1 to 5`);
  }

  const time = clock.system === 'TDT' ? etToTdt(et, leapSecondsFrom(pool)) : et;
  const triple = tripleAt(clock, 'time', time);
  if (triple.rate <= 0) throw outside(`the kernel gives the clock a rate of ${triple.rate} there`);
  const ticksPerSecond = 1 / (triple.rate / clock.fields[0].weight);
  const encoded = nearestInteger(triple.ticks + ticksPerSecond * (time - triple.time));
  if (encoded < clock.triples[0].ticks) throw outside("it is before the kernel's first coefficients");

  // Where two partitions meet, the tick belongs to the later one.
  const at = bisect(stretches.length, (i) => stretches[i].first <= encoded) - 1;
  if (at < 0 || encoded > stretches[at].last) throw outside('it lies in no partition');
  const ticks = nearestInteger(encoded + stretches[at].start - stretches[at].first);
  if (ticks < 0) throw outside('its partition begins below zero');
  return `${at + 1}/${fieldTexts(clock, ticks).join(delimiter)}`;
}

/** SPICE prints 14 significant digits, and zeros after them. */
function countText(count: number): string {
  if (count < 1e14) return String(count);
  const { digits, exponent } = significand(count);
  return digits.padEnd(exponent + 1, '0');
}

/** Each field has as many digits as its highest count. */
function fieldTexts({ fields }: Clock, ticks: number): string[] {
  let left = ticks;
  return fields.map(({ weight, offset, modulus }) => {
    const count = Math.trunc(left / weight);
    left -= count * weight;
    return countText(count + offset).padStart(String(modulus + offset - 1).length, '0');
  });
}
