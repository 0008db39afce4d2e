// Turns many small pieces of output into a few large writes.

import type { Sink } from '../../io/output-target.js';
import { RECORD_BYTES } from '../format/records.js';

const CHUNK_BYTES = 2 ** 22;

/** Gathers output into large writes, and fills one buffer while the other is being written. */
export class ChunkedSink {
  readonly #sink: Sink;
  #filling: Uint8Array;
  #other: Uint8Array | undefined;
  #used = 0;
  #writing: Promise<void> = Promise.resolve();

  /** `expected` is a rough total size, so that a small file takes little memory. */
  constructor(sink: Sink, expected: number = CHUNK_BYTES) {
    this.#sink = sink;
    this.#filling = new Uint8Array(Math.min(CHUNK_BYTES, (Math.ceil(expected / RECORD_BYTES) + 1) * RECORD_BYTES));
  }

  /** Has `fill` supply `length` bytes, piece by piece. While only whole records are written, so are the pieces. */
  async produce(length: number, fill: (piece: Uint8Array, done: number) => Promise<void> | void): Promise<void> {
    for (let done = 0; done < length; ) {
      const piece = this.#filling.subarray(this.#used, this.#used + length - done);
      await fill(piece, done);
      done += piece.length;
      this.#used += piece.length;
      if (this.#used === this.#filling.length) await this.#send();
    }
  }

  readonly write: Sink = (bytes) =>
    this.produce(bytes.length, (piece, done) => piece.set(bytes.subarray(done, done + piece.length)));

  async finish(): Promise<void> {
    await this.#send();
    await this.#writing;
  }

  async #send(): Promise<void> {
    await this.#writing;
    const full = this.#filling;
    this.#writing = this.#sink(full.subarray(0, this.#used));
    // The next `#send` reports a failure.
    this.#writing.catch(() => {});
    this.#filling = this.#other ?? new Uint8Array(full.length);
    this.#other = full;
    this.#used = 0;
  }
}
