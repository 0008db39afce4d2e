import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { editEk, openEk } from 'ekernel';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice, queryFiles, readEk } from '../judge/cspice.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import {
  assertSameBytes,
  assertSound,
  collect,
  contentsOf,
  fileOf,
  fixture,
  rowsOf,
  writableCopy,
  writeTable,
} from '../support/ek-files.js';
import { ALL_CLASSES, rowsFor } from '../support/fixture-scripts.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { appendSegment, loadSegment, randomColumns, randomRow, randomValue } from '../support/random-tables.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';
import { EVENT_COLUMNS, EVENTS, event, events } from '../support/workload.js';

/** Makes the same random changes to a table and to an array of its rows. */
async function editAlike(random, table, rows, steps, deleteShare = 0.35) {
  const { columns } = table;
  for (let step = 0; step < steps; step++) {
    const at = random.int(0, rows.length - 1);
    if (rows.length > 0 && random.chance(deleteShare)) {
      await table.delete(at);
      rows.splice(at, 1);
    } else if (rows.length > 0 && random.chance(0.5)) {
      const some = columns.filter(() => random.chance(0.4));
      const values = Object.fromEntries(some.map((column) => [column.name, randomValue(random, column)]));
      await table.update(at, values);
      Object.assign(rows[at], values);
      assert.deepEqual(await table.row(at), rows[at]);
    } else {
      const [row, place] = [randomRow(random, columns), random.int(0, rows.length)];
      await (place === rows.length ? table.write([row]) : table.insert(place, row));
      rows.splice(place, 0, row);
    }
  }
  assert.equal(table.rowCount, rows.length);
}

/** A table of two segments, the first fast-loaded, edited in two sittings. */
async function editedAtRandom(seed) {
  const random = seeded(seed);
  const columns = randomColumns(random).slice(0, 8);
  const rows = Array.from({ length: random.int(30, 300) }, () => randomRow(random, columns));
  let path = scratchPath();
  const handle = await spice.ekopn(path, 'Edited', 0);
  await loadSegment(spice, handle, 'T', columns, rows.slice(0, -10));
  await appendSegment(spice, handle, 'T', columns.toReversed(), rows.slice(-10));
  await spice.ekcls(handle);
  if (seed % 2) path = fileOf(new RawFile(readFileSync(path)).bigEndian());
  for (const deleteShare of [0.8, 0.2]) {
    const edit = await editEk(path);
    await editAlike(random, edit.table('t'), rows, 150, deleteShare);
    await edit.close();
    await assertSound(path);
  }
  assert.equal(readFileSync(path).latin1Slice(84, 87), seed % 2 ? 'BIG' : 'LTL');
  return { path, rows };
}

test('random edits of fast-loaded and big-endian files agree with an array', async () => {
  for (let seed = 0; seed < 16; seed++) {
    const { path, rows } = await editedAtRandom(seed);
    assert.deepEqual(await rowsOf(path), rows, `seed ${seed}`);
  }
});

testWith('cspice')('CSPICE reads the result of such edits', async () => {
  for (let seed = 100; seed < 116; seed++) {
    const { path, rows } = await editedAtRandom(seed);
    assert.deepEqual(
      (await readEk(path)).segments.flatMap((segment) => segment.rows),
      rows,
      `seed ${seed}`,
    );
  }
});

testWith('cspice', 'kernels')('an edit to each real kernel reads back in CSPICE with all else unchanged', async () => {
  for (const name of REAL_EKS) {
    const path = writableCopy(kernel(name));
    await (await editEk(path)).close();
    await spice.ekcls(await spice.ekopw(path));
    await assertSameBytes(path, kernel(name));

    const expected = await readEk(path);
    const [first] = expected.segments;
    const edit = await editEk(path);
    await editAlike(seeded(1), edit.table(first.tabnam), first.rows, 200, 0.5);
    await edit.addComments(['Edited.']);
    await edit.close();
    first.nrows = first.rows.length;
    expected.comments.push('Edited.');
    assert.deepEqual(await readEk(path), expected, name);
    await assertSound(path);
  }
});

testWith('cspice')('a new table in an existing file has the bytes that the same calls give in CSPICE', async () => {
  const [ours, theirs] = [writableCopy(fixture('edited.bdb')), writableCopy(fixture('edited.bdb'))];
  const rows = rowsFor(ALL_CLASSES, 100, 9);
  const edit = await editEk(ours);
  await edit.addTable('MORE', ALL_CLASSES).write(rows);
  await edit.close();
  // Until a process has created an EK, CSPICE fills new character pages with zeros instead of blanks.
  cspice.ekcls(cspice.ekopn(scratchPath(), 'first', 0));
  const handle = cspice.ekopw(theirs);
  await appendSegment(cspice, handle, 'MORE', ALL_CLASSES, rows);
  cspice.ekcls(handle);
  await assertSameBytes(ours, theirs);
});

test('readers see the old file until close, and one that is open keeps it', async () => {
  const path = await writeTable(EVENTS, events(100), { comments: ['old'] });
  const [before, reader, edit] = [readFileSync(path), await openEk(path), await editEk(path)];
  await edit.table('T').delete(0);
  await pipeline(Readable.from(events(2, 100)), edit.table('T').writable());
  await edit.addTable('t', EVENTS).write([event(102)]);
  await edit.deleteComments();
  await edit.addComments(['new']);
  assert.deepEqual(
    [await edit.comments(), edit.tables, edit.segments.map(({ rowCount }) => rowCount)],
    [['new'], ['T'], [101, 1]],
  );
  assert.deepEqual(readFileSync(path), before);
  await edit.close();
  assert.deepEqual(await collect(reader.table('T').rows()), [...events(100)]);
  await reader.close();
  assert.deepEqual([await rowsOf(path), (await contentsOf(path)).comments], [[...events(102, 1)], ['new']]);
  await assertSound(path);
});

