// Bytes that grow at their end, into which an export writes.
import { encodeText } from '../../io/text.js';

/** Text of more characters than this is quicker to encode natively. */
const SHORT_TEXT = 64;

/** A few bytes that are added again and again, such as a key or a delimiter, padded to whole words. */
export interface Literal {
  readonly first: number;
  readonly rest: readonly number[];
  readonly length: number;
}

export function literal(text: string): Literal {
  const bytes = encodeText(text);
  const wordCount = Math.max(1, Math.ceil(bytes.length / 4));
  const view = new DataView(new ArrayBuffer(4 * wordCount));
  new Uint8Array(view.buffer).set(bytes);
  const [first, ...rest] = Array.from({ length: wordCount }, (_, i) => view.getInt32(4 * i, true));
  return { first, rest, length: bytes.length };
}

export class ByteBuffer {
  /** Replaced as the buffer grows, as `view` is. */
  bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);
  length = 0;
  /** The length of `bytes`, which is quicker to read from here. */
  #capacity = this.bytes.length;
  #spare: Uint8Array<ArrayBuffer> | undefined;

  /** Makes room for `count` more bytes at `length`. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.#capacity) this.#grow(this.length + count);
    return this.bytes;
  }

  addByte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  addLiteral(text: Literal): void {
    const at = this.length;
    this.reserve(text.length + 4);
    this.view.setInt32(at, text.first, true);
    for (let i = 4; i < text.length; i += 4) this.view.setInt32(at + i, text.rest[(i >> 2) - 1], true);
    this.length = at + text.length;
  }

  addBytes(source: Uint8Array): void {
    this.reserve(source.length).set(source, this.length);
    this.length += source.length;
  }

  /** Adds the text as UTF-8. */
  addText(text: string): void {
    if (text.length > SHORT_TEXT || !this.#addAscii(text)) this.addBytes(encodeText(text));
  }

  /** What has been added, which the next addition may overwrite or leave behind. */
  contents(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Empties the buffer, and gives what it held. That stays intact until the next `take`, as two memories take turns. */
  take(): Uint8Array {
    const taken = this.contents();
    const next = this.#spare ?? new Uint8Array(this.bytes.length);
    this.#spare = this.bytes;
    this.#use(next);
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
    this.#use(larger);
  }

  #use(bytes: Uint8Array<ArrayBuffer>): void {
    this.bytes = bytes;
    this.#capacity = bytes.length;
    this.view = new DataView(bytes.buffer);
  }
}
