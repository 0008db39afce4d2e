// Fetches parts of one URL as RFC 9110 has it, with retries, and keeps the secrets in it and in its headers.

import { EkError, invalidArgument } from '../errors.js';
import { changedError, type SourceOptions } from './byte-source.js';
import { fetchWithHeaders } from './http-redirects.js';
import { shownName } from './location.js';

const FIRST_PAUSE_MS = 200;
/** A server that asks for a longer wait is not waited for. */
const MAX_PAUSE_MS = 120_000;
/** A timer that is set for longer fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;
/** For servers that cannot send parts, whose file is held in memory. */
const WHOLE_FILE_LIMIT = 2 ** 31;

export interface ByteRange {
  readonly from: number;
  readonly length: number;
}

export interface Reply {
  /** The position of the first of `bytes`. */
  readonly start: number;
  readonly bytes: Uint8Array;
  /** The size of the file, if the server knows it. */
  readonly size: number | undefined;
  readonly etag: string | undefined;
  readonly lastModified: string | undefined;
}

/** A failure that may pass. */
class TransientFailure extends Error {
  /** What the server asked for in `Retry-After`, or else 0. */
  readonly pauseMs: number;

  constructor(message: string, headers: Headers) {
    super(message);
    const after = headers.get('retry-after') ?? '';
    const now = Date.parse(headers.get('date') ?? '') || Date.now();
    this.pauseMs = (/^\d+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - now) || 0;
  }
}

/** `fetch` quotes URLs in its errors. */
function reasonOf(failure: unknown): string {
  const { message, cause } = failure as Error;
  return (cause instanceof Error && cause.message ? cause.message : message).replace(/\w+:\/\/\S+/g, shownName);
}

function checkHeaders(file: string, headers: Record<string, string> = {}): Headers {
  const checked = new Headers();
  for (const [name, value] of Object.entries(headers)) {
    try {
      checked.set(name, value);
    } catch {
      // The platform's own message quotes the value.
      throw invalidArgument('one of the headers has a character that HTTP does not allow', { file });
    }
  }
  return checked;
}

export class HttpClient {
  readonly name: string;
  readonly #url: URL;
  readonly #headers: Headers;
  readonly #timeout: number;
  readonly #retries: number;
  /** What ends each request and pause that is under way. */
  readonly #stoppers = new Set<() => void>();
  #closed = false;

  constructor(address: string, { name, headers, timeout = 30_000, retries = 3 }: SourceOptions) {
    if (!URL.canParse(address)) throw invalidArgument(`${shownName(address)} is not a valid URL`);
    this.#url = new URL(address);
    this.name = name ?? shownName(address);
    const place = { file: this.name };
    if (this.#url.username || this.#url.password) {
      throw invalidArgument('pass credentials in the `headers` option, not in the URL', place);
    }
    if (!(timeout > 0)) throw invalidArgument('timeout must be a number of milliseconds, or Infinity', place);
    this.#headers = checkHeaders(this.name, headers);
    this.#timeout = timeout;
    this.#retries = retries;
  }

