// The bytes of an input from start to end, whether it is a file or a stream, and unpacked if it is gzip.
import { describe, EkError, invalidArgument } from '../../../errors.js';
import type { OpenSource } from '../../../io/byte-source.js';
import { closeOnError, type Input, openSource, readBytes } from '../../../io/source.js';
import { encodeText } from '../../../io/text.js';
import { gunzip } from './gzip.js';
import { isGzip } from './signatures.js';

/** Whatever `openEk` takes, or a stream of bytes or text, which may have a `name` for messages. */
export type TextInput = Input | AsyncIterable<Uint8Array | string>;

export interface ByteStream {
  readonly name: string;
  /** As stored. Unknown for a stream. */
  readonly size?: number;
  /** Counts stored bytes, as `size` does. */
  readonly bytesRead: number;
  /** The first chunk, which `chunks` gives again. */
  readonly start: Uint8Array;
  /** All but the last have the same size. Each is in memory of its own. */
  readonly chunks: AsyncGenerator<Uint8Array, void>;
  /** The same bytes by position, where the input allows that. */
  readonly file?: OpenSource;
  close(): Promise<void>;
}

const CHUNK_BYTES = 2 ** 18;
/** Smaller, so that a fault in a slow stream shows soon. */
const STREAM_CHUNK_BYTES = 2 ** 16;
/** Each read of a URL is a request, so it had better be large. */
const READ_BYTES = 4 * CHUNK_BYTES;

function isStream(input: TextInput): input is AsyncIterable<Uint8Array | string> {
  return typeof input === 'object' && input !== null && Symbol.asyncIterator in input;
}

async function* fileChunks(file: OpenSource): AsyncGenerator<Uint8Array, void> {
  for (let position = 0; position < file.size; position += READ_BYTES) {
    const bytes = await readBytes(file, position, Math.min(READ_BYTES, file.size - position));
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/** Copies the pieces of a stream, which may reuse its memory, into chunks of one size. */
async function* streamChunks(
  name: string,
  stream: AsyncIterable<Uint8Array | string>,
): AsyncGenerator<Uint8Array, void> {
  let chunk = new Uint8Array(STREAM_CHUNK_BYTES);
  let used = 0;
  try {
    for await (const piece of stream) {
      const bytes = typeof piece === 'string' ? encodeText(piece) : piece;
      if (!(bytes instanceof Uint8Array)) {
        throw invalidArgument(`expected bytes or text, not ${describe(piece)}`, { file: name });
      }
      for (let at = 0; at < bytes.length; ) {
        const part = bytes.subarray(at, at + STREAM_CHUNK_BYTES - used);
        chunk.set(part, used);
        at += part.length;
        used += part.length;
        if (used < STREAM_CHUNK_BYTES) break;
        yield chunk;
        [chunk, used] = [new Uint8Array(STREAM_CHUNK_BYTES), 0];
      }
    }
  } catch (cause) {
    if (cause instanceof EkError) throw cause;
    throw new EkError('SPICE(FILEREADFAILED)', `reading failed: ${(cause as Error).message}`, { file: name, cause });
  }
  if (used > 0) yield chunk.subarray(0, used);
}

/** The first chunk, and all chunks from the first on. */
async function peek(rest: AsyncGenerator<Uint8Array, void>): Promise<Pick<ByteStream, 'start' | 'chunks'>> {
  const start = (await rest.next()).value ?? new Uint8Array(0);
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    try {
      if (start.length > 0) yield start;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { start, chunks: chunks() };
}

/** Opens an input and reads its first chunk. `givenName` stands for its path or URL in messages. */
export async function openBytes(input: TextInput, givenName?: string): Promise<ByteStream> {
  const file = isStream(input) ? undefined : await openSource(input, { name: givenName });
  const { name: ownName } = input as { name?: unknown };
  const name = file?.name ?? givenName ?? (typeof ownName === 'string' ? ownName : '(stream)');
  let bytesRead = 0;
  async function* counted(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of isStream(input) ? streamChunks(name, input) : fileChunks(file as OpenSource)) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  const stored = counted();
  let unpacked: AsyncGenerator<Uint8Array, void> | undefined;
  async function close(): Promise<void> {
    // The unpacker reads ahead, and may be waiting for a pipe. It ends `stored` itself when that read returns.
    await (unpacked ?? stored).return();
    await file?.close();
  }
  return closeOnError({ close }, async () => {
    const first = await peek(stored);
    if (isGzip(first.start)) unpacked = streamChunks(name, gunzip(name, first.chunks));
    return {
      name,
      size: file?.size,
      get bytesRead() {
        return bytesRead;
      },
      ...(unpacked ? await peek(unpacked) : { ...first, file }),
      close,
    };
  });
}
