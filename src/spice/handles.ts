// Opens files and gives them handles.
import { Draft } from '../das/draft/draft.js';
import type { FileRecord } from '../das/format/file-record.js';
import { EkDraft } from '../ek/edit/ek-draft.js';
import { describe, EkError, FileExistsError } from '../errors.js';
import { type FileLocation, isRemote, shownName } from '../io/location.js';
import { closeOnError, openSource } from '../io/source.js';
import { originOf } from '../kernels/entry.js';
import { DEFAULT_SHARED_CACHE_BYTES, FilePool } from '../kernels/file-pool.js';
import { fileLocation } from './arguments.js';
import { OpenFile, type Whereabouts } from './open-file.js';

/** What a file is opened as. */
export type HandleKind = 'das' | 'ek';

/** Read handles beyond this many share descriptors. It leaves most of the usual 1,024 to the program. */
const MAX_OPEN_FILES = 256;
const SCRATCH: Whereabouts = { fname: '', origin: '' };

/** The open files of one set of routines. As in CSPICE, write handles are negative, and no number is used twice. */
export class Handles {
  readonly #files = new Map<number, OpenFile>();
  /** The handles of each place. There are several if the file there was replaced between two openings. */
  readonly #atOrigin = new Map<Whereabouts['origin'], Set<number>>();
  readonly #pool = new FilePool(MAX_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES);
  readonly #closings = new Set<Promise<void>>();
  #count = 0;
  /** Files are opened one at a time, so that conflicts are seen. */
  #opening: Promise<unknown> = Promise.resolve();

  find(handle: number): OpenFile | undefined {
    return this.#files.get(handle);
  }

  get(handle: number, code = 'SPICE(DASNOSUCHHANDLE)'): OpenFile {
    const file = this.#files.get(handle);
    if (!file) throw new EkError(code, `no open file has the handle ${describe(handle)}`);
    return file;
  }

  openToRead(fname: FileLocation, kind: HandleKind): Promise<number> {
    return this.#open(fname, async (location, where) => {
      const { origin } = where;
      if (this.#handlesAt(origin).some((handle) => handle < 0)) {
        throw new EkError('SPICE(RWCONFLICT)', 'the file is open for writing', { file: where.fname });
      }
      const source = await openSource(location);
      const { identity } = source;
      const same = this.#handlesAt(origin).find((handle) => this.get(handle).identity === identity);
      if (same === undefined) {
        const path = typeof origin === 'string' && !isRemote(origin) ? origin : undefined;
        const stored = await this.#pool.openDas(source, path);
        return this.#add(new OpenFile({ ...where, identity }, stored), kind);
      }
      const file = this.get(same);
      file.users++;
      await closeOnError({ close: () => this.close(same) }, async () => {
        await source.close();
        if (kind === 'ek') await file.runEk(() => {});
      });
      return same;
    });
  }

  openToWrite(fname: FileLocation, kind: HandleKind): Promise<number> {
    return this.#open(fname, async (location, where) => {
      const conflict = this.conflictAt(where.origin);
      if (conflict) throw new EkError('SPICE(FILEOPENCONFLICT)', conflict, { file: where.fname });
      return this.#add(new OpenFile(where, await Draft.edit(location)), kind);
    });
  }

  create(fname: FileLocation, header: FileRecord, kind: HandleKind): Promise<number> {
    return this.#open(fname, async (location, where) => {
      if (this.#atOrigin.has(where.origin)) throw new FileExistsError(where.fname);
      return this.#addNew(where, await Draft.create(location, header), kind);
    });
  }

  createScratch(header: FileRecord, kind: HandleKind): Promise<number> {
    return this.#inTurn(async () => this.#addNew(SCRATCH, await Draft.create(undefined, header), kind));
  }

  /** Closes a handle for one of its users. For the last, `finish` runs first, and the file is closed even if it fails. */
  async close(handle: number, finish?: (file: OpenFile) => Promise<void>): Promise<void> {
    const file = this.#files.get(handle);
    if (!file || --file.users > 0) return;
    this.#files.delete(handle);
    const others = this.#atOrigin.get(file.origin);
    if (others?.delete(handle) && others.size === 0) this.#atOrigin.delete(file.origin);
    await file.run(async () => {
      try {
        await finish?.(file);
      } finally {
        await file.close();
      }
    }, false);
  }

  /** Follows a routine that closes a file, so that `closeAll` can wait for it even if its caller does not. */
  async closing(work: Promise<void>): Promise<void> {
    this.#closings.add(work);
    await work.finally(() => this.#closings.delete(work));
  }

  /** Closes every handle once the calls under way have ended, and discards what was not published. */
  closeAll(): Promise<void> {
    return this.#inTurn(async () => {
      await Promise.allSettled(this.#closings);
      for (const file of this.#files.values()) file.users = 1;
      await Promise.all([...this.#files.keys()].map((handle) => this.close(handle)));
    });
  }

  /** Why the file at this place cannot be opened for writing, if it cannot. */
  protected conflictAt(origin: Whereabouts['origin']): string | undefined {
    return this.#atOrigin.has(origin) ? 'the file is open already' : undefined;
  }

  #handlesAt(origin: Whereabouts['origin']): number[] {
    return [...(this.#atOrigin.get(origin) ?? [])];
  }

  async #open(
    fname: FileLocation,
    open: (location: FileLocation, where: Whereabouts) => Promise<number>,
  ): Promise<number> {
    const location = fileLocation(fname);
    return this.#inTurn(async () => {
      const origin = (await originOf(location)) as Whereabouts['origin'];
      return open(location, { fname: shownName(location), origin });
    });
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#opening.then(work);
    this.#opening = result.catch(() => {});
    return result;
  }

  #addNew(where: Whereabouts, draft: Draft, kind: HandleKind): Promise<number> {
    return this.#add(new OpenFile(where, draft, kind === 'ek' ? EkDraft.create(draft) : undefined), kind);
  }

  async #add(file: OpenFile, kind: HandleKind): Promise<number> {
    if (kind === 'ek') await closeOnError(file, async () => file.runEk(() => {}));
    const handle = ++this.#count * (file.isWritable ? -1 : 1);
    this.#files.set(handle, file);
    this.#atOrigin.set(file.origin, (this.#atOrigin.get(file.origin) ?? new Set<number>()).add(handle));
    return handle;
  }
}
