import assert from 'node:assert/strict';
import { linkSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { bodn2c } from '../../dist/ids/index.js';
import { createEk, KernelSet, openEk } from '../../dist/index.js';
import { assertSound, counting, range, valuesOf, writeEk } from '../query/support.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { kernel, testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { data } from '../text-kernel/load.js';
import { vectors } from '../vectors/load.js';
import { bodyKernel, fileWith, metaKernel, metaText, numbersEk, textKernel } from './support.js';

const { leapseconds, sclk, scs2e: readings } = vectors('time');
const sets = [];
test.after.each(() => Promise.all(sets.splice(0).map((kernels) => kernels[Symbol.asyncDispose]())));

async function setOf(...inputs) {
  const kernels = new KernelSet();
  sets.push(kernels);
  for (const input of inputs) await kernels.load(input);
  return kernels;
}

const xs = (kernels) => valuesOf(kernels, 'SELECT X FROM T');
const laterLeap = () => fileWith(leapseconds + data('DELTET/DELTA_AT += ( 38 @2030-JAN-1 )'));

test('a table is its segments in load order, with columns matched by name', async () => {
  const integer = { type: 'integer' };
  const first = await writeEk([['T', { X: integer, Y: integer }, [{ X: 1, Y: 10 }]]]);
  const second = await writeEk([
    ['U', { X: { type: 'character' } }, []],
    ['T', { Y: integer, X: integer }, [{ X: 2, Y: 20 }]],
  ]);
  const kernels = await setOf(first, second);
  assert.deepEqual(kernels.tables, ['T', 'U']);
  assert.deepEqual(await kernels.table('t').row(1), { X: 2, Y: 20 });
  assert.deepEqual(await xs(kernels), [1, 2]);
  assert.equal((await kernels.explain('SELECT X FROM T')).scan.segmentCount, 2);
  assert.deepEqual([await kernels.unload(first), await kernels.unload(first)], [true, false]);
  await kernels.load(first);
  assert.deepEqual(await xs(kernels), [2, 1]);
  await kernels.unload(second);
  throwsWith(() => kernels.table('U'), 'SPICE(TABLENOTLOADED)', /the tables are: T/);
  await kernels.clear();
  await rejectsWith(xs(kernels), 'EKERNEL(BADQUERY)', /there are no tables/);
});

test('two sets see nothing of each other', async () => {
  const a = await setOf(await numbersEk([1]), bodyKernel('PROBE', -9001), laterLeap());
  const b = await setOf(await numbersEk([2], { table: 'U' }));
  b.boddef('ROVER', -9002);
  assert.deepEqual([a.tables, b.tables], [['T'], ['U']]);
  assert.deepEqual([a.bodn2c('probe'), b.bodn2c('probe'), bodn2c('probe')], [-9001, undefined, undefined]);
  assert.deepEqual([a.bodc2s([-9002]), b.bodc2n(-9002), b.bods2c('7')], [['-9002'], 'ROVER', 7]);
  assert.ok(Math.abs(a.str2et('2031-01-01') - b.str2et(new Date('2031-01-01')) - 1) < 1e-6);
  assert.equal(b.et2utc(a.str2et('2031-01-01'), 'ISOC', 0), '2031-01-01T00:00:01');
  assert.notDeepEqual(a.leapSeconds, b.leapSeconds);
});

test('a file is loaded once, under any spelling of its path', async () => {
  const path = await numbersEk([1, 2]);
  const [soft, hard] = [scratchPath(), scratchPath()];
  symlinkSync(path, soft);
  linkSync(path, hard);
  const kernels = await setOf();
  const spellings = [path, path, relative('.', path), pathToFileURL(path), soft, hard, metaKernel(path, soft)];
  await Promise.all(spellings.map((spelling) => kernels.load(spelling)));
  assert.deepEqual(await xs(kernels), [1, 2]);
  assert.deepEqual(
    kernels.kernels.map(({ type }) => type),
    ['EK', 'META'],
  );
  await kernels.unload(soft);
  assert.deepEqual(kernels.tables, []);
});

test('loading a rewritten file puts the new version in the place of the old', async () => {
  const path = await numbersEk([1]);
  const kernels = await setOf(path, await numbersEk([2]));
  await numbersEk([7, 8], { path });
  assert.deepEqual(await xs(kernels), [1, 2]);
  await kernels.load(path);
  assert.deepEqual(await xs(kernels), [7, 8, 2]);
  await numbersEk([9], { path, indexed: true });
  await rejectsWith(kernels.load(path), 'SPICE(BADATTRIBUTES)');
  assert.deepEqual(await xs(kernels), [7, 8, 2]);
});

test('whatever openEk takes is recognised by its content', async () => {
  const paths = await Promise.all(range(4, (i) => numbersEk([i], { path: scratchPath('looks-like.tls') })));
  const [bytes, handle, source] = [readFileSync(paths[0]), await open(paths[2]), counting(paths[3])];
  const names = new Blob([readFileSync(bodyKernel('PROBE', -5))]);
  const kernels = await setOf(bytes, bytes, new Blob([readFileSync(paths[1])]), handle, source, source, names);
  await kernels.load(Buffer.from(leapseconds), { name: 'leap.bdb' });
  assert.deepEqual(await xs(kernels), [0, 1, 2, 3]);
  assert.deepEqual(kernels.kernels.at(-1), { name: 'leap.bdb', type: 'TEXT' });
  assert.equal(kernels.bodn2c('PROBE'), -5);
  for (const input of [bytes, names, 'leap.bdb']) assert.equal(await kernels.unload(input), true);
  assert.deepEqual([await xs(kernels), kernels.bodn2c('PROBE')], [[1, 2, 3], undefined]);
  await handle.close();
});

test('a meta-kernel brings and takes its files, and kernels of other kinds are only listed', async () => {
  const files = [await numbersEk([1]), bodyKernel('PROBE', -5), fileWith('DAF/SPK '.padEnd(1024, '\0'))];
  const meta = metaKernel(...files);
  const kernels = await setOf(meta);
  const listed = ['EK', 'TEXT', 'SPK'].map((type, i) => ({ name: files[i], type, source: meta }));
  assert.deepEqual(kernels.kernels, [{ name: meta, type: 'META' }, ...listed]);
  await kernels.unload(meta);
  assert.deepEqual([kernels.kernels, kernels.tables, kernels.bodn2c('PROBE')], [[], [], undefined]);
});

testWith('kernels')('a real DSK is listed, and real text kernels give their names', async () => {
  const kernels = await setOf(...['phobos_lores.bds', 'naif0012.tls.pc', 'didymos_system_000.tf'].map(kernel));
  assert.deepEqual(
    kernels.kernels.map(({ type }) => type),
    ['DSK', 'TEXT', 'TEXT'],
  );
});

test('a failed load changes nothing, and says why', async () => {
  const path = await numbersEk([1]);
  const kernels = await setOf(path);
  const good = [await numbersEk([2]), await numbersEk([3], { table: 'U' }), bodyKernel('PROBE', -5), laterLeap()];
  const clash = await numbersEk([4], { type: 'time' });
  const huge = fileWith('text');
  truncateSync(huge, 2 ** 28 + 1);
  const { leapSeconds } = kernels;
  for (const [file, code, pattern] of [
    [clash, 'SPICE(BADATTRIBUTES)', RegExp(`column X has type integer in .*${path} but time in .*${clash}`)],
    [await writeEk([['T', { Y: { type: 'integer' } }, []]]), 'SPICE(EKMISSINGCOLUMN)', /column X/],
    [await writeEk([]), 'SPICE(EKNOSEGMENTS)'],
    [fileWith(readFileSync(path).subarray(0, 5000)), 'SPICE(DASFILEREADFAILED)'],
    [scratchPath(), 'SPICE(NOSUCHFILE)', /listed in .*meta.tm/],
    [metaKernel(path), 'SPICE(RECURSIVELOADING)'],
    [fileWith(''), 'SPICE(FILEREADFAILED)'],
    [fileWith('DASETF NAIF DAS ENCODED TRANSFER FILE\n'), 'SPICE(TRANSFERFILE)'],
    [fileWith('<!DOCTYPE html><p>Not found'), 'SPICE(UNKNOWNFILARC)', /HTML/],
    [fileWith('DAF/NEW '), 'SPICE(UNKNOWNKERNELTYPE)'],
    [huge, 'EKERNEL(LIMIT)'],
    [textKernel('NAIF_BODY_CODE += 6'), 'SPICE(BADDIMENSIONS)', /kernel.txt: /],
    [textKernel('DELTET/M = 1'), 'SPICE(MISSINGTIMEINFO)', /kernel.txt: /],
  ]) {
    await rejectsWith(kernels.load(metaKernel(...good, file)), code, pattern);
    assert.deepEqual([kernels.kernels.length, kernels.tables, await xs(kernels)], [1, ['T'], [1]]);
    assert.ok(kernels.bodn2c('PROBE') === undefined && kernels.leapSeconds === leapSeconds);
  }
  for (const args of [[42], [null], [path, null]]) await rejectsWith(kernels.load(...args), 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => new KernelSet({ maxOpenFiles: 0 }), 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => new KernelSet({ cacheSize: -1 }), 'SPICE(INVALIDARGUMENT)');
});

test('a text kernel that the others build on cannot be unloaded', async () => {
  const base = fileWith(leapseconds);
  const kernels = await setOf(base, textKernel('DELTET/DELTA_AT += ( 38 @2030-JAN-1 )'));
  await rejectsWith(kernels.unload(base), 'SPICE(MISSINGTIMEINFO)', /cannot be unloaded/);
  assert.equal(kernels.kernels.length, 2);

  const [numbers, strings] = [textKernel('A = 1'), textKernel("A = 'x'")];
  const mixed = await setOf(numbers, strings, textKernel("A += 'y'"));
  await rejectsWith(mixed.unload(strings), 'SPICE(TYPEMISMATCH)');
});

test("a set's leap seconds serve writers and queries alike", async () => {
  const [kernels, path] = [await setOf(laterLeap()), scratchPath()];
  const out = await createEk(path, { kernels });
  await out.addTable('T', { X: { type: 'time' } }).write([{ X: new Date('2031-01-01') }]);
  await out.close();
  await kernels.load(await assertSound(path));
  const query = "SELECT COUNT(*) FROM T WHERE X = '2031-01-01' AND X = ?";
  const options = { parameters: [new Date('2031-01-01')] };
  assert.deepEqual(await valuesOf(kernels, query, options), [1]);
  assert.deepEqual(await valuesOf(await openEk(readFileSync(path)), query, options), [0]);
});

test('clock literals take the spacecraft by name', async () => {
  const { input, et } = readings[0];
  const path = await writeEk([['T', { X: { type: 'time' } }, [{ X: 0 }, { X: et }]]]);
  const kernels = await setOf(path, fileWith(sclk), bodyKernel('OLD SCLK', -77));
  const at = (literal) => valuesOf(kernels, `SELECT X FROM T WHERE X = '${literal}'`);
  assert.equal(kernels.scs2e(-77, input), et);
  for (const name of ['GLL SCLK ', 'galileo   orbiter sclk', ' GLLSCLK', 'old sclk SCLK ']) {
    assert.deepEqual(await at(name + input), [et]);
  }
  for (const literal of ['-77 SCLK 1', 'NOBODY SCLK 1', 'GLL SCLK', 'GLL SCLK x', 'GLL SCLK 9/1', 'GLL SCLK 2/1']) {
    await rejectsWith(at(literal), 'EKERNEL(BADQUERY)');
  }
  await rejectsWith(at('MGS SCLK 1'), 'SPICE(KERNELVARNOTFOUND)', /SCLK_DATA_TYPE_94/);
  await kernels.load(textKernel('SCLK_DATA_TYPE_77 = 2'));
  await rejectsWith(at(`GLL SCLK ${input}`), 'SPICE(NOTSUPPORTED)');
});

test('an open result ignores later loads, and fails clearly if its file is unloaded', async () => {
  const [first, second] = [await numbersEk([1]), await numbersEk([2])];
  const kernels = await setOf(first);
  const result = await kernels.query('SELECT X FROM T');
  await kernels.load(second);
  assert.deepEqual(await result.toArray(), [{ X: 1 }]);
  await kernels.unload(first);
  await rejectsWith(result.toArray(), 'EKERNEL(CLOSED)', RegExp(first));
  await Promise.all([kernels.load(first), kernels.close()]);
  assert.deepEqual(kernels.kernels, []);
  await rejectsWith(kernels.load(first), 'EKERNEL(CLOSED)');
  await rejectsWith(xs(kernels), 'EKERNEL(CLOSED)');
});

/** Serves files by name on this machine, and notes the key sent with each request. */
async function serve(files) {
  const keys = [];
  const server = createServer(({ url, headers }, response) => {
    keys.push(headers['x-key']);
    if (!files[url]) return response.writeHead(404).end();
    const bytes = Buffer.from(files[url]);
    const [first, last] = headers.range.match(/\d+/g).map((at) => Math.min(at, bytes.length - 1));
    response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${bytes.length}` });
    response.end(bytes.subarray(first, last + 1));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { keys, base: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}

test('a meta-kernel on a server lists files relative to itself, and keeps headers to that server', async () => {
  const local = await numbersEk([1]);
  const other = await serve({ '/b.bdb': readFileSync(await numbersEk([2])) });
  const own = await serve({
    '/mk/all.tm': metaText('../ek/a.bdb', `${other.base}/b.bdb`),
    '/mk/local.tm': metaText(pathToFileURL(local).href),
    '/ek/a.bdb': readFileSync(local),
  });
  try {
    const kernels = await setOf();
    await kernels.load(`${own.base}/mk/all.tm`, { headers: { 'x-key': 'k' } });
    await kernels.load(new URL('/ek/a.bdb#again', own.base), { headers: { 'x-key': 'k' } });
    assert.deepEqual(await xs(kernels), [1, 2]);
    assert.deepEqual([new Set(own.keys), new Set(other.keys)], [new Set(['k']), new Set([undefined])]);
    await rejectsWith(kernels.load(`${own.base}/mk/local.tm`), 'SPICE(NOSUCHFILE)', /not a file on a server/);
  } finally {
    own.close();
    other.close();
  }
});

test.run();
