// What a query needs to know of the files that it runs on.
import type { TableParts } from '../ek/read/table-parts.js';
import type { LeapSeconds } from '../time/index.js';

/** What the words of a query can refer to: one file, or a set of kernels. */
export interface Catalog {
  tableNames(): readonly string[];
  /** The name is one of `tableNames`. */
  table(name: string): TableParts;
  /** Without these, leap seconds are the built-in ones and there are no clocks. */
  readonly times?: Times;
}

export interface Times {
  readonly leapSeconds: LeapSeconds;
  bodn2c(name: string): number | undefined;
  /** Like `scs2e`, but the clock must be declared to be of type 1. */
  clockToEt(clock: number, reading: string): number;
}
