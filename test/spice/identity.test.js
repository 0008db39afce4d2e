import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice, readEk } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { compareSequence } from '../support/compare-sequence.js';
import { assertSameBytes, assertSound, fixture } from '../support/ek-files.js';
import { FIXTURES, HASHED_SEEDS, playSeed } from '../support/fixture-scripts.js';
import { testWith } from '../support/needs.js';
import { loadSegment } from '../support/random-tables.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';

const judged = testWith('cspice');

judged('40 seeded call sequences give the files that CSPICE gives', async () => {
  for (let seed = 0; seed < 40; seed++) await compareSequence(seed);
});

test('the calls that made the fixtures make them again', async () => {
  for (const [name, write] of Object.entries(FIXTURES)) {
    const path = scratchPath();
    await write(spice, path);
    await assertSameBytes(path, fixture(`${name}.bdb`));
  }
});

test("20 more sequences give files with the hashes of CSPICE's", async () => {
  const hashes = readFileSync(fixture('hashes.txt'), 'utf8');
  for (const seed of HASHED_SEEDS) {
    const path = scratchPath();
    await playSeed(spice, path, seed);
    assert.ok(
      hashes.includes(`${seed} ${createHash('sha256').update(readFileSync(path)).digest('hex')}`),
      `seed ${seed}`,
    );
  }
});

judged('a packed load may have more rows than the new file has words', async () => {
  const paths = [scratchPath(), scratchPath()];
  const values = Array.from({ length: 17_000 }, (_, i) => (i * 7919) % 1000);
  for (const [i, routines] of [spice, cspice].entries()) {
    const handle = await routines.ekopn(paths[i], 'packed', 0);
    const segno = await routines.ekifld(handle, 'T', values.length, ['A'], ['DATATYPE=INTEGER, FIXED_COUNT=TRUE']);
    await routines.ekacli(handle, segno, 'A', values);
    await routines.ekffld(handle, segno);
    await routines.ekcls(handle);
  }
  await assertSameBytes(...paths);
});

test('the smallest EK has the words that the format notes list', async () => {
  const path = scratchPath();
  const handle = await spice.ekopn(path, 'one', 0);
  await spice.ekbseg(handle, 'T', ['C'], ['DATATYPE = INTEGER']);
  await spice.ekacei(handle, 0, await spice.ekappr(handle, 0), 'C', 7);
  await spice.ekcls(handle);
  const raw = new RawFile(readFileSync(path));
  const words = (first, count) => Array.from({ length: count }, (_, i) => raw.int(first + i)).join(' ');
  assert.equal(raw.bytes.length, 12 * 1024);
  assert.equal(words(1, 16), '8 1024 0 1 0 0 128 0 0 0 0 256 256 8 0 0');
  assert.equal(
    words(raw.word(3, 1), 35),
    '1 1 768 0 1 1 4 5 6 7 1 -1 -1 0 0 0 0 8 1014 126 4 64 0 0 1 3 1 1 64 -1 0 -1 1 0 0',
  );
  assert.equal(`${words(raw.word(8, 1), 4)} ${raw.int(raw.word(8, 256))}`, '1 -1 2052 7 2');
});

const TEXT = 'CHARACTER*(*)';
const ORDERS = {
  DATAORDERS: {
    ORDER_ID: 'INTEGER',
    CUSTOMER_ID: 'INTEGER',
    LAST_NAME: TEXT,
    FIRST_NAME: TEXT,
    ORDER_DATE: 'TIME',
    COST: 'DOUBLE PRECISION, NULLS_OK = TRUE',
  },
  DATAITEMS: { ITEM_ID: 'INTEGER', ORDER_ID: 'INTEGER', ITEM_NAME: TEXT, DESCRIPTION: TEXT, PRICE: 'DOUBLE PRECISION' },
};

async function createOrders(routines) {
  const path = scratchPath();
  const handle = await routines.ekopn(path, 'Test EK/Created 01-JUN-2019', 0);
  for (const [table, columns] of Object.entries(ORDERS)) {
    await routines.ekbseg(
      handle,
      table,
      Object.keys(columns),
      Object.values(columns).map((type) => `DATATYPE = ${type}, INDEXED = TRUE`),
    );
  }
  await routines.ekcls(handle);
  return path;
}

async function appendItem(routines, path) {
  const handle = await routines.ekopw(path);
  assert.equal(await routines.ekappr(handle, 1), 0);
  await routines.ekacei(handle, 1, 0, 'ORDER_ID', 10011);
  await routines.ekacei(handle, 1, 0, 'ITEM_ID', 531);
  await routines.ekacec(handle, 1, 0, 'ITEM_NAME', 'Sample item');
  await routines.ekacec(handle, 1, 0, 'DESCRIPTION', 'This sample item is used only in tests.');
  await routines.ekaced(handle, 1, 0, 'PRICE', 1345.678);
  await routines.ekcls(handle);
}

