// CSPICE's defects that damage files. Those that are refusals here are in test/spice/records.test.js.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { compactEk, editEk, openEk, verifyEk } from 'ekernel';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice, queryFiles, readEk } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { assertSameBytes, assertSound, fileOf, findingsOf, rowsOf } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { appendSegment, loadSegment } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';

const judged = testWith('cspice');
const column = (more) => [{ name: 'X', type: 'integer', ...more }];
const asRows = (values) => values.map((X) => ({ X }));
const valuesIn = async (path) => (await rowsOf(path)).map(({ X }) => X);
const judgedValues = async (path) => (await readEk(path)).segments[0].rows.map(({ X }) => X);

async function write(routines, fill, reserved = 0) {
  const path = scratchPath();
  const handle = await routines.ekopn(path, 'Defect', reserved);
  await fill(routines, handle);
  await routines.ekcls(handle);
  return path;
}

async function compacted(path) {
  const copy = scratchPath();
  await compactEk(path, copy);
  return copy;
}

judged('D1: fast loads of 5,167 and 5,168 rows', async () => {
  for (const count of [5167, 5168]) {
    const values = Array.from({ length: count }, (_, i) => count - i);
    const load = (routines, handle) => loadSegment(routines, handle, 'T', column({ indexed: true }), asRows(values));
    const ours = await write(spice, load);
    await assertSound(ours);
    assert.deepEqual(await judgedValues(ours), values);

    const theirs = await write(cspice, load);
    assert.notDeepEqual(await judgedValues(theirs), values);
    assert.deepEqual(await valuesIn(theirs), values);
    assert.deepEqual((await readEk(theirs, spice)).segments[0].rows, asRows(values));
    const { ok, findings } = await verifyEk(theirs);
    assert.deepEqual([ok, findings[0].defect, await findingsOf(theirs)], [false, 'D1', ['MISBUILTTREE']]);
    const edit = await editEk(theirs);
    await rejectsWith(edit.table('T').delete(0), 'EKERNEL(DAMAGED)', /compact/);
    await edit.abort();

    const repaired = await compacted(theirs);
    await assertSound(repaired);
    assert.deepEqual(await judgedValues(repaired), values);
    assert.equal(queryFiles('SELECT X FROM T WHERE X > 100', repaired).length, count - 100);
  }
});

test('D2: deleting a fast-loaded row spares the others', async () => {
  const path = await write(spice, async (routines, handle) => {
    await loadSegment(routines, handle, 'T', column(), asRows([10, 20, 30]));
    await routines.ekdelr(handle, 0, 2);
    await routines.ekacei(handle, 0, await routines.ekappr(handle, 0), 'X', 99);
  });
  await assertSound(path);
  assert.deepEqual(await valuesIn(path), [10, 20, 99]);
});

judged('D2: a page that CSPICE freed while in use is named, and an edit takes it back', async () => {
  const path = await write(cspice, async (routines, handle) => {
    await loadSegment(routines, handle, 'T', column(), asRows([10, 20, 30]));
    routines.ekdelr(handle, 0, 2);
  });
  assert.deepEqual(await findingsOf(path), ['FREEDPAGEINUSE']);
  await assertSound(await compacted(path));
  const edit = await editEk(path);
  await edit.table('T').write(asRows([98, 99]));
  await edit.table('T').delete(0);
  await edit.close();
  await assertSound(path);
  assert.deepEqual(await judgedValues(path), [20, 98, 99]);
});

judged('D2: once CSPICE has reused such a page, the file is reported and not edited', async () => {
  const path = await write(cspice, async (routines, handle) => {
    await loadSegment(routines, handle, 'T', column(), asRows([10, 20, 30]));
    routines.ekdelr(handle, 0, 2);
    routines.ekacei(handle, 0, routines.ekappr(handle, 0), 'X', 99);
  });
  assert.ok((await findingsOf(path)).includes('SHAREDENTRY'));
  assert.ok((await compactEk(path, scratchPath())).findings.some(({ defect }) => defect === 'D2, D3'));
  const edit = await editEk(path);
  await rejectsWith(edit.table('T').delete(0), 'EKERNEL(DAMAGED)', /cannot be edited/);
  await edit.abort();
});

test('D3: updating a fast-loaded array spares the one that shares its page', async () => {
  const long = Array.from({ length: 300 }, (_, i) => i);
  const path = await write(spice, async (routines, handle) => {
    await loadSegment(routines, handle, 'T', column({ size: 'variable' }), asRows([long, [1, 2]]));
    await routines.ekucei(handle, 0, 1, 'X', Array(100).fill(-1));
  });
  await assertSound(path);
  assert.deepEqual(await valuesIn(path), [long, Array(100).fill(-1)]);
});

