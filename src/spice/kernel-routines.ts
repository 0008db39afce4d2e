// SPICE's routines that load, list and unload kernels.

import { type FileLocation, isRemote, shownName } from '../io/location.js';
import type { KernelType } from '../kernels/contents.js';
import type { KernelEntry } from '../kernels/entry.js';
import type { KernelList } from '../kernels/kernel-list.js';
import { checkInteger, checkText, fileLocation, fileName } from './arguments.js';
import { type FileType, readFileType } from './file-type.js';
import type { KernelHandles } from './kernel-handles.js';

/** What `kinfo` says of a loaded kernel. */
export interface KernelInfo {
  filtyp: KernelType;
  /** The meta-kernel that loaded the file, or else empty. */
  source: string;
  /** 0 unless the file is an EK. */
  handle: number;
}

/** What `kdata` says of a loaded kernel. */
export interface KernelData extends KernelInfo {
  file: string;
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
  /** Describes the kernel that was loaded under exactly this name, if there is one. */
  kinfo(file: string | URL): KernelInfo | undefined;
  /** The architecture and type of any file, going by its ID word. */
  getfat(file: FileLocation): Promise<FileType>;
  /** Loads an EK for queries, and gives its handle. */
  eklef(fname: string | URL): Promise<number>;
  /** Unloads the EK that has this handle. */
  ekuef(handle: number): Promise<void>;
}

/** Picks the entries that `furnsh` loaded under this name. URLs are listed without their queries, but differ by them. */
function loadedAs(file: string | URL): (entry: KernelEntry) => boolean {
  const name = file instanceof URL ? file.href : checkText('the file name', file).trim();
  const url = isRemote(name) && URL.canParse(name) ? new URL(name).href.replace(/#.*/, '') : undefined;
  return (entry) => !entry.unlisted && (entry.name === name || entry.origin === url);
}

export function kernelRoutines(kernels: KernelList, handles: KernelHandles): KernelRoutines {
  const ofKind = (kind: string): KernelEntry[] => {
    const words = checkText('the kind', kind).toUpperCase().split(' ');
    return kernels.entries.filter(({ type, unlisted }) => !unlisted && (words.includes(type) || words.includes('ALL')));
  };
  const infoOf = ({ type, parent, ek }: KernelEntry): KernelInfo => ({
    filtyp: type,
    source: parent?.name ?? '',
    handle: handles.handleOf(ek),
  });
  return {
    async furnsh(file) {
      const name = fileName(file);
      await kernels.load(name, 'any-text', { name: isRemote(name) ? shownName(name) : name });
    },
    async unload(file) {
      const isNamed = loadedAs(file);
      await kernels.unload((entries) => entries.filter(isNamed).slice(-1));
    },
    async kclear() {
      await kernels.unload((entries) => entries.filter(({ unlisted }) => !unlisted));
    },
    ktotal: (kind) => ofKind(kind).length,
    kdata(which, kind) {
      const entry: KernelEntry | undefined = ofKind(kind)[checkInteger('which', which)];
      return entry && { file: entry.name, ...infoOf(entry) };
    },
    kinfo(file) {
      const entry = kernels.entries.find(loadedAs(file));
      return entry && infoOf(entry);
    },
    getfat: async (file) => readFileType(fileLocation(file)),
    eklef: async (fname) => handles.handleOf((await kernels.load(fileName(fname), 'ek')).ek),
    async ekuef(handle) {
      await kernels.unload((entries) => entries.filter(({ ek }) => ek && handles.handleOf(ek) === handle));
    },
  };
}
