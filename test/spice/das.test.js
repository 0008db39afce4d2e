import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice } from '../judge/cspice.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { assertSameBytes } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { scratchPath } from '../support/scratch.js';

const ARRAYS = [
  { suffix: 'c', width: 1024, make: (random, n) => Uint8Array.from({ length: n }, () => random.int(0, 255)) },
  { suffix: 'd', width: 128, make: (random, n) => Array.from({ length: n }, () => random.next() * 1e6) },
  { suffix: 'i', width: 256, make: (random, n) => Array.from({ length: n }, () => random.int(-9999, 9999)) },
];

/** Calls that end with every array filling whole records, since CSPICE leaves stale memory in the rest of one. */
function dasCalls(seed) {
  const random = seeded(seed);
  const lengths = [0, 0, 0];
  const calls = [];
  const append = (type, n) => {
    if (n > 0) calls.push([`dasad${ARRAYS[type].suffix}`, ARRAYS[type].make(random, n)]);
    lengths[type] += n;
  };
  const roundUp = () => {
    for (const [type, { width }] of ARRAYS.entries()) append(type, (width - (lengths[type] % width)) % width);
  };
  const steps = random.pick([0, 3, 30, 900]);
  for (let i = 0; i <= steps; i++) {
    const type = random.int(0, 2);
    const choice = random.next() * (steps > 100 ? 8 : 1);
    if (choice < 0.15) {
      calls.push(['dasac', ['x'.repeat(random.pick([5, 1023, 1500]))]]);
    } else if (choice < 0.22 && steps < 100) {
      roundUp();
      calls.push(['dasdc']);
    } else if (choice < 0.4 && lengths[type] > 0) {
      const first = random.int(1, lengths[type]);
      const last = Math.min(lengths[type], first + random.int(0, 1500));
      calls.push([`dasud${ARRAYS[type].suffix}`, first, last, ARRAYS[type].make(random, last - first + 1)]);
    } else if (steps > 0) {
      append(type, random.int(1, 2 * ARRAYS[type].width));
    }
  }
  roundUp();
  return { reserved: random.pick([0, 1, 4]), calls };
}

testWith('cspice')("seeded DAS calls give CSPICE's summaries and bytes, segregated or not", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const { reserved, calls } = dasCalls(seed);
    const paths = [scratchPath(), scratchPath()];
    const summaries = [];
    for (const [i, routines] of [spice, cspice].entries()) {
      let handle = await routines.dasonw(paths[i], ' Test type', 'Some name', reserved);
      for (const [name, ...args] of calls) await routines[name](handle, ...args);
      summaries.push([await routines.dashfs(handle), await routines.dasrfr(handle), await routines.daslla(handle)]);
      if (seed % 3 > 0) await routines.daswbr(handle);
      await routines[seed % 3 > 0 ? 'dasllc' : 'dascls'](handle);
      if (seed % 3 === 2) {
        handle = await routines.dasopw(paths[i]);
        await routines.dascls(handle);
      }
    }
    assert.deepEqual(...summaries, `seed ${seed}`);
    await assertSameBytes(...paths, `seed ${seed}:`);
    const [ours, theirs] = [await spice.dasopr(paths[0]), cspice.dasopr(paths[1])];
    const { lastd, lasti } = cspice.daslla(theirs);
    assert.deepEqual(await spice.dashfs(ours), cspice.dashfs(theirs));
    // CSPICE aborts on reading an empty array.
    if (lastd) assert.deepEqual(await spice.dasrdd(ours, 1, lastd), cspice.dasrdd(theirs, 1, lastd));
    if (lasti) assert.deepEqual(await spice.dasrdi(ours, 1, lasti), cspice.dasrdi(theirs, 1, lasti));
    assert.deepEqual(await spice.dasec(ours), cspice.dasec(theirs));
    await spice.dascls(ours);
    cspice.dascls(theirs);
  }
});

