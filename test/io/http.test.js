import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { createEk, KernelSet, openEk, verifyEk } from 'ekernel';
import { test } from 'uvu';
import { ekernel } from '../cli/support.js';
import { rejectsWith } from '../support/assert.js';
import { collect, contentsOf, fixture, rowsOf, writeTable } from '../support/ek-files.js';
import { scratchPath } from '../support/scratch.js';
import { EVENTS, event, events } from '../support/workload.js';

const sample = readFileSync(fixture('all-classes.bdb'));

/** Serves ranges of `state.bytes` on the loopback interface. `state.interfere` may answer a request instead. */
async function serving(state, work) {
  Object.assign(state, { requests: 0, sent: 0, etag: state.etag ?? '"1"' });
  const server = createServer((request, response) => {
    if (state.interfere?.(response, ++state.requests, request)) return;
    const [from, wanted] = request.headers.range.match(/\d+/g).map(Number);
    const { bytes, etag, modified, total = bytes.length, most = Number.POSITIVE_INFINITY } = state;
    const body = bytes.subarray(from, Math.min(wanted + 1, from + most));
    state.sent += body.length;
    const range = `bytes ${from}-${from + body.length - 1}/${total}`;
    const headers = Object.entries({ 'content-range': range, etag, 'last-modified': modified }).filter(([, v]) => v);
    response.writeHead(from < bytes.length ? 206 : 416, headers).end(body);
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

test('without an ETag, a change shows in the date or in the bytes, before any row of the new file', async () => {
  const rows = (V) => Array.from({ length: 100_000 }, () => ({ V }));
  const version = async (V) => readFileSync(await writeTable({ V: { type: 'double' } }, rows(V)));
  const [before, after] = [await version(1), await version(2)];
  const now = new Date().toUTCString();
  for (const [then, later] of [[], ['Mon, 01 Jan 2001 00:00:00 GMT', now], [now, now]]) {
    const state = { bytes: before, etag: '', modified: then };
    await serving(state, async (url) => {
      const ek = await openEk(url);
      const scan = async () => {
        for await (const { V } of ek.table('T').rows()) {
          assert.equal(V, 1);
          Object.assign(state, { bytes: after, modified: later });
        }
      };
      await rejectsWith(scan, 'EKERNEL(FILECHANGED)');
      await ek.close();
    });
  }
  await serving({ bytes: sample, etag: '' }, async (url) =>
    assert.deepEqual(await contentsOf(url), await contentsOf(sample)),
  );
});

test('a server need not know the size, and may compress or widen its replies', async () => {
  const expected = await contentsOf(sample);
  const packed = gzipSync(sample);
  const servers = {
    'the size by HEAD': (response, _, { method }) =>
      method === 'HEAD' && response.writeHead(200, { 'content-length': sample.length }).end(),
    'no size at all': (response, _, { method, headers }) =>
      !headers.range && response.writeHead(method === 'HEAD' ? 405 : 200).end(sample),
    'ranges of a gzipped file': (response, _, { headers }) =>
      headers.range
        ? response
            .writeHead(206, { 'content-encoding': 'gzip', 'content-range': `bytes 0-999/${packed.length}` })
            .end(packed.subarray(0, 1000))
        : response.writeHead(200, { 'content-encoding': 'gzip' }).end(packed),
    'more than was asked for': (response, n) =>
      n > 1 && response.writeHead(206, { 'content-range': `Bytes 10-${sample.length - 1}/*` }).end(sample.subarray(10)),
  };
  for (const [title, interfere] of Object.entries(servers)) {
    await serving({ bytes: sample, total: title.includes('size') ? '*' : undefined, interfere }, async (url) =>
      assert.deepEqual(await contentsOf(url, { timeout: Number.POSITIVE_INFINITY, retries: 0 }), expected, title),
    );
  }
});

test('Retry-After is obeyed, in seconds or as a date, unless it is very long', async () => {
  const date = 'Mon, 01 Jan 2001 00:00:00 GMT';
  const waits = ['1', date.replace(':00 ', ':01 ')].map((after) => {
    let refusedAt;
    const interfere = (response) => {
      refusedAt ??= Date.now();
      return Date.now() - refusedAt < 900 && response.writeHead(429, { 'retry-after': after, date }).end();
    };
    return serving({ bytes: sample, interfere }, (url) => contentsOf(url, { retries: 1 }));
  });
  await Promise.all(waits);
  await serving({ interfere: (response) => response.writeHead(503, { 'retry-after': '3600' }).end() }, (url) =>
    rejectsWith(openEk(url), 'EKERNEL(NETWORK)', /503.*try again in 3600 s/),
  );
});

test('headers follow a redirect within their origin, and no further', async () => {
  const seen = { own: new Set(), other: new Set() };
  const other = { bytes: sample, interfere: (_, __, { headers }) => !seen.other.add(headers['x-api-key']) };
  await serving(other, async (elsewhere) => {
    const interfere = (response, _, { url, headers }) => {
      seen.own.add(headers['x-api-key']);
      return response.writeHead(302, { location: url === '/moved' ? elsewhere : '/moved' }).end();
    };
    await serving({ interfere }, async (url) => {
      const options = { headers: { 'X-Api-Key': 'key' } };
      const reading = contentsOf(url, options);
      options.headers['X-Api-Key'] = 'changed after the call';
      assert.deepEqual(await reading, await contentsOf(sample));
    });
  });
  assert.deepEqual(seen, { own: new Set(['key']), other: new Set([undefined]) });
});

test('no error, name or cause shows a secret', async () => {
  const interfere = (response, _, { url, headers }) => {
    if (url.startsWith('/remote')) return false;
    const location = { '/user': `http://a:secret@${headers.host}/`, '/bad': 'http://[?secret' }[url];
    return response.writeHead(location ? 302 : 404, location && { location }).end();
  };
  await serving({ bytes: sample, interfere }, async (url) => {
    const at = (path) => new URL(path, url).href;
    const options = { retries: 0, headers: { key: 'secret' } };
    const failing = [
      ...[at('/user'), at('/bad')].flatMap((to) => [() => openEk(to, options), () => openEk(to, { retries: 0 })]),
      () => openEk(at('/none?secret#secret')),
      () => openEk(url, { headers: { key: 'secret\0' } }),
      () => openEk('http://name:secret/x@/a?secret'),
      () => openEk(url.replace('http://', 'ftp://name:secret@')),
      () => createEk(url),
      () => new KernelSet().load(at('/none?secret')),
    ];
    for (const work of failing) {
      await assert.rejects(
        work,
        (error) => error.name === 'EkError' && !inspect(error, { depth: 9 }).includes('secret'),
      );
    }
    const ek = await openEk(url, { name: url });
    assert.equal(ek.name, at('/remote.bdb'));
    await ek.close();
  });
});

test('nor does any command, of a sound file or a damaged one', async () => {
  const finite = fixture('finite.bdb');
  for (const length of [undefined, 5000]) {
    await serving({ bytes: readFileSync(finite).subarray(0, length) }, async (url) => {
      const hits = scratchPath('hits.bdb');
      for (const argv of [
        ['summary', url, '--json'],
        ['dump', url],
        ['query', 'SELECT * FROM FINITE', url, '--explain'],
        ['search', 'e', url, '-o', hits],
        ['shell', url],
        ['verify', url, '--json'],
        ['diff', url, fixture('all-classes.bdb')],
        ['inspect', url, '--json'],
        ['comments', url],
        ['compact', url, scratchPath()],
        ['convert', url, scratchPath(), '--to', 'big'],
      ]) {
        const { code, out, err } = await ekernel(argv, { input: `.load ${url}\n.search e\n` });
        assert.doesNotMatch(out + err, /secret/, argv[0]);
        if (!length) assert.equal(code, argv[0] === 'diff' ? 1 : 0, err);
      }
      if (length) return;
      const files = (await rowsOf(hits)).map(({ FILE }) => FILE);
      assert.deepEqual(new Set(files), new Set([url.replace('?token=secret', '')]));
    });
  }
});

test.run();
