import assert from 'node:assert/strict';
import { test } from 'uvu';
import * as ids from '../../dist/ids/index.js';
import * as math from '../../dist/math/index.js';
import * as defaults from '../../dist/spice/index.js';
import { cspice } from '../judge/cspice.js';
import * as pool from '../judge/kernel-pool.js';
import { cString, routine } from '../judge/library.js';
import { bodyKernel, fileWith, metaKernel, numbersEk } from '../kernels/support.js';
import { assertSound, range } from '../query/support.js';
import { rejectsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { scratchDir, scratchPath } from '../support/scratch.js';
import { data } from '../text-kernel/load.js';
import { vectors } from '../vectors/load.js';

const { createSpice } = defaults;
const { leapseconds, sclk, scs2e: readings } = vectors('time');

function counter(prototype) {
  const call = routine(prototype);
  return (...args) => {
    const count = new Int32Array(1);
    call(...args, count);
    return count[0];
  };
}

const kdata = routine('void kdata_c(int, const char *, int, int, int, void *, void *, void *, void *, void *)');
const ektnam = routine('void ektnam_c(int, int, void *)');
const judge = {
  ...pool,
  unload: routine('void unload_c(const char *)'),
  ktotal: counter('void ktotal_c(const char *, void *)'),
  ekntab: counter('void ekntab_c(void *)'),
  ektnam(n) {
    const name = Buffer.alloc(65);
    ektnam(n, name.length, name);
    return cString(name);
  },
  kdata(which, kind) {
    const [texts, handle, found] = [range(3, () => Buffer.alloc(300)), new Int32Array(1), new Int32Array(1)];
    kdata(which, kind, 300, 300, 300, ...texts, handle, found);
    const [file, filtyp, source] = texts.map((text) => cString(text));
    return found[0] ? { file, filtyp, source, handle: handle[0] } : undefined;
  },
};

function stateOf(spice) {
  const entry = (which, kind) => {
    const found = spice.kdata(which, kind);
    return found && { ...found, handle: Math.sign(found.handle) };
  };
  const kinds = ['ALL', 'ek', 'TEXT', 'META', ' Text  EK ', 'SPK nonsense'];
  const lists = kinds.map((kind) => range(spice.ktotal(kind) + 2, (which) => entry(which - 1, kind)));
  return { lists, tables: range(spice.ekntab(), (n) => spice.ektnam(n)), probe: spice.bodn2c('PROBE') };
}

testWith('cspice')('random loads and unloads leave the list that CSPICE has', async () => {
  const eks = [await numbersEk([1]), await numbersEk([2], { table: 'U' })];
  const texts = [bodyKernel('PROBE', -1), bodyKernel('PROBE', -2), fileWith('no kernel at all\n')];
  const files = [...eks, ...texts, metaKernel(eks[0], texts[1]), metaKernel(texts[0], eks[1], eks[0])];
  const [spice, random, calls] = [createSpice(), seeded(3), []];
  for (let step = 0; step < 300; step++) {
    const [name, file] = [random.chance(0.08) ? 'kclear' : random.pick(['furnsh', 'unload']), random.pick(files)];
    const args = name === 'kclear' ? [] : [file];
    calls.push(`${name} ${files.indexOf(file)}`);
    judge[name](...args);
    await spice[name](...args);
    assert.deepEqual(stateOf(spice), stateOf(judge), calls.slice(-12).join(', '));
  }
  judge.kclear();
  await spice.kclear();
});

testWith('cspice')('faulty files get the codes of CSPICE', async () => {
  const spice = createSpice();
  const das = scratchPath();
  await spice.dascls(await spice.dasonw(das, 'TEST', 'not an EK', 0));
  const transfer = fileWith('DASETF NAIF DAS ENCODED TRANSFER FILE\n'.padEnd(2000));
  const codeOf = (work) =>
    work.then(
      () => 'loaded',
      ({ code }) => code,
    );
  for (const file of ['', ' ', scratchPath(), scratchDir(), fileWith(''), das, transfer]) {
    assert.equal(
      await codeOf(spice.furnsh(file)),
      pool.outcome(() => judge.furnsh(file)),
      `furnsh ${file}`,
    );
  }
  for (const file of ['', ' ', scratchPath(), fileWith(''), fileWith(leapseconds.padEnd(2000))]) {
    assert.equal(
      await codeOf(spice.eklef(file)),
      pool.outcome(() => cspice.eklef(file)),
      `eklef ${file}`,
    );
  }
  // CSPICE aborts on this one, since it has no integers.
  assert.equal(await codeOf(spice.eklef(das)), 'SPICE(WRONGARCHITECTURE)');
  assert.equal(spice.ktotal('ALL'), 0);
});

test('eklef stays out of the list, and its handle serves the reading routines', async () => {
  const [spice, path] = [createSpice(), await numbersEk([4, 5])];
  const handle = await spice.eklef(path);
  assert.equal(await spice.eklef(path), handle);
  await spice.kclear();
  await spice.unload(path);
  assert.deepEqual([spice.ktotal('ALL'), spice.ekntab(), spice.dashfn(handle)], [0, 1, path]);
  assert.deepEqual([(await spice.ekssum(handle, 0)).nrows, await spice.ekrcei(handle, 0, 1, 'X')], [2, [5]]);
  await rejectsWith(spice.ekappr(handle, 0), 'SPICE(DASINVALIDACCESS)');
  await rejectsWith(spice.ekopw(path), 'SPICE(FILEOPENCONFLICT)');
  await spice.ekcls(await spice.ekopw(await numbersEk([1])));
  for (const unknown of [0, 99]) await spice.ekuef(unknown);
  assert.equal(spice.ekntab(), 1);
  await spice.ekuef(handle);
  assert.equal(spice.ekntab(), 0);
  await rejectsWith(spice.eknseg(handle), 'SPICE(DASNOSUCHHANDLE)');

  const writing = await spice.ekopw(path);
  await rejectsWith(spice.furnsh(path), 'SPICE(RWCONFLICT)');
  await spice.ekcls(writing);
  const reading = await spice.ekopr(path);
  await spice.furnsh(path);
  assert.equal(spice.kdata(0, 'EK').handle, reading);
  await spice.ekcls(reading);
  assert.equal(await spice.eknseg(reading), 1);
  await spice.kclear();
});

test('times are converted with the kernels of their own set', async () => {
  const [spice, other, path] = [createSpice(), createSpice(), scratchPath()];
  await spice.furnsh(fileWith(leapseconds + sclk + data('DELTET/DELTA_AT += ( 38 @2030-JAN-1 )')));
  assert.equal(spice.scs2e(readings[0].sc, readings[0].input), readings[0].et);
  const handle = await spice.ekopn(path, 'times', 0);
  await spice.ekifld(handle, 'T', 1, ['X'], ['DATATYPE = TIME']);
  await spice.ekacld(handle, 0, 'X', ['2031-01-01']);
  await spice.ekffld(handle, 0);
  await spice.ekaced(handle, 0, await spice.ekappr(handle, 0), 'X', new Date('2031-01-01'));
  for (const row of [0, 1]) {
    const [et] = await spice.ekrced(handle, 0, row, 'X');
    assert.equal(et, spice.str2et('2031-01-01'));
    assert.equal(other.et2utc(et, 'ISOC', 0), '2031-01-01T00:00:01');
  }
  await spice.ekcls(handle);
  await assertSound(path);
});

test('the module exports every routine of a default set, which shares its names with ekernel/ids', async () => {
  const own = createSpice();
  const exported = { ...defaults };
  for (const name of Object.keys(own)) assert.equal(typeof exported[name], typeof own[name], name);
  for (const [name, routine] of Object.entries(math)) assert.equal(exported[name], routine);
  ids.boddef('ROVER', -9002);
  await defaults.furnsh(bodyKernel('PROBE', -9001));
  assert.deepEqual([defaults.bodc2s(-9002), ids.bodn2c('PROBE')], ['ROVER', -9001]);
  assert.deepEqual([own.bodc2n(-9002), own.bods2c('PROBE')], [undefined, undefined]);
  await defaults.kclear();
  assert.deepEqual([defaults.bodc2s(-9002), ids.bodn2c('PROBE')], ['ROVER', undefined]);
});

test.run();
