// Bundles ekernel for the browser, has headless Chromium query the sample EK, and compares with the sample's CSV.
// It also writes in memory, and reads from a second origin, which redirects, hides its ETag and changes its file.
// Chromium is looked for on PATH, unless EKERNEL_CHROMIUM names it.
//
//   npm run build
//   node scripts/check-browser.js
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { createEk, MemoryFile } from 'ekernel';
import { build } from 'esbuild';

const TIMEOUT_MS = 60_000;
const root = fileURLToPath(new URL('..', import.meta.url));
const sample = readFileSync(join(root, 'samples/cruise.bdb'));

const SINCE = '2031-03-14T10:00:00';
const QUERY = `SELECT * FROM EVENTS WHERE ET > '${SINCE}' AND SUBSYSTEM <> 'ATTITUDE' ORDER BY ET DESC`;
const expected = parse(readFileSync(join(root, 'samples/events.csv')), { columns: true })
  .filter(({ ET, SUBSYSTEM }) => ET > SINCE && SUBSYSTEM !== 'ATTITUDE')
  .sort((a, b) => (a.ET < b.ET ? 1 : -1))
  .map((row) => ({
    ...row,
    ID: Number(row.ID),
    ET: new Date(`${row.ET}Z`).toISOString().slice(0, -1),
    LEVEL: JSON.parse(row.LEVEL || 'null'),
    PARAMS: JSON.parse(row.PARAMS || 'null'),
  }));
assert.notEqual(expected.length, 0);

/** Runs in Node and in the browser, and must give the same bytes in both. */
async function constantTable({ createEk, MemoryFile }, V) {
  const file = new MemoryFile();
  const out = await createEk(file);
  await out.addTable('T', { V: { type: 'double' } }).write(Array(100_000).fill({ V }));
  await out.close();
  return file.bytes();
}

const versions = await Promise.all([1, 2].map((V) => constantTable({ createEk, MemoryFile }, V)));

/** Runs in the browser. */
async function writeAndCrossOrigins(ekernel, constantTable, other) {
  const { editEk, MemoryFile, openEk } = ekernel;
  const bytes = await constantTable(ekernel, 1);
  const digest = [...new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))];
  const file = new MemoryFile(bytes);
  const edit = await editEk(file);
  await edit.table('T').update(0, { V: 5 });
  await edit.close();
  const edited = await (await openEk(file)).table('T').row(0);

  const headers = { 'X-Api-Key': 'key' };
  for (const path of ['/to-own', '/to-other']) await openEk(location.origin + path, { headers });
  const seen = new Set();
  try {
    for await (const { V } of (await openEk(`${other}/changing.bdb`)).table('T').rows()) {
      if (seen.size === 0) await fetch(`${other}/change`);
      seen.add(V);
    }
  } catch (error) {
    seen.add(error.code);
  }
  return { digest, edited, seen: [...seen] };
}

/** Runs in the browser. Each way has a URL of its own, so that the server can tell their requests apart. */
async function inPage(query, more) {
  const report = (body) => fetch('/report', { method: 'POST', body: JSON.stringify(body) });
  try {
    const ekernel = await import('/ekernel.js');
    const { KernelSet, openEk } = ekernel;
    const openers = {
      openEk,
      async KernelSet(input) {
        const kernels = new KernelSet();
        await kernels.load(input);
        return kernels;
      },
    };
    const times = new KernelSet();
    const results = {};
    for (const [name, open] of Object.entries(openers)) {
      const blob = await (await fetch('/whole.bdb')).blob();
      for (const [form, input] of Object.entries({ Blob: blob, URL: `${location.origin}/ranges/${name}.bdb` })) {
        const opened = await open(input);
        const rows = await (await opened.query(query)).toArray();
        results[`${name} ${form}`] = rows.map((row) => ({ ...row, ET: times.et2utc(row.ET, 'ISOC', 3) }));
        await opened.close();
      }
    }
    await report({ results, ...(await more(ekernel)) });
  } catch (error) {
    await report({ error: error.stack ?? String(error) });
  }
}

function findChromium() {
  const { EKERNEL_CHROMIUM } = process.env;
  const names = EKERNEL_CHROMIUM ? [EKERNEL_CHROMIUM] : ['chromium', 'chromium-browser', 'google-chrome'];
  for (const command of names) {
    const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8', timeout: TIMEOUT_MS });
    if (status === 0) return { command, version: stdout.trim() };
  }
  console.error(`Cannot run ${names.join(' or ')}. Install Chromium, or set EKERNEL_CHROMIUM to its path.`);
  process.exit(2);
}

