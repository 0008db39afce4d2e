import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createEk, editEk, verifyEk } from 'ekernel';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { assertSound, fileOf, findingsOf, fixture, rowsOf, writeTable } from '../support/ek-files.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';

const columns = { N: { type: 'integer', indexed: true }, A: { type: 'integer', size: 'variable' } };
const rows = [10, 20, 30].map((N) => ({ N, A: Array(N === 10 ? 800 : 2).fill(N) }));
const small = readFileSync(await writeTable(columns, rows));
const edited = readFileSync(fixture('edited.bdb'));
const packed = readFileSync(fixture('all-classes.bdb'));

const pageOf = (address) => (address - 1) >> 8;
const indexValue = (raw, i) => raw.word(raw.int(raw.columnWord(0, 0, 7)), 173 + i);
const recordTree = (raw, word) => raw.word(raw.int(raw.segmentWord(0, 7)), word);
const firstLeaf = (raw, word) => raw.word(raw.int(recordTree(raw, 89)), word);
const arrayPage = (raw, n) => pageOf(raw.int(raw.entryWord(0, 0, 1))) + n;
const setDirectory = (raw, word, value) => raw.bytes.writeInt32LE(value, raw.directory + 4 * (word - 1));

/** The file, the damage, what `verify` must say, and whether a scan must fail too. */
const DAMAGE = [
  [small, (raw) => raw.bytes.writeInt32LE(-1, 76), /impossible counts/, true],
  [small, (raw) => setDirectory(raw, 2, 2), /record 2 points on to record 2/, true],
  [small, (raw) => setDirectory(raw, 1, 2), /points back/, true],
  [small, (raw) => setDirectory(raw, 9, 4), /no valid type/, true],
  [small, (raw) => setDirectory(raw, 4, 5000), /1 character records for addresses 1 to 5000/, true],
  [small, (raw) => raw.setInt(14, 99), /counts 99 integer pages/, true],
  [small, (raw) => raw.setInt(257, 0), /integer page 0, which does not exist/, true],
  [small, (raw) => raw.setInt(raw.segmentWord(0, 5), 2 ** 30), /claims 1073741824 columns/, true],
  [small, (raw) => raw.setInt(raw.segmentWord(0, 6), 2 ** 30), /claims 1073741824 rows/, true],
  [small, (raw) => raw.setInt(raw.segmentWord(0, 6), 2), /2 rows, but its record tree has 3/, true],
  [small, (raw) => raw.setInt(raw.columnWord(0, 1, 1), 2), /column 1 attributes/, true],
  [small, (raw) => raw.setInt(raw.word(arrayPage(raw, 2), 255), arrayPage(raw, 1)), /cycle of forward pointers/, true],
  [small, (raw) => raw.setInt(raw.word(arrayPage(raw, 0), 255), 999), /leads to integer page 999/, true],
  [small, (raw) => raw.setInt(raw.int(raw.entryWord(0, 1, 1)), 2 ** 31 - 1), /impossible count 2147483647/, true],
  [small, (raw) => raw.setInt(raw.entryWord(0, 1, 0), -7), /invalid address -7/, true],
  [small, (raw) => raw.setInt(raw.entryWord(0, 1, 0), 256 * 4), /outside the data area/, true],
  [small, (raw) => raw.setInt(raw.entryWord(0, 1, 1), -1), /row 1 was never written/, true],
  [small, (raw) => raw.setInt(recordTree(raw, 174), 770), /no record pointer/, true],
  [small, (raw) => raw.setInt(raw.entryWord(0, 1, 0), raw.int(raw.entryWord(0, 0, 0))), /row 1 shares part of/],
  [small, (raw) => raw.setInt(raw.entryWord(0, 1, 0), 770), /belongs to segment 0, descriptor/],
  [small, (raw) => raw.setInt(raw.int(raw.entryWord(0, 1, 0)), 40), /index of N: row 1 comes before row 2/],
  [small, (raw) => raw.setInt(indexValue(raw, 1), 1), /item 2 is not a row/],
  [small, (raw) => raw.setInt(raw.columnWord(0, 0, 7), raw.int(raw.segmentWord(0, 7))), /used both by/],
  [
    small,
    (raw) => raw.setInt(raw.segmentWord(0, 18), arrayPage(raw, 0)).setInt(raw.segmentWord(0, 21), 9),
    /wrongly says/,
  ],
  [small, (raw) => raw.setChars(1, '1'), /table name "1" must be a letter/],
  [small, (raw) => raw.setChars(97, 'N'), /column N occurs twice/, true],
  [edited, (raw) => raw.setInt(recordTree(raw, 89), raw.int(raw.segmentWord(0, 7))), /used twice/, true],
  [edited, (raw) => raw.setInt(recordTree(raw, 4), 99), /at depth 99/, true],
  [edited, (raw) => raw.setInt(recordTree(raw, 6), 0), /keys out of order/, true],
  [edited, (raw) => raw.setInt(firstLeaf(raw, 1), 63), /has 63 entries/, true],
  [edited, (raw) => raw.setInt(firstLeaf(raw, 3), 9), /wrong keys/],
  [edited, (raw) => raw.setInt(recordTree(raw, 2), 1), /counts 1 nodes/],
  [edited, (raw) => raw.setInt(raw.word(raw.int(16), 1), raw.int(16)), /free integer pages: it runs in a cycle/],
  [edited, (raw) => raw.setInt(16, 3), /belongs to segment 0, descriptor/],
  [edited, (raw) => raw.setInt(16, 999), /page 999, which does not exist/],
  [edited, (raw) => raw.setInt(15, 99), /said to have 99/],
  [packed, (raw) => raw.setChars(raw.int(raw.int(raw.columnWord(2, 0, 10)) + 2) + 1, 'X'), /neither T nor F/],
  [packed, (raw) => raw.setInt(raw.int(raw.columnWord(2, 1, 10)) + 1, 0), /double page 1 is not its to use/],
  [packed, (raw) => raw.setInt(raw.int(raw.columnWord(2, 1, 10)) + 1, 5), /cannot be there/],
  [packed, (raw) => raw.setInt(raw.int(raw.columnWord(2, 0, 7)) + 1, 301), /item 1 is not a row/],
];

