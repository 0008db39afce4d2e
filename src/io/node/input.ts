import { promises as fs, fstatSync, readSync } from 'node:fs';
import { EkError } from '../../errors.js';
import type { ByteSource, FileHandleLike, OpenSource } from '../byte-source.js';
import { errno, fileError, toPath } from './failures.js';

export { expandPatterns, fileId, filesBelow, isFolder } from './folders.js';

function shrunk(): Error {
  return new Error('the file has become shorter since it was opened');
}

export async function readFully(handle: FileHandleLike, target: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < target.length; ) {
    const { bytesRead } = await handle.read(target, done, target.length - done, position + done);
    if (bytesRead === 0) throw shrunk();
    done += bytesRead;
  }
}

export function readFullySync(fd: number, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length; ) {
    const bytesRead = readSync(fd, target, done, target.length - done, position + done);
    if (bytesRead === 0) throw shrunk();
    done += bytesRead;
  }
}

/** The handle stays the caller's to close, and is only ever read asynchronously. */
export async function fileHandleSource(handle: FileHandleLike): Promise<ByteSource> {
  const name = '(file handle)';
  const { size } = await handle.stat().catch((cause) => {
    throw fileError('SPICE(FILEREADFAILED)', name, 'cannot be read', cause);
  });
  return { name, size, blockSize: 8192, read: (target, position) => readFully(handle, target, position) };
}

export async function openFileSource(location: string | URL): Promise<OpenSource> {
  const name = toPath(location);
  let handle: fs.FileHandle | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const file = await fs.open(name, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    handle = file;
    const stats = fstatSync(file.fd, { bigint: true });
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a directory' : 'a pipe or device';
      throw new EkError('SPICE(FILEREADFAILED)', `this is ${kind}, not a file`, { file: name });
    }
    return {
      name,
      size: Number(stats.size),
      identity: `${stats.dev}:${stats.ino}:${stats.size}:${stats.mtimeNs}`,
      read: (target, position) => readFully(file, target, position),
      readSync: (target, position) => readFullySync(file.fd, target, position),
      async isStale(path) {
        if (typeof path !== 'string') return false;
        const [real, now] = await Promise.allSettled([fs.realpath(name), fs.stat(path, { bigint: true })]);
        return (
          real.status === 'fulfilled' &&
          real.value === path &&
          now.status === 'fulfilled' &&
          now.value.ino !== stats.ino
        );
      },
      close: () => file.close(),
    };
  } catch (cause) {
    await handle?.close();
    const missing = errno(cause) === 'ENOENT' || errno(cause) === 'ENOTDIR';
    throw fileError(missing ? 'SPICE(FILENOTFOUND)' : 'SPICE(FILEOPENFAIL)', name, 'cannot be opened', cause);
  }
}
