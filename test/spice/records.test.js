import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createSpice } from 'ekernel/spice';
import { test } from 'uvu';
import { readEk } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { assertSameBytes, assertSound, findingsOf, fixture, rowsOf } from '../support/ek-files.js';
import { fromJson } from '../support/fixture-scripts.js';
import { scratchPath } from '../support/scratch.js';

const spice = createSpice();
const COLUMNS = {
  I: 'DATATYPE = INTEGER',
  D: 'DATATYPE = TIME, NULLS_OK = TRUE, INDEXED = TRUE',
  C: 'DATATYPE = CHARACTER*(4)',
  A: 'DATATYPE = INTEGER, SIZE = 2',
  S: 'DATATYPE = CHARACTER*(4), SIZE = VARIABLE',
};
const [NAMES, DECLS] = [Object.keys(COLUMNS), Object.values(COLUMNS)];

async function withOneRow(work) {
  const path = scratchPath();
  const handle = await spice.ekopn(path, 'name', 0);
  await spice.ekbseg(handle, 'T', NAMES, DECLS);
  await spice.ekappr(handle, 0);
  await spice.ekacei(handle, 0, 0, 'i', [5, 6]);
  await spice.ekaced(handle, 0, 0, ' D ', '2000-01-01 12:00:10 TDB');
  await spice.ekacec(handle, 0, 0, 'C', 'too long');
  await spice.ekacei(handle, 0, 0, 'A', Int32Array.of(1, 2));
  await spice.ekacec(handle, 0, 0, 'S', 'one');
  await work?.(handle);
  await spice.ekcls(handle);
  await assertSound(path);
  return path;
}

test('every declaration is read as CSPICE reads it, but for the unusable ones (R7, D13)', async () => {
  const { declarations } = JSON.parse(readFileSync(new URL('../vectors/declarations.json', import.meta.url)));
  const handle = await spice.ekops();
  let unusable = 0;
  for (const { declaration, error, ...expected } of declarations) {
    const { cclass, strlen, size } = expected;
    const isUnusable = [strlen, size].some((n) => n === 0 || n < -1) || (strlen === -1 && cclass !== 3);
    unusable += isUnusable ? 1 : 0;
    const begun = spice.ekbseg(handle, 'T', ['C'], [declaration]);
    if (error || isUnusable) await rejectsWith(begun, error ?? 'SPICE(BADCOLUMNDECL)');
    else assert.deepEqual((await spice.ekssum(handle, await begun)).cdescrs, [expected], declaration);
  }
  assert.equal(unusable, 6);
  await spice.ekcls(handle);
});

test('the reading routines give what CSPICE read from the fixtures', async () => {
  for (const name of ['all-classes', 'edited']) {
    assert.deepEqual(
      await readEk(fixture(`${name}.bdb`), spice),
      fromJson(readFileSync(fixture(`${name}.json`), 'utf8')),
    );
  }
});

test('values come singly or in arrays, and strings are cut', async () => {
  const path = await withOneRow(async (handle) => {
    assert.deepEqual(await spice.ekrcec(handle, 0, 0, 'C'), ['too']);
    assert.deepEqual(await spice.ekrced(handle, 0, 0, 'D'), [10]);
  });
  assert.deepEqual(await rowsOf(path), [{ I: 5, D: 10, C: 'too', A: [1, 2], S: ['one'] }]);
});