test('each kind of damage is found and located', async () => {
  for (const [bytes, damage, pattern, stopsReading] of DAMAGE) {
    const raw = new RawFile(bytes);
    damage(raw);
    const { ok, findings } = await verifyEk(raw.bytes);
    assert.equal(ok, false, pattern.source);
    assert.match(findings.map(({ message }) => message).join('\n'), pattern);
    if (stopsReading) await assert.rejects(rowsOf(raw.bytes), { name: 'EkError' }, pattern.source);
  }
});

test('residue is noted, and is no error', async () => {
  assert.deepEqual(await findingsOf(packed, 'note'), ['LOWLINKCOUNT', 'UNUSEDPAGE']);
  const raw = new RawFile(Buffer.concat([small, Buffer.alloc(1024, 9)]));
  for (const word of [88, 172, 255, 256]) raw.setInt(recordTree(raw, word), -12345);
  assert.deepEqual([await findingsOf(raw.bytes), await findingsOf(raw.bytes, 'note')], [[], ['DEADRECORDS']]);
  const path = scratchPath();
  await (await createEk(path)).close();
  assert.deepEqual([await findingsOf(path), await findingsOf(path, 'note')], [[], ['NOSEGMENTS']]);
});

test('an edit mends a faulty free list, and refuses worse damage', async () => {
  const raw = new RawFile(edited);
  const path = fileOf(raw.setInt(raw.word(raw.int(16), 1), raw.int(16)).bytes);
  const before = await rowsOf(path);
  let edit = await editEk(path);
  await edit.table('EDITED').write(before);
  await edit.close();
  await assertSound(path);
  assert.deepEqual(await rowsOf(path), [...before, ...before]);

  const worse = new RawFile(small);
  edit = await editEk(fileOf(worse.setInt(indexValue(worse, 1), 1).bytes));
  await rejectsWith(edit.table('T').delete(0), 'EKERNEL(DAMAGED)', /index of N/);
  await edit.abort();
});

test('verifying reports progress and can be aborted', async () => {
  let last;
  await verifyEk(packed, { onProgress: (...progress) => (last = progress) });
  assert.deepEqual(last, [324, 324]);
  await assert.rejects(verifyEk(packed, { signal: AbortSignal.abort() }), { name: 'AbortError' });
});

test.run();
