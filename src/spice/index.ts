import { BUILT_IN_TIME } from '../ek/write/entry-encoder.js';
import { type DasRoutines, dasRoutines } from './das-routines.js';
import { type EkFileRoutines, ekFileRoutines } from './ek-files.js';
import { type LoaderRoutines, loaderRoutines } from './ek-loader.js';
import { type RecordRoutines, recordRoutines } from './ek-records.js';
import { Handles } from './handles.js';

export { EkError } from '../errors.js';
export type { ColumnAttributes, SegmentSummary } from './ek-files.js';

/** SPICE's routines by their own names. Those that touch a file return promises. */
export interface Spice extends DasRoutines, EkFileRoutines, RecordRoutines, LoaderRoutines {}

/** A set of routines with handles and loaded kernels of its own. */
export function createSpice(): Spice {
  const handles = new Handles();
  return {
    ...dasRoutines(handles),
    ...ekFileRoutines(handles),
    ...recordRoutines(handles, BUILT_IN_TIME),
    ...loaderRoutines(handles, BUILT_IN_TIME),
  };
}

const spice: Spice = createSpice();

export const { dasonw, dasopr, dasopw, dasops, dascls, daswbr, dasllc, dashfn, dasrfr, dashfs, daslla } = spice;
export const { dasadi, dasadd, dasadc, dasrdi, dasrdd, dasrdc, dasudi, dasudd, dasudc, dasac, dasec, dasdc } = spice;
export const { ekopn, ekopr, ekopw, ekops, ekcls, eknseg, ekssum, ekbseg } = spice;
export const { ekappr, ekinsr, ekdelr, ekacei, ekaced, ekacec, ekucei, ekuced, ekucec, ekrcei, ekrced, ekrcec } = spice;
export const { ekifld, ekacli, ekacld, ekaclc, ekffld } = spice;