judged('D3: a value that CSPICE overwrote is named, and no edit or compaction hides that', async () => {
  const path = await write(cspice, async (routines, handle) => {
    await loadSegment(
      routines,
      handle,
      'T',
      column({ size: 'variable', nullable: true }),
      asRows([Array(300).fill(7), [1, 2]]),
    );
    routines.ekucei(handle, 0, 1, 'X', null);
  });
  const [lost] = (await compactEk(path, scratchPath())).findings;
  assert.deepEqual([lost.code, lost.defect], ['EKERNEL(OVERWRITTEN)', 'D3']);
  assert.match(lost.message, /column X: part of the entry of row 0 is lost/);
  const edit = await editEk(path);
  await rejectsWith(edit.table('T').delete(1), 'EKERNEL(DAMAGED)', /is lost/);
  await edit.abort();
});

judged('D4: a null that CSPICE stored in a column without nulls is read as null', async () => {
  const path = await write(cspice, async (routines, handle) => {
    await appendSegment(routines, handle, 'T', column(), asRows([1, 2]));
    routines.ekucei(handle, 0, 0, 'X', null);
  });
  assert.deepEqual([await valuesIn(path), await findingsOf(path)], [[null, 2], ['FORBIDDENNULL']]);
  assert.deepEqual(await valuesIn(await compacted(path)), [null, 2]);
});

judged('D5: an index that lists a row twice is named and rebuilt', async () => {
  const path = await write(cspice, async (routines, handle) => {
    await appendSegment(routines, handle, 'T', column({ type: 'character', indexed: true }), asRows(['a', 'b']));
    routines.ekacec(handle, 0, 0, 'X', 'c');
  });
  assert.deepEqual(await valuesIn(path), ['c', 'b']);
  assert.ok((await findingsOf(path)).includes('INDEXEDTWICE'));
  await assertSound(await compacted(path));
});

const BULKY = [
  { name: 'X', type: 'character' },
  { name: 'D', type: 'double', size: 125 },
];
const bulkyRows = (count) =>
  Array.from({ length: count }, (_, i) => ({ X: String(i).padEnd(1009, '.'), D: Array(125).fill(i) }));

judged('D6: deleting the comments of a file with two directories', async () => {
  const fill = async (routines, handle) => {
    await appendSegment(routines, handle, 'T', BULKY, bulkyRows(130));
    await routines.dasdc(handle);
  };
  const ours = await write(spice, fill, 3000);
  await assertSound(ours);
  assert.deepEqual((await readEk(ours)).segments[0].rows, bulkyRows(130));
  assert.equal((await verifyEk(await write(cspice, fill, 3000))).ok, false);
});

test('D8: a row among equal values of a fast-loaded index can be updated', async () => {
  const path = await write(spice, (routines, handle) =>
    loadSegment(routines, handle, 'T', column({ type: 'character', indexed: true }), asRows(['b', 'b', 'a', 'c'])),
  );
  assert.ok((await findingsOf(path, 'note')).includes('TIEORDER'));
  const handle = await spice.ekopw(path);
  await spice.ekucec(handle, 0, 0, 'X', 'd');
  await spice.ekcls(handle);
  await assertSound(path);
  assert.deepEqual(await valuesIn(path), ['d', 'b', 'a', 'c']);
});

judged('D9: strings are indexed as stored, and CSPICE can then delete them', async () => {
  const fill = async (routines, handle) => {
    await routines.ekbseg(handle, 'T', ['X'], ['DATATYPE = CHARACTER*(2), INDEXED = TRUE']);
    await routines.ekappr(handle, 0);
    await routines.ekappr(handle, 0);
    await routines.ekacec(handle, 0, 1, 'X', 'ab');
    await routines.ekacec(handle, 0, 0, 'X', 'abz');
  };
  // Each side deletes from the other's file.
  for (const [writer, deleter, notes] of [
    [spice, cspice, []],
    [cspice, spice, ['TIEORDER']],
  ]) {
    const path = await write(writer, fill);
    assert.deepEqual(await findingsOf(path, 'note'), notes);
    const handle = await deleter.ekopw(path);
    await deleter.ekdelr(handle, 0, 0);
    await deleter.ekcls(handle);
    await assertSound(path);
    assert.deepEqual(await valuesIn(path), ['ab']);
  }
});

