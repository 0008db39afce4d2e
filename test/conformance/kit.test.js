// Uses the exported kit as another implementation would, going by its README.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyEk } from 'ekernel';
import { checkConformance, exportConformance } from 'ekernel/conformance';
import { test } from 'uvu';
import { assertCovers, inspecting, mapOf } from '../ek/inspect-support.js';
import { cspice, readEk } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchDir } from '../support/scratch.js';

const kit = join(scratchDir(), 'kit');
const cases = await exportConformance(kit);
const exported = (name) => readFileSync(join(kit, name));

const SPECIAL = ['NaN', 'Infinity', '-Infinity', '-0'];
const decoded = (_, value) =>
  SPECIAL.includes(value) ? Number(value) : value?.bytes ? Buffer.from(value.bytes) : value;
const encoded = (_, value) =>
  typeof value !== 'number' ? value : Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : `${value}`;

/** The result of one case, given some files by name. */
async function resultOf(files) {
  const folder = scratchDir();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const report = await checkConformance(folder);
  return { ...report, ...report.cases.find(({ writer, reader }) => writer ?? reader) };
}

const told = ({ reason, effect }) => `${reason}; ${effect}`;

async function rowsByCspice(path) {
  if (path.endsWith('.bdb')) {
    const { comments, segments } = await readEk(path);
    return { comments, segments: segments.map(({ tabnam, rows }) => ({ table: tabnam, rows })) };
  }
  const handle = cspice.dasopr(path);
  const { lastc, lastd, lasti } = cspice.daslla(handle);
  const rows = {
    comments: cspice.dasec(handle),
    characters: { bytes: [...cspice.dasrdc(handle, 1, lastc)] },
    doubles: lastd > 0 ? cspice.dasrdd(handle, 1, lastd) : [],
    integers: lasti > 0 ? cspice.dasrdi(handle, 1, lasti) : [],
  };
  cspice.dascls(handle);
  return rows;
}

testWith('cspice')('CSPICE passes every case, as a writer and as a reader', async () => {
  const results = scratchDir();
  // Backwards, to show that no hash depends on what the process did before.
  for (const { name, file } of JSON.parse(exported('cases.json')).toReversed()) {
    let handle;
    for (const [routine, ...args] of JSON.parse(exported(`${name}.calls.json`), decoded)) {
      if (['ekopn', 'ekopw', 'dasonw'].includes(routine)) handle = cspice[routine](join(results, file), ...args);
      else cspice[routine](handle, ...args);
    }
    writeFileSync(join(results, `${name}.rows.json`), JSON.stringify(await rowsByCspice(join(kit, file)), encoded));
  }
  const report = await checkConformance(results);
  assert.deepEqual(
    report.cases.filter(({ writer, reader }) => !writer?.passed || !reader?.passed),
    [],
  );
  assert.deepEqual([report.ok, report.passed], [true, cases.length]);
});

test('the kit is complete, sound and in ASCII', async () => {
  assert.ok(cases.length >= 60 && new Set(cases.map(({ name }) => name)).size === cases.length);
  assert.equal(readdirSync(kit).length, 3 * cases.length + 2);
  for (const { name, file, sha256 } of cases) {
    const bytes = exported(file);
    assert.equal(createHash('sha256').update(bytes).digest('hex'), sha256);
    assert.equal(bytes.toString('latin1', 84, 87), name.startsWith('big-endian') ? 'BIG' : 'LTL');
    assert.ok(
      exported('README.md').includes(`\`${file}\``) && (file.endsWith('.das') || (await verifyEk(bytes)).ok),
      name,
    );
    for (const kind of ['calls', 'rows']) assert.match(exported(`${name}.${kind}.json`).toString(), /^[ -~\n]*$/);
    assertCovers(await mapOf(bytes), bytes.length);
  }
  assert.equal((await checkConformance(kit)).passed, cases.length);
});

test('cases have the structures that their names promise', async () => {
  const depthOf = (name, address) => {
    const raw = new RawFile(exported(`${name}.bdb`));
    return raw.int(raw.word(raw.int(address(raw)), 4));
  };
  const records = (raw) => raw.segmentWord(0, 7);
  const depths = {
    'tree-depth-1-full': 1,
    'tree-depth-2-first-split': 2,
    'tree-depth-3': 3,
    'tree-depth-3-bulk': 3,
    'tree-shrinks': 2,
    'tree-shrinks-to-root': 1,
  };
  for (const [name, depth] of Object.entries(depths)) assert.equal(depthOf(name, records), depth, name);
  assert.equal(
    depthOf('tree-of-pages-depth-2', (raw) => raw.segmentWord(0, 8)),
    2,
  );
  assert.equal(
    depthOf('tree-of-segments-depth-2', () => 257),
    2,
  );
  for (let n = 1; n <= 9; n++) {
    const raw = new RawFile(exported(cases.find(({ name }) => name.startsWith(`class-${n}`)).file));
    assert.equal(raw.int(raw.columnWord(0, 0, 1)), n);
  }
  for (const file of ['directories-chained.bdb', 'das-directories-chained.das'])
    assert.notEqual(exported(file).readInt32LE(1028), 0);
  const lengths = (name, row) =>
    inspecting(exported(`${name}.bdb`), async (inspector) =>
      Object.values((await inspector.row(0, row)).entries).map(({ parts }) =>
        parts.map(({ offset, length }) => [offset % 1024, (offset % 1024) + length]),
      ),
    );
  assert.deepEqual(await lengths('pages-exactly-full', 0), [[[0, 1014]], [[20, 1016]], [[0, 1008]]]);
  assert.deepEqual(
    (await lengths('pages-no-room-for-count', 1)).map((parts) => parts[0][0]),
    [0, 0, 0],
  );
});

