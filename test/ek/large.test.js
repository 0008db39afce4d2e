// Files too large for the writers' memory and the readers' cache, where pages move in runs and blocks.
import assert from 'node:assert/strict';
import { existsSync, promises as fs, readFileSync } from 'node:fs';
import { createEk, openEk } from 'ekernel';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice, readEk } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { assertSameBytes, assertSound, rowsOf, writeTable } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { appendSegment, declaration, randomRow, suffixOf } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';
import { EVENTS, event, events, mix } from '../support/workload.js';

const COLUMNS = [
  { name: 'I', type: 'integer', size: 1, indexed: true, nullable: true },
  { name: 'S', type: 'character', length: 'variable', size: 1, nullable: true },
  { name: 'IA', type: 'integer', size: 'variable', nullable: true },
  { name: 'D', type: 'double', size: 1, indexed: true },
  { name: 'DA', type: 'double', size: 'variable' },
];
const SCHEMA = Object.fromEntries(COLUMNS.map(({ name, ...column }) => [name, column]));
const random = seeded(1);
const ROWS = Array.from({ length: 12_000 }, () => randomRow(random, COLUMNS));

/** Frees some pages first, and with `stumble` gives each column a bad last entry before the right ones. */
async function fastLoad(routines, stumble) {
  const path = scratchPath();
  const handle = await routines.ekopn(path, 'Large', 0);
  await appendSegment(routines, handle, 'GONE', COLUMNS, ROWS.slice(0, 100));
  for (let i = 0; i < 100; i++) await routines.ekdelr(handle, 0, 0);
  const [names, declarations] = [COLUMNS.map(({ name }) => name), COLUMNS.map((column) => declaration(column))];
  const segno = await routines.ekifld(handle, 'T', ROWS.length, names, declarations);
  for (const column of COLUMNS) {
    const load = (entries) => routines[`ekacl${suffixOf(column)}`](handle, segno, column.name, entries);
    const entries = ROWS.map((row) => row[column.name]);
    if (stumble) await rejectsWith(load([...entries.slice(1), true]), 'SPICE(WRONGDATATYPE)', /row 11999/);
    await load(entries);
  }
  await routines.ekffld(handle, segno);
  await routines.ekcls(handle);
  return path;
}

testWith('cspice')("a large fast load has CSPICE's bytes, also after calls that failed late", async () => {
  const theirs = await fastLoad(cspice, false);
  await assertSameBytes(await fastLoad(spice, false), theirs);
  await assertSameBytes(await fastLoad(spice, true), theirs);
});

testWith('cspice')('CSPICE reads a large table whose writing failed once', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const table = out.addTable('T', SCHEMA);
  await table.write(ROWS.slice(0, 5000));
  await rejectsWith(table.write([...ROWS, {}]), 'SPICE(EKMISSINGCOLUMN)');
  await table.write(ROWS.slice(5000));
  await out.close();
  await assertSound(path);
  assert.deepEqual((await readEk(path)).segments[0].rows, ROWS);
  assert.deepEqual(await rowsOf(path, 'T'), ROWS);
});

test('scattered rows are right with any cache, in either byte order', async () => {
  for (const byteOrder of ['little', 'big']) {
    const path = await writeTable(SCHEMA, ROWS, { byteOrder });
    for (const cacheSize of [undefined, 2 ** 20, 0]) {
      const ek = await openEk(path, { cacheSize });
      for (let i = 0; i < 1500; i++) {
        const at = mix(i) % ROWS.length;
        assert.deepEqual(await ek.table('T').row(at), ROWS[at]);
      }
      await ek.close();
    }
  }
});

test('a few scattered rows read only their pages, and many are read in blocks', async () => {
  const bytes = readFileSync(await writeTable(EVENTS, events(50_000)));
  const lengths = [];
  const readSync = (target, at) => lengths.push(bytes.copy(target, 0, at, at + target.length));
  const ek = await openEk({ size: bytes.length, readSync, read: async (...range) => readSync(...range) });
  const fetch = async (count) => {
    lengths.length = 0;
    for (let i = 0; i < count; i++) assert.deepEqual(await ek.table('T').row(mix(i) % 50_000), event(mix(i) % 50_000));
  };
  await fetch(10);
  assert.deepEqual([...new Set(lengths)], [1024]);
  await fetch(3000);
  assert.ok(lengths.length < 600, `${lengths.length} reads`);
  await ek.close();
});

test('a flush that fails while the file is being written fails the close', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  await out.addTable('T', EVENTS).write(events(50_000));
  const probe = await fs.open(new URL(import.meta.url));
  const FileHandle = Object.getPrototypeOf(probe);
  await probe.close();
  // The system reports a failed flush once, and the later ones succeed.
  const { sync } = FileHandle;
  FileHandle.sync = () => {
    FileHandle.sync = sync;
    return Promise.reject(Object.assign(new Error('input/output error'), { code: 'EIO' }));
  };
  await rejectsWith(out.close(), 'SPICE(FILEWRITEFAILED)', /input\/output error/);
  assert.equal(existsSync(path), false);
});

test.run();
