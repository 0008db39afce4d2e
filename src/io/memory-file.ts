// A file that is kept in memory, and stands wherever a path does.

import { describe, EkError, FileExistsError, invalidArgument } from '../errors.js';
import type { OpenSource } from './byte-source.js';
import type { Intent, OutputTarget, Sink } from './output-target.js';
import { PagedBytes } from './paged-bytes.js';

interface Storage {
  /** Absent until the file is first written. A writer replaces it, and never changes it. */
  content?: PagedBytes;
  isLocked: boolean;
}

/** Lets this module's reader and writer, and no one else, reach into a file. */
let storageOf: (file: MemoryFile) => Storage;

/**
 * A file in memory. It behaves as a path does: it changes only when a writer closes, it has one writer at a time, and
 * replacing it takes `overwrite`.
 */
export class MemoryFile {
  /** How messages name the file. Its extension counts wherever that of a path does. */
  readonly name: string;
  readonly #storage: Storage = { isLocked: false };

  static {
    storageOf = (file) => file.#storage;
  }

  /** The file starts with a copy of `bytes`. Without them, it does not exist until it is written. */
  constructor(bytes?: Uint8Array | ArrayBuffer, options?: { name?: string }) {
    this.name = options?.name ?? '(memory)';
    if (bytes === undefined) return;
    if (!(bytes instanceof Uint8Array || bytes instanceof ArrayBuffer)) {
      throw invalidArgument(`expected a Uint8Array or an ArrayBuffer, not ${describe(bytes)}`, { file: this.name });
    }
    this.#storage.content = new PagedBytes();
    this.#storage.content.writeSync(bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes, 0);
  }

  /** A copy of the file's bytes, which is empty if nothing has been written yet. */
  bytes(): Uint8Array<ArrayBuffer> {
    const { content } = this.#storage;
    const bytes = new Uint8Array(content?.size ?? 0);
    content?.readSync(bytes, 0);
    return bytes;
  }

  toString(): string {
    return this.name;
  }
}

function notWritten({ name }: MemoryFile): EkError {
  return new EkError('SPICE(FILENOTFOUND)', 'cannot be opened: nothing has been written to it yet', { file: name });
}

/** Reads the file as it is now, whatever is written later. */
export function openMemoryFile(file: MemoryFile): OpenSource {
  const { content } = storageOf(file);
  if (!content) throw notWritten(file);
  return {
    name: file.name,
    size: content.size,
    identity: content,
    read: (target, position) => content.read(target, position),
    readSync: (target, position) => content.readSync(target, position),
    isStale: async (origin) => origin === file && storageOf(file).content !== content,
    close: async () => {},
  };
}

class MemoryTarget implements OutputTarget {
  readonly name: string;
  readonly origin: MemoryFile;
  #storage: Storage | undefined;

  constructor(file: MemoryFile) {
    this.name = file.name;
    this.origin = file;
    this.#storage = storageOf(file);
    this.#storage.isLocked = true;
  }

  async open(): Promise<OpenSource> {
    return openMemoryFile(this.origin);
  }

  async scratchFile(): Promise<PagedBytes> {
    return new PagedBytes();
  }

  async publish(produce: (sink: Sink) => Promise<void>): Promise<void> {
    const content = new PagedBytes();
    await produce((bytes) => content.write(bytes, content.size));
    if (!this.#storage) throw new EkError('EKERNEL(CLOSED)', 'the changes have been discarded', { file: this.name });
    this.#storage.content = content;
  }

  async close(): Promise<void> {
    if (this.#storage) this.#storage.isLocked = false;
    this.#storage = undefined;
  }
}

/** Takes the sole right to write the file. */
export function beginMemoryFile(file: MemoryFile, intent: Intent): OutputTarget {
  const { content, isLocked } = storageOf(file);
  if (intent === 'edit' && !content) throw notWritten(file);
  if (intent === 'create' && content) throw new FileExistsError(file.name);
  if (isLocked) throw new EkError('SPICE(FILEOPENCONFLICT)', 'another writer has the file open', { file: file.name });
  return new MemoryTarget(file);
}

/** Working space that needs no disk. */
export async function beginMemoryScratch(): Promise<OutputTarget> {
  return new MemoryTarget(new MemoryFile());
}
