import { promises as fs, type Stats } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { EkError, FileExistsError } from '../../errors.js';
import type { OpenSource } from '../byte-source.js';
import type { Intent, OutputTarget, Sink } from '../output-target.js';
import { errno, fileError, toPath } from './failures.js';
import { openFileSource } from './input.js';
import { WriterLock } from './lock.js';
import { TemporaryFile, writeError } from './temporary-file.js';

const MAX_LINKS = 40;

function orAbsent(error: unknown): undefined {
  if (errno(error) === 'ENOENT') return undefined;
  throw error;
}

/** The file that a path finally names, even if that does not exist yet. Replacing it leaves the links alone. */
async function followLinks(path: string): Promise<string> {
  let target = path;
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    target = join(await fs.realpath(dirname(target)), basename(target));
    if (!(await fs.lstat(target).catch(orAbsent))?.isSymbolicLink()) return target;
    target = resolve(dirname(target), await fs.readlink(target));
  }
  throw new Error('its symbolic links form a loop');
}

/** One spelling for all the paths of a file, as far as it can be found. */
export function realPath(location: string): Promise<string> {
  const path = toPath(location);
  return followLinks(path).catch(() => resolve(path));
}

function version(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : 'absent';
}

async function syncDirectory(path: string): Promise<void> {
  // Some systems cannot open or flush a directory; only a real failure of the disk is worth reporting.
  const handle = await fs.open(path, 'r').catch(() => undefined);
  try {
    await handle?.sync();
  } catch (error) {
    if (errno(error) === 'EIO' || errno(error) === 'ENOSPC') throw error;
  } finally {
    await handle?.close();
  }
}

/** A file on disk that is replaced by a rename, under a lock. */
class AtomicFile implements OutputTarget {
  /** The path as the caller gave it. */
  readonly name: string;
  readonly origin: string;
  readonly #lock: WriterLock;
  readonly #temporaries: TemporaryFile[] = [];
  #current: Stats | undefined;
  #serial = 0;

  constructor(name: string, target: string, lock: WriterLock, current: Stats | undefined) {
    this.name = name;
    this.origin = target;
    this.#lock = lock;
    this.#current = current;
  }

  open(): Promise<OpenSource> {
    return openFileSource(this.origin);
  }

  /** Working space on the target's disk, which goes at `close`. */
  async scratchFile(): Promise<TemporaryFile> {
    const file = await TemporaryFile.create(this.#lock.file(`work${this.#serial++}`), 0o600, this.name);
    this.#temporaries.push(file);
    return file;
  }

  /** Has `produce` write the new version, flushes it to disk and renames it over the target. */
  async publish(produce: (sink: Sink) => Promise<void>): Promise<void> {
    const path = this.#lock.file(`new${this.#serial++}`);
    const file = await TemporaryFile.create(path, this.#current ? 0o600 : 0o666, this.name);
    this.#temporaries.push(file);
    await produce((bytes) => file.append(bytes));
    try {
      await this.#inheritAccess(file.handle);
      await file.sync();
      const written = await file.handle.stat();
      await file.handle.close();
      await this.#checkUndisturbed();
      await fs.rename(path, this.origin);
      this.#current = written;
    } catch (cause) {
      throw writeError(this.name, cause);
    }
    await syncDirectory(dirname(this.origin)).catch((cause) => {
      throw fileError('SPICE(FILEWRITEFAILED)', this.name, 'written, but may not survive a power cut', cause);
    });
  }

  /** Gives up the lock, and with it whatever was not published. */
  async close(): Promise<void> {
    await Promise.all(this.#temporaries.splice(0).map((file) => file.discard()));
    this.#lock.release();
  }

  async #inheritAccess(handle: fs.FileHandle): Promise<void> {
    const old = this.#current && (await fs.stat(this.origin).catch(orAbsent));
    if (!old) return;
    // Only root may give a file away, but any member may keep its group.
    await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(() => {}));
    await handle.chmod(old.mode & 0o7777);
  }

  async #checkUndisturbed(): Promise<void> {
    const same = version(await fs.stat(this.origin).catch(orAbsent)) === version(this.#current);
    if (same && (await this.#lock.isHeld())) return;
    const cause = same ? 'its lock was taken away' : 'another program changed it meanwhile';
    throw new EkError('SPICE(FILEOPENCONFLICT)', `not written, because ${cause}`, { file: this.name });
  }
}

async function inspect(target: string, name: string, intent: Intent): Promise<Stats | undefined> {
  const stats = await fs.stat(target).catch(orAbsent);
  if (!stats) {
    if (intent === 'edit') throw new EkError('SPICE(FILENOTFOUND)', 'cannot be opened: no such file', { file: name });
    return undefined;
  }
  if (!stats.isFile()) {
    const code = intent === 'edit' ? 'SPICE(FILEREADFAILED)' : 'SPICE(FILEOPENFAIL)';
    throw new EkError(code, `this is ${stats.isDirectory() ? 'a directory' : 'a pipe or device'}, not a file`, {
      file: name,
    });
  }
  if (intent === 'create') throw new FileExistsError(name);
  await fs.access(target, fs.constants.W_OK);
  return stats;
}

export async function beginAtomicFile(location: string | URL, intent: Intent): Promise<OutputTarget> {
  const name = toPath(location);
  let lock: WriterLock | undefined;
  try {
    const target = await followLinks(name);
    await inspect(target, name, intent);
    lock = await WriterLock.acquire(target, name);
    // The writer before us may have finished only just now.
    return new AtomicFile(name, target, lock, await inspect(target, name, intent));
  } catch (cause) {
    lock?.release();
    const missing = intent === 'edit' && errno(cause) === 'ENOENT';
    throw fileError(missing ? 'SPICE(FILENOTFOUND)' : 'SPICE(FILEOPENFAIL)', name, 'cannot be written', cause);
  }
}

/** Working space in the system's temporary folder, for data that are never published. */
export function beginScratch(): Promise<OutputTarget> {
  return beginAtomicFile(join(tmpdir(), `ekernel-scratch-${Math.random().toString(36).slice(2)}`), 'create');
}