test('refused calls and failed sources leave no trace, however far they got', async () => {
  const [path, twin] = [await writeTable(EVENTS, events(500)), await writeTable(EVENTS, events(500))];
  const { ino } = statSync(path);
  async function refusals(edit) {
    const table = edit.table('T');
    const bulky = Array.from({ length: 400 }, (_, i) => ({ ...event(i), NOTE: 'x'.repeat(90_000) }));
    await rejectsWith(table.write([...bulky, { ...event(0), ID: 0.5 }]), 'SPICE(NOTANINTEGER)', /row \d+, column ID/);
    await rejectsWith(table.update(3, { NOTE: 'fine', PARAMS: [] }), 'SPICE(INVALIDCOUNT)', /row 3, column PARAMS/);
    await rejectsWith(table.update(3, { NOTE: undefined }), 'SPICE(EKMISSINGCOLUMN)');
    await rejectsWith(table.update(3, { NOTES: 'x' }), 'SPICE(NOCOLUMN)');
    const broken = (function* () {
      yield* events(3000);
      throw new RangeError('the source broke');
    })();
    await assert.rejects(pipeline(Readable.from(broken), table.writable()), /the source broke/);
    await rejectsWith(table.update(500, {}), 'SPICE(INDEXOUTOFRANGE)');
    await rejectsWith(table.insert(501, event(0)), 'SPICE(INVALIDINDEX)');
    await rejectsWith(table.delete(-1), 'SPICE(INVALIDINDEX)');
    await rejectsWith(edit.addComments(['é']), 'SPICE(ILLEGALCHARACTER)');
    throwsWith(() => edit.addTable('T', { ID: EVENTS.ID }), 'SPICE(EKCOLNUMMISMATCH)');
    throwsWith(() => edit.table('U'), 'SPICE(TABLENOTLOADED)');
  }
  let edit = await editEk(path);
  await refusals(edit);
  await edit.close();
  assert.equal(statSync(path).ino, ino);

  for (const file of [path, twin]) {
    edit = await editEk(file);
    await edit.table('T').delete(7);
    if (file === path) await refusals(edit);
    await edit.table('T').write(events(50));
    await edit.close();
  }
  await assertSameBytes(path, twin);
});

testWith('cspice')(
  'a long write rebuilds the trees, is undone if it fails, and leaves a file that CSPICE can edit',
  async () => {
    const path = scratchPath();
    let handle = cspice.ekopn(path, 'Loaded', 0);
    await loadSegment(cspice, handle, 'T', EVENT_COLUMNS, [...events(100)]);
    await loadSegment(cspice, handle, 'T', EVENT_COLUMNS.toReversed(), [...events(6000, 100)]);
    cspice.ekcls(handle);
    const edit = await editEk(path);
    const table = edit.table('T');
    await rejectsWith(table.write([...events(30_000), {}]), 'SPICE(EKMISSINGCOLUMN)', /row 36100/);
    await table.write(events(20_000, 6100));
    await table.write(events(1, 26_100));
    await edit.close();
    await assertSound(path);
    assert.equal(
      queryFiles("SELECT ID FROM T WHERE SUBSYSTEM = 'SYS_3'", path).length,
      [...events(26_101)].filter((row) => row.SUBSYSTEM === 'SYS_3').length,
    );
    handle = cspice.ekopw(path);
    for (let i = 0; i < 101; i++) cspice.ekdelr(handle, 1, 26_000 - i);
    cspice.ekcls(handle);
    await assertSound(path);
    assert.deepEqual(await rowsOf(path), [...events(26_000)]);
  },
);

test('an edit larger than memory is whole', async () => {
  const columns = { N: { type: 'integer', indexed: true }, S: { type: 'character' } };
  const row = (i) => ({ N: (i * 7919) % 1000, S: String(i).padEnd(20_000, '.') });
  const rows = Array.from({ length: 2000 }, (_, i) => row(i));
  const path = await writeTable(columns, rows.slice(0, 100), { byteOrder: 'big' });
  const edit = await editEk(path);
  const table = edit.table('T');
  await table.write(rows.slice(100));
  for (let i = 0; i < 2000; i += 2) {
    rows[i] = row(i + 5000);
    await table.update(i, rows[i]);
  }
  await edit.close();
  await assertSound(path);
  assert.deepEqual(await rowsOf(path), rows);
});

test('misuse of an editor is caught, and disposal discards', async () => {
  const path = writableCopy(fixture('all-classes.bdb'));
  const edit = await editEk(path);
  const table = edit.table('MIXED');
  await rejectsWith(edit.table('PACKED').delete(0), 'SPICE(INVALIDINDEX)', /FIXED_COUNT/);
  const deleting = table.delete(0);
  throwsWith(() => edit.addTable('U', EVENTS), 'EKERNEL(BUSY)');
  await Promise.all([
    rejectsWith(table.delete(0), 'EKERNEL(BUSY)'),
    rejectsWith(edit.close(), 'EKERNEL(BUSY)'),
    deleting,
  ]);
  await edit[Symbol.asyncDispose]();
  await rejectsWith(table.delete(0), 'EKERNEL(CLOSED)');
  await rejectsWith(edit.comments(), 'EKERNEL(CLOSED)');
  await assertSameBytes(path, fixture('all-classes.bdb'));
  assert.deepEqual(readdirSync(dirname(path)), ['all-classes.bdb']);
  await rejectsWith(editEk(scratchPath()), 'SPICE(FILENOTFOUND)');
});

test.run();
