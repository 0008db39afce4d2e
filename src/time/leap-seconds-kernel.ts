// Reads the leap seconds from the kernel pool.
import { EkError } from '../errors.js';
import type { KernelPool } from '../text-kernel/index.js';
import { NOON, SECONDS_PER_DAY } from './calendar.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds, tabulateLeapSeconds, type UtcStep } from './leap-seconds.js';
import { hasDate } from './scales.js';

const STEPS = 'DELTET/DELTA_AT';
const CONSTANTS = { 'DELTET/DELTA_T_A': 1, 'DELTET/K': 1, 'DELTET/EB': 1, 'DELTET/M': 2 };

/** The leap seconds that the pool defines, or the built-in ones if it has none of the variables. */
export function leapSecondsFrom(pool: KernelPool): LeapSeconds {
  return pool.derived(STEPS, () => readLeapSeconds(pool));
}

function readLeapSeconds(pool: KernelPool): LeapSeconds {
  if (![STEPS, ...Object.keys(CONSTANTS)].some((name) => pool.get(name))) return BUILT_IN_LEAP_SECONDS;
  const steps = readSteps(pool);
  const [[deltaTA], [k], [eb], [m0, m1]] = Object.entries(CONSTANTS).map(([name, count]) => {
    const values = pool.numbers(name);
    if (values?.length === count && values.every(hasDate)) return values;
    const wanted = count === 1 ? 'a number' : `${count} numbers`;
    throw new EkError(
      'SPICE(MISSINGTIMEINFO)',
      `the leap seconds kernel must set ${name} to ${wanted} of plausible size`,
    );
  });
  return tabulateLeapSeconds({ deltaTA, k, eb, m0, m1 }, steps);
}

function readSteps(pool: KernelPool): UtcStep[] {
  const values = pool.numbers(STEPS);
  if (!values)
    throw new EkError('SPICE(NOLEAPSECONDS)', `the leap seconds kernel must set ${STEPS} to numbers and dates`);
  const steps: UtcStep[] = [];
  for (let at = 0; at < values.length; at += 2) {
    const [offset, date] = [values[at], values[at + 1]];
    const day = Math.floor((date + NOON) / SECONDS_PER_DAY);
    const previous = steps.at(-1);
    const isPlausible = Number.isInteger(offset) && Math.abs(offset) < NOON && hasDate(date);
    if (!isPlausible || (previous && day <= previous.day)) {
      const what = `pair ${at / 2 + 1} of ${STEPS} must be whole seconds and a date later than those before it`;
      throw new EkError('SPICE(BADLEAPSECONDS)', what);
    }
    steps.push({ day, offset });
  }
  return steps;
}
