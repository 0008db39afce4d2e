// Reads that go on until the buffer is full, since the system may return less than was asked for.

import { readSync } from 'node:fs';
import type { FileHandleLike } from '../byte-source.js';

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