test('refused calls have the right code and change no byte (D4, D5, D10, D16, R1 to R4)', async () => {
  const refused = await withOneRow(async (h) => {
    const cases = [
      ['DASNOSUCHHANDLE', 'ekacei', 99, 0, 0, 'I', 1],
      ['DASNOSUCHHANDLE', 'ekrcei', 99, 0, 0, 'I'],
      ['INVALIDINDEX', 'ekucei', h, 1, 0, 'I', 1],
      ['INVALIDINDEX', 'ekrcei', h, -1, 0, 'I'],
      ['INVALIDINDEX', 'ekinsr', h, 0, 2],
      ['INVALIDINDEX', 'ekdelr', h, 0, 1],
      ['INVALIDINDEX', 'ekdelr', h, 0, 0.5],
      ['INDEXOUTOFRANGE', 'ekucei', h, 0, 1, 'I', 1],
      ['INDEXOUTOFRANGE', 'ekrcei', h, 0, 1, 'I'],
      ['NOCOLUMN', 'ekucei', h, 0, 0, 'X', 1],
      ['EMPTYSTRING', 'ekucei', h, 0, 0, '', 1],
      ['WRONGDATATYPE', 'ekuced', h, 0, 0, 'I', 1],
      ['WRONGDATATYPE', 'ekrcec', h, 0, 0, 'D'],
      ['WRONGDATATYPE', 'ekucei', h, 0, 0, 'I', '1'],
      ['NOTANINTEGER', 'ekucei', h, 0, 0, 'I', 1.5],
      ['BADATTRIBUTE', 'ekucei', h, 0, 0, 'I', null],
      ['BADATTRIBUTE', 'ekucec', h, 0, 0, 'C', null],
      ['BADATTRIBUTE', 'ekucei', h, 0, 0, 'A', null],
      ['INVALIDCOUNT', 'ekucei', h, 0, 0, 'A', [1, 2, 3]],
      ['INVALIDCOUNT', 'ekucec', h, 0, 0, 'S', []],
      ['INVALIDVALUE', 'ekuced', h, 0, 0, 'D', Number.NaN],
      ['NONEMPTYENTRY', 'ekacei', h, 0, 0, 'I', 1],
      ['NONEMPTYENTRY', 'ekacec', h, 0, 0, 'C', 'x'],
      ['NONEMPTYENTRY', 'ekacei', h, 0, 0, 'A', [3, 4]],
      ['IDSTRINGTOOLONG', 'ekbseg', h, 'T'.repeat(33), NAMES, DECLS],
      ['INVALIDNAME', 'ekbseg', h, ' T', NAMES, DECLS],
      ['NONPRINTABLECHARS', 'ekbseg', h, 'U', ['A\tB'], [DECLS[0]]],
      ['INVALIDCOUNT', 'ekbseg', h, 'U', [], []],
      ['INVALIDCOUNT', 'ekbseg', h, 'U', Array(101).fill('C'), Array(101).fill(DECLS[0])],
      ['INVALIDARGUMENT', 'ekbseg', h, 'U', ['A', 'B'], [DECLS[0]]],
      ['INVALIDARGUMENT', 'ekbseg', h, 'U', 'A', DECLS[0]],
      ['BADATTRIBUTES', 'ekbseg', h, 'U', ['A', 'B'], [DECLS[0], `${DECLS[0]}, FIXED_COUNT = TRUE`]],
      ['INVALIDCOUNT', 'ekifld', h, 'U', 0, NAMES, DECLS],
      ['INVALIDARGUMENT', 'ekifld', h, 'U', 1.5, NAMES, DECLS],
      ['INVALIDSIZE', 'ekifld', h, 'U', 1, ['A'], ['DATATYPE = CHARACTER*(1015), FIXED_COUNT = TRUE']],
      ['WRONGSEGMENT', 'ekffld', h, 0],
      ['WRONGSEGMENT', 'ekacli', h, 0, 'I', [1]],
      ['INVALIDINDEX', 'ekffld', h, 1],
      ['INDEXOUTOFRANGE', 'ekacli', h, 1, 'I', [1]],
    ];
    for (const [code, name, ...args] of cases) await rejectsWith(spice[name](...args), `SPICE(${code})`);
    await rejectsWith(spice.ekifld(h, 'U', 2 ** 30, NAMES, DECLS), 'EKERNEL(LIMIT)');
  });
  await assertSameBytes(refused, await withOneRow());
});

test('an entry that was never written is an error to read', async () => {
  const handle = await spice.ekops();
  await spice.ekbseg(handle, 'T', NAMES, DECLS);
  await spice.ekinsr(handle, 0, 0);
  await rejectsWith(spice.ekrcei(handle, 0, 0, 'I'), 'SPICE(UNINITIALIZEDVALUE)', /row 0, column I/);
  await rejectsWith(spice.ekrcec(handle, 0, 0, 'C'), 'SPICE(UNINITIALIZED)');
  await spice.ekcls(handle);
});

