// What a set of kernels remembers of each file that it has loaded.

import { realPath } from '#file-output';
import type { EkFile } from '../ek/read/ek-file.js';
import { isRemote } from '../io/location.js';
import type { Input } from '../io/source.js';
import type { Contents } from './contents.js';

/** The same for all spellings of one place: a real path, a URL, or the object that holds the bytes. */
export type Origin = string | object;

export interface LoadedEk extends EkFile {
  readonly origin: Origin;
  /** Also equal for hard links, and different once the file has been rewritten. */
  readonly identity: Origin;
}

/** One load of one file. As in SPICE, loading a file again makes another entry; an EK is shared among its entries. */
export interface KernelEntry extends Contents {
  /** As it was given. */
  readonly name: string;
  readonly origin: Origin;
  readonly ek?: LoadedEk;
  /** The meta-kernel that named the file. */
  readonly parent?: KernelEntry;
  /** The origin of the folder in which the file was found. */
  readonly folder?: Origin;
  /** Loaded as by `eklef`, which SPICE keeps out of its list of kernels. */
  readonly unlisted?: boolean;
}

export async function originOf(input: Input): Promise<Origin> {
  if (typeof input !== 'string' && !(input instanceof URL)) return input;
  const location = String(input);
  if (!isRemote(location)) return realPath(location);
  return URL.canParse(location) ? new URL(location).href.replace(/#.*/, '') : location;
}
