// The table of leap seconds, and the one that is built in.
import { prsdp } from '../math/parse.js';
import { dayNumber, NOON, SECONDS_PER_DAY } from './calendar.js';

/** The constants that relate TAI, TDT and ET, named as in a leap seconds kernel. */
export interface DynamicalTime {
  readonly deltaTA: number;
  readonly k: number;
  readonly eb: number;
  readonly m0: number;
  readonly m1: number;
}

/** All that is needed to convert between UTC and ET. */
export interface LeapSeconds extends DynamicalTime {
  /** Two for each change of TAI-UTC: the day that ends in the leap second, and the day after. */
  readonly days: readonly number[];
  /** TAI at the start of each of `days`. */
  readonly midnights: readonly number[];
}

/** From the start of `day`, TAI is `offset` seconds ahead of UTC. */
export interface UtcStep {
  readonly day: number;
  readonly offset: number;
}

export function tabulateLeapSeconds(constants: DynamicalTime, steps: readonly UtcStep[]): LeapSeconds {
  const days: number[] = [];
  const midnights: number[] = [];
  let previous = steps[0].offset - 1;
  for (const { day, offset } of steps) {
    const midnight = day * SECONDS_PER_DAY - NOON;
    days.push(day - 1, day);
    midnights.push(midnight - SECONDS_PER_DAY + previous, midnight + offset);
    previous = offset;
  }
  return { ...constants, days, midnights };
}

/** The months at whose start TAI-UTC became 10 s, 11 s and so on. */
const STEP_MONTHS = [
  1972_01, 1972_07, 1973_01, 1974_01, 1975_01, 1976_01, 1977_01, 1978_01, 1979_01, 1980_01, 1981_07, 1982_07, 1983_07,
  1985_07, 1988_01, 1990_01, 1991_01, 1992_07, 1993_07, 1994_07, 1996_01, 1997_07, 1999_01, 2006_01, 2009_01, 2012_07,
  2015_07, 2017_01,
];

/** The values of NAIF's naif0012.tls. They go through `prsdp` to get the bits that the loaded kernel has. */
export const BUILT_IN_LEAP_SECONDS: LeapSeconds = tabulateLeapSeconds(
  {
    deltaTA: prsdp('32.184'),
    k: prsdp('1.657D-3'),
    eb: prsdp('1.671D-2'),
    m0: prsdp('6.239996D0'),
    m1: prsdp('1.99096871D-7'),
  },
  STEP_MONTHS.map((month, i) => ({ day: dayNumber(Math.floor(month / 100), month % 100, 1), offset: 10 + i })),
);