test('a fast load wants each column once, and keeps narrow strings (R5, R6, D7, D13)', async () => {
  const path = scratchPath();
  const handle = await spice.ekopn(path, 'name', 0);
  const decls = ['DATATYPE = CHARACTER*(4), SIZE = 2', 'DATATYPE = INTEGER, SIZE = VARIABLE'];
  const segno = await spice.ekifld(handle, 'T', 1, ['S', 'A'], decls);
  await spice.ekaclc(handle, segno, 'S', [['a', 'b']]);
  await rejectsWith(spice.ekaclc(handle, segno, 'S', [['c', 'd']]), 'SPICE(NONEMPTYENTRY)');
  await rejectsWith(spice.ekacli(handle, segno, 'A', [[]]), 'SPICE(INVALIDCOUNT)', /row 0, column A/);
  await rejectsWith(spice.ekacli(handle, segno, 'A', [[1], [2]]), 'SPICE(INVALIDCOUNT)');
  await rejectsWith(spice.ekffld(handle, segno), 'EKERNEL(UNFINISHEDLOAD)', /lacks A/);
  await rejectsWith(spice.ekrcec(handle, segno, 0, 'S'), 'SPICE(INDEXOUTOFRANGE)');
  await rejectsWith(spice.ekappr(handle, segno), 'SPICE(INVALIDINDEX)');
  await spice.ekacli(handle, segno, 'A', [7]);
  await spice.ekffld(handle, segno);
  await spice.ekcls(handle);
  await assertSound(path);
  assert.deepEqual(await rowsOf(path), [{ S: ['a', 'b'], A: [7] }]);
});

test('closing in the middle of a fast load loses nothing', async () => {
  const path = scratchPath();
  const handle = await spice.ekopn(path, 'name', 0);
  await spice.ekifld(handle, 'T', 2, NAMES.slice(0, 2), DECLS.slice(0, 2));
  await spice.ekifld(handle, 'U', 1, ['N'], ['DATATYPE = INTEGER, FIXED_COUNT = TRUE']);
  await spice.ekacli(handle, 0, 'I', [1, 2]);
  await rejectsWith(spice.ekcls(handle), 'EKERNEL(UNFINISHEDLOAD)', /segment 1/);
  await spice.ekacli(handle, 1, 'N', [3]);
  await spice.ekcls(handle);
  assert.deepEqual(await findingsOf(path), ['UNFILLED']);

  const again = await spice.ekopw(path);
  for (const recno of [0, 1]) await spice.ekaced(again, 0, recno, 'D', 9 - recno);
  await rejectsWith(spice.ekappr(again, 1), 'SPICE(INVALIDINDEX)', /FIXED_COUNT/);
  await rejectsWith(spice.ekrcei(again, 1, 1, 'N'), 'SPICE(INDEXOUTOFRANGE)');
  await spice.ekcls(again);
  await assertSound(path);
  assert.deepEqual(await rowsOf(path, 'T'), [
    { I: 1, D: 9 },
    { I: 2, D: 8 },
  ]);
});

test('calls that are not awaited run in order, and sets of routines are independent', async () => {
  const path = scratchPath();
  const handle = await spice.ekopn(path, 'name', 0);
  await rejectsWith(createSpice().eknseg(handle), 'SPICE(DASNOSUCHHANDLE)');
  await Promise.all([
    spice.dasac(handle, ['first']),
    spice.ekbseg(handle, 'T', ['I'], [DECLS[0]]),
    spice.ekappr(handle, 0),
    spice.ekacei(handle, 0, 0, 'I', 4),
    spice.ekcls(handle),
  ]);
  assert.deepEqual(await rowsOf(path), [{ I: 4 }]);
  const reading = await spice.ekopr(path);
  await rejectsWith(spice.ekappr(reading, 0), 'SPICE(DASINVALIDACCESS)');
  await spice.ekcls(reading);
});

test.run();