  /** The reply holds the first byte of the range, and may hold less or more than the rest. Without a range, it holds all. */
  async get(range?: ByteRange, init?: object): Promise<Reply> {
    const headers = range && { range: `bytes=${range.from}-${range.from + range.length - 1}` };
    const reply = await this.#request({ ...init, headers }, (response, onProgress) =>
      this.#interpret(response, range, onProgress),
    );
    return reply ?? this.get();
  }

  /** The size of the file, if the server states it in answer to HEAD. */
  size(): Promise<number | undefined> {
    return this.#request({ method: 'HEAD' }, async ({ status, headers }) =>
      status === 200 && !headers.has('content-encoding')
        ? Number(headers.get('content-length')) || undefined
        : undefined,
    );
  }

  close(): void {
    this.#closed = true;
    for (const stop of this.#stoppers) stop();
  }

  #error(what: string, code = 'EKERNEL(NETWORK)', cause?: unknown): EkError {
    return new EkError(code, what, { file: this.name, cause });
  }

  async #request<T>(init: RequestInit, use: (response: Response, onProgress: () => void) => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await this.#attempt(init, use);
      } catch (failure) {
        if (failure instanceof EkError) throw failure;
        const asked = failure instanceof TransientFailure ? failure.pauseMs : 0;
        if (asked > MAX_PAUSE_MS) throw this.#error(`${reasonOf(failure)}; try again in ${Math.ceil(asked / 1000)} s`);
        if (this.#closed || !(failures < this.#retries)) {
          // Only the system's errors are known to quote nothing but a host.
          const { cause } = failure as { cause?: { syscall?: string } };
          const what = `fetching failed ${failures + 1} times, last with: ${reasonOf(failure)}`;
          throw this.#error(what, undefined, cause?.syscall && cause);
        }
        await this.#pause(Math.max(asked, FIRST_PAUSE_MS * 2 ** Math.min(failures, 6)));
      }
    }
  }

  #pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const stop = (): void => {
        clearTimeout(timer);
        this.#stoppers.delete(stop);
        resolve();
      };
      const timer = setTimeout(stop, milliseconds);
      this.#stoppers.add(stop);
    });
  }

  async #attempt<T>(init: RequestInit, use: (response: Response, onProgress: () => void) => Promise<T>): Promise<T> {
    if (this.#closed) throw new Error('the file was closed');
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const expectProgress = (): void => {
      clearTimeout(timer);
      if (this.#timeout > MAX_TIMER_MS) return;
      timer = setTimeout(() => controller.abort(new Error(`timed out after ${this.#timeout} ms`)), this.#timeout);
    };
    this.#stoppers.add(stop);
    try {
      expectProgress();
      const response = await fetchWithHeaders(this.#url, this.#headers, { ...init, signal: controller.signal });
      return await use(response, expectProgress);
    } finally {
      clearTimeout(timer);
      stop();
      this.#stoppers.delete(stop);
    }
  }

  /** Gives `undefined` if only the whole file will do. */
  async #interpret(
    response: Response,
    range: ByteRange | undefined,
    onProgress: () => void,
  ): Promise<Reply | undefined> {
    const { status, headers } = response;
    const version = {
      etag: headers.get('etag')?.replace(/^W\//, ''),
      lastModified: headers.get('last-modified') ?? undefined,
    };
    if (status === 200 || status === 203) {
      const bytes = await this.#body(response, WHOLE_FILE_LIMIT, onProgress);
      return { ...version, start: 0, bytes, size: bytes.length };
    }
    if (range && status === 416) {
      if (range.from > 0) throw changedError(this.name);
      return { ...version, start: 0, bytes: new Uint8Array(0), size: 0 };
    }
    if (!range || status !== 206) {
      const answer = `the server answered ${status} ${response.statusText}`.trim();
      if (status >= 500 || status === 408 || status === 429) throw new TransientFailure(answer, headers);
      throw this.#error(answer, status === 404 || status === 410 ? 'SPICE(FILENOTFOUND)' : undefined);
    }
    // The range of a compressed reply counts compressed bytes, and such a part cannot be unpacked alone.
    if (!/^(identity)?$/i.test(headers.get('content-encoding') ?? '')) return undefined;

    const [, first, last, total] = /^bytes (\d+)-(\d+)\/(\d+|\*)$/i.exec(headers.get('content-range') ?? '') ?? [];
    const [start, end] = [Number(first), Number(last) + 1];
    const size = total === '*' ? undefined : Number(total);
    if (!(start <= range.from && range.from < end && end <= (size ?? end) && Number.isSafeInteger(size ?? end))) {
      const hint = 'across origins, the server must expose that header';
      throw this.#error(`the server's Content-Range is missing or not the one asked for; ${hint}`);
    }
    const bytes = await this.#body(response, Math.min(end - start, WHOLE_FILE_LIMIT), onProgress);
    if (bytes.length !== end - start) throw new Error('the reply was cut short');
    return { ...version, start, bytes, size };
  }

  async #body(response: Response, limit: number, onProgress: () => void): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    const reader = response.body?.getReader();
    for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
      onProgress();
      length += next.value.length;
      if (length > limit) throw this.#error(`the server sent more than ${limit} bytes at once`);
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
