// The entry point `ekernel/spice`.
import { BodyRegistry } from '../ids/registry.js';
import { shared } from '../ids/shared.js';
import { DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES, FilePool } from '../kernels/file-pool.js';
import { KernelList } from '../kernels/kernel-list.js';
import * as constants from './constants.js';
import { type DasRoutines, dasRoutines } from './das-routines.js';
import { type EkFileRoutines, ekFileRoutines } from './ek-files.js';
import { type LoaderRoutines, loaderRoutines } from './ek-loader.js';
import { type RecordRoutines, recordRoutines } from './ek-records.js';
import { KernelHandles } from './kernel-handles.js';
import { type KernelRoutines, kernelRoutines } from './kernel-routines.js';
import { type PureRoutines, pureRoutines } from './pure-routines.js';
import { type QueryRoutines, queryRoutines } from './query-routines.js';

export { EkError } from '../errors.js';
export { brcktd, brckti, prsdp, prsint, unorm, vhat, vnorm } from '../math/index.js';
export { SPICE_CHR, SPICE_DP, SPICE_EK_VARSIZ, SPICE_INT, SPICE_TIME } from './constants.js';
export type { ColumnAttributes, SegmentSummary } from './ek-files.js';
export type { FileType } from './file-type.js';
export type { KernelData, KernelInfo } from './kernel-routines.js';
export type { SelectSummary } from './query-routines.js';

type Constants = typeof constants;

/** SPICE's routines by their own names. Those that touch a file return promises. */
export interface Spice
  extends DasRoutines,
    EkFileRoutines,
    RecordRoutines,
    LoaderRoutines,
    KernelRoutines,
    QueryRoutines,
    PureRoutines,
    Constants {}

function assemble(bodies: BodyRegistry): Spice & AsyncDisposable {
  const handles = new KernelHandles();
  const kernels = new KernelList(new FilePool(DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES), bodies, handles);
  return {
    ...constants,
    ...dasRoutines(handles),
    ...ekFileRoutines(handles),
    ...recordRoutines(handles, kernels.times),
    ...loaderRoutines(handles, kernels.times),
    ...kernelRoutines(kernels, handles),
    ...queryRoutines(kernels),
    ...pureRoutines(kernels.times),
    async [Symbol.asyncDispose]() {
      await kernels.unload((entries) => entries).finally(() => handles.closeAll());
    },
  };
}

/**
 * A set of routines with handles, loaded kernels and body names of its own. Disposing of it unloads its kernels and
 * closes its files; changes to a file that was not closed are discarded.
 */
export function createSpice(): Spice & AsyncDisposable {
  return assemble(new BodyRegistry());
}

/** The set behind the exported routines. It is global on purpose, as SPICE's state is. */
const spice: Spice = assemble(shared);

export const { dasonw, dasopr, dasopw, dasops, dascls, daswbr, dasllc, dashfn, dasrfr, dashfs, daslla } = spice;
export const { dasadi, dasadd, dasadc, dasrdi, dasrdd, dasrdc, dasudi, dasudd, dasudc, dasac, dasec, dasdc } = spice;
export const { ekopn, ekopr, ekopw, ekops, ekcls, eknseg, ekssum, ekbseg } = spice;
export const { ekappr, ekinsr, ekdelr, ekacei, ekaced, ekacec, ekucei, ekuced, ekucec, ekrcei, ekrced, ekrcec } = spice;
export const { ekifld, ekacli, ekacld, ekaclc, ekffld } = spice;
export const { furnsh, unload, kclear, ktotal, kdata, kinfo, getfat, eklef, ekuef } = spice;
export const { ekntab, ektnam, ekccnt, ekcii, ekpsel, ekfind, eknelt, ekgc, ekgd, ekgi } = spice;
export const { str2et, utc2et, et2utc, scs2e, sce2s, bodn2c, bods2c, bodc2n, bodc2s, boddef } = spice;
