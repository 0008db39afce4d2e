import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { diffEk } from 'ekernel';
import { test } from 'uvu';
import { fixture, writeTable } from '../support/ek-files.js';
import { RawFile } from '../support/raw-ek.js';

const COLUMNS = {
  ET: { type: 'time', indexed: true },
  S: { type: 'character', length: 4, size: 'variable', nullable: true },
};
const ROWS = [
  { ET: 0, S: ['a', 'é'] },
  { ET: 1, S: null },
];
const OPTIONS = { internalName: 'name', comments: ['note'] };
const base = readFileSync(await writeTable(COLUMNS, ROWS, OPTIONS));

test('equal files, and equal contents in other bytes', async () => {
  assert.deepEqual(await diffEk(base, base), { sameBytes: true, sameContents: true });
  assert.deepEqual(await diffEk(base, new RawFile(base).bigEndian()), {
    sameBytes: false,
    sameContents: true,
    firstByte: { offset: 76, description: 'file record, comment records: the files are little-endian and big-endian' },
  });
});

test('a differing byte is named as a structure', async () => {
  const index = new RawFile(base).int(new RawFile(base).columnWord(0, 0, 7));
  const cases = [
    [
      (raw) => raw.setInt(raw.word(index, 131), 7),
      `segment 0, index of ET, node on integer page ${index}, word 131: 0 against 7`,
    ],
    [(raw) => raw.setInt(200, 1), 'metadata area, word 200: 0 against 1'],
    [(raw) => raw.setDouble(128, 2.5), 'segment 0, data on double page 1, word 128 (link count): 2 against 2.5'],
    [(raw) => raw.setChars(1000, 'x'), 'segment 0, names on character page 1, byte 1000: 32 against 120'],
    [(raw) => raw.bytes.fill(1, 300, 301), 'file record, unused part: 0 against 1'],
    [(raw) => raw.bytes.fill(1, 1100, 1101), 'comment area, byte 77: 32 against 1'],
    [
      (raw) => raw.bytes.fill(1, raw.directory + 400, raw.directory + 401),
      'directory in record 3, word 101: 0 against 1',
    ],
  ];
  for (const [change, description] of cases) {
    const raw = new RawFile(base);
    change(raw);
    const { sameContents, firstByte } = await diffEk(base, raw.bytes);
    assert.deepEqual([sameContents, firstByte.description], [true, description]);
  }
  const { firstByte } = await diffEk(base, Buffer.concat([base, base]));
  assert.deepEqual(firstByte, {
    offset: base.length,
    description: `dead record ${base.length / 1024 + 1}, byte 1: (bytes) ends before it`,
  });
});

test('differing contents are named as a cell, or as whatever else they are', async () => {
  const first = (change) => [{ ...ROWS[0], ...change }, ROWS[1]];
  const cases = [
    [COLUMNS, first({ ET: -0 }), OPTIONS, 'segment 0 (table T), row 0, column ET: 0 against -0'],
    [COLUMNS, first({ S: ['a', 'b'] }), OPTIONS, 'segment 0 (table T), row 0, column S, element 1: "é" against "b"'],
    [COLUMNS, first({ S: ['a'] }), OPTIONS, 'segment 0 (table T), row 0, column S, element 1: "é" against nothing'],
    [COLUMNS, first({ S: null }), OPTIONS, 'segment 0 (table T), row 0, column S: an array of 2 against null'],
    [COLUMNS, ROWS.slice(0, 1), OPTIONS, 'segment 0 (table T), number of rows: 2 against 1'],
    [
      { ...COLUMNS, ET: { type: 'time' } },
      ROWS,
      OPTIONS,
      'segment 0 (table T), column ET, indexed: true against false',
    ],
    [COLUMNS, ROWS, { ...OPTIONS, internalName: 'other' }, 'internal name: "name" against "other"'],
    [COLUMNS, ROWS, { ...OPTIONS, comments: ['note', 'more'] }, 'comment line 2: nothing against "more"'],
    [
      COLUMNS,
      first({ S: ['a', Uint8Array.of(0xe9)] }),
      OPTIONS,
      'segment 0 (table T), row 0, column S: the same text in different encodings',
    ],
  ];
  for (const [columns, rows, options, description] of cases) {
    const { sameContents, firstContent } = await diffEk(base, await writeTable(columns, rows, options));
    assert.deepEqual([sameContents, firstContent], [false, { description }]);
  }
});

test('other DAS files are compared by their arrays', async () => {
  const notEk = () => new RawFile(readFileSync(fixture('finite.bdb'))).setInt(1, 0);
  const { firstByte, firstContent } = await diffEk(notEk().bytes, notEk().setDouble(2, 3).bytes);
  assert.deepEqual([firstByte.description, firstContent.description], Array(2).fill('double address 2: 1 against 3'));
});

test.run();
