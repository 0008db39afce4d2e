// Appending to a file that is too large to be surveyed first.
import assert from 'node:assert/strict';
import { createEk, editEk, MemoryFile, verifyEk } from 'ekernel';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice, queryFiles } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { assertSameBytes, assertSound, fileOf, findingsOf, rowsOf } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { loadSegment } from '../support/random-tables.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';

const COLUMNS = [
  { name: 'N', type: 'integer', indexed: true },
  { name: 'D', type: 'double', nullable: true },
  { name: 'S', type: 'character', length: 8, indexed: true },
];
const row = (i) => ({ N: (i * 7919) % 1000, D: i % 3 ? 0 : null, S: `S${i % 7}` });
const rows = (count, first = 0) => Array.from({ length: count }, (_, i) => row(first + i));
const BALLAST = ['BALLAST', [{ name: 'B', type: 'character' }], [{ B: 'x'.repeat(2 ** 21) }]];
const ROWS = 1000;

async function editing(file, change) {
  const edit = await editEk(file);
  try {
    await change(edit.table('T'), edit);
    await edit.close();
  } finally {
    await edit.abort();
  }
}

/** Its last rows were appended, so that it has current pages. */
const LARGE = (async () => {
  const file = new MemoryFile();
  const out = await createEk(file);
  await out.addTable('T', COLUMNS).write(rows(ROWS - 10));
  await out.addTable(BALLAST[0], BALLAST[1]).write(BALLAST[2]);
  await out.close();
  await editing(file, (table) => table.write(rows(10, ROWS - 10)));
  return file.bytes();
})();

async function damaged(change) {
  const raw = new RawFile(await LARGE);
  change(raw);
  return new MemoryFile(raw.bytes);
}

const recordTree = (raw) => raw.int(raw.segmentWord(0, 7));
const indexOfN = (raw) => raw.int(raw.columnWord(0, 0, 7));
const childWord = (raw, root, j) => raw.word(root, 89 + j);

testWith('cspice')('daily appends give the bytes that CSPICE gives, so they waste no more space', async () => {
  const [ours, theirs] = [fileOf(await LARGE), fileOf(await LARGE)];
  // Until a process has created an EK, CSPICE fills new character pages with zeros instead of blanks.
  cspice.ekcls(cspice.ekopn(scratchPath(), 'first', 0));
  for (let day = 0; day < 6; day++) {
    const added = rows(1 + 20 * day, 100 * day);
    await editing(ours, (table) => table.write(added));
    const handle = cspice.ekopw(theirs);
    for (const { N, D, S } of added) {
      const recno = cspice.ekappr(handle, 0);
      cspice.ekacei(handle, 0, recno, 'N', N);
      cspice.ekaced(handle, 0, recno, 'D', D);
      cspice.ekacec(handle, 0, recno, 'S', S);
    }
    cspice.ekcls(handle);
  }
  await assertSameBytes(ours, theirs);
});

test('an append does not believe free lists and current pages', async () => {
  const faults = {
    'a free list that leads to data': (raw) => raw.setInt(6, 2).setInt(5, 1).setInt(11, 1).setInt(10, 1),
    'a free list that leads to a tree': (raw) => raw.setInt(16, recordTree(raw)).setInt(15, 1),
    'room that starts too early': (raw) => [19, 20, 21].map((word) => raw.setInt(raw.segmentWord(0, word), 1)),
    'room on pages in use': (raw) => [16, 17, 18].map((word) => raw.setInt(raw.segmentWord(0, word), 1)),
    'room on no page': (raw) => raw.setInt(raw.segmentWord(0, 16), -5).setInt(raw.segmentWord(0, 21), 9999),
  };
  for (const [title, fault] of Object.entries(faults)) {
    for (const count of [300, 1500]) {
      const file = await damaged(fault);
      const before = await findingsOf(file);
      assert.notDeepEqual(before, [], title);
      await editing(file, (table) => table.write(rows(count, ROWS)));
      assert.deepEqual(await rowsOf(file), rows(ROWS + count), title);
      await assertSound(file, before);
    }
  }
});

test('an append refuses trees that it would have to write through', async () => {
  const leaf = (raw, root, j) => raw.int(childWord(raw, root, j));
  const faults = {
    'a leaf of two trees': (raw) => raw.setInt(childWord(raw, indexOfN(raw), 0), leaf(raw, recordTree(raw), 0)),
    'a leaf that is a data page': (raw) =>
      raw.setInt(childWord(raw, indexOfN(raw), 0), raw.int(raw.segmentWord(0, 18))),
    'a wrong row count': (raw) => raw.setInt(raw.segmentWord(0, 6), ROWS - 1),
    'a leaf with a wrong count': (raw) => raw.setInt(raw.word(leaf(raw, indexOfN(raw), 3), 1), 45),
  };
  for (const [title, fault] of Object.entries(faults)) {
    for (const count of [900, 1500]) {
      const file = await damaged(fault);
      const before = Buffer.from(file.bytes());
      await rejectsWith(
        editing(file, (table) => table.write(rows(count, ROWS))),
        'EKERNEL(DAMAGED)',
      );
      assert.ok(before.equals(file.bytes()), title);
    }
  }
});