judged('D10: an index that a NaN has disordered is named, not used, and rebuilt', async () => {
  const values = [...Array(600).keys(), Number.NaN, ...Array.from({ length: 300 }, (_, i) => i + 0.5)];
  const path = await write(cspice, (routines, handle) =>
    appendSegment(routines, handle, 'T', column({ type: 'double', indexed: true }), asRows(values)),
  );
  assert.deepEqual(await findingsOf(path), ['INDEXEDNAN', 'INDEXORDER']);
  const ek = await openEk(path);
  for (const X of values.filter((value) => value >= 0)) {
    assert.deepEqual(await (await ek.query('SELECT X FROM T WHERE X = ?', { parameters: [X] })).toArray(), [{ X }]);
  }
  await ek.close();
  const repaired = await compacted(path);
  assert.deepEqual(await findingsOf(repaired), ['INDEXEDNAN']);
  const edit = await editEk(repaired);
  await edit.table('T').update(600, { X: 5 });
  await edit.close();
  await assertSound(repaired);
  assert.deepEqual(await valuesIn(repaired), values.with(600, 5));
});

judged('D11 and D12: the same pages leak as in CSPICE, and compacting reclaims them', async () => {
  const fill = async (routines, handle) => {
    await appendSegment(routines, handle, 'T', column({ type: 'character' }), asRows(['x'.repeat(1010)]));
    await routines.ekdelr(handle, 0, 0);
    await appendSegment(routines, handle, 'U', column({ type: 'double', nullable: true }), asRows([1]));
    await routines.ekuced(handle, 1, 0, 'X', null);
    await routines.ekdelr(handle, 1, 0);
  };
  const ours = await write(spice, fill);
  await assertSameBytes(ours, await write(cspice, fill));
  const { ok, findings } = await verifyEk(ours);
  assert.deepEqual([ok, findings.map(({ defect }) => defect)], [true, ['D11, D12', 'D11, D12']]);
  assert.deepEqual((await verifyEk(await compacted(ours))).findings, []);
});

judged('D13: a column that CSPICE declared but cannot fill is named, and the rest is readable', async () => {
  const path = await write(cspice, (routines, handle) => {
    routines.ekbseg(handle, 'T', ['X', 'S'], ['DATATYPE = INTEGER', 'DATATYPE = CHARACTER*(0)']);
    routines.ekacei(handle, 0, routines.ekappr(handle, 0), 'X', 1);
  });
  assert.deepEqual(await findingsOf(path), ['BADDECLARATION', 'UNFILLED']);
  const ek = await openEk(path);
  assert.deepEqual(await ek.table('T').row(0, { columns: ['X'] }), { X: 1 });
  await rejectsWith(ek.table('T').row(0), 'SPICE(UNINITIALIZED)', /row 0, column S/);
  await ek.close();
  await rejectsWith(rowsOf(await compacted(path)), 'SPICE(UNINITIALIZED)');
});

judged('D17: comments added just as a directory has filled', async () => {
  async function release(routines) {
    const path = scratchPath();
    const handle = await routines.ekopn(path, 'Defect', 0);
    await appendSegment(routines, handle, 'T', BULKY, bulkyRows(1));
    const { ekappr, ekacec, ekaced, dashfs } = routines;
    const isFull = async () => (await dashfs(handle)).lastwd.includes(256);

    for (let recno = 1; !(await isFull()); recno++) {
      await ekappr(handle, 0);
      for (const add of [
        () => ekacec(handle, 0, recno, 'X', 'x'.repeat(1009)),
        () => ekaced(handle, 0, recno, 'D', Array(125).fill(0)),
      ]) {
        if (!(await isFull())) await add();
      }
    }
    await routines.dasac(handle, ['comment']);
    await routines.daswbr(handle);
    await routines.dasllc(handle);
    return path;
  }
  const [ours, theirs] = [await release(spice), await release(cspice)];
  cspice.ekcls(cspice.ekopr(ours));
  await assertSound(ours, ['UNFILLED']);
  assert.ok((await findingsOf(theirs)).includes('MISSINGDIRECTORY'));
  const repaired = await compacted(theirs);
  await assertSound(repaired, ['UNFILLED']);
  await assertSameBytes(repaired, await compacted(ours));
  // Cut at the same place, a file that does not record its own size cannot be told from a truncated one.
  const bytes = readFileSync(theirs);
  bytes.write('DAS/TEST');
  await rejectsWith(spice.dasopr(fileOf(bytes)), 'SPICE(DASFILEREADFAILED)');
});

test.run();
