// Replaces a file on disk whole or not at all: the new version is written beside it, flushed, and renamed over it.

import { promises as fs, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { EkError, FileExistsError } from '../../errors.js';
import type { OpenSource } from '../byte-source.js';
import type { Intent, OutputTarget, Sink } from '../output-target.js';
import { copyFileAccess } from './access.js';
import { errno, fileError, isBusyOnWindows, orAbsent, writeError } from './failures.js';
import { moveReadersOff, openFileSource } from './file-source.js';
import { followLinks } from './links.js';
import { WriterLock } from './lock.js';
import { TemporaryFile } from './temporary-file.js';

/** Virus scanners and indexers hold a file for a moment. These waits add up to two seconds. */
const RENAME_PAUSES_MS = [10, 40, 150, 300, 500, 500, 500];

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
    return openFileSource(this.origin, this.name);
  }

  /** Working space on the target's disk, which goes at `close`. */
  async scratchFile(): Promise<TemporaryFile> {
    const file = await TemporaryFile.create(this.#lock.file(`work${this.#serial++}`), 0o600, this.name);
    this.#temporaries.push(file);
    return file;
  }

  async publish(produce: (sink: Sink) => Promise<void>): Promise<void> {
    const path = this.#lock.file(`new${this.#serial++}`);
    const file = await TemporaryFile.create(path, this.#current ? 0o600 : 0o666, this.name);
    this.#temporaries.push(file);
    await this.#writing(async () => {
      const old = await this.#checkUndisturbed();
      if (old) await copyFileAccess(this.origin, old, file.handle);
    });
    await produce((bytes) => file.append(bytes));
    await this.#writing(async () => {
      await file.sync();
      await file.handle.close();
      const written = await fs.stat(path);
      await moveReadersOff(this.origin);
      await this.#rename(path);
      this.#current = written;
    });
    await syncDirectory(dirname(this.origin)).catch((cause) => {
      throw fileError('SPICE(FILEWRITEFAILED)', this.name, 'written, but may not survive a power cut', cause);
    });
  }

  /** Gives up the lock, and with it whatever was not published. */
  async close(): Promise<void> {
    await Promise.all(this.#temporaries.splice(0).map((file) => file.discard()));
    this.#lock.release();
  }

  #writing(work: () => Promise<void>): Promise<void> {
    return work().catch((cause) => Promise.reject(writeError(this.name, cause)));
  }

  async #rename(path: string): Promise<void> {
    for (let tries = 0; ; tries++) {
      await this.#checkUndisturbed();
      try {
        return await fs.rename(path, this.origin);
      } catch (cause) {
        if (!isBusyOnWindows(cause)) throw fileError('SPICE(FILEWRITEFAILED)', this.name, 'cannot be replaced', cause);
        if (tries === RENAME_PAUSES_MS.length) throw this.#conflict('another program has it open; close that first');
        await setTimeout(RENAME_PAUSES_MS[tries]);
      }
    }
  }

  async #checkUndisturbed(): Promise<Stats | undefined> {
    const now = await fs.stat(this.origin).catch(orAbsent);
    if (version(now) !== version(this.#current)) throw this.#conflict('another program changed it meanwhile');
    if (!(await this.#lock.isHeld())) throw this.#conflict('its lock was taken away');
    return now;
  }

  #conflict(cause: string): EkError {
    return new EkError('SPICE(FILEOPENCONFLICT)', `not written, because ${cause}`, { file: this.name });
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

export async function beginAtomicFile(name: string, intent: Intent): Promise<OutputTarget> {
  let lock: WriterLock | undefined;
  try {
    // By the given path, so that the system's own rules hold, such as not to follow other users' links in /tmp.
    await inspect(name, name, intent);
    const target = await followLinks(name);
    lock = await WriterLock.acquire(target, name);
    // The writer before us may have finished only just now.
    return new AtomicFile(name, target, lock, await inspect(target, name, intent));
  } catch (cause) {
    lock?.release();
    const missing = intent === 'edit' && errno(cause) === 'ENOENT';
    throw fileError(missing ? 'SPICE(FILENOTFOUND)' : 'SPICE(FILEOPENFAIL)', name, 'cannot be written', cause);
  }
}
