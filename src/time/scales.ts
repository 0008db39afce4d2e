// Conversions between UTC, TAI, TDT and ET. The order of operations is SPICE's: it decides the last bit.
import { describe, EkError } from '../errors.js';
import { requireNumber } from '../math/arguments.js';
import { lastAtMost } from '../math/bisect.js';
import { SECONDS_PER_DAY } from './calendar.js';
import type { DynamicalTime, LeapSeconds } from './leap-seconds.js';

export interface UtcInstant {
  /** Days from 2000-01-01. */
  readonly day: number;
  /** Since midnight; 86400 or more within a leap second. */
  readonly seconds: number;
}

/** An instant in whole seconds, and `ticks` of some fraction of a second. */
export interface RoundedInstant extends UtcInstant {
  readonly ticks: number;
}

/** Five million years, a little short of where SPICE's day count overflows. */
const MAX_SECONDS = 5e6 * 365.2425 * SECONDS_PER_DAY;

/** Whether a count of seconds from J2000 is one that we put a date to. */
export function hasDate(seconds: number): boolean {
  return Math.abs(seconds) <= MAX_SECONDS;
}

/** ET minus TDT. */
function periodicTerm(tdt: number, { k, eb, m0, m1 }: DynamicalTime): number {
  const meanAnomaly = m0 + m1 * tdt;
  return k * Math.sin(meanAnomaly + eb * Math.sin(meanAnomaly));
}

export function tdtToEt(tdt: number, constants: DynamicalTime): number {
  return tdt + periodicTerm(tdt, constants);
}

/** SPICE always takes three steps. The first nearly always settles every bit, and then the others are left out. */
export function etToTdt(et: number, constants: DynamicalTime): number {
  requireNumber(et, 'ET');
  if (!hasDate(et)) {
    throw new EkError('SPICE(VALUEOUTOFRANGE)', `ET ${describe(et)} is not within 5 million years of J2000`);
  }
  const { k, eb, m0, m1 } = constants;
  // More than a further step could change the term by, through its slope and through rounding.
  const doubt =
    Math.abs(k) * (1 + Math.abs(eb)) * (Math.abs(4 * m1 * k) + 1e-14 * (2 + Math.abs(m0) + Math.abs(m1 * et)));
  let tdt = et;
  for (let step = 0; step < 3; step++) {
    const term = periodicTerm(tdt, constants);
    tdt = et - term;
    if (et - (term + doubt) === et - (term - doubt)) break;
  }
  return tdt;
}

export function etToTai(et: number, constants: DynamicalTime): number {
  return etToTdt(et, constants) - constants.deltaTA;
}

function utcToTai(day: number, seconds: number, { days, midnights }: LeapSeconds): number {
  const at = Math.max(lastAtMost(days, day), 0);
  return midnights[at] + (seconds + (day - days[at]) * SECONDS_PER_DAY);
}

export function taiToUtc(tai: number, { days, midnights }: LeapSeconds): UtcInstant {
  const found = lastAtMost(midnights, tai);
  const at = Math.max(found, 0);
  const elapsed = tai - midnights[at];
  const endsInLeapSecond = found % 2 === 0;
  const wholeDays = endsInLeapSecond ? 0 : Math.floor(elapsed / SECONDS_PER_DAY);
  return { day: days[at] + wholeDays, seconds: elapsed - wholeDays * SECONDS_PER_DAY };
}

export function utcToEt(day: number, seconds: number, leapSeconds: LeapSeconds): number {
  let tai = utcToTai(day, seconds, leapSeconds);
  if (seconds > SECONDS_PER_DAY - 1) {
    // SPICE normalises the last second of a day, which can change the rounding.
    const normal = taiToUtc(tai, leapSeconds);
    tai = utcToTai(normal.day, normal.seconds, leapSeconds);
  }
  return tdtToEt(tai + leapSeconds.deltaTA, leapSeconds);
}

/** UTC in whole seconds, and `ticks` of 1/`scale` s. Rounding in TAI lets a carry enter a leap second. */
export function roundedUtc(et: number, scale: number, leapSeconds: LeapSeconds): RoundedInstant {
  const tai = etToTai(et, leapSeconds);
  const whole = Math.floor(tai);
  const ticks = Math.round(scale * (tai - whole));
  const carries = ticks === scale;
  const { day, seconds } = taiToUtc(carries ? whole + 1 : whole, leapSeconds);
  return { day, seconds, ticks: carries ? 0 : ticks };
}
