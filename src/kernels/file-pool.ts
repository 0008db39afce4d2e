// Lets any number of EKs and other DAS files be loaded with few descriptors and little memory.

import { DEFAULT_CACHE_BYTES } from '../das/stored/record-cache.js';
import { StoredFile } from '../das/stored/stored-file.js';
import { type EkFile, readSegments } from '../ek/read/ek-file.js';
import { EkError } from '../errors.js';
import type { ByteSource, OpenSource } from '../io/byte-source.js';
import { closedError, closeOnError, openSource } from '../io/source.js';

export const DEFAULT_OPEN_FILES = 64;
export const DEFAULT_SHARED_CACHE_BYTES = 4 * DEFAULT_CACHE_BYTES;

/** The right to have a file open, of which there are few. The file that has gone longest unread gives up its own. */
class Descriptors {
  readonly #limit: number;
  /** The most recently read comes last. */
  readonly #holders = new Set<PooledSource>();
  #waiting: (() => void)[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  async acquire(source: PooledSource): Promise<void> {
    let idle: PooledSource | undefined;
    while (!idle && this.#holders.size >= this.#limit) {
      idle = [...this.#holders].find(({ isIdle }) => isIdle);
      if (idle) this.#holders.delete(idle);
      else await new Promise<void>((wake) => this.#waiting.push(wake));
    }
    this.#holders.add(source);
    await idle?.suspend();
  }

  renew(source: PooledSource): void {
    if (this.#holders.delete(source)) this.#holders.add(source);
  }

  release(source: PooledSource): void {
    this.#holders.delete(source);
    this.wake();
  }

  wake(): void {
    for (const wake of this.#waiting.splice(0)) wake();
  }
}

/** One limit for the record caches of all files. When they may exceed it, the oldest are emptied. */
class CacheBudget {
  readonly perFile: number;
  readonly #limit: number;
  /** The bytes read since each cache was last empty, which bound what it holds. */
  readonly #charges = new Map<PooledSource, number>();
  #total = 0;

  constructor(limit: number) {
    this.#limit = limit;
    this.perFile = Math.min(limit, Math.max(DEFAULT_CACHE_BYTES, limit / 4));
  }

  charge(source: PooledSource, bytes: number): void {
    const before = this.#charges.get(source) ?? 0;
    const after = Math.min(before + bytes, this.perFile);
    this.#charges.set(source, after);
    this.#total += after - before;
    if (this.#total <= this.#limit) return;
    for (const other of this.#charges.keys()) {
      if (other === source || this.#total <= this.#limit) continue;
      this.refund(other);
      other.file?.cache.clear();
    }
  }

  refund(source: PooledSource): void {
    this.#total -= this.#charges.get(source) ?? 0;
    this.#charges.delete(source);
  }
}

/** A source that, if it has a path, can be closed between reads and opened again. */
class PooledSource implements ByteSource {
  readonly name: string;
  readonly size: number;
  readonly identity: OpenSource['identity'];
  readonly blockSize: number | undefined;
  readonly readSync: ByteSource['readSync'];
  /** The file that reads through this source, once it is open. */
  file: StoredFile | undefined;
  readonly #path: string | undefined;
  readonly #descriptors: Descriptors;
  readonly #budget: CacheBudget;
  #source: OpenSource | undefined;
  #resuming: Promise<OpenSource> | undefined;
  /** Opening the file counts as one read. */
  #readers = 1;
  #closed = false;

  constructor(source: OpenSource, path: string | undefined, descriptors: Descriptors, budget: CacheBudget) {
    ({ name: this.name, size: this.size, blockSize: this.blockSize, identity: this.identity } = source);
    this.#source = source;
    this.#path = path;
    this.#descriptors = descriptors;
    this.#budget = budget;
    this.readSync =
      source.readSync &&
      ((target, position) => {
        this.#noteRead(target);
        (this.#source as OpenSource).readSync?.(target, position);
      });
  }

  get isIdle(): boolean {
    return this.#readers === 0;
  }

  /** The file keeps its descriptor until `prepare` is done with it. */
  async open<T>(prepare: (file: StoredFile) => Promise<T>): Promise<T> {
    if (this.#path) await this.#descriptors.acquire(this);
    this.file = await StoredFile.open(this, { cacheSize: this.#budget.perFile });
    const prepared = await closeOnError(this.file, prepare);
    this.#leave();
    return prepared;
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    this.#readers++;
    try {
      if (!this.#source) this.#resuming ??= this.#resume();
      const source = this.#source ?? ((await this.#resuming) as OpenSource);
      this.#noteRead(target);
      await source.read(target, position);
    } finally {
      this.#leave();
    }
  }

  async suspend(): Promise<void> {
    await this.#switchTo(undefined)?.close();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#resuming?.catch(() => {});
    try {
      await this.suspend();
    } finally {
      this.#descriptors.release(this);
      this.#budget.refund(this);
    }
  }

  #noteRead({ length }: Uint8Array): void {
    this.#descriptors.renew(this);
    if (!this.#closed) this.#budget.charge(this, length);
  }

  #leave(): void {
    if (--this.#readers === 0) this.#descriptors.wake();
  }

  /** Opening takes an await. Without `readSync`, the file's next miss goes to `read`, which can do that. */
  #switchTo(source: OpenSource | undefined): OpenSource | undefined {
    const previous = this.#source;
    this.#source = source;
    if (this.file) this.file.source.readSync = source && this.readSync;
    return previous;
  }

  async #resume(): Promise<OpenSource> {
    try {
      await this.#descriptors.acquire(this);
      if (this.#closed) throw closedError(this.name);
      const source = await openSource(this.#path as string, { name: this.name });
      if (source.identity === this.identity) {
        this.#switchTo(source);
        return source;
      }
      await source.close();
      throw new EkError('EKERNEL(FILECHANGED)', 'the file has changed since it was loaded; load it again', {
        file: this.name,
      });
    } catch (error) {
      this.#descriptors.release(this);
      throw error;
    } finally {
      this.#resuming = undefined;
    }
  }
}

export class FilePool {
  readonly #descriptors: Descriptors;
  readonly #budget: CacheBudget;

  constructor(openFiles: number, cacheBytes: number) {
    this.#descriptors = new Descriptors(openFiles);
    this.#budget = new CacheBudget(cacheBytes);
  }

  /** Takes over a source, even if it proves not to be an EK. `path` is where a local file can be opened again. */
  openEk(source: OpenSource, path: string | undefined): Promise<EkFile> {
    const pooled = new PooledSource(source, path, this.#descriptors, this.#budget);
    return pooled.open(async (file) => ({ file, segments: await readSegments(file) }));
  }

  /** The same for any DAS file. */
  openDas(source: OpenSource, path: string | undefined): Promise<StoredFile> {
    return new PooledSource(source, path, this.#descriptors, this.#budget).open(async (file) => file);
  }
}
