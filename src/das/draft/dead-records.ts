// Keeps track of the unused records at the end of a file, so that an edit leaves the bytes that CSPICE would.

import type { OpenSource } from '../../io/byte-source.js';
import type { Sink } from '../../io/output-target.js';
import { readBytes } from '../../io/source.js';
import { RECORD_BYTES } from '../format/records.js';

/** Copies a range of a source, a few megabytes at a time. */
export async function copyBytes(source: OpenSource, from: number, to: number, sink: Sink): Promise<void> {
  for (let at = from; at < to; at += 2 ** 22) await sink(await readBytes(source, at, Math.min(2 ** 22, to - at)));
}

/** What lies beyond the last record in use. CSPICE never shortens a file, so these bytes are part of its output. */
export class DeadRecords {
  /** Left by this writer, nearest the live records last. */
  readonly #recent: Uint8Array[] = [];
  readonly #source: OpenSource | undefined;
  /** Where the original file's own dead bytes, those not yet overwritten, begin. */
  #position: number;

  constructor(source?: OpenSource, position = 0) {
    this.#source = source;
    this.#position = position;
  }

  /** The live records grow over `count` of these. */
  overwrite(count: number): void {
    const recent = Math.min(count, this.#recent.length);
    this.#recent.length -= recent;
    this.#position += (count - recent) * RECORD_BYTES;
  }

  /** The live records retreat, and leave these behind. */
  uncover(bytes: Uint8Array): void {
    for (let end = bytes.length; end > 0; end -= RECORD_BYTES)
      this.#recent.push(bytes.subarray(end - RECORD_BYTES, end));
  }

  /** Writes them all, but for the first `skipped`. */
  async write(sink: Sink, skipped: number): Promise<void> {
    for (const record of this.#recent.toReversed().slice(skipped)) await sink(record);
    const from = this.#position + Math.max(0, skipped - this.#recent.length) * RECORD_BYTES;
    if (this.#source) await copyBytes(this.#source, from, this.#source.size, sink);
  }
}
