// What docs/checking.md says to do about each finding. MISBUILTTREE and MISSINGDIRECTORY are in defects.test.js.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { compactEk, editEk, MemoryFile } from 'ekernel';
import { test } from 'uvu';
import { findingsOf, rowsOf, writeTable } from '../support/ek-files.js';
import { RawFile } from '../support/raw-ek.js';

const COLUMNS = {
  N: { type: 'integer', indexed: true },
  D: { type: 'double', indexed: true },
  S: { type: 'character', length: 8 },
};
const ROWS = [1, 2, 2].map((N, i) => ({ N, D: i + 0.5, S: `row ${i}` }));
const sound = readFileSync(await writeTable(COLUMNS, ROWS));

const indexSlot = (raw, i) => raw.word(raw.int(raw.columnWord(0, 0, 7)), 173 + i);
const swap = (raw, a, b) => {
  const first = raw.int(a);
  raw.setInt(a, raw.int(b)).setInt(b, first);
};
const pageOfN = (raw) => (raw.int(raw.entryWord(0, 0, 0)) - 1) >> 8;
const pageOfPointers = (raw) => (raw.entryWord(0, 0, 0) - 1) >> 8;

/** Takes a page out of the segment's integer page tree, and puts it on the free list. */
function free(raw, page) {
  const root = raw.int(raw.segmentWord(0, 10));
  const other = page === pageOfN(raw) ? pageOfPointers(raw) : pageOfN(raw);
  raw.setInt(raw.word(root, 3), 1).setInt(raw.word(root, 5), 1).setInt(raw.word(root, 173), other);
  raw.setInt(15, 1).setInt(16, page).setInt(raw.word(page, 1), 0);
}

/** The code, the damage, what compacting does, and what updating the last row does. */
const REMEDIES = [
  ['DAMAGED', (raw) => raw.setInt(raw.entryWord(0, 2, 2), 10 ** 6), 'refuses', 'refuses'],
  ['DAMAGED', (raw) => raw.setInt(indexSlot(raw, 1), 1), 'repairs', 'refuses'],
  ['INDEXORDER', (raw) => swap(raw, indexSlot(raw, 0), indexSlot(raw, 1)), 'repairs', 'refuses'],
  ['INDEXEDTWICE', (raw) => raw.setInt(indexSlot(raw, 2), raw.int(indexSlot(raw, 1))), 'repairs', 'refuses'],
  ['FREEDPAGEINUSE', (raw) => free(raw, pageOfPointers(raw)), 'repairs', 'repairs'],
  ['BADFREELIST', (raw) => raw.setInt(15, 3), 'repairs', 'repairs'],
  ['OVERWRITTEN', (raw) => free(raw, pageOfN(raw)), 'hides', 'refuses'],
  ['SHAREDENTRY', (raw) => raw.setInt(raw.entryWord(0, 2, 2), raw.int(raw.entryWord(0, 1, 2))), 'hides', 'refuses'],
  ['FORBIDDENNULL', (raw) => raw.setInt(raw.entryWord(0, 2, 2), -2), 'keeps', 'repairs'],
  ['UNFILLED', (raw) => raw.setInt(raw.entryWord(0, 2, 2), -1), 'keeps', 'repairs'],
  ['INDEXEDNAN', (raw) => raw.setDouble(3, Number.NaN), 'keeps', 'repairs'],
  [
    'BADDECLARATION',
    (raw) =>
      [0, 1, 2].reduce((_, row) => raw.setInt(raw.entryWord(0, row, 2), -1), raw.setInt(raw.columnWord(0, 2, 3), 0)),
    'keeps',
    'refuses',
  ],
  ['INVALIDNAME', (raw) => raw.setChars(1, '1'), 'keeps', 'keeps'],
  ['EKCOLNUMMISMATCH', (raw) => raw.setChars(97, 'N'), 'keeps', 'refuses'],
  ['TIEORDER', (raw) => swap(raw, indexSlot(raw, 1), indexSlot(raw, 2)), 'repairs'],
  ['LOWLINKCOUNT', (raw) => raw.setInt(raw.word(pageOfN(raw), 256), 1), 'repairs'],
  ['LEAKEDPAGE', (raw) => raw.setInt(raw.word(pageOfN(raw), 256), 9), 'repairs'],
  ['DEADRECORDS', (raw) => (raw.bytes = Buffer.concat([raw.bytes, Buffer.alloc(1024)])), 'repairs'],
];

const codesOf = async (file) => [...(await findingsOf(file)), ...(await findingsOf(file, 'note'))];

async function outcome(code, bytes, remedy) {
  const file = new MemoryFile(bytes);
  try {
    await remedy(file);
  } catch (error) {
    assert.equal(error.name, 'EkError', error.stack);
    return 'refuses';
  }
  if ((await codesOf(file)).includes(code)) return 'keeps';
  assert.deepEqual(await findingsOf(file), []);
  return JSON.stringify(await rowsOf(file)) === JSON.stringify(ROWS) ? 'repairs' : 'hides';
}

async function update(file) {
  const editor = await editEk(file);
  try {
    await editor.table(editor.tables[0]).update(2, ROWS[2]);
    await editor.close();
  } finally {
    await editor.abort();
  }
}

test('compacting and updating do to each finding what the manual says', async () => {
  for (const [code, damage, compacting, updating] of REMEDIES) {
    const raw = new RawFile(sound);
    damage(raw);
    assert.ok((await codesOf(raw.bytes)).includes(code), code);
    assert.equal(
      await outcome(code, raw.bytes, (file) => compactEk(file, file, { overwrite: true })),
      compacting,
      `compacting ${code}`,
    );
    if (updating) assert.equal(await outcome(code, raw.bytes, update), updating, `updating ${code}`);
  }
});

test('the manual lists every kind of finding', () => {
  const text = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const kinds = [...text('src/ek/verify/findings.ts').matchAll(/^ {2}([A-Z]+): \{ severity/gm)].map(([, kind]) => kind);
  assert.ok(kinds.length >= 20);
  // This kind has the codes of SPICE.
  const unlisted = kinds.filter(
    (kind) => kind !== 'BADSCHEMA' && !text('docs/checking.md').includes(`\`EKERNEL(${kind})\``),
  );
  assert.deepEqual(unlisted, []);
});

test.run();
