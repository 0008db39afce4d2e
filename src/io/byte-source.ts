// The contract that every source of bytes meets.

import { EkError } from '../errors.js';

/** Random access to the bytes of a file, wherever it is. */
export interface ByteSource {
  /** How messages name the file. */
  readonly name?: string;
  readonly size: number;
  /** Fills all of `target` with the bytes from `position` on. Calls may overlap, and never reach past `size`. */
  read(target: Uint8Array, position: number): Promise<void>;
  /** The same, where a small read is cheaper done than awaited. */
  readSync?(target: Uint8Array, position: number): void;
  /** The size below which a read gets no cheaper. Reads are widened to blocks of about this size. */
  readonly blockSize?: number;
  close?(): Promise<void> | void;
}

/** The part of Node's `FileHandle` that reading needs. */
export interface FileHandleLike {
  read(buffer: Uint8Array, offset: number, length: number, position: number): Promise<{ bytesRead: number }>;
  stat(): Promise<{ size: number; mtimeMs?: number }>;
}

/** How a file is named and fetched. */
export interface SourceOptions {
  /** How messages name the file. The default is its path or URL. */
  name?: string;
  /** URLs: milliseconds of silence after which a request is given up. The default is 30,000; `Infinity` is none. */
  timeout?: number;
  /** URLs: how often a failed request is repeated. The default is 3. */
  retries?: number;
  /** URLs: headers sent with every request to the URL's own origin. */
  headers?: Record<string, string>;
}

/** A source that has a name, and that fails only with `EkError`. */
export interface OpenSource extends ByteSource {
  readonly name: string;
  /** Equal for two sources that are the same file, however they were reached. */
  readonly identity?: string | object;
  /** Whether the source was opened at the origin of this output target, and another file is there now. */
  isStale?(origin: string | object): Promise<boolean>;
  close(): Promise<void>;
}

export function changedError(file: string): EkError {
  return new EkError('EKERNEL(FILECHANGED)', 'the file changed while it was being read; open it again', { file });
}
