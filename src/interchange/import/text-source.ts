// From bytes to UTF-8, however the text was saved.
import { describe, type ErrorPlace, invalidArgument } from '../../errors.js';
import { decodeLatin1, encodeText } from '../../io/text.js';
import { type ByteStream, openBytes, type TextInput } from './containers/byte-stream.js';
import { refuseForeign } from './containers/signatures.js';
import { ambiguous, badInput, type Notes } from './faults.js';

export type { TextInput };

export interface TextOptions {
  /** How messages name the input. The default is its path or URL. */
  name?: string;
  /** A label such as `shift_jis`. Without one, UTF-8, UTF-16 and Windows-1252 are recognised. */
  encoding?: string;
}

export interface TextSource {
  readonly name: string;
  /** Unknown for a stream. */
  readonly size?: number;
  readonly bytesRead: number;
  /** Valid UTF-8 without a byte-order mark, cut between characters. The reader may keep and change each chunk. */
  readonly chunks: AsyncGenerator<Uint8Array, void>;
  close(): Promise<void>;
}

type Decoder = InstanceType<typeof TextDecoder>;

const LINE_FEED = 10;
/** DOS ended a text file with Ctrl-Z. */
const END_OF_FILE = 0x1a;
/** How much text, from the first byte beyond ASCII, tells UTF-8 from Windows-1252. */
const GUESS_BYTES = 2 ** 16;

/** Western text has its accented letters among plain ones, and none of the bytes that Windows-1252 leaves out. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}/;

/** The encoding that a file shows at its start: by a mark, or by the zero halves of ASCII in UTF-16. */
function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

function lineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Counts the line feeds of ASCII text, four bytes at a time. Gives -1 for any other text. */
function asciiLineFeeds(bytes: Uint8Array): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let [count, bits] = [0, 0];
  for (let i = 0; i < words.length; i++) {
    bits |= words[i];
    // The sum sets the top bit of each byte but a line feed, and the product adds up the four bytes.
    const found = ~((words[i] ^ 0x0a0a0a0a) + 0x7f7f7f7f) & 0x80808080;
    count += Math.imul(found >>> 7, 0x01010101) >>> 24;
  }
  for (const byte of bytes.subarray(4 * words.length)) {
    bits |= byte;
    if (byte === LINE_FEED) count++;
  }
  return bits & 0x80808080 ? -1 : count;
}

function strictDecoder(encoding: string): Decoder {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  } catch {
    throw invalidArgument(`there is no encoding ${describe(encoding)}; some are utf-8, windows-1250 and shift_jis`);
  }
}

/** Settles on an encoding when the first byte beyond ASCII comes, which may be late in the input. */
class Transcoder {
  readonly #name: string;
  readonly #notes: Notes | undefined;
  #decoder: Decoder | undefined;
  #isGuessed = false;
  /** ASCII needs no decoding, and no character is half read. */
  #keepsAscii: boolean;
  #isStart = true;
  #line = 1;

  constructor(name: string, encoding: string | undefined, notes: Notes | undefined) {
    this.#name = name;
    this.#notes = notes;
    this.#decoder = encoding === undefined ? undefined : strictDecoder(encoding);
    this.#keepsAscii = encoding === undefined;
  }

  toUtf8(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const isStart = this.#isStart;
    this.#isStart = false;
    const feeds = this.#keepsAscii ? asciiLineFeeds(bytes) : -1;
    if (feeds >= 0) {
      this.#line += feeds;
      return bytes;
    }
    const text = this.#decode(bytes, isLast);
    this.#line += lineFeeds(text);
    this.#keepsAscii = (this.#isGuessed || this.#decoder?.encoding === 'utf-8') && bytes[bytes.length - 1] < 128;
    return encodeText(isStart ? text.replace(/^\ufeff+/, '') : text);
  }

  #place(text: string, at: number): ErrorPlace {
    return { file: this.#name, line: this.#line + lineFeeds(text.slice(0, Math.max(at, 0))) };
  }

  #guess(bytes: Uint8Array, isLast: boolean): Decoder {
    const first = bytes.findIndex((byte) => byte > 127);
    const sample = bytes.subarray(first, first + GUESS_BYTES);
    const stream = !isLast || first + GUESS_BYTES < bytes.length;
    const lenient = new TextDecoder('utf-8', { ignoreBOM: true }).decode(sample, { stream });
    // Any character that is well formed marks the text as UTF-8, and then the faulty ones are reported.
    const isWellFormed = /[^\0-\x7f\ufffd]/.test(lenient) || decodeLatin1(sample).includes('\xef\xbf\xbd');
    this.#isGuessed = !isWellFormed && lenient.includes('\ufffd');
    if (this.#isGuessed)
      this.#notes?.add('the text is not UTF-8 and was read as Windows-1252; --encoding names another');
    return strictDecoder(this.#isGuessed ? 'windows-1252' : 'utf-8');
  }

  #decode(bytes: Uint8Array, isLast: boolean): string {
    this.#decoder ??= this.#guess(bytes, isLast);
    const { encoding } = this.#decoder;
    const raw = this.#isGuessed ? decodeLatin1(bytes) : '';
    const foreign = raw.search(NOT_WESTERN);
    if (foreign >= 0) {
      throw ambiguous(
        this.#place(raw, foreign),
        'the text is neither UTF-8 nor Windows-1252; name its code page with --encoding',
      );
    }
    try {
      return this.#decoder.decode(bytes, { stream: true }) + (isLast ? this.#decoder.decode() : '');
    } catch {
      const lenient = new TextDecoder(encoding).decode(bytes);
      // The chunk may start within a character.
      const place = this.#place(lenient, lenient.indexOf('\ufffd', this.#line > 1 ? 3 : 0));
      throw badInput(
        place,
        `the text is not valid ${encoding}; if it is in another encoding, name that with --encoding`,
      );
    }
  }
}

/** The text of an input that is open. Closing one closes the other. */
export function textOf(bytes: ByteStream, options: TextOptions = {}, notes?: Notes): TextSource {
  const { name, start } = bytes;

  async function* utf8(): AsyncGenerator<Uint8Array, void> {
    refuseForeign(name, start);
    const transcoder = new Transcoder(name, markedEncoding(start) ?? options.encoding, notes);
    let held: Uint8Array | undefined;
    for await (const chunk of bytes.chunks) {
      if (held) yield transcoder.toUtf8(held, false);
      held = chunk;
    }
    const last = transcoder.toUtf8(held ?? start, true);
    yield last.at(-1) === END_OF_FILE ? last.subarray(0, -1) : last;
  }

  return {
    name,
    size: bytes.size,
    get bytesRead() {
      return bytes.bytesRead;
    },
    chunks: utf8(),
    close: bytes.close,
  };
}

/** Opens a file, URL or stream as text, and unpacks it if it is gzip. */
export async function openText(input: TextInput, options: TextOptions = {}, notes?: Notes): Promise<TextSource> {
  return textOf(await openBytes(input, options.name), options, notes);
}
