import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createEk, openEk, verifyEk } from 'ekernel';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { collect, contentsOf, fixture, writeTable } from '../support/ek-files.js';
import { EVENTS, event, events } from '../support/workload.js';

const sample = readFileSync(fixture('all-classes.bdb'));

/** Serves ranges of `state.bytes` on the loopback interface. `state.interfere` may answer a request instead. */
async function serving(state, work) {
  Object.assign(state, { requests: 0, sent: 0, etag: '"1"' });
  const server = createServer((request, response) => {
    if (state.interfere?.(response, ++state.requests, request)) return;
    const [from, wanted] = request.headers.range.match(/\d+/g).map(Number);
    const { bytes, etag, most = Number.POSITIVE_INFINITY } = state;
    const body = bytes.subarray(from, Math.min(wanted + 1, from + most));
    state.sent += body.length;
    const range = `bytes ${from}-${from + body.length - 1}/${bytes.length}`;
    response.writeHead(from < bytes.length ? 206 : 416, { 'content-range': range, etag }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await work(`http://127.0.0.1:${server.address().port}/remote.bdb?token=secret`);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

const passing = () => false;

test('only the needed ranges are fetched', async () => {
  const state = { bytes: readFileSync(await writeTable(EVENTS, events(100_000))), interfere: passing };
  await serving(state, async (url) => {
    const ek = await openEk(new URL(url));
    assert.deepEqual(await ek.table('T').row(77_777), event(77_777));
    const found = await collect(await ek.query('SELECT ID FROM T WHERE ID BETWEEN 5000 AND 5099'));
    assert.equal(found.length, 100);
    assert.ok(state.sent < 0.06 * state.bytes.length, `${state.sent} of ${state.bytes.length} bytes`);
    assert.equal((await collect(ek.table('T').rows())).length, 100_000);
    assert.ok(state.requests < 400, `${state.requests} requests`);
    await ek.close();
  });
});

test('servers that ignore or shorten ranges still work, and headers are passed on', async () => {
  const expected = await contentsOf(sample);
  await serving({ bytes: sample, most: 5000 }, async (url) => assert.deepEqual(await contentsOf(url), expected));
  for (const from of [1, 2]) {
    const interfere = (response, n, { headers }) =>
      n >= from && headers.authorization === 'key' && response.writeHead(200, { etag: '"1"' }).end(sample);
    const state = { bytes: sample, interfere };
    await serving(state, async (url) =>
      assert.deepEqual(await contentsOf(url, { headers: { authorization: 'key' } }), expected),
    );
    assert.equal(state.requests, from);
  }
});

test('failures, broken replies and silence are retried', async () => {
  const failures = [
    (response) => response.writeHead(503).end(),
    (response) => response.destroy(),
    (response) => response.writeHead(206, { 'content-range': `bytes 0-16383/${sample.length}` }).end('short'),
    (response) => response,
  ];
  for (const fail of failures) {
    await serving({ bytes: sample, interfere: (response, n) => n === 1 && fail(response) }, async (url) => {
      assert.equal((await verifyEk(url, { timeout: 1000 })).ok, true);
    });
  }
  const state = { interfere: () => true };
  await serving(state, (url) =>
    rejectsWith(openEk(url, { timeout: 50, retries: 1 }), 'EKERNEL(NETWORK)', /remote.bdb: .*2 times.*timed out/),
  );
});

test('answers that will not improve are not retried, and the query string stays out of messages', async () => {
  const cases = [
    [(response) => response.writeHead(404).end(), 'SPICE(FILENOTFOUND)', /remote.bdb: the server answered 404/],
    [(response) => response.writeHead(403).end(), 'EKERNEL(NETWORK)', /403/],
    [(response) => response.writeHead(416).end(), 'SPICE(FILEREADFAILED)', /empty/],
    [(response) => response.end('<html>Please log in'), 'SPICE(UNKNOWNFILARC)', /HTML/],
    [(response) => response.writeHead(206).end(sample), 'EKERNEL(NETWORK)', /Content-Range/],
    [
      (response) => response.writeHead(206, { 'content-range': 'bytes 0-9/99' }).end(sample),
      'EKERNEL(NETWORK)',
      /more than/,
    ],
  ];
  for (const [interfere, code, pattern] of cases) {
    const state = { interfere };
    await serving(state, (url) => rejectsWith(openEk(url), code, pattern));
    assert.equal(state.requests, 1);
  }
  await serving({}, async (url) => {
    await rejectsWith(createEk(url), 'SPICE(INVALIDARGUMENT)', /not a local file/);
    await rejectsWith(openEk(url.replace('//', '//user:word@')), 'SPICE(INVALIDARGUMENT)', /headers/);
  });
  await rejectsWith(openEk('http://'), 'SPICE(INVALIDARGUMENT)');
});

test('a file that changes on the server is noticed', async () => {
  for (const change of [
    { etag: '"2"' },
    { bytes: Buffer.concat([sample, sample]) },
    { bytes: sample.subarray(0, 100) },
  ]) {
    const state = { bytes: readFileSync(await writeTable(EVENTS, events(3000))) };
    await serving(state, async (url) => {
      const ek = await openEk(url);
      Object.assign(state, change);
      await rejectsWith(collect(ek.table('T').rows()), 'EKERNEL(FILECHANGED)');
      await ek.close();
    });
  }
});

test.run();