test('a flipped bit in each kind of structure fails a writer, and is named', async () => {
  const pointer = (raw) => raw.ints + 4 * (raw.entryWord(0, 2, 1) - 1);
  const word = (address) => (raw) => raw.ints + 4 * (address(raw) - 1);
  const node = (address, n) => word((raw) => raw.word(raw.int(address(raw)), n));
  const run = (array, width, n) => (raw) => raw[array] + width * (raw.int(raw.int(raw.columnWord(0, 0, 10)) + n) + 3);
  const flips = [
    ['one-cell', () => 9, /file record: internal name: expected byte 111, found 110; the contents differ too/],
    ['one-cell', () => 76, /file record: comment records: expected 0, found 1; the file cannot be read/],
    ['comments-short', () => 1030, /comments: line 1:/],
    ['one-cell', (raw) => raw.directory + 36, /directory in record 2: cluster 1: expected 1, found 0/],
    ['one-cell', word(() => 15), /metadata area: free integer pages: .* agree, but the file is not sound/],
    ['one-cell', word(() => 257), /segment tree pointer: root of the segment tree: expected 2, found 3/],
    ['one-cell', word((raw) => raw.word(2, 173)), /segment tree, root on integer page 2: value 1:/],
    [
      'one-cell',
      word((raw) => raw.segmentWord(0, 11)),
      /segment 0, descriptor: modified flag: .*; the contents agree$/,
    ],
    [
      'one-cell',
      word((raw) => raw.columnWord(0, 0, 8)),
      /descriptor of column I: nulls allowed: expected -1, found -2/,
    ],
    ['one-cell', (raw) => raw.chars + 64, /segment 0, names: name of column 0:/],
    ['one-cell', node((raw) => raw.segmentWord(0, 10), 173), /integer page tree, root on integer page 7: value 1:/],
    ['tree-depth-2', node((raw) => raw.segmentWord(0, 7), 90), /record tree, root on integer page 4: child 2:/],
    ['index-integer', node((raw) => raw.columnWord(0, 0, 7), 250), /index of I, root .*: spare slot for value 78:/],
    ['classes-1-to-6', pointer, /record pointer of row 2: entry of D: expected/],
    ['class-2-double', (raw) => raw.doubles + 8 * 5, /entry of D in row 5: value: .* differ too: .*row 5, column D/],
    ['class-3-string', (raw) => raw.chars + 1024 + 4, /entry of C in row 0: count:/],
    ['pages-long-strings', (raw) => raw.chars + 1024 + 1018, /data on character page 2: forward pointer:/],
    ['class-2-double', (raw) => raw.doubles + 1023, /data on double page 1: link count:/],
    [
      'class-7-integer',
      word((raw) => raw.int(raw.columnWord(0, 0, 10)) + 1),
      /metadata of column I: base of the values:/,
    ],
    ['class-7-integer', run('ints', 4, 1), /values of I: row 3:/],
    ['nulls-in-runs', run('chars', 1, 2), /null flags of I: row 3:/],
    ['index-run', word((raw) => raw.int(raw.columnWord(0, 0, 7)) + 2), /index of I: item 2:/],
    ['delete-all', node(() => 16, 1), /free integer page \d+: next free page:/],
    ['fast-load-one-row', word((raw) => raw.word(4, 1)), /unused integer page 4: leftover:/],
    ['comments-deleted', (raw) => raw.end + 5, /dead records: leftover: .*; the contents agree$/],
    ['das-doubles', (raw) => raw.doubles + 8 * 200, /double array: address 201: .* differ too: double address 201/],
  ];
  for (const [name, place, pattern] of flips) {
    const { file } = cases.find((candidate) => candidate.name === name);
    const raw = new RawFile(exported(file));
    const offset = place(raw);
    raw.bytes[offset] ^= 1;
    const { ok, failed, writer } = await resultOf({ [file]: raw.bytes });
    assert.deepEqual([ok, failed, writer.passed, writer.offset], [false, 1, false, offset], pattern.source);
    assert.match(told(writer), pattern);
    assert.equal(writer.sameContents, writer.effect.includes('the contents agree'));
  }
});

