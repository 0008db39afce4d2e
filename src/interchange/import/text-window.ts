// The part of an input's text that has arrived and is not yet read.
import { LF, viewOf } from './bytes.js';
import { MAX_RECORD_LENGTH } from './cells.js';

/** The line feeds after the text, which stop a search without a test for the end. */
const STOPS = 8;

/** Bytes of UTF-8 from `at` up to `end`, which a reader may change. Line feeds follow them. */
export class TextWindow {
  bytes = new Uint8Array(STOPS).fill(LF);
  view = viewOf(this.bytes);
  at = 0;
  end = 0;
  /** Nothing follows `end`. */
  isLast = false;

  /** A window on the whole of a text. */
  static of(text: Uint8Array): TextWindow {
    const window = new TextWindow();
    window.#append(text);
    window.isLast = true;
    return window;
  }

  /** What is unread is longer than any row may be. */
  get isOverlong(): boolean {
    return this.end - this.at > MAX_RECORD_LENGTH;
  }

  /** Drops what was read, and at least doubles the rest, so that a long row is not searched again for every chunk. */
  async extend(chunks: AsyncIterator<Uint8Array>): Promise<void> {
    if (this.at > 0) this.bytes.copyWithin(0, this.at, this.end + STOPS);
    this.end -= this.at;
    this.at = 0;
    for (const enough = Math.min(2 * this.end, MAX_RECORD_LENGTH); this.end <= enough && !this.isLast; ) {
      const { done, value } = await chunks.next();
      if (done) this.isLast = true;
      else this.#append(value);
    }
  }

  #append(chunk: Uint8Array): void {
    const needed = this.end + chunk.length + STOPS;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(needed + (this.end >> 1) + (chunk.length >> 3));
      larger.set(this.bytes.subarray(0, this.end));
      this.bytes = larger;
      this.view = viewOf(larger);
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
    this.bytes.fill(LF, this.end, this.end + STOPS);
  }
}
