// Gives handles to the EKs that `furnsh` and `eklef` load.
import { realPath } from '#file-output';
import { EkError } from '../errors.js';
import type { LoadedEk } from '../kernels/entry.js';
import type { EkWatcher } from '../kernels/kernel-list.js';
import { fileName } from './arguments.js';
import { type HandleKind, Handles } from './handles.js';
import { OpenFile } from './open-file.js';

/** Handles, with those of loaded EKs among them. These read through the kernels' pool, and hold no descriptor. */
export class KernelHandles extends Handles implements EkWatcher {
  readonly #numbers = new Map<LoadedEk, number>();
  readonly #loaded = new Map<number, OpenFile>();

  handleOf(ek: LoadedEk | undefined): number {
    return (ek && this.#numbers.get(ek)) ?? 0;
  }

  /** A brief ordinary opening finds conflicts with writers, and gives the number that the file has or is due. */
  async opened(ek: LoadedEk): Promise<void> {
    const path = ek.origin as string;
    const handle = await this.openToRead(path, 'das');
    await this.close(handle);
    this.#numbers.set(ek, handle);
    this.#loaded.set(handle, new OpenFile(ek.file.name, path, ek.file));
  }

  closed(ek: LoadedEk): void {
    this.#loaded.delete(this.handleOf(ek));
    this.#numbers.delete(ek);
  }

  override find(handle: number): OpenFile | undefined {
    return super.find(handle) ?? this.#loaded.get(handle);
  }

  override get(handle: number, code?: string): OpenFile {
    return this.find(handle) ?? super.get(handle, code);
  }

  override openToWrite(fname: string | URL, kind: HandleKind): Promise<number> {
    if (this.#loaded.size === 0) return super.openToWrite(fname, kind);
    return this.#refuseLoaded(fname).then(() => super.openToWrite(fname, kind));
  }

  async #refuseLoaded(fname: string | URL): Promise<void> {
    const name = fileName(fname);
    const path = await realPath(name);
    if ([...this.#loaded.values()].some((file) => file.path === path)) {
      throw new EkError('SPICE(FILEOPENCONFLICT)', 'the file is loaded; unload it first', { file: name });
    }
  }
}