test('a file of another length or byte order fails', async () => {
  const bytes = exported('one-cell.bdb');
  const reasonFor = async (content) => told((await resultOf({ 'one-cell.bdb': content })).writer);
  assert.match(await reasonFor(''), /^offset 0: file record: id word: the file ends before it; .* is empty/);
  assert.match(
    await reasonFor(Buffer.concat([bytes, Buffer.alloc(1024)])),
    /goes on for 1024 bytes .*; the contents agree$/,
  );
  assert.match(await reasonFor(new RawFile(bytes).bigEndian()), /binary format: .*; the contents agree$/);
  const big = new RawFile(exported('comments-short.bdb')).bigEndian();
  assert.equal((await resultOf({ 'big-endian-comments-short.bdb': big })).ok, true);
  big[79] = 2;
  assert.match(
    (await resultOf({ 'big-endian-comments-short.bdb': big })).writer.reason,
    /comment records: expected 1, found 2/,
  );
});

test('a reader fails on the first cell that differs', async () => {
  const rows = (change) => (contents) => change(contents.segments[0].rows);
  const changes = [
    ['class-1-integer', rows((all) => all[3].I++), /^segment 0, row 3, column I: expected -?\d+, found -?\d+$/],
    ['class-1-integer', rows((all) => all.pop()), /^segment 0, rows: expected 12, found 11$/],
    ['class-1-integer', rows((all) => (all[0].I = `${all[0].I}`)), /row 0, column I: .* found "/],
    ['class-1-integer', rows((all) => (all[0].J = 1)), /column J: expected nothing, found 1/],
    ['class-1-integer', rows((all) => (all[0] = null)), /row 0: expected .* found null/],
    ['class-1-integer', (contents) => (contents.segments[0].table = 't'), /table: expected "T", found "t"/],
    ['class-1-integer', (contents) => delete contents.segments, /^segments: expected a list, found nothing/],
    ['nulls-only', rows((all) => delete all[1].C), /row 1, column C: expected null, found nothing/],
    [
      'class-6-fixed-size',
      rows((all) => (all[1].X[1] = 'fore')),
      /row 1, column X, element 1: expected "four", found "fore"/,
    ],
    ['class-6-fixed-size', rows((all) => all[1].X.push('')), /column X, elements: expected 2, found 3/],
    ['values-double-special', rows((all) => (all[3].X = 0)), /row 3, column X: expected "-0", found 0/],
    ['values-double-special', rows((all) => (all[0].X = null)), /row 0, column X: expected "NaN", found null/],
    ['values-double-limits', rows((all) => (all[2].X = 0.3)), /expected 0.30000000000000004, found 0.3/],
    ['values-blanks', rows((all) => (all[2].X = 'before')), /expected " {2}before"/],
    ['values-utf-8', rows((all) => (all[0].X = { bytes: [214, 112, 105, 107] })), /row 0, column X/],
    ['comments-short', (contents) => delete contents.comments, /^comments: expected 3, found 0/],
    [
      'das-updates',
      (contents) => (contents.characters = contents.characters.replace('NEW', 'OLD')),
      /character address 1020/,
    ],
    ['das-partly-filled', (contents) => contents.integers.push(0), /^integers: expected 263, found 264/],
  ];
  for (const [name, change, pattern] of changes) {
    const contents = JSON.parse(exported(`${name}.rows.json`));
    change(contents);
    const { ok, reader } = await resultOf({ [`${name}.rows.json`]: JSON.stringify(contents) });
    assert.match(reader.reason, pattern);
    assert.equal(ok, false);
  }
  for (const text of ['', '{"segments":', 'null', '[]'])
    assert.equal((await resultOf({ 'no-segments.rows.json': text })).failed, 1);
});

test('other ways to write the same values pass, and cases without a file are not tried', async () => {
  const changed = (name, from, to) => ({
    [`${name}.rows.json`]: exported(`${name}.rows.json`).toString().replace(from, to),
  });
  const report = await resultOf({
    ...changed('values-double-special', '"-0"', '-0.0'),
    ...changed('values-blanks', '"after"', '{"bytes":[97,102,116,101,114,32]}'),
    ...changed('class-6-fixed-size', '"one"', '"one  "'),
    'one_cell.bdb': '',
  });
  assert.deepEqual(
    [report.ok, report.passed, report.notTried, report.ignored],
    [true, 3, cases.length - 3, ['one_cell.bdb']],
  );
  assert.equal((await resultOf({})).ok, false);
  await rejectsWith(checkConformance(join(kit, 'none')), 'SPICE(FILENOTFOUND)');
});

test.run();
