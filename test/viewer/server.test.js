import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { openEk } from 'ekernel';
import { serveViewer } from 'ekernel/viewer';
import { test } from 'uvu';
import { root } from '../support/examples.js';
import { scratchDir } from '../support/scratch.js';

const [CRUISE, TOUR] = ['cruise.bdb', 'tour.bdb'].map((name) => join(root, 'samples', name));

/** Unlike `fetch`, this sends the path and the host as they are given. */
async function ask(viewer, path, options = {}) {
  const { port, pathname } = new URL(viewer.url);
  const sent = request({ host: '127.0.0.1', port, path: path.startsWith('/') ? path : pathname + path, ...options });
  const [response] = await once(sent.end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
}

const serving = (name, inputs, body) =>
  test(name, async () => {
    const viewer = await serveViewer(inputs);
    await body(viewer).finally(viewer.close);
  });

serving('the page and the named files are served, and nothing else', [CRUISE], async (viewer) => {
  assert.match(viewer.url, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  const page = await ask(viewer, '');
  assert.match(page.headers['content-security-policy'], /^default-src 'none'; script-src 'self';/);
  assert.deepEqual((await ask(viewer, 'files/0')).body, readFileSync(CRUISE));
  const others = [
    '/',
    '/files/0',
    '/page.js',
    'files/1',
    'files/00',
    'files/-1',
    '../index.js',
    '%2e%2e/index.js',
    'constructor',
  ];
  for (const path of others) assert.equal((await ask(viewer, path)).status, 404, path);
  assert.equal((await ask(viewer, 'files/0', { method: 'PUT' })).status, 405);
});

serving('another Host is refused', [CRUISE], async (viewer) => {
  const statusFor = async (host) => (await ask(viewer, 'files/0', { headers: { host } })).status;
  const hosts = ['localhost:8000', 'example.test', 'localhost.example.test', '127.0.0.1.example.test:80'];
  assert.deepEqual(await Promise.all(hosts.map(statusFor)), [200, 403, 403, 403]);
});

serving('ranges are served as RFC 9110 has them', [CRUISE], async (viewer) => {
  const bytes = readFileSync(CRUISE);
  for (const [range, status, expected] of [
    ['2-5', 206, bytes.subarray(2, 6)],
    ['1000-', 206, bytes.subarray(1000)],
    ['-7', 206, bytes.subarray(-7)],
    ['9-99999999', 206, bytes.subarray(9)],
    [`${bytes.length}-`, 416, Buffer.alloc(0)],
    ['0-1,5-6', 200, bytes],
  ]) {
    const answer = await ask(viewer, 'files/0', { headers: { range: `bytes=${range}` } });
    assert.deepEqual([answer.status, answer.body], [status, expected], range);
  }
});

test('a reader learns that a served file has been replaced', async () => {
  const [path, next] = ['a.bdb', 'b.bdb'].map((name) => join(scratchDir(), name));
  for (const copy of [path, next]) copyFileSync(TOUR, copy);
  const viewer = await serveViewer([path]);
  const ek = await openEk(`${viewer.url}files/0`);
  renameSync(next, path);
  await assert.rejects(ek.table('ACTIVITIES').row(700), { code: 'EKERNEL(FILECHANGED)' }).finally(viewer.close);
});

serving('a URL is passed on without its secret, and a meta-kernel as its files', [TOUR], async (origin) => {
  const folder = scratchDir();
  copyFileSync(CRUISE, join(folder, 'c.bdb'));
  writeFileSync(join(folder, 'all.tm'), `KPL/MK\n\\begindata\nKERNELS_TO_LOAD = ('${folder}/c.bdb')\n`);
  const viewer = await serveViewer([`${origin.url}files/0?key=SECRET`, join(folder, 'all.tm')]);
  const [listing, relayed] = await Promise.all(['files.json', 'files/0'].map((path) => ask(viewer, path))).finally(
    viewer.close,
  );
  assert.deepEqual(
    JSON.parse(listing.body).files.map(({ name }) => name),
    [`${origin.url}files/0`, join(folder, 'c.bdb')],
  );
  assert.ok(relayed.body.equals(readFileSync(TOUR)));
});

test('a signed URL in a meta-kernel is fetched with its signature', async () => {
  const origin = createServer(({ url }, response) => response.end(url.endsWith('?key=1') ? readFileSync(CRUISE) : ''));
  await once(origin.listen(0, '127.0.0.1'), 'listening');
  const meta = join(scratchDir(), 'signed.tm');
  writeFileSync(meta, `\\begindata\nKERNELS_TO_LOAD = 'http://127.0.0.1:${origin.address().port}/c.bdb?key=1'\n`);
  const viewer = await serveViewer([meta]);
  const { body } = await ask(viewer, 'files/0').finally(() => Promise.all([viewer.close(), origin.close()]));
  assert.ok(body.equals(readFileSync(CRUISE)));
});

serving('a missing file and a port in use are errors', [CRUISE], async ({ url }) => {
  await assert.rejects(serveViewer(['no-such.bdb']), { code: 'SPICE(FILENOTFOUND)' });
  await assert.rejects(serveViewer([CRUISE], { port: Number(new URL(url).port) }), /another program uses it/);
  await assert.rejects(serveViewer([CRUISE], { port: 70_000 }), /0 to 65535/);
});

test('the command prints its address first', async () => {
  const child = spawn(process.execPath, [join(root, 'dist/bin/ekernel.cjs'), 'view', CRUISE, '--no-open']);
  try {
    const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), once(child, 'exit')]);
    assert.match((await ask({ url }, '')).body.toString(), /<script type="module" src="page.js">/);
  } finally {
    child.kill();
  }
});

test.run();
