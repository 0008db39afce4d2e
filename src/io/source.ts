// Opens any kind of input as a source of bytes.

import { fileHandleSource, openFileSource } from '#file-input';
import { describe, EkError, invalidArgument } from '../errors.js';
import {
  type ByteSource,
  changedError,
  type FileHandleLike,
  type OpenSource,
  type SourceOptions,
} from './byte-source.js';
import { type FileLocation, isRemote, shownName } from './location.js';
import { MemoryFile, openMemoryFile } from './memory-file.js';

/** A path, a `file:`, `http:` or `https:` URL, a `MemoryFile`, or the bytes in some form. */
export type Input = FileLocation | FileHandleLike | Uint8Array | ArrayBuffer | Blob | ByteSource;

export function memorySource(bytes: Uint8Array): ByteSource {
  const readSync = (target: Uint8Array, position: number): void =>
    target.set(bytes.subarray(position, position + target.length));
  return { name: '(bytes)', size: bytes.length, readSync, read: async (target, at) => readSync(target, at) };
}

function blobSource(blob: Blob, name = (blob as { name?: string }).name ?? '(blob)'): ByteSource {
  return {
    name,
    size: blob.size,
    blockSize: 16_384,
    async read(target, at) {
      try {
        target.set(new Uint8Array(await blob.slice(at, at + target.length).arrayBuffer()));
      } catch (error) {
        // This is how the Blob of a file on disk says that the file has been written to.
        throw (error as Error).name === 'NotReadableError' ? changedError(name) : error;
      }
    },
  };
}

async function rawSource(input: Input, options: SourceOptions): Promise<ByteSource> {
  if (isRemote(input)) {
    const url = String(input);
    return (await import('./http-source.js')).openHttpSource(url, options);
  }
  if (typeof input === 'string' || input instanceof URL) return openFileSource(input, options.name);
  if (input instanceof MemoryFile) return openMemoryFile(input);
  if (input instanceof Uint8Array) return memorySource(input);
  if (input instanceof ArrayBuffer) return memorySource(new Uint8Array(input));
  if (input instanceof Blob) return blobSource(input, options.name);
  if (typeof input?.read === 'function') {
    if ('stat' in input) return fileHandleSource(input, options.name);
    if (Number.isSafeInteger(input.size) && input.size >= 0) return input;
  }
  throw invalidArgument(
    `expected a path, URL, MemoryFile, FileHandle, Uint8Array, Blob or ByteSource, not ${describe(input)}`,
  );
}

export function closedError(file: string): EkError {
  return new EkError('EKERNEL(CLOSED)', 'the file has been closed', { file });
}

/** The options as they are now, for work that goes on after the caller may have changed them. */
export function copyOptions<T extends SourceOptions>(options: T): T {
  const { name, headers } = options;
  return {
    ...options,
    name: name && shownName(name),
    headers: headers && (Symbol.iterator in headers ? Object.fromEntries(headers as never) : { ...headers }),
  };
}

export async function openSource(input: Input, given: SourceOptions = {}): Promise<OpenSource> {
  const options = copyOptions(given);
  const source = await rawSource(input, options);
  const name = options.name ?? source.name ?? '(byte source)';
  let closed = false;
  const failure = (cause: unknown): EkError => {
    if (closed) return closedError(name);
    if (cause instanceof EkError) return cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    return new EkError('SPICE(FILEREADFAILED)', `reading failed: ${reason}`, { file: name, cause });
  };
  const readSync = (target: Uint8Array, position: number): void => {
    if (closed) throw closedError(name);
    try {
      source.readSync?.(target, position);
    } catch (cause) {
      throw failure(cause);
    }
  };
  return {
    name,
    size: source.size,
    blockSize: source.blockSize,
    identity: (source as OpenSource).identity,
    isStale: (source as OpenSource).isStale?.bind(source),
    readSync: source.readSync && readSync,
    async read(target, position) {
      if (closed) throw closedError(name);
      try {
        if (target.length > 0) await source.read(target, position);
      } catch (cause) {
        throw failure(cause);
      }
    },
    async close() {
      if (closed) return;
      closed = true;
      await source.close?.();
    },
  };
}

const READ_LIMIT = 2 ** 28;

/** Reads a range into new memory, in pieces that every source can manage. */
export async function readBytes(source: ByteSource, position: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += READ_LIMIT) await source.read(bytes.subarray(at, at + READ_LIMIT), position + at);
  return bytes;
}

/** Hands a resource to `adopt`, and closes it if that fails. */
export async function closeOnError<R extends { close(): Promise<void> }, T>(
  resource: R,
  adopt: (resource: R) => Promise<T>,
): Promise<T> {
  try {
    return await adopt(resource);
  } catch (error) {
    // The first failure is the one worth reporting.
    await resource.close().catch(() => {});
    throw error;
  }
}
