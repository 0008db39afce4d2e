// Bundles ekernel for the browser, has headless Chromium query the sample EK, and compares with the sample's CSV.
// Chromium is looked for on PATH, unless EKERNEL_CHROMIUM names it.
//
//   npm run build
//   node scripts/check-browser.js
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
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

/** Runs in the browser. Each way has a URL of its own, so that the server can tell their requests apart. */
async function inPage(query) {
  const report = (body) => fetch('/report', { method: 'POST', body: JSON.stringify(body) });
  try {
    const { KernelSet, openEk } = await import('/ekernel.js');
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
    await report({ results });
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

/** Emits the page's report as `report`, and notes where each range request starts. */
function serve(bundle, rangeStarts) {
  const page = `<!doctype html><script type="module">(${inPage})(${JSON.stringify(QUERY)})</script>`;
  const files = {
    '/': ['text/html', page],
    '/ekernel.js': ['text/javascript', bundle],
    '/whole.bdb': ['application/octet-stream', sample],
  };
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    const range = /^bytes=(\d+)-(\d+)$/.exec(headers.range ?? '');
    if (url === '/report') {
      server.emit('report', await json(request));
      response.end();
    } else if (url.startsWith('/ranges/') && range) {
      const [first, last] = [Number(range[1]), Math.min(Number(range[2]), sample.length - 1)];
      rangeStarts.push({ url, first });
      response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${sample.length}` });
      response.end(sample.subarray(first, last + 1));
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
const server = serve(bundle, rangeStarts);
await once(server, 'listening');
const { results, error } = await visit(command, server).finally(() => server.close());
if (error) throw new Error(error);

for (const name of ['openEk', 'KernelSet']) {
  for (const form of ['Blob', 'URL']) assert.deepEqual(results[`${name} ${form}`], expected);
  const own = rangeStarts.filter(({ url }) => url === `/ranges/${name}.bdb`);
  assert.ok(
    own.some(({ first }) => first > 0),
    `${name} asked for no range beyond the start of the file`,
  );
  console.log(`${name}: ${expected.length} rows agree, from a Blob and from a URL in ${own.length} range requests`);
}
