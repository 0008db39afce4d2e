// Output to a pipe, a terminal or an inherited descriptor, none of which can be replaced by a rename.

import { promises as fs, write } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { EkError } from '../../errors.js';
import type { OpenSource } from '../byte-source.js';
import type { OutputTarget, ScratchFile, Sink } from '../output-target.js';
import { errno, fileError, writeError } from './failures.js';

const STANDARD_STREAMS: Record<string, number> = { '/dev/stdout': 1, '/dev/stderr': 2 };

/** These are written as they stand. Opening them again would fail for a socket, and would undo the shell's `>>`. */
function descriptorOf(path: string): number | undefined {
  const [, digits] = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path) ?? [];
  if (digits) return Number(digits);
  return Object.hasOwn(STANDARD_STREAMS, path) ? STANDARD_STREAMS[path] : undefined;
}

async function writeFully(fd: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += (await promisify(write)(fd, bytes.subarray(done, done + 2 ** 30))).bytesWritten;
    } catch (error) {
      // Node sets its standard streams not to block, so a full pipe refuses the write.
      if (errno(error) !== 'EAGAIN') throw error;
      await setTimeout(1);
    }
  }
}

class Device implements OutputTarget {
  readonly name: string;
  readonly origin: object = this;
  readonly #path: string;
  readonly #beginScratch: () => Promise<OutputTarget>;
  #scratch: Promise<OutputTarget> | undefined;
  #isWritten = false;

  constructor(name: string, path: string, beginScratch: () => Promise<OutputTarget>) {
    this.name = name;
    this.#path = path;
    this.#beginScratch = beginScratch;
  }

  async open(): Promise<OpenSource> {
    throw new EkError('SPICE(FILEREADFAILED)', 'this is a pipe or device, not a file', { file: this.name });
  }

  async scratchFile(): Promise<ScratchFile> {
    this.#scratch ??= this.#beginScratch();
    return (await this.#scratch).scratchFile();
  }

  async publish(produce: (sink: Sink) => Promise<void>): Promise<void> {
    if (this.#isWritten) throw writeError(this.name, new Error('a pipe or device takes only one version of a file'));
    this.#isWritten = true;
    const target =
      descriptorOf(this.#path) ??
      (await fs.open(this.#path, fs.constants.O_WRONLY).catch((cause) => {
        throw fileError('SPICE(FILEOPENFAIL)', this.name, 'cannot be written', cause);
      }));
    const fd = typeof target === 'number' ? target : target.fd;
    try {
      await produce((bytes) => writeFully(fd, bytes).catch((cause) => Promise.reject(writeError(this.name, cause))));
    } finally {
      if (typeof target !== 'number') await target.close();
    }
  }

  async close(): Promise<void> {
    await (await this.#scratch?.catch(() => undefined))?.close();
  }
}

/** The target for a path that is no ordinary file, if this is one. Disks are not among those. */
export async function beginDevice(
  path: string,
  beginScratch: () => Promise<OutputTarget>,
): Promise<OutputTarget | undefined> {
  if (descriptorOf(path) !== undefined) return new Device(path, path, beginScratch);
  if (process.platform === 'win32' && /^(nul|con)$/i.test(path))
    return new Device(path, `\\\\.\\${path}`, beginScratch);
  const stats = await fs.stat(path).catch(() => undefined);
  return stats?.isFIFO() || stats?.isCharacterDevice() ? new Device(path, path, beginScratch) : undefined;
}