function sendRange(bytes, { headers }, response, more) {
  const [first, wanted] = headers.range.match(/\d+/g).map(Number);
  const last = Math.min(wanted, bytes.length - 1);
  response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${bytes.length}`, ...more });
  response.end(bytes.subarray(first, last + 1));
  return first;
}

/** Notes the key of each request. It would allow any header. */
function serveOtherOrigin(keys) {
  let version = 0;
  const server = createServer((request, response) => {
    keys.add(request.headers['x-api-key']);
    const open = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
    if (request.url === '/change') version = 1;
    if (!request.headers.range) return response.writeHead(200, open).end();
    const more = { ...open, 'access-control-expose-headers': 'content-range', etag: `"${version}"` };
    return sendRange(versions[version], request, response, more);
  });
  return server.listen(0, '127.0.0.1');
}

/** Emits the page's report as `report`, and notes where each range request starts. */
function serve(bundle, rangeStarts, other) {
  const more = `(ekernel) => (${writeAndCrossOrigins})(ekernel, ${constantTable}, '${other}')`;
  const redirects = { '/to-own': '/locked.bdb', '/to-other': `${other}/changing.bdb` };
  const page = `<!doctype html><script type="module">(${inPage})(${JSON.stringify(QUERY)}, ${more})</script>`;
  const files = {
    '/': ['text/html', page],
    '/ekernel.js': ['text/javascript', bundle],
    '/whole.bdb': ['application/octet-stream', sample],
  };
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    if (url === '/report') {
      server.emit('report', await json(request));
      response.end();
    } else if (url.startsWith('/ranges/') || (url === '/locked.bdb' && headers['x-api-key'])) {
      rangeStarts.push({ url, first: sendRange(sample, request, response) });
    } else if (url in redirects) {
      response.writeHead(302, { location: redirects[url] }).end();
    } else if (url in files) {
      response.writeHead(200, { 'content-type': files[url][0] }).end(files[url][1]);
    } else {
      response.writeHead(404).end();
    }
  });
  return server.listen(0, '127.0.0.1');
}

async function visit(command, server) {
  const profile = mkdtempSync(join(tmpdir(), 'ekernel-browser-'));
  const flags = [
    '--headless',
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--no-proxy-server',
    // Chromium looks up its maker's hosts at every start, whatever the flags above say.
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    `--user-data-dir=${profile}`,
    // As root, Chromium does not start with its sandbox.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const address = `http://127.0.0.1:${server.address().port}/`;
  const browser = spawn(command, [...flags, address], { stdio: ['ignore', 'ignore', 'pipe'], timeout: TIMEOUT_MS });
  let log = '';
  browser.stderr.on('data', (text) => {
    log += text;
  });
  const closed = once(browser, 'close');
  try {
    const silence = closed.then(() => [{ error: `Chromium ended or timed out before the page reported.\n${log}` }]);
    const [report] = await Promise.race([once(server, 'report'), silence]);
    return report;
  } finally {
    browser.kill();
    await closed;
    rmSync(profile, { recursive: true, maxRetries: 5 });
  }
}

const { command, version } = findChromium();
// For this platform, esbuild refuses any import of a Node module.
const { outputFiles } = await build({
  stdin: { contents: "export * from 'ekernel';", resolveDir: root },
  bundle: true,
  platform: 'browser',
  format: 'esm',
  minify: true,
  write: false,
});
const bundle = outputFiles[0].contents;
console.log(`${version}; the minified bundle has ${bundle.length} bytes`);

const rangeStarts = [];
const keys = new Set();
const other = serveOtherOrigin(keys);
await once(other, 'listening');
const server = serve(bundle, rangeStarts, `http://127.0.0.1:${other.address().port}`);
await once(server, 'listening');
const { results, digest, edited, seen, error } = await visit(command, server).finally(() => {
  server.close();
  other.close();
});
if (error) throw new Error(error);

assert.deepEqual([Buffer.from(digest), edited], [createHash('sha256').update(versions[0]).digest(), { V: 5 }]);
console.log('MemoryFile: the same bytes as in Node, and an edit reads back');
assert.deepEqual([[...keys], seen], [[undefined], [1, 'EKERNEL(FILECHANGED)']]);
console.log('Another origin: it got no key through a redirect, and its change was noticed without an ETag');

for (const name of ['openEk', 'KernelSet']) {
  for (const form of ['Blob', 'URL']) assert.deepEqual(results[`${name} ${form}`], expected);
  const own = rangeStarts.filter(({ url }) => url === `/ranges/${name}.bdb`);
  assert.ok(
    own.some(({ first }) => first > 0),
    `${name} asked for no range beyond the start of the file`,
  );
  console.log(`${name}: ${expected.length} rows agree, from a Blob and from a URL in ${own.length} range requests`);
}
