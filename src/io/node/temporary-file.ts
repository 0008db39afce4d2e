// A file in a writer's lock: working space, or the new version before it is put in place.

import { promises as fs, writeSync } from 'node:fs';
import type { ScratchFile } from '../output-target.js';
import { writeError } from './failures.js';
import { readFully, readFullySync } from './read-fully.js';

/** Appended bytes after which the disk is told to start on them. */
const FLUSH_BYTES = 2 ** 22;
const MAX_WRITE_BYTES = 2 ** 30;

function progressOf(bytesWritten: number): number {
  if (bytesWritten === 0) throw new Error('the disk takes no more bytes');
  return bytesWritten;
}

/** A new file that serves the writing of `name`, and whose failures are reported under that name. */
export class TemporaryFile implements ScratchFile {
  readonly handle: fs.FileHandle;
  readonly #name: string;
  #size = 0;
  #flushed = 0;
  /** An early flush that is under way, or has failed: the system reports a failure only once. */
  #flushing: Promise<void> | undefined;

  private constructor(handle: fs.FileHandle, name: string) {
    this.handle = handle;
    this.#name = name;
  }

  static async create(path: string, mode: number, name: string): Promise<TemporaryFile> {
    try {
      return new TemporaryFile(await fs.open(path, 'wx+', mode), name);
    } catch (cause) {
      throw writeError(name, cause);
    }
  }

  async write(bytes: Uint8Array, position: number): Promise<void> {
    try {
      for (let done = 0; done < bytes.length; ) {
        const length = Math.min(bytes.length - done, MAX_WRITE_BYTES);
        done += progressOf((await this.handle.write(bytes, done, length, position + done)).bytesWritten);
      }
    } catch (cause) {
      throw writeError(this.#name, cause);
    }
  }

  writeSync(bytes: Uint8Array, position: number): void {
    try {
      for (let done = 0; done < bytes.length; ) {
        const length = Math.min(bytes.length - done, MAX_WRITE_BYTES);
        done += progressOf(writeSync(this.handle.fd, bytes, done, length, position + done));
      }
    } catch (cause) {
      throw writeError(this.#name, cause);
    }
  }

  /** Flushes in the background as it goes, so that `sync` has little left to wait for. */
  async append(bytes: Uint8Array): Promise<void> {
    this.#size += bytes.length;
    await this.write(bytes, this.#size - bytes.length);
    if (this.#flushing || this.#size - this.#flushed < FLUSH_BYTES) return;
    this.#flushed = this.#size;
    this.#flushing = this.handle.sync().then(() => {
      this.#flushing = undefined;
    });
    this.#flushing.catch(() => {});
  }

  async sync(): Promise<void> {
    await Promise.all([this.#flushing, this.handle.sync()]);
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    try {
      await readFully(this.handle, target, position);
    } catch (cause) {
      throw writeError(this.#name, cause);
    }
  }

  readSync(target: Uint8Array, position: number): void {
    try {
      readFullySync(this.handle.fd, target, position);
    } catch (cause) {
      throw writeError(this.#name, cause);
    }
  }

  /** For a file whose content no longer matters. */
  async discard(): Promise<void> {
    await this.handle.close().catch(() => {});
  }
}
