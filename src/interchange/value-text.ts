// Numbers and times as text that reads back unchanged.
import { et2utc } from '../time/et2utc.js';
import type { LeapSeconds } from '../time/leap-seconds.js';

/** ET within the years 1000 to 9999, with a few minutes to spare: the years that every reader of ISO 8601 takes. */
const [FIRST_ET, LAST_ET] = [-31_556_951_000, 252_455_572_000];

/** The shortest text that reads back as the same double, and never as an integer. */
export function doubleText(value: number): string {
  if (!Number.isInteger(value) || Math.abs(value) >= 1e21) return String(value);
  return Object.is(value, -0) ? '-0.0' : `${value}.0`;
}

export function hasUtcText(et: number): boolean {
  return et >= FIRST_ET && et <= LAST_ET;
}

/** UTC to the microsecond, or ET seconds for a time that has no such form. */
export function utcText(et: number, leapSeconds?: LeapSeconds): string {
  return hasUtcText(et) ? et2utc(et, 'ISOC', 6, leapSeconds) : doubleText(et);
}
