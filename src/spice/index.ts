// The entry point `ekernel/spice`.
import { BodyRegistry } from '../ids/registry.js';
import { shared } from '../ids/shared.js';
import { DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES, FilePool } from '../kernels/file-pool.js';
import { KernelList } from '../kernels/kernel-list.js';
import { type DasRoutines, dasRoutines } from './das-routines.js';
import { type EkFileRoutines, ekFileRoutines } from './ek-files.js';
import { type LoaderRoutines, loaderRoutines } from './ek-loader.js';
import { type RecordRoutines, recordRoutines } from './ek-records.js';
import { KernelHandles } from './kernel-handles.js';
import { type KernelRoutines, kernelRoutines } from './kernel-routines.js';
import { type PureRoutines, pureRoutines } from './pure-routines.js';
import { type QueryRoutines, queryRoutines } from './query-routines.js';

export { EkError } from '../errors.js';
export type { ColumnAttributes, SegmentSummary } from './ek-files.js';
export type { KernelData } from './kernel-routines.js';
export type { SelectSummary } from './query-routines.js';

/** SPICE's routines by their own names. Those that touch a file return promises. */
export interface Spice
  extends DasRoutines,
    EkFileRoutines,
    RecordRoutines,
    LoaderRoutines,
    KernelRoutines,
    QueryRoutines,
    PureRoutines {}

function assemble(bodies: BodyRegistry): Spice {
  const handles = new KernelHandles();
  const kernels = new KernelList(new FilePool(DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES), bodies, handles);
  return {
    ...dasRoutines(handles),
    ...ekFileRoutines(handles),
    ...recordRoutines(handles, kernels.times),
    ...loaderRoutines(handles, kernels.times),
    ...kernelRoutines(kernels, handles),
    ...queryRoutines(kernels),
    ...pureRoutines(kernels.times),
  };
}

/** A set of routines with handles, loaded kernels and body names of its own. */
export function createSpice(): Spice {
  return assemble(new BodyRegistry());
}

const spice: Spice = assemble(shared);

export const { dasonw, dasopr, dasopw, dasops, dascls, daswbr, dasllc, dashfn, dasrfr, dashfs, daslla } = spice;
export const { dasadi, dasadd, dasadc, dasrdi, dasrdd, dasrdc, dasudi, dasudd, dasudc, dasac, dasec, dasdc } = spice;
export const { ekopn, ekopr, ekopw, ekops, ekcls, eknseg, ekssum, ekbseg } = spice;
export const { ekappr, ekinsr, ekdelr, ekacei, ekaced, ekacec, ekucei, ekuced, ekucec, ekrcei, ekrced, ekrcec } = spice;
export const { ekifld, ekacli, ekacld, ekaclc, ekffld } = spice;
export const { furnsh, unload, kclear, ktotal, kdata, eklef, ekuef } = spice;
export const { ekntab, ektnam, ekccnt, ekcii, ekpsel, ekfind, eknelt, ekgc, ekgd, ekgi } = spice;
export const { str2et, et2utc, scs2e, bodn2c, bods2c, bodc2n, bodc2s, boddef } = spice;
export const { brckti, brcktd, prsint, prsdp, vhat, vnorm, unorm } = spice;