test('whichever word of the structure is wrong, an append keeps the rows that could be read', async () => {
  const random = seeded(1);
  const read = (file) => rowsOf(file).catch(() => undefined);
  let compared = 0;
  for (let i = 0; i < 25; i++) {
    const file = await damaged((raw) => {
      const pages = (raw.end - raw.ints) / 1024;
      const root = random.pick([recordTree(raw), indexOfN(raw), raw.int(raw.segmentWord(0, random.int(8, 10)))]);
      const words = [random.int(1, 16), raw.segmentWord(0, random.int(7, 21)), childWord(raw, root, random.int(0, 16))];
      raw.setInt(random.pick(words), random.int(0, pages));
    });
    const before = await read(file);
    const added = rows(random.pick([100, 1100]));
    const failure = await editing(file, (table) => table.write(added)).catch((error) => error);
    if (failure) assert.match(failure.code, /DAMAGED|WRONGARCHITECTURE/);
    else if (before && ++compared) assert.deepEqual(await read(file), [...before, ...added]);
  }
  assert.ok(compared > 5);
});

testWith('cspice')(
  'a page that CSPICE freed while in use is spared by an append, and taken back by a deletion',
  async () => {
    const path = scratchPath();
    const handle = cspice.ekopn(path, 'Defect', 0);
    await loadSegment(cspice, handle, 'T', COLUMNS.slice(0, 2), rows(3));
    await loadSegment(cspice, handle, ...BALLAST);
    cspice.ekdelr(handle, 0, 2);
    cspice.ekcls(handle);
    const narrow = (some) => some.map(({ N, D }) => ({ N, D }));
    await editing(path, (table) => table.write(narrow(rows(100, 2))));
    assert.deepEqual([await findingsOf(path), await rowsOf(path)], [['FREEDPAGEINUSE'], narrow(rows(102))]);
    await editing(path, async (table) => {
      await table.write(narrow(rows(2000, 102)));
      await table.delete(0);
    });
    assert.deepEqual([await findingsOf(path), await rowsOf(path)], [[], narrow(rows(2101, 1))]);
  },
);

test('rows that go the bulk way over many calls are there for every other call, and a failed one is undone', async () => {
  const file = await damaged(() => {});
  const expected = rows(ROWS);
  function* failing(count) {
    yield* rows(count);
    throw new Error('cut off');
  }
  await editing(file, async (table, edit) => {
    const write = async (count) => {
      await table.write(rows(count, expected.length));
      expected.push(...rows(count, expected.length));
      assert.deepEqual([table.rowCount, edit.segments[0].rowCount], [expected.length, expected.length]);
    };
    await assert.rejects(table.write(failing(25_000)), /cut off/);
    for (let call = 0; call < 30; call++) await write(50);
    for (const count of [5, 25_000]) await assert.rejects(table.write(failing(count)), /cut off/);
    await write(1);
    assert.deepEqual(await table.row(expected.length - 1), expected.at(-1));
    await write(1100);
    await table.insert(5, row(0));
    expected.splice(5, 0, row(0));
    await write(1100);
    await edit.addTable('T', COLUMNS).write(rows(1100));
    expected.push(...rows(1100));
  });
  assert.deepEqual(await rowsOf(file), expected);
  assert.equal((await verifyEk(file)).ok, true);
  assert.deepEqual(await findingsOf(file, 'note'), []);
});

testWith('cspice')('rows are found again in page lists and indexes that are out of order', async () => {
  const path = scratchPath();
  const columns = [COLUMNS[2], { name: 'L', type: 'character' }];
  const expected = rows(400).map(({ S }) => ({ S, L: 'a'.repeat(900) }));
  const handle = await spice.ekopn(path, 'Ties', 0);
  await loadSegment(spice, handle, 'T', columns, expected);
  await spice.ekcls(handle);
  const random = seeded(2);
  await editing(path, async (table) => {
    for (let step = 0; step < 1500; step++) {
      const at = random.int(0, 399);
      expected[at] = { S: `S${random.int(0, 3)}`, L: `${step}`.padEnd(900, '.') };
      await table.update(at, expected[at]);
    }
  });
  await assertSound(path);
  assert.deepEqual(await rowsOf(path), expected);
  assert.equal(
    queryFiles("SELECT S FROM T WHERE S = 'S2'", path).length,
    expected.filter(({ S }) => S === 'S2').length,
  );
});

test.run();
