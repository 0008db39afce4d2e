// SPICE's routines that load, list and unload kernels.
import type { KernelType } from '../kernels/contents.js';
import type { KernelEntry } from '../kernels/entry.js';
import type { KernelList } from '../kernels/kernel-list.js';
import { checkInteger, checkText, fileName } from './arguments.js';
import type { KernelHandles } from './kernel-handles.js';

/** What `kdata` says of a loaded kernel. */
export interface KernelData {
  file: string;
  filtyp: KernelType;
  /** The meta-kernel that loaded the file, or else empty. */
  source: string;
  /** 0 unless the file is an EK. */
  handle: number;
}

export interface KernelRoutines {
  /** Loads a kernel. If it fails, nothing is loaded, not even the earlier files of a meta-kernel. */
  furnsh(file: string | URL): Promise<void>;
  /** Undoes the latest `furnsh` of exactly this name. */
  unload(file: string | URL): Promise<void>;
  /** Unloads all that `furnsh` loaded. */
  kclear(): Promise<void>;
  /** Counts loaded kernels. `kind` has words from SPK, CK, PCK, DSK, EK, TEXT, META and ALL. */
  ktotal(kind: string): number;
  /** Describes loaded kernel number `which` of a kind, if there are that many. */
  kdata(which: number, kind: string): KernelData | undefined;
  /** Loads an EK for queries, and gives its handle. */
  eklef(fname: string | URL): Promise<number>;
  /** Unloads the EK that has this handle. */
  ekuef(handle: number): Promise<void>;
}

export function kernelRoutines(kernels: KernelList, handles: KernelHandles): KernelRoutines {
  const ofKind = (kind: string): KernelEntry[] => {
    const words = checkText('the kind', kind).toUpperCase().split(' ');
    return kernels.entries.filter(({ type, unlisted }) => !unlisted && (words.includes(type) || words.includes('ALL')));
  };
  return {
    async furnsh(file) {
      const name = fileName(file);
      await kernels.load(name, 'any-text', { name });
    },
    async unload(file) {
      const name = file instanceof URL ? file.href : checkText('the file name', file).trim();
      await kernels.unload((entries) => entries.filter((entry) => !entry.unlisted && entry.name === name).slice(-1));
    },
    async kclear() {
      await kernels.unload((entries) => entries.filter(({ unlisted }) => !unlisted));
    },
    ktotal: (kind) => ofKind(kind).length,
    kdata(which, kind) {
      const entry: KernelEntry | undefined = ofKind(kind)[checkInteger('which', which)];
      if (!entry) return undefined;
      return {
        file: entry.name,
        filtyp: entry.type,
        source: entry.parent?.name ?? '',
        handle: handles.handleOf(entry.ek),
      };
    },
    eklef: async (fname) => handles.handleOf((await kernels.load(fileName(fname), 'ek')).ek),
    async ekuef(handle) {
      await kernels.unload((entries) => entries.filter(({ ek }) => ek && handles.handleOf(ek) === handle));
    },
  };
}
