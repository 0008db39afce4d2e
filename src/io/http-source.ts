import { EkError } from '../errors.js';
import type { ByteSource, SourceOptions } from './byte-source.js';

const BLOCK_BYTES = 16_384;
const FIRST_PAUSE_MS = 200;
/** For servers that ignore ranges, whose file is held in memory. */
const WHOLE_FILE_LIMIT = 2 ** 31;

interface Reply {
  /** Whether the server ignored the range and sent everything. */
  whole: boolean;
  bytes: Uint8Array;
  size: number;
  /** What the server says of the file's version. */
  version: string;
}

function isTransient(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}

class Remote {
  readonly name: string;
  readonly #url: URL;
  readonly #options: SourceOptions;
  readonly #requests = new Set<AbortController>();
  #closed = false;

  constructor(address: string, options: SourceOptions) {
    if (!URL.canParse(address)) throw new EkError('SPICE(INVALIDARGUMENT)', `${address} is not a valid URL`);
    this.#url = new URL(address);
    this.#options = options;
    // Queries often carry signatures, which do not belong in messages.
    this.name = options.name ?? this.#url.origin + this.#url.pathname;
    if (this.#url.username || this.#url.password) {
      throw this.#error('SPICE(INVALIDARGUMENT)', 'pass credentials in the `headers` option, not in the URL');
    }
  }

  async fetch(from: number, length: number): Promise<Reply> {
    const { retries = 3 } = this.#options;
    for (let failures = 0; ; failures++) {
      try {
        return await this.#request(from, length);
      } catch (cause) {
        if (cause instanceof EkError) throw cause;
        if (this.#closed || !(failures < retries)) {
          const { message, cause: inner } = cause as Error;
          const reason = inner instanceof Error && inner.message ? inner.message : message;
          throw this.#error('EKERNEL(NETWORK)', `fetching failed ${failures + 1} times, last with: ${reason}`, cause);
        }
        await new Promise((resolve) => setTimeout(resolve, FIRST_PAUSE_MS * 2 ** Math.min(failures, 6)));
      }
    }
  }

  changed(): EkError {
    return this.#error('EKERNEL(FILECHANGED)', 'the file changed on the server while it was being read; open it again');
  }

  close(): void {
    this.#closed = true;
    for (const request of this.#requests) request.abort();
  }

  #error(code: string, what: string, cause?: unknown): EkError {
    return new EkError(code, what, { file: this.name, cause });
  }

  async #request(from: number, length: number): Promise<Reply> {
    const { timeout = 30_000, headers } = this.#options;
    if (this.#closed) throw new Error('the file was closed');
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const expectProgress = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => controller.abort(new Error(`timed out after ${timeout} ms`)), timeout);
    };
    this.#requests.add(controller);
    try {
      expectProgress();
      const range = `bytes=${from}-${from + length - 1}`;
      const response = await fetch(this.#url, { headers: { ...headers, range }, signal: controller.signal });
      return await this.#interpret(response, from, length, expectProgress);
    } finally {
      clearTimeout(timer);
      controller.abort();
      this.#requests.delete(controller);
    }
  }

  async #interpret(response: Response, from: number, length: number, onProgress: () => void): Promise<Reply> {
    const { status, headers } = response;
    const version = headers.get('etag')?.replace(/^W\//, '') ?? headers.get('last-modified') ?? '';
    if (status === 200) {
      const bytes = await this.#body(response, WHOLE_FILE_LIMIT, onProgress);
      return { whole: true, bytes, size: bytes.length, version };
    }
    if (status === 416) {
      if (from > 0) throw this.changed();
      return { whole: true, bytes: new Uint8Array(0), size: 0, version };
    }
    if (status !== 206) {
      const answer = `the server answered ${status} ${response.statusText}`.trim();
      if (isTransient(status)) throw new Error(answer);
      throw this.#error(status === 404 || status === 410 ? 'SPICE(FILENOTFOUND)' : 'EKERNEL(NETWORK)', answer);
    }
    const [, start, end, size] = (/^bytes (\d+)-(\d+)\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? []).map(
      Number,
    );
    if (start !== from || end < start || end >= from + length || end >= size) {
      const hint = 'across origins, the server must expose that header';
      throw this.#error('EKERNEL(NETWORK)', `the server's Content-Range is missing or not the one asked for; ${hint}`);
    }
    const bytes = await this.#body(response, length, onProgress);
    if (bytes.length !== end - start + 1) throw new Error('the reply was cut short');
    return { whole: false, bytes, size, version };
  }

  async #body(response: Response, limit: number, onProgress: () => void): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    const reader = response.body?.getReader();
    for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
      onProgress();
      length += next.value.length;
      if (length > limit) throw this.#error('EKERNEL(NETWORK)', `the server sent more than ${limit} bytes at once`);
      chunks.push(next.value);
    }
    const bytes = new Uint8Array(length);
    for (const chunk of chunks.reverse()) {
      length -= chunk.length;
      bytes.set(chunk, length);
    }
    return bytes;
  }
}

/** Reads by HTTP range requests. If the server sends the whole file instead, later reads come from that copy. */
export async function openHttpSource(url: string, options: SourceOptions): Promise<ByteSource & { identity: string }> {
  const remote = new Remote(url, options);
  const opening = await remote.fetch(0, BLOCK_BYTES);
  let start = opening.bytes;
  return {
    name: remote.name,
    size: opening.size,
    blockSize: BLOCK_BYTES,
    identity: `${new URL(url).href.replace(/#.*/, '')} ${opening.size} ${opening.version}`,
    async read(target, position) {
      // A server may send less than was asked for.
      for (let done = 0; done < target.length; ) {
        if (position + target.length <= start.length) {
          target.set(start.subarray(position, position + target.length));
          return;
        }
        const reply = await remote.fetch(position + done, target.length - done);
        if (reply.size !== opening.size || reply.version !== opening.version) throw remote.changed();
        if (reply.whole) {
          start = reply.bytes;
        } else {
          target.set(reply.bytes, done);
          done += reply.bytes.length;
        }
      }
    },
    close: () => remote.close(),
  };
}
