import assert from 'node:assert/strict';
import { readFileSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { openEk, verifyEk } from 'ekernel';
import { convertDas, createDas, editDas, openDas } from 'ekernel/das';
import { test } from 'uvu';
import { cspice } from '../judge/cspice.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { contentsOf, fileOf, fixture, loggingSource, writableCopy } from '../support/ek-files.js';
import { kernel, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';

const ARRAYS = ['character', 'double', 'integer'];
const sample = readFileSync(fixture('edited.bdb'));

async function arraysOf(input) {
  const das = await openDas(input);
  const arrays = await Promise.all(
    ARRAYS.map(async (array) => [...(await das.read(array, 1, das.lastAddress(array)))]),
  );
  const comments = await das.comments();
  await das[Symbol.asyncDispose]();
  return { idWord: das.idWord, internalName: das.internalName, comments, arrays };
}

function judgedArrays(path) {
  const handle = cspice.dasopr(path);
  const { idword, ifname } = cspice.dasrfr(handle);
  const last = Object.values(cspice.daslla(handle));
  const arrays = ['dasrdc', 'dasrdd', 'dasrdi'].map((name, type) =>
    last[type] ? [...cspice[name](handle, 1, last[type])] : [],
  );
  const comments = cspice.dasec(handle);
  cspice.dascls(handle);
  return { idWord: idword, internalName: ifname, comments, arrays };
}

testWith('cspice', 'kernels')('the three DSKs read as in CSPICE', async () => {
  for (const name of ['deimos_k005_tho_v01.big.bds', 'deimos_k005_tho_v01.little.bds', 'phobos_lores.bds']) {
    assert.deepEqual(await arraysOf(kernel(name)), judgedArrays(kernel(name)), name);
    await rejectsWith(openEk(kernel(name)), 'SPICE(WRONGARCHITECTURE)', /bds: this is a DSK/);
  }
});

/** Appends and updates at random in two sittings, and returns the file with what it should hold. */
async function writtenAtRandom(seed) {
  const random = seeded(seed);
  const path = scratchPath();
  const arrays = [[], [], []];
  let das = await createDas(path, {
    type: 'TEST',
    internalName: 'Random',
    comments: ['a'],
    byteOrder: seed % 2 ? 'big' : 'little',
  });
  for (let step = 0; step < 500; step++) {
    const type = random.int(0, 2);
    const [array, model] = [ARRAYS[type], arrays[type]];
    const values = Array.from({ length: random.int(0, 700) }, () => random.int(0, 255) / (type === 1 ? 7 : 1));
    const first = random.int(1, model.length - values.length);
    if (model.length > values.length && random.chance(0.3)) {
      await das.update(array, first, values);
      model.splice(first - 1, values.length, ...values);
      assert.deepEqual([...(await das.read(array, first, model.length))], model.slice(first - 1));
    } else {
      assert.equal(await das.append(array, values), model.length + 1);
      model.push(...values);
    }
    if (step !== 400) continue;
    await das.close();
    das = await editDas(path);
    await das.addComments(['b']);
  }
  await das.close();
  return [path, { idWord: 'DAS/TEST', internalName: 'Random', comments: ['a', 'b'], arrays }];
}

test('appends and updates agree with plain arrays, in both byte orders', async () => {
  for (const seed of [0, 1]) {
    const [path, expected] = await writtenAtRandom(seed);
    assert.deepEqual(await arraysOf(path), expected);
    assert.deepEqual(await arraysOf(loggingSource(readFileSync(path))), expected);
  }
});

testWith('cspice')('CSPICE reads such files', async () => {
  for (const seed of [2, 3]) {
    const [path, expected] = await writtenAtRandom(seed);
    assert.deepEqual(judgedArrays(path), expected);
  }
});

test('values and addresses that do not fit are refused', async () => {
  await rejectsWith(createDas(scratchPath(), { type: 'TOO LONG' }), 'SPICE(INVALIDARGUMENT)');
  const das = await createDas(scratchPath());
  await das.append('character', 'é');
  for (const [array, values] of [
    ['integer', [1, 2.5]],
    ['integer', [2 ** 31]],
    ['character', [256]],
    ['double', ['1']],
    ['double', 1],
    ['text', []],
  ]) {
    await rejectsWith(das.append(array, values), 'SPICE(INVALIDARGUMENT)');
  }
  await rejectsWith(das.update('character', 2, 'ab'), 'SPICE(INVALIDADDRESS)');
  await rejectsWith(das.read('character', 0, 1), 'SPICE(DASNOSUCHADDRESS)', /1 to 2/);
  throwsWith(() => das.lastAddress('bytes'), 'SPICE(INVALIDARGUMENT)');
  assert.deepEqual(ARRAYS.map(das.lastAddress), [2, 0, 0]);
  await das.abort();
});

test('an array cannot grow past the last address of the format', async () => {
  // A sparse file whose characters are 10 short of the limit.
  const bytes = Buffer.concat([sample.subarray(0, 1024), Buffer.alloc(1024)]);
  for (const [word, value] of [
    [2, 1],
    [3, 2 ** 31 - 11],
    [8, 1],
    [9, 2 ** 21],
  ])
    bytes.writeInt32LE(value, 1024 + 4 * word);
  const path = fileOf(bytes);
  truncateSync(path, 2048 + 2 ** 31);
  const das = await editDas(path);
  await rejectsWith(das.append('character', 'x'.repeat(11)), 'EKERNEL(LIMIT)', /2147483647 characters/);
  await das.append('character', 'x'.repeat(10));
  assert.deepEqual([...(await das.read('character', 2 ** 31 - 2, 2 ** 31 - 1))], [120, 120]);
  await das.abort();
});

test('old headers are read in either byte order, and an edit leaves them as they are', async () => {
  const expected = await contentsOf(sample);
  for (const order of ['little', 'big']) {
    for (const erase of [
      [84, 92],
      [699, 727],
      [84, 1024],
    ]) {
      const bytes = order === 'big' ? new RawFile(sample).bigEndian() : Buffer.from(sample);
      bytes.fill(0, ...erase).write('NAIF/DAS');
      assert.deepEqual(await contentsOf(bytes), expected);
      const path = fileOf(bytes);
      const das = await editDas(path);
      assert.deepEqual([das.byteOrder, das.idWord], [order, 'NAIF/DAS']);
      await das.update('character', 1, 'X');
      await das.close();
      assert.deepEqual(readFileSync(path).subarray(0, 1024), bytes.subarray(0, 1024));
    }
  }
});

test('reserved records are skipped, and kept', async () => {
  const bytes = Buffer.concat([sample.subarray(0, 1024), Buffer.alloc(2048, 7), sample.subarray(1024)]);
  bytes.writeInt32LE(2, 68);
  const path = fileOf(bytes);
  const das = await editDas(path);
  await das.addComments(['after the reserved ones']);
  await das.close();
  assert.deepEqual(await contentsOf(path), { ...(await contentsOf(sample)), comments: ['after the reserved ones'] });
  assert.deepEqual(readFileSync(path).subarray(1024, 3072), Buffer.alloc(2048, 7));
});

test('a file that is something else is named for what it is', async () => {
  const patched = (text, at) => {
    const bytes = Buffer.from(sample);
    bytes.write(text, at, 'latin1');
    return bytes;
  };
  const text = sample.latin1Slice();
  const cases = [
    ['', 'FILEREADFAILED', /is empty/],
    [sample.subarray(0, 3), 'FILEREADFAILED', /cut short/],
    [sample.subarray(0, 900), 'FILEREADFAILED', /cut short/],
    [sample.subarray(0, 1024), 'DASFILEREADFAILED', /cut short/],
    [sample.subarray(0, -1), 'DASFILEREADFAILED', /cut short/],
    [Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'), 'FTPXFERERROR', /text-mode/],
    [Buffer.from(text.replaceAll('\r\n', '\n'), 'latin1'), 'FTPXFERERROR', /text-mode/],
    [sample.map((byte) => byte & 127), 'FTPXFERERROR', /text-mode/],
    ['\n<!DOCTYPE html><title>Not found</title>', 'UNKNOWNFILARC', /HTML page/],
    [patched('DAF/SPK ', 0), 'FILARCHMISMATCH', /DAF/],
    [patched('VAX-GFLT', 84), 'UNSUPPORTEDBFF', /VAX/],
    [patched('CRAY-FLT', 84), 'UNKNOWNBFF', /CRAY/],
    [readFileSync(fixture('finite.xfr')), 'TRANSFERFILE', /transfer-format.*convert/],
    ['KPL/LSK\n', 'UNKNOWNFILARC', /text kernel/],
    [gzipSync(sample), 'UNKNOWNFILARC', /compressed/],
    ['version https://git-lfs.github.com/spec/v1\n', 'UNKNOWNFILARC', /Git LFS/],
    ['x'.repeat(2000), 'UNKNOWNFILARC', /not a DAS file/],
    [Buffer.from(sample.subarray(0, 1500)).fill(0, 84), 'DASFILEREADFAILED', /neither byte order/],
    [new RawFile(patched('DAS/DSK ', 0)).setInt(1, 0).bytes, 'WRONGARCHITECTURE', /a DSK/],
  ];
  for (const [bytes, code, what] of cases) {
    const path = fileOf(bytes, 'suspect.bdb');
    await rejectsWith(openEk(path), `SPICE(${code})`, new RegExp(`suspect.bdb: .*${what.source}`));
    const { ok, findings } = await verifyEk(path);
    assert.deepEqual([ok, findings[0].code], [false, `SPICE(${code})`]);
  }
  await rejectsWith(openEk(dirname(scratchPath())), 'SPICE(FILEREADFAILED)', /directory/);
  await rejectsWith(verifyEk(scratchPath()), 'SPICE(FILENOTFOUND)', /test.bdb/);
  await rejectsWith(openEk(' '), 'SPICE(BLANKFILENAME)');
});

test('a source that fails, and a file that shrinks under its reader, give errors that name them', async () => {
  const broken = { name: 'tape', size: sample.length, read: () => Promise.reject(new TypeError('snapped')) };
  await rejectsWith(openEk(broken), 'SPICE(FILEREADFAILED)', /tape: .*snapped/);
  await rejectsWith(verifyEk(broken), 'SPICE(FILEREADFAILED)');
  const path = writableCopy(fixture('edited.bdb'));
  const ek = await openEk(path);
  truncateSync(path, 2048);
  await rejectsWith(ek.table('EDITED').row(0), 'EKERNEL(FILECHANGED)', /edited.bdb: .*changed/);
  await ek.close();
});

test('values and options are taken at the call', async () => {
  const path = scratchPath();
  const out = await createDas(path);
  const [integers, bytes] = [new Int32Array(600_000).fill(7), Buffer.alloc(600_000, 7)];
  for (const [array, values] of [
    ['integer', integers],
    ['character', bytes],
  ]) {
    for (const call of [() => out.append(array, values), () => out.update(array, 1, values)]) {
      values.fill(7);
      const pending = call();
      values.fill(9);
      await pending;
      assert.ok((await out.read(array, 1, values.length)).every((value) => value === 7));
    }
  }
  await out.close();
  const [output, options] = [pathToFileURL(scratchPath()), { to: 'big' }];
  const written = fileURLToPath(output);
  const pending = convertDas(path, output, options);
  output.pathname += '.other';
  options.cacheSize = -1;
  await pending;
  assert.equal(readFileSync(written).toString('latin1', 84, 92), 'BIG-IEEE');
});

test.run();
