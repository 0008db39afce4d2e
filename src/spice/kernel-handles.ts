// Gives handles to the EKs that `furnsh` and `eklef` load.
import type { LoadedEk } from '../kernels/entry.js';
import type { EkWatcher } from '../kernels/kernel-list.js';
import { Handles } from './handles.js';
import { OpenFile, type Whereabouts } from './open-file.js';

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
    this.#loaded.set(handle, new OpenFile({ fname: ek.file.name, origin: path }, ek.file));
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

  protected override conflictAt(origin: Whereabouts['origin']): string | undefined {
    const isLoaded = [...this.#loaded.values()].some((file) => file.origin === origin);
    return isLoaded ? 'the file is loaded; unload it first' : super.conflictAt(origin);
  }
}
