// Serves the viewer's page and some files, to this machine alone.
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { describe, EkError, invalidArgument } from '../errors.js';
import type { OpenSource } from '../io/byte-source.js';
import { isRemote, shownName } from '../io/location.js';
import { openSource, readBytes } from '../io/source.js';
import { servedFiles } from './served-files.js';

/** The options of `serveViewer`. */
export interface ViewerOptions {
  /** The default, 0, takes a free port. */
  port?: number;
  /** Told of files in a folder that are passed over. */
  onNote?: (note: string) => void;
}

/** A running viewer. */
export interface Viewer extends AsyncDisposable {
  /** The page. Whoever knows this address, and is on this machine, can read the files. */
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
/** Any port will do, since a tunnel may bring the page under another. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const CHUNK_BYTES = 2 ** 20;

/** The build puts the page beside the folders of the modules, of the bundle and of the command. */
const SITE = new URL('../site/', import.meta.url);
const ASSETS = new Map([
  ['', ['index.html', 'text/html']],
  ['page.js', ['page.js', 'text/javascript']],
  ['page.css', ['page.css', 'text/css']],
  ['worker.js', ['worker.js', 'text/javascript']],
  ['icon.svg', ['icon.svg', 'image/svg+xml']],
]);

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

function reply(response: ServerResponse, status: number, body: string | Uint8Array, type = 'text/plain'): void {
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body);
}

/** The bytes that a `Range` header asks for. A header that is not one range of bytes may be ignored, and is. */
function rangeOf(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size } : undefined;
  return { start: Number(first), end: last ? Math.min(size, Number(last) + 1) : size };
}

async function sendFile(source: OpenSource, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { size } = source;
  const range = rangeOf(request.headers.range, size);
  const { start, end } = range ?? { start: 0, end: size };
  if (range && start >= end) return void response.writeHead(416, { 'content-range': `bytes */${size}` }).end();
  response.writeHead(range ? 206 : 200, {
    'content-type': 'application/octet-stream',
    'content-length': end - start,
    'accept-ranges': 'bytes',
    // The page learns from this that the file has been replaced.
    etag: `"${createHash('sha256').update(String(source.identity)).digest('hex').slice(0, 32)}"`,
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
  });
  if (request.method === 'HEAD') return void response.end();
  await pipeline(async function* () {
    for (let at = start; at < end; at += CHUNK_BYTES) yield readBytes(source, at, Math.min(CHUNK_BYTES, end - at));
  }, response);
}

/** Serves the viewer for some kernels, meta-kernels, folders or URLs, on the loopback address. */
export async function serveViewer(inputs: readonly (string | URL)[], options: ViewerOptions = {}): Promise<Viewer> {
  const { port = 0, onNote } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw invalidArgument(`the port is a number from 0 to 65535, not ${describe(port)}`);
  }
  const files = await servedFiles(inputs, onNote);
  const listing = { files: files.map((file, i) => ({ name: shownName(file), url: `files/${i}` })), takesUrls: false };
  const root = `/${randomBytes(16).toString('hex')}/`;
  // Opening a remote file costs a request, so it stays open. A folder may hold more files than can be open at once.
  const remote = new Map<string, OpenSource>();

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    // A page elsewhere can point a name of its own at this address, but cannot hide that name.
    if (!OWN_HOST.test(request.headers.host ?? '')) return reply(response, 403, 'This host is not served.');
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return reply(response.setHeader('allow', 'GET, HEAD'), 405, 'The viewer only reads.');
    }
    const path = request.url?.startsWith(root) ? request.url.slice(root.length).replace(/\?.*/, '') : '?';
    const [asset, type] = ASSETS.get(path) ?? [];
    if (asset) return reply(response, 200, await readFile(new URL(asset, SITE)), type);
    if (path === 'files.json') return reply(response, 200, JSON.stringify(listing), 'application/json');
    const file = files[listing.files.findIndex(({ url }) => url === path)];
    if (file === undefined) return reply(response, 404, 'Not found.');
    const source = remote.get(file) ?? (await openSource(file));
    if (isRemote(file)) remote.set(file, source);
    try {
      await sendFile(source, request, response);
    } finally {
      if (!isRemote(file)) await source.close();
    }
  }

  const server = createServer((request, response) =>
    answer(request, response).catch((error) => {
      if (response.headersSent) response.destroy();
      else reply(response, error.code === 'SPICE(FILENOTFOUND)' ? 404 : 500, error.message);
    }),
  );
  await once(server.listen(port, LOOPBACK), 'listening').catch((cause) => {
    const reason = cause.code === 'EADDRINUSE' ? 'another program uses it' : cause.message;
    throw new EkError('EKERNEL(NETWORK)', `cannot listen on port ${port}: ${reason}`, { cause });
  });
  const close = async (): Promise<void> => {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await Promise.all([closed, ...Array.from(remote.values(), (source) => source.close())]);
  };
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${root}`,
    close,
    [Symbol.asyncDispose]: close,
  };
}