judged("NAIF's ekopn and ekappr examples", async () => {
  const [ours, theirs] = [await createOrders(spice), await createOrders(cspice)];
  await assertSameBytes(ours, theirs);
  await appendItem(spice, ours);
  await appendItem(cspice, theirs);
  await assertSameBytes(ours, theirs);
  await assertSound(ours);

  const handle = await spice.ekopw(ours);
  await rejectsWith(spice.ekappr(handle, 2), 'SPICE(INVALIDINDEX)');
  await spice.ekcls(handle);
  await assertSameBytes(ours, theirs);
  const never = scratchPath();
  await rejectsWith(spice.ekopn(never, 'name', -1), 'SPICE(INVALIDCOUNT)');
  assert.equal(existsSync(never), false);
});

judged("NAIF's ekssum example, on a dictionary of the same shape", async () => {
  const name = (title, more) => ({ name: title, type: 'character', length: 32, indexed: true, ...more });
  const columns = [
    ...['SUBSYSTEM', 'COMMAND', 'PARAMETER_NAME'].map((title) => name(title)),
    { name: 'PARAMETER_INDEX', type: 'integer', indexed: true },
    name('PARAMETER_TYPE', { indexed: false, nullable: true }),
    { name: 'PARAMETER_RANGE', type: 'character', length: 80, size: 'variable', nullable: true },
    { name: 'DESCRIPTION', type: 'character', length: 80, size: 'variable' },
  ];
  const rows = Array.from({ length: 5798 }, (_, i) => ({
    SUBSYSTEM: `SUB${i % 11}`,
    COMMAND: `CMD_${i >> 2}`,
    PARAMETER_NAME: `P${(i * 7) % 40}`,
    PARAMETER_INDEX: i % 4,
    PARAMETER_TYPE: i % 3 ? 'Integer' : null,
    PARAMETER_RANGE: i % 5 ? [`0 to ${i}`] : null,
    DESCRIPTION: Array(1 + (i % 3)).fill(`About ${i}`),
  }));
  const paths = [scratchPath(), scratchPath()];
  for (const [i, routines] of [spice, cspice].entries()) {
    const handle = await routines.ekopn(paths[i], 'Commands', 0);
    await loadSegment(routines, handle, 'DIF_COMMANDS', columns, rows);
    await routines.ekcls(handle);
  }
  await assertSameBytes(...paths);

  const handle = await spice.ekopr(paths[1]);
  const { cdescrs, ...summary } = await spice.ekssum(handle, 0);
  assert.deepEqual(summary, {
    tabnam: 'DIF_COMMANDS',
    nrows: 5798,
    ncols: 7,
    cnames: columns.map((column) => column.name),
  });
  assert.deepEqual(
    cdescrs.map((attributes) => Object.values(attributes).join(' ')),
    [
      ...Array(3).fill('3 0 32 1 true false'),
      '1 2 1 1 true false',
      '3 0 32 1 false true',
      '6 0 80 -1 false true',
      '6 0 80 -1 false false',
    ],
  );
  await rejectsWith(spice.ekssum(handle, 1), 'SPICE(INDEXOUTOFRANGE)');
  await spice.ekcls(handle);
  assert.deepEqual((await readEk(paths[1], spice)).segments[0].rows, rows);
});

judged('a fast load with trees of depth 4, and an index full of ties', async () => {
  const rows = Array.from({ length: 325_521 }, (_, i) => ({ N: i }));
  const words = Array.from({ length: 4096 }, (_, i) => ({ S: i % 9 === 0 ? null : `w${(i * i) % 7}` }));
  const paths = [scratchPath(), scratchPath()];
  for (const [i, routines] of [spice, cspice].entries()) {
    const handle = await routines.ekopn(paths[i], 'Deep', 0);
    await loadSegment(routines, handle, 'DEEP', [{ name: 'N', type: 'integer' }], rows);
    await loadSegment(
      routines,
      handle,
      'TIES',
      [{ name: 'S', type: 'character', indexed: true, nullable: true }],
      words,
    );
    await routines.ekcls(handle);
  }
  await assertSameBytes(...paths);
  await assertSound(paths[0]);
});

judged('100 segments give the segment tree a second level', async () => {
  const paths = [scratchPath(), scratchPath()];
  for (const [i, routines] of [spice, cspice].entries()) {
    const handle = await routines.ekopn(paths[i], 'Many', 0);
    for (let n = 0; n < 100; n++)
      await loadSegment(routines, handle, `T${n}`, [{ name: 'N', type: 'integer' }], [{ N: n }]);
    await routines.ekcls(handle);
  }
  await assertSameBytes(...paths);
  assert.deepEqual(await readEk(paths[1], spice), await readEk(paths[1]));
});

test.run();
