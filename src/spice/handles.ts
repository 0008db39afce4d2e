// Opens files and gives them handles.
import { realPath } from '#file-output';
import { Draft } from '../das/draft/draft.js';
import type { FileRecord } from '../das/format/file-record.js';
import { StoredFile } from '../das/stored/stored-file.js';
import { EkDraft } from '../ek/edit/ek-draft.js';
import { describe, EkError, FileExistsError } from '../errors.js';
import { closeOnError, isRemote } from '../io/source.js';
import { fileName } from './arguments.js';
import { OpenFile } from './open-file.js';

/** What a file is opened as. */
export type HandleKind = 'das' | 'ek';

/** The open files of one set of routines. As in CSPICE, write handles are negative, and no number is used twice. */
export class Handles {
  readonly #files = new Map<number, OpenFile>();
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

  openToRead(fname: string | URL, kind: HandleKind): Promise<number> {
    return this.#open(fname, async (name, path, others) => {
      if (others.some(([, file]) => file.isWritable)) {
        throw new EkError('SPICE(RWCONFLICT)', 'the file is open for writing', { file: name });
      }
      const stored = await StoredFile.open(name);
      const same = others.find(([, { store }]) => (store as StoredFile).source.identity === stored.source.identity);
      if (!same) return this.#add(new OpenFile(name, path, stored), kind);
      await stored.close();
      const [handle, file] = same;
      if (this.#files.get(handle) !== file)
        return this.#add(new OpenFile(name, path, await StoredFile.open(name)), kind);
      if (kind === 'ek') await file.runEk(() => {});
      file.users++;
      return handle;
    });
  }

  openToWrite(fname: string | URL, kind: HandleKind): Promise<number> {
    return this.#open(fname, async (name, path, others) => {
      if (others.length > 0) throw new EkError('SPICE(FILEOPENCONFLICT)', 'the file is open already', { file: name });
      return this.#add(new OpenFile(name, path, await Draft.edit(name)), kind);
    });
  }

  create(fname: string | URL, header: FileRecord, kind: HandleKind): Promise<number> {
    return this.#open(fname, async (name, path, others) => {
      if (others.length > 0) throw new FileExistsError(name);
      return this.#addNew(name, path, await Draft.create(name, header), kind);
    });
  }

  async createScratch(header: FileRecord, kind: HandleKind): Promise<number> {
    return this.#addNew('', '', await Draft.create(undefined, header), kind);
  }

  /** Closes a handle for one of its users. For the last, `finish` runs first, and the file is closed even if it fails. */
  async close(handle: number, finish?: (file: OpenFile) => Promise<void>): Promise<void> {
    const file = this.#files.get(handle);
    if (!file || --file.users > 0) return;
    this.#files.delete(handle);
    await file.run(async () => {
      try {
        await finish?.(file);
      } finally {
        await file.close();
      }
    }, false);
  }

  #open(
    fname: string | URL,
    open: (name: string, path: string, others: [number, OpenFile][]) => Promise<number>,
  ): Promise<number> {
    const opened = this.#opening.then(async () => {
      const name = fileName(fname);
      const path = isRemote(name) ? name : await realPath(name);
      return open(
        name,
        path,
        [...this.#files].filter(([, file]) => file.path === path),
      );
    });
    this.#opening = opened.catch(() => {});
    return opened;
  }

  #addNew(name: string, path: string, draft: Draft, kind: HandleKind): Promise<number> {
    return this.#add(new OpenFile(name, path, draft, kind === 'ek' ? EkDraft.create(draft) : undefined), kind);
  }

  async #add(file: OpenFile, kind: HandleKind): Promise<number> {
    if (kind === 'ek') await closeOnError(file, async () => file.runEk(() => {}));
    const handle = ++this.#count * (file.isWritable ? -1 : 1);
    this.#files.set(handle, file);
    return handle;
  }
}
