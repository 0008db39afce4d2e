// Bytes that grow at their end, into which an export writes.
import { encodeText } from '../../io/text.js';

/** Text of more characters than this is quicker to encode natively. */
const SHORT_TEXT = 64;

export class ByteBuffer {
  /** Replaced as the buffer grows, as `view` is. */
  bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Makes room for `count` more bytes at `length`. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
    return this.bytes;
  }

  addByte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  /** For a few bytes, which a loop copies sooner than `set` does. */
  addFew(source: Uint8Array): void {
    const bytes = this.reserve(source.length);
    let at = this.length;
    for (let i = 0; i < source.length; i++) bytes[at++] = source[i];
    this.length = at;
  }

  addMany(source: Uint8Array): void {
    this.reserve(source.length).set(source, this.length);
    this.length += source.length;
  }

  /** Adds the text as UTF-8. */
  addText(text: string): void {
    if (text.length > SHORT_TEXT || !this.#addAscii(text)) this.addMany(encodeText(text));
  }

  /** What has been added, which the next addition may overwrite or leave behind. */
  contents(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Empties the buffer, and gives a copy of what it held. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  #addAscii(text: string): boolean {
    const bytes = this.reserve(text.length);
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return false;
      bytes[at++] = code;
    }
    this.length = at;
    return true;
  }

  #grow(needed: number): void {
    const larger = new Uint8Array(Math.max(needed, 2 * this.bytes.length));
    larger.set(this.contents());
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
