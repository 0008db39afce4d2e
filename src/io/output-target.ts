// The two things that a writer needs: somewhere to put the finished file, and working space until then.

import type { OpenSource } from './byte-source.js';

/** Whether the target must be absent, may be either, or must be there. */
export type Intent = 'create' | 'overwrite' | 'edit';

/** Appends to the new file. The bytes are the caller's again once the promise settles. */
export type Sink = (bytes: Uint8Array) => Promise<void>;

/** Working space that is never published. */
export interface ScratchFile {
  write(bytes: Uint8Array, position: number): Promise<void>;
  writeSync(bytes: Uint8Array, position: number): void;
  read(target: Uint8Array, position: number): Promise<void>;
  readSync(target: Uint8Array, position: number): void;
}

/** The sole right to put a new version of a file in place, whole or not at all. */
export interface OutputTarget {
  /** How messages name the file. */
  readonly name: string;
  /** The real path, or the object that holds the bytes. */
  readonly origin: string | object;
  /** Opens the present version. */
  open(): Promise<OpenSource>;
  /** Makes working space, which is removed at `close`. */
  scratchFile(): Promise<ScratchFile>;
  /** Has `produce` write the new version, and then puts that in place of the old. */
  publish(produce: (sink: Sink) => Promise<void>): Promise<void>;
  /** Gives up the right to write, and whatever was not published. */
  close(): Promise<void>;
}
