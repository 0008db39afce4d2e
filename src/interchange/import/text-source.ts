// From bytes to text, however it was saved.

import { describe, EkError, invalidArgument } from '../../errors.js';
import { type Input, openSource, readBytes } from '../../io/source.js';
import { decodeIfAscii, decodeLatin1 } from '../../io/text.js';
import { ambiguous, badInput, type Notes } from './faults.js';

/** Whatever `openEk` takes, or a stream of bytes or text. */
export type TextInput = Input | AsyncIterable<Uint8Array | string>;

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
  readonly pieces: AsyncGenerator<string, void>;
  close(): Promise<void>;
}

const CHUNK_BYTES = 2 ** 16;

const BINARY_FILES: readonly [start: string, what: string][] = [
  ['PK\x03\x04', 'a workbook or zip archive; save the sheet as CSV, or unpack it'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook; save the sheet as CSV'],
  ['\x1f\x8b', 'a compressed file; unpack it, as with `gunzip -c`'],
  ['PAR1\x15', 'a Parquet file, not text'],
  ['DAS/EK  ', 'an EK, not text'],
  ['\xff\xfe\0\0', 'UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text; save it as UTF-8'],
];

/** Western text has its accented letters among plain ones, and none of the bytes that Windows-1252 leaves out. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}/;

/** Chunks of a useful size that end between the characters of UTF-8, so that each can be judged alone. */
async function* regroup(chunks: AsyncIterable<Uint8Array | string>, name: string): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let used = 0;
  try {
    for await (const chunk of chunks) {
      const bytes = typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk;
      if (!(bytes instanceof Uint8Array))
        throw invalidArgument(`${name}: expected bytes or text, not ${describe(chunk)}`);
      for (let at = 0; at < bytes.length; ) {
        const part = bytes.subarray(at, at + CHUNK_BYTES - used);
        buffer.set(part, used);
        [at, used] = [at + part.length, used + part.length];
        if (used < CHUNK_BYTES) break;
        let end = used - 1;
        while (end > used - 4 && (buffer[end] & 0xc0) === 0x80) end--;
        yield buffer.slice(0, end);
        buffer.copyWithin(0, end);
        used -= end;
      }
    }
  } catch (cause) {
    if (cause instanceof EkError) throw cause;
    throw new EkError('SPICE(FILEREADFAILED)', `${name}: reading failed: ${(cause as Error).message}`, { cause });
  }
  if (used > 0) yield buffer.subarray(0, used);
}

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

function strictDecoder(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  } catch {
    throw invalidArgument(`there is no encoding ${describe(encoding)}; some are utf-8, windows-1250 and shift_jis`);
  }
}

/** Settles on an encoding when the first byte beyond ASCII comes, which may be late in the input. */
class Decoder {
  readonly #name: string;
  readonly #notes: Notes | undefined;
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #isGuessed = false;
  #isStart = true;
  #line = 1;

  constructor(name: string, encoding: string | undefined, notes: Notes | undefined) {
    this.#name = name;
    this.#notes = notes;
    this.#decoder = encoding === undefined ? undefined : strictDecoder(encoding);
  }

  decode(bytes: Uint8Array): string {
    if (this.#isStart) this.#begin(bytes);
    const text = (this.#decoder ? undefined : decodeIfAscii(bytes)) ?? this.#decodeBeyondAscii(bytes, true);
    const isStart = this.#isStart;
    this.#isStart = false;
    this.#line += lineFeeds(text);
    return isStart ? text.replace(/^\ufeff+/, '') : text;
  }

  end(): string {
    return this.#decoder ? this.#decodeBeyondAscii(new Uint8Array(0), false) : '';
  }

  #begin(bytes: Uint8Array): void {
    const head = decodeLatin1(bytes.subarray(0, 8));
    for (const [start, what] of BINARY_FILES) if (head.startsWith(start)) throw badInput(this.#name, `this is ${what}`);
    const marked = markedEncoding(bytes);
    if (marked) this.#decoder = strictDecoder(marked);
  }

  #place(text: string, at: number): string {
    return `${this.#name}: line ${this.#line + lineFeeds(text.slice(0, Math.max(at, 0)))}`;
  }

  #guess(bytes: Uint8Array): InstanceType<typeof TextDecoder> {
    const lenient = new TextDecoder().decode(bytes);
    // Any character that is well formed marks the text as UTF-8, and then the faulty ones are reported.
    this.#isGuessed = !/[^\0-\x7f\ufffd]/.test(lenient) && new TextEncoder().encode(lenient).length !== bytes.length;
    if (this.#isGuessed)
      this.#notes?.add('the text is not UTF-8 and was read as Windows-1252; --encoding names another');
    return strictDecoder(this.#isGuessed ? 'windows-1252' : 'utf-8');
  }

  #decodeBeyondAscii(bytes: Uint8Array, stream: boolean): string {
    this.#decoder ??= this.#guess(bytes);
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
      return this.#decoder.decode(bytes, { stream });
    } catch {
      const lenient = new TextDecoder(encoding).decode(bytes);
      const advice = 'if it is in another encoding, name that with --encoding';
      throw badInput(this.#place(lenient, lenient.indexOf('\ufffd')), `the text is not valid ${encoding}; ${advice}`);
    }
  }
}

function isStream(input: TextInput): input is AsyncIterable<Uint8Array | string> {
  return typeof input === 'object' && input !== null && Symbol.asyncIterator in input;
}

export async function openText(input: TextInput, options: TextOptions = {}, notes?: Notes): Promise<TextSource> {
  const file = isStream(input) ? undefined : await openSource(input, { name: options.name });
  const name = file?.name ?? options.name ?? '(stream)';
  let bytesRead = 0;

  async function* fileChunks(): AsyncGenerator<Uint8Array> {
    const step = 16 * CHUNK_BYTES;
    for (let at = 0; file && at < file.size; at += step) yield readBytes(file, at, Math.min(step, file.size - at));
  }

  async function* decode(): AsyncGenerator<string, void> {
    const decoder = new Decoder(name, options.encoding, notes);
    let held = '';
    for await (const bytes of regroup(isStream(input) ? input : fileChunks(), name)) {
      if (held) yield held;
      bytesRead += bytes.length;
      held = decoder.decode(bytes);
    }
    // DOS ended a text file with Ctrl-Z.
    const last = held + decoder.end();
    yield last.endsWith('\x1a') ? last.slice(0, -1) : last;
  }

  const pieces = decode();
  return {
    name,
    size: file?.size,
    get bytesRead() {
      return bytesRead;
    },
    pieces,
    async close() {
      await pieces.return();
      await file?.close();
    },
  };
}
