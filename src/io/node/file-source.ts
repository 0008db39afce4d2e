// Reads a local file, and notices if another program writes into it meanwhile.

import { promises as fs, fstatSync, type Stats } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EkError } from '../../errors.js';
import { type ByteSource, changedError, type FileHandleLike, type OpenSource } from '../byte-source.js';
import { errno, fileError, toPath } from './failures.js';
import { readFully, readFullySync } from './read-fully.js';

/**
 * A read is followed by a look at the file's size and date, which costs as much as a small read. So small reads that
 * end within this time of the last look share it. No program can empty a file and fill it again that quickly.
 */
const SHARED_CHECK_MS = 0.05;
const SMALL_READ_BYTES = 2 ** 15;

type Version = Awaited<ReturnType<FileHandleLike['stat']>>;

/** The time of the last status change is left out, because a rename or a new link alters that too. */
function isSameVersion(a: Version, b: Version): boolean {
  return a.size === b.size && a.mtimeMs === b.mtimeMs;
}

/** The handle stays the caller's to close, and is only ever used asynchronously. */
export async function fileHandleSource(handle: FileHandleLike, name = '(file handle)'): Promise<ByteSource> {
  const opened = await handle.stat().catch((cause) => {
    throw fileError('SPICE(FILEREADFAILED)', name, 'cannot be read', cause);
  });
  const check = async (): Promise<void> => {
    if (!isSameVersion(opened, await handle.stat())) throw changedError(name);
  };
  const read: ByteSource['read'] = (target, position) => readFully(handle, target, position).finally(check);
  return { name, size: opened.size, blockSize: 8192, read };
}

/** On Windows, this thread's open files. They are shared so that a writer can find the readers of its target. */
const openOnWindows = new Set<LocalFile>();

class LocalFile implements OpenSource {
  readonly name: string;
  readonly size: number;
  readonly identity: string;
  readonly fileId: string;
  readonly #path: string;
  #handle: fs.FileHandle;
  #version: Stats;
  #checkedAt = Number.NEGATIVE_INFINITY;
  /** Settles when the latest move to a copy has. */
  #moving: Promise<unknown> | undefined;

  constructor(path: string, name: string, handle: fs.FileHandle) {
    const { dev, ino, mtimeNs } = fstatSync(handle.fd, { bigint: true });
    this.#version = fstatSync(handle.fd);
    if (!this.#version.isFile()) {
      const kind = this.#version.isDirectory() ? 'a directory' : 'a pipe or device';
      throw new EkError('SPICE(FILEREADFAILED)', `this is ${kind}, not a file`, { file: name });
    }
    this.name = name;
    this.size = this.#version.size;
    this.fileId = `${dev}:${ino}`;
    // Some network file systems give every file the number 0.
    this.identity = `${ino ? this.fileId : path}:${this.size}:${mtimeNs}`;
    this.#path = path;
    this.#handle = handle;
    if (process.platform === 'win32') openOnWindows.add(this);
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    const handle = this.#handle;
    try {
      await readFully(handle, target, position);
    } finally {
      if (handle === this.#handle) this.#check();
    }
  }

  readSync(target: Uint8Array, position: number): void {
    try {
      readFullySync(this.#handle.fd, target, position);
    } catch (error) {
      this.#check();
      throw error;
    }
    if (target.length > SMALL_READ_BYTES || performance.now() - this.#checkedAt > SHARED_CHECK_MS) this.#check();
  }

  async isStale(origin: string | object): Promise<boolean> {
    if (origin !== (await fs.realpath(this.#path).catch(() => undefined))) return false;
    const now = await fs.stat(origin, { bigint: true }).catch(() => undefined);
    return now !== undefined && `${now.dev}:${now.ino}` !== this.fileId;
  }

  /** Goes on in a copy of the file at `path`, which has no name and goes when it is closed. */
  moveToCopy(path: string): Promise<void> {
    const moving = this.#move(path);
    this.#moving = moving.catch(() => {});
    return moving;
  }

  async close(): Promise<void> {
    openOnWindows.delete(this);
    if (this.#moving) await this.#moving;
    await this.#handle.close();
  }

  async #move(path: string): Promise<void> {
    const copy = join(tmpdir(), `ekernel-copy-${crypto.randomUUID()}`);
    try {
      await fs.copyFile(path, copy, fs.constants.COPYFILE_EXCL);
      this.#check();
      const original = this.#handle;
      const handle = await fs.open(copy);
      [this.#handle, this.#version] = [handle, fstatSync(handle.fd)];
      openOnWindows.delete(this);
      await original.close();
    } finally {
      await fs.rm(copy, { force: true });
    }
  }

  #check(): void {
    const now = performance.now();
    if (!isSameVersion(this.#version, fstatSync(this.#handle.fd))) throw changedError(this.name);
    this.#checkedAt = now;
  }
}

export async function openFileSource(location: string | URL, name?: string): Promise<OpenSource> {
  const path = toPath(location);
  const shown = name ?? path;
  let handle: fs.FileHandle | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    handle = await fs.open(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    return new LocalFile(path, shown, handle);
  } catch (cause) {
    await handle?.close();
    const missing = errno(cause) === 'ENOENT' || errno(cause) === 'ENOTDIR';
    throw fileError(missing ? 'SPICE(FILENOTFOUND)' : 'SPICE(FILEOPENFAIL)', shown, 'cannot be opened', cause);
  }
}

/** Windows does not replace a file that is open, so this thread's readers of `path` go on in copies of it. */
export async function moveReadersOff(path: string): Promise<void> {
  if (openOnWindows.size === 0) return;
  const stats = await fs.stat(path, { bigint: true }).catch(() => undefined);
  for (const source of openOnWindows) {
    if (stats?.ino && source.fileId === `${stats.dev}:${stats.ino}`) await source.moveToCopy(path);
  }
}
