// Reads a file on a server by ranges, and notices if it changes meanwhile.

import { type ByteSource, changedError, type SourceOptions } from './byte-source.js';
import { type ByteRange, HttpClient, type Reply } from './http-client.js';

const BLOCK_BYTES = 16_384;
/** A date counts whole seconds, so a file that was written more recently than this may change under the same date. */
const RECENT_MS = 60_000;

/** Part of an earlier reply, which the server must still give. */
interface Sample {
  readonly from: number;
  readonly bytes: Uint8Array;
  readonly replyLength: number;
}

function sampleOf({ start, bytes }: Reply): Sample {
  const skipped = Math.max(0, (bytes.length - BLOCK_BYTES) >> 1);
  return { from: start + skipped, bytes: bytes.slice(skipped, skipped + BLOCK_BYTES), replyLength: bytes.length };
}

/** As much of a range as a reply has. */
function partOf({ start, bytes }: Reply, { from, length }: ByteRange): Uint8Array {
  return bytes.subarray(from - start, from - start + length);
}

class HttpSource implements ByteSource {
  readonly name: string;
  readonly size: number;
  readonly blockSize = BLOCK_BYTES;
  readonly identity: string;
  readonly #client: HttpClient;
  readonly #opening: Reply;
  /** The start of the file, or all of it if the server has sent that. */
  #held: Reply;
  /** Kept where the headers cannot show a change, as when a browser hides the ETag of another origin. */
  #samples: { latest: Sample; largest: Sample } | undefined;

  constructor(url: string, client: HttpClient, opening: Reply, size: number) {
    const { etag, lastModified } = opening;
    this.name = client.name;
    this.size = size;
    this.identity = `${new URL(url).href.replace(/#.*/, '')} ${size} ${etag} ${lastModified}`;
    this.#client = client;
    this.#opening = opening;
    this.#held = opening;
    if (etag || Date.now() - Date.parse(lastModified ?? '') > RECENT_MS) return;
    const sample = sampleOf(opening);
    this.#samples = { latest: sample, largest: sample };
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    // A server may send less than was asked for.
    for (let done = 0; done < target.length; ) {
      const range = { from: position + done, length: target.length - done };
      const isHeld = position + target.length <= this.#held.bytes.length;
      const piece = partOf(isHeld ? this.#held : await this.#fetch(range), range);
      target.set(piece, done);
      done += piece.length;
    }
  }

  close(): void {
    this.#client.close();
  }

  async #fetch(range: ByteRange): Promise<Reply> {
    const reply = this.#checkHeaders(await this.#client.get(range));
    await this.#checkSamples(reply);
    if (reply.bytes.length === this.size) this.#held = reply;
    return reply;
  }

  /** An ETag decides alone, since the mirrors of a file may date it differently. */
  #checkHeaders(reply: Reply): Reply {
    const opening = this.#opening;
    const mark = reply.etag && opening.etag ? 'etag' : 'lastModified';
    const isOther = reply[mark] && opening[mark] && reply[mark] !== opening[mark];
    if (isOther || (reply.size ?? this.size) !== this.size) throw changedError(this.name);
    return reply;
  }

  async #checkSamples(reply: Reply): Promise<void> {
    if (!this.#samples) return;
    const checks = [...new Set(Object.values(this.#samples))].map(async ({ from, bytes }) => {
      const range = { from, length: bytes.length };
      const again = this.#checkHeaders(await this.#client.get(range, { cache: 'no-store' }));
      if (partOf(again, range).some((byte, i) => byte !== bytes[i])) throw changedError(this.name);
    });
    await Promise.all(checks);
    const latest = sampleOf(reply);
    const { largest } = this.#samples;
    this.#samples = { latest, largest: latest.replyLength >= largest.replyLength ? latest : largest };
  }
}

/** If the server cannot send parts, or does not say how large the file is, the whole file is fetched and held. */
export async function openHttpSource(url: string, options: SourceOptions): Promise<ByteSource> {
  const client = new HttpClient(url, options);
  const opening = await client.get({ from: 0, length: BLOCK_BYTES });
  const size = opening.size ?? (await client.size());
  if (size !== undefined && size >= opening.bytes.length) return new HttpSource(url, client, opening, size);
  const whole = await client.get();
  return new HttpSource(url, client, whole, whole.bytes.length);
}