test('characters move to and from substrings', async () => {
  const handle = await spice.dasops();
  await spice.dasadc(handle, 7, 1, 3, ['-abc-', '-def-', '-ghi-']);
  await spice.dasadc(handle, 'é!');
  assert.equal(await spice.dasrdc(handle, 1, 10), 'abcdefgé!');
  await spice.dasudc(handle, 2, 5, 2, 3, ['..BC', '..D']);
  await spice.dasudc(handle, 7, 7, 'G and more');
  assert.deepEqual(await spice.dasrdc(handle, 1, 7, 1, 3), [' aBC', ' D f', ' G  ']);
  assert.deepEqual(await spice.dasrdc(handle, 1, 3, 0, 1, ['wxyz', 'wxyz']), ['aByz', 'Cxyz']);

  await rejectsWith(spice.dasadc(handle, 2, 3, 2, ['abcd']), 'SPICE(BADSUBSTRINGBOUNDS)');
  await rejectsWith(spice.dasadc(handle, 2, 0, 0, ['']), 'SPICE(NODATA)');
  await rejectsWith(spice.dasadc(handle, 9, 0, 1, ['ab']), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(spice.dasadc(handle, 1, 0, 0, [7]), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(spice.dasudc(handle, 1, 2, 0, 9, ['abcd']), 'SPICE(INVALIDINDEX)');
  await rejectsWith(spice.dasudc(handle, 1, 2, 2, 1, ['abcd']), 'SPICE(INDICESOUTOFORDER)');
  await rejectsWith(spice.dasrdc(handle, 1, 2, 0, 0, ['']), 'SPICE(NOROOMFORDATA)');
  assert.deepEqual(await spice.daslla(handle), { lastc: 10, lastd: 0, lasti: 0 });
  assert.equal(spice.dashfn(handle), '');
  assert.deepEqual(Object.values(await spice.dasrfr(handle)), ['DAS/TEST', 'DAS SCRATCH FILE', 0, 0, 0, 0]);
  await spice.dascls(handle);
});

test('reading past the last address is refused, even within its record (R8)', async () => {
  const handle = await spice.dasops();
  await spice.dasadi(handle, [1, 2, 3]);
  await rejectsWith(spice.dasrdi(handle, 2, 4), 'SPICE(DASNOSUCHADDRESS)');
  await rejectsWith(spice.dasrdd(handle, 1, 1), 'SPICE(DASNOSUCHADDRESS)');
  await rejectsWith(spice.dasudi(handle, 3, 4, [0, 0]), 'SPICE(INVALIDADDRESS)');
  await rejectsWith(spice.dasudi(handle, 1, 3, [0, 0]), 'SPICE(INVALIDARGUMENT)');
  await spice.dasudi(handle, 3, 2, []);
  assert.deepEqual(await spice.dasrdi(handle, 3, 2), []);
  assert.deepEqual(await spice.dasrdi(handle, 1, 3), [1, 2, 3]);
  await spice.dascls(handle);
});

test('dasec pages through the comments and starts over', async () => {
  const handle = await spice.dasops();
  assert.deepEqual(await spice.dasec(handle, 2), { lines: [], done: true });
  await spice.dasac(handle, ['one  ', '', 'three']);
  assert.deepEqual(await spice.dasec(handle, 2), { lines: ['one', ''], done: false });
  assert.deepEqual(await spice.dasec(handle, 2), { lines: ['three'], done: true });
  assert.deepEqual(await spice.dasec(handle, 3), { lines: ['one', '', 'three'], done: true });
  await rejectsWith(spice.dasec(handle, 0), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(spice.dasac(handle, []), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(spice.dasac(handle, ['fine', 'a\ttab']), 'SPICE(ILLEGALCHARACTER)', /line 2/);
  assert.equal((await spice.dasec(handle)).length, 3);
  await spice.dascls(handle);
});

test('dasllc drops what came after daswbr', async () => {
  const path = scratchPath();
  await spice.dasllc(await spice.dasonw(path, 'X', 'name', 2));
  assert.equal(readFileSync(path).length, 4 * 1024);
  let handle = await spice.dasopw(path);
  await spice.dasadi(handle, [1]);
  await spice.daswbr(handle);
  await spice.dasadi(handle, [2]);
  await spice.dasllc(handle);
  handle = await spice.dasopr(path);
  assert.equal((await spice.daslla(handle)).lasti, 1);
  await spice.dascls(handle);
  assert.deepEqual(readdirSync(dirname(path)), ['test.bdb']);
});

test("handles and their conflicts have SPICE's codes", async () => {
  const path = scratchPath();
  await rejectsWith(spice.dasonw(path, ' ', 'name', 0), 'SPICE(BLANKFILETYPE)');
  await rejectsWith(spice.dasonw(path, 'a\tb', 'name', 0), 'SPICE(ILLEGALCHARACTER)');
  await rejectsWith(spice.dasonw(path, 'X', 'name', -1), 'SPICE(INVALIDCOUNT)');
  await rejectsWith(spice.dasonw(path, 'X', 'name', 2 ** 30), 'EKERNEL(LIMIT)');
  await rejectsWith(spice.dasonw(path, 'X', '', 0), 'SPICE(EMPTYSTRING)');
  await rejectsWith(spice.dasonw('  ', 'X', 'name', 0), 'SPICE(BLANKFILENAME)');
  await rejectsWith(spice.dasonw(`${path}/below`, 'X', 'name', 0), 'SPICE(FILEOPENFAIL)');
  await rejectsWith(spice.dasopr(path), 'SPICE(FILENOTFOUND)');
  await rejectsWith(spice.dasopw(path), 'SPICE(FILENOTFOUND)');
  await rejectsWith(spice.dasopr(dirname(path)), 'SPICE(FILEREADFAILED)');
  assert.equal(existsSync(path), false);

  const writing = await spice.dasonw(` ${path} `, 'X', 'name', 0);
  assert.ok(writing < 0);
  assert.equal(spice.dashfn(writing), path);
  await rejectsWith(spice.dasopr(path), 'SPICE(RWCONFLICT)');
  await rejectsWith(spice.dasonw(path, 'X', 'name', 0), 'SPICE(FILEOPENFAIL)');
  await rejectsWith(spice.eknseg(writing), 'SPICE(WRONGARCHITECTURE)');
  await spice.dascls(writing);
  await rejectsWith(spice.dasonw(path, 'X', 'name', 0), 'SPICE(FILEOPENFAIL)');
  await rejectsWith(spice.ekopr(path), 'SPICE(WRONGARCHITECTURE)');
  await rejectsWith(spice.ekopw(path), 'SPICE(WRONGARCHITECTURE)');

  const reading = await spice.dasopr(path);
  assert.ok(reading > -writing);
  assert.equal(await spice.dasopr(`${dirname(path)}/./test.bdb`), reading);
  await rejectsWith(spice.dasopw(path), 'SPICE(FILEOPENCONFLICT)');
  await rejectsWith(spice.dasadi(reading, [1]), 'SPICE(DASINVALIDACCESS)');
  await rejectsWith(spice.daswbr(reading), 'SPICE(DASINVALIDACCESS)');
  await spice.dascls(reading);
  assert.equal((await spice.dashfs(reading)).free, 3);
  await spice.dascls(reading);
  await spice.dascls(reading);
  await rejectsWith(spice.daslla(reading), 'SPICE(DASNOSUCHHANDLE)');
  await rejectsWith(spice.dasrfr(reading), 'SPICE(NOSUCHHANDLE)');
  await rejectsWith(spice.dasrdi(reading, 1, 1), 'SPICE(INVALIDHANDLE)');
  throwsWith(() => spice.dashfn(reading), 'SPICE(DASNOSUCHHANDLE)');
});

test.run();
