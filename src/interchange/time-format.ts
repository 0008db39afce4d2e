// Times as missions write them: UTC, day of year, TDB, spacecraft clock or ET seconds.

import { EkError } from '../errors.js';
import type { LeapSeconds } from '../time/leap-seconds.js';
import { hasTimeText, timeText } from '../time/time-text.js';
import { type ClockNames, clockCode } from './clock.js';
import { doubleText } from './value-text.js';

export const TIME_FORMATS = ['utc', 'et', 'doy', 'tdb', 'sclk'] as const;

/**
 * How times are written: `utc` as `2031-03-14T09:26:53.500000`, `doy` as `2031-073T09:26:53.500000`, `tdb` as
 * `2031-03-14 09:28:02.685549 TDB`, `sclk` as `sce2s` gives them, or `et` as exact seconds.
 */
export type TimeFormat = (typeof TIME_FORMATS)[number];

/** The part of a `KernelSet` that converts times. */
export interface TimeKernels extends ClockNames {
  readonly leapSeconds: LeapSeconds;
  sce2s?(sc: number, et: number): string;
}

export interface TimeFormatOptions {
  /** The default is `utc`. */
  time?: TimeFormat;
  /** For `sclk`: the spacecraft's name or code. The default is the only clock in `kernels`. */
  clock?: string | number;
  /** A `KernelSet` whose leap seconds and clocks convert times. The default is the built-in leap seconds. */
  kernels?: TimeKernels;
}

/** A time that has no calendar form is written as ET seconds. One that the clock does not cover is refused. */
export function timeFormatter({ time = 'utc', clock, kernels }: TimeFormatOptions): (et: number) => string {
  if (time === 'et') return doubleText;
  if (time === 'sclk') {
    const code = clockCode(clock, kernels);
    if (kernels?.clocks?.includes(code) === false) {
      throw new EkError('SPICE(KERNELVARNOTFOUND)', `clock ${code} is not loaded; load its SCLK kernel`);
    }
    return (et) => (kernels as Required<TimeKernels>).sce2s(code, et);
  }
  const leapSeconds = kernels?.leapSeconds;
  return (et) => (hasTimeText(et) ? timeText(et, time, leapSeconds) : doubleText(et));
}
