// Reads a file on a server by ranges, and notices if it changes meanwhile.

import { type ByteSource, changedError, type SourceOptions } from './byte-source.js';
import { HttpClient, type Reply } from './http-client.js';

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

class HttpSource implements ByteSource {
  readonly name: string;
  readonly size: number;
  readonly blockSize = BLOCK_BYTES;
  readonly identity: string;
  readonly #client: HttpClient;
  readonly #opening: Reply;
  /** The start of the file, or all of it if the server has sent that. */
  #start: Uint8Array;
  /** Kept where the headers cannot show a change, as when a browser hides the ETag of another origin. */
  #samples: { latest: Sample; largest: Sample } | undefined;

  constructor(url: string, client: HttpClient, opening: Reply, size: number) {
    const { etag, lastModified } = opening;
    this.name = client.name;
    this.size = size;
    this.identity = `${new URL(url).href.replace(/#.*/, '')} ${size} ${etag} ${lastModified}`;
    this.#client = client;
    this.#opening = { ...opening, size };
    this.#start = opening.bytes;
    if (etag || Date.now() - Date.parse(lastModified ?? '') > RECENT_MS) return;
    const sample = sampleOf(opening);
    this.#samples = { latest: sample, largest: sample };
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    await this.#fill(target, position, (reply) => this.#checkSamples(reply));
  }

  close(): void {
    this.#client.close();
  }

  async #fill(target: Uint8Array, position: number, check?: (reply: Reply) => Promise<void>): Promise<void> {
    // A server may send less than was asked for.
    for (let done = 0; done < target.length; ) {
      if (check && position + target.length <= this.#start.length) {
        return target.set(this.#start.subarray(position, position + target.length));
      }
      const from = position + done;
      const reply = await this.#client.get({ from, length: target.length - done }, check ? {} : { cache: 'no-store' });
      this.#checkHeaders(reply);
      await check?.(reply);
      if (check && reply.bytes.length === this.size) this.#start = reply.bytes;
      const piece = reply.bytes.subarray(from - reply.start, position + target.length - reply.start);
      target.set(piece, done);
      done += piece.length;
    }
  }

  /** An ETag decides alone, since the mirrors of a file may date it differently. */
  #checkHeaders(reply: Reply): void {
    const opening = this.#opening;
    const mark = reply.etag && opening.etag ? 'etag' : 'lastModified';
    const isOther = reply[mark] && opening[mark] && reply[mark] !== opening[mark];
    if (isOther || (reply.size ?? this.size) !== this.size) throw changedError(this.name);
  }

  async #checkSamples(reply: Reply): Promise<void> {
    if (!this.#samples) return;
    const checks = [...new Set(Object.values(this.#samples))].map(async ({ from, bytes }) => {
      const now = new Uint8Array(bytes.length);
      await this.#fill(now, from);
      if (now.some((byte, i) => byte !== bytes[i])) throw changedError(this.name);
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
