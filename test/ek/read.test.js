import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { createEk, editEk, openEk } from 'ekernel';
import { test } from 'uvu';
import { openEkFile } from '../../dist/ek/read/ek-file.js';
import { readRow } from '../../dist/ek/read/single-row.js';
import { cspice, readEk } from '../judge/cspice.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import {
  assertSound,
  collect,
  contentsOf,
  fileOf,
  fixture,
  loggingSource,
  rowsOf,
  writeTable,
} from '../support/ek-files.js';
import { ALL_CLASSES, fromJson, rowsFor, SCALARS } from '../support/fixture-scripts.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { appendSegment, loadSegment } from '../support/random-tables.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';
import { EVENTS, event, events, mix } from '../support/workload.js';

const sample = fixture('all-classes.bdb');
const expected = fromJson(readFileSync(fixture('all-classes.json'), 'utf8'));
const mixedRows = expected.segments.slice(0, 2).flatMap(({ rows }) => rows);

testWith('cspice', 'kernels')("every summary field and cell of the real kernels equals CSPICE's", async () => {
  for (const name of REAL_EKS) {
    assert.deepEqual(await contentsOf(kernel(name)), await readEk(kernel(name)), name);
    await assertSound(kernel(name));
  }
});

testWith('cspice')('files of every class with trees of depth 3 read as in CSPICE, in both byte orders', async () => {
  const path = scratchPath();
  const handle = cspice.ekopn(path, 'Deep', 0);
  await appendSegment(cspice, handle, 'APPENDED', SCALARS.slice(0, 2), rowsFor(SCALARS.slice(0, 2), 3600, 1));
  await appendSegment(cspice, handle, 'CROSSING', ALL_CLASSES, rowsFor(ALL_CLASSES, 150, 2));
  await loadSegment(cspice, handle, 'LOADED', ALL_CLASSES, rowsFor(ALL_CLASSES, 5300, 3, true));
  await loadSegment(cspice, handle, 'PACKED', SCALARS, rowsFor(SCALARS, 2500, 4), true);
  cspice.ekcls(handle);
  const raw = new RawFile(readFileSync(path));
  assert.deepEqual(
    [0, 2].map((segment) => raw.int(raw.word(raw.int(raw.segmentWord(segment, 7)), 4))),
    [3, 3],
  );
  for (const file of [path, fileOf(raw.bigEndian())]) {
    assert.deepEqual(await contentsOf(file), await readEk(file));
    await assertSound(file);
  }
});

test('the fixtures read as CSPICE read them, in both byte orders', async () => {
  for (const name of ['all-classes', 'edited']) {
    const bytes = readFileSync(fixture(`${name}.bdb`));
    for (const input of [bytes, new RawFile(bytes).bigEndian()]) {
      assert.deepEqual(await contentsOf(input), fromJson(readFileSync(fixture(`${name}.json`), 'utf8')));
      await assertSound(input);
    }
  }
});

test('every kind of input reads the same, even without a cache', async () => {
  const bytes = readFileSync(sample);
  const handle = await open(sample);
  const unaligned = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
  const url = pathToFileURL(sample);
  for (const input of [
    sample,
    url,
    url.href,
    handle,
    unaligned,
    new Uint8Array(bytes).buffer,
    new Blob([bytes]),
    loggingSource(bytes),
  ]) {
    assert.deepEqual(await contentsOf(input, { cacheSize: 0 }), expected);
  }
  // The handle is still the caller's.
  assert.equal((await handle.stat()).size, bytes.length);
  await handle.close();
  await rejectsWith(openEk(handle), 'SPICE(FILEREADFAILED)');
  for (const input of [undefined, 7, {}, new URL('ftp://localhost/a')])
    await rejectsWith(openEk(input), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(openEk(sample, { cacheSize: 'big' }), 'SPICE(INVALIDARGUMENT)');
});

test('a table spans its segments, whatever the order of their columns', async () => {
  for (const input of [sample, loggingSource(readFileSync(sample))]) {
    const ek = await openEk(input, { cacheSize: 4096 });
    assert.deepEqual(ek.tables, ['MIXED', 'PACKED', 'EMPTY']);
    const table = ek.table('mixed');
    assert.equal(table.rowCount, 24);
    assert.deepEqual(await collect(table.rows()), mixedRows);
    assert.deepEqual(await Promise.all(mixedRows.map((_, i) => table.row(i))), mixedRows);
    assert.deepEqual(
      Object.keys(await table.row(20)),
      ALL_CLASSES.map(({ name }) => name),
    );
    assert.deepEqual(await table.row(3, { columns: ['v'] }), { V: mixedRows[3].V });
    const some = await collect(table.rows({ columns: ['ca', 'I'], start: 12, limit: 5 }));
    assert.deepEqual(
      some,
      mixedRows.slice(12, 17).map(({ CA, I }) => ({ CA, I })),
    );
    assert.deepEqual(await ek.table('PACKED').row(299), expected.segments[2].rows[299]);
    assert.deepEqual(await collect(ek.table('EMPTY').rows()), []);
    assert.equal((await collect(table.rows({ columns: [] }))).length, 24);
    await ek.close();
  }
});

test('batches hold the same cells in typed arrays', async () => {
  const ek = await openEk(sample);
  const rows = [];
  for (const { length, columns } of await collect(ek.table('MIXED').batches())) {
    assert.ok(columns.I.values instanceof Int32Array && columns.DA.values instanceof Float64Array);
    for (let i = 0; i < length; i++) {
      const cell = ({ values, nulls, offsets }) =>
        nulls[i] ? null : offsets ? [...values.slice(offsets[i], offsets[i + 1])] : values[i];
      rows.push(Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, cell(column)])));
    }
  }
  assert.deepEqual(rows, mixedRows);
  await ek.close();
});

test('wrong requests name what there is', async () => {
  const ek = await openEk(sample);
  const table = ek.table('MIXED');
  throwsWith(() => ek.table('MIX'), 'SPICE(TABLENOTLOADED)', /all-classes.bdb.*MIXED, PACKED, EMPTY/);
  throwsWith(() => ek.table(0), 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => ek.segment(4), 'SPICE(INDEXOUTOFRANGE)');
  for (const index of [-1, 24, 0.5, '1']) await rejectsWith(table.row(index), 'SPICE(INDEXOUTOFRANGE)', /0 to 23/);
  await rejectsWith(collect(table.rows({ columns: ['X'] })), 'SPICE(NOCOLUMN)', /I, D, T/);
  await rejectsWith(collect(table.rows({ columns: 'I' })), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(collect(table.batches({ limit: -1 })), 'SPICE(INVALIDARGUMENT)');
  await ek[Symbol.asyncDispose]();
  await ek.close();
  await rejectsWith(table.row(0), 'EKERNEL(CLOSED)');
  await rejectsWith(collect(table.rows()), 'EKERNEL(CLOSED)');
  await rejectsWith(ek.comments(), 'EKERNEL(CLOSED)');
  throwsWith(() => ek.table('MIXED'), 'EKERNEL(CLOSED)');
});

test('opening reads only descriptors, and a scan only the pages of its columns, in long runs', async () => {
  const source = loggingSource(readFileSync(await writeTable(EVENTS, events(30_000))));
  const ek = await openEk(source);
  assert.ok(source.bytesRead <= 8 * 1024, `${source.bytesRead} bytes`);
  await collect(ek.table('T').batches({ columns: ['ID'] }));
  // A record pointer has 8 words, an ID one, and a tree node takes a page for 62 rows.
  const pages = 30_000 / 31 + 30_000 / 254 + 30_000 / 60;
  assert.ok(source.bytesRead < 1.02 * pages * 1024, `${source.bytesRead} bytes`);
  assert.ok(source.reads.length < 80, `${source.reads.length} reads`);
  await ek.close();
});

test('scattered rows of a file larger than the cache are right, and those in demand come to need no reads', async () => {
  const bytes = readFileSync(await writeTable(EVENTS, events(20_000)));
  const source = loggingSource(bytes);
  const readSync = (target, position) => void source.read(target, position);
  const ek = await openEk({ size: bytes.length, read: source.read, readSync }, { cacheSize: 2 ** 19 });
  const table = ek.table('T');
  const readRows = async (count) => {
    source.reads.length = 0;
    for (let i = 0; i < count; i++) assert.deepEqual(await table.row(mix(i) % 20_000), event(mix(i) % 20_000));
    return source.reads.length;
  };
  for (let round = 0; round < 5; round++) await readRows(20);
  assert.ok((await readRows(20)) <= 16);
  assert.ok((await readRows(3000)) < 8.5 * 3000);
});

test('reads overlap, and a reader may stop early', async () => {
  const ek = await openEk(await writeTable(EVENTS, events(20_000)), { cacheSize: 8192 });
  const table = ek.table('T');
  const stopped = table.rows();
  for await (const row of stopped) if (row.ID === 2) break;
  assert.equal((await stopped.next()).done, true);
  const eager = table.rows();
  const [first, second, ...singles] = await Promise.all([
    collect(table.rows()),
    collect(table.rows({ start: 7 })),
    table.row(19_999),
    ...Array.from({ length: 300 }, async () => (await eager.next()).value),
  ]);
  assert.deepEqual(first, [...events(20_000)]);
  assert.deepEqual(second, first.slice(7));
  assert.deepEqual(singles, [event(19_999), ...events(300)]);
  await ek.close();
});

test('long entries come in bounded batches, and in few reads', async () => {
  const rows = Array.from({ length: 40 }, (_, i) => ({ N: i, S: String(i).padEnd(i < 5 ? 1 : 600_000, 'x') }));
  const source = loggingSource(
    readFileSync(await writeTable({ N: { type: 'integer' }, S: { type: 'character' } }, rows)),
  );
  const ek = await openEk(source);
  const batches = await collect(ek.table('T').batches());
  assert.ok(batches.every(({ length }) => length < 25));
  assert.deepEqual(
    batches.flatMap(({ columns }) => columns.S.values),
    rows.map(({ S }) => S),
  );
  assert.deepEqual(
    batches.flatMap(({ columns }) => [...columns.N.values]),
    rows.map(({ N }) => N),
  );
  assert.ok(source.reads.length < 400, `${source.reads.length} reads`);
});

test('an entry on freed pages, in any order, is fetched without starting over for each page', async () => {
  const long = Array.from({ length: 60_000 }, (_, i) => i.toString(36).padStart(5)).join('');
  for (const [victim, mostReads] of [
    [() => 1, 40],
    [(left) => 1 + (mix(left) % (left - 1)), 400],
  ]) {
    const path = await writeTable({ S: { type: 'character' } }, Array(300).fill({ S: 'a'.repeat(1009) }));
    const edit = await editEk(path);
    for (let left = 300; left > 1; left--) await edit.table('T').delete(victim(left));
    await edit.table('T').update(0, { S: long });
    await edit.close();

    const source = loggingSource(readFileSync(path));
    const {
      file,
      segments: [segment],
    } = await openEkFile(source, { cacheSize: 0 });
    const window = file.window();
    let attempts = 0;
    const [value] = await window.run(() => {
      attempts++;
      return readRow(window, segment, 0, segment.columns);
    });
    assert.ok(value === long);
    assert.ok(attempts < 10, `${attempts} attempts`);
    assert.ok(source.reads.length < mostReads, `${source.reads.length} reads`);
  }
});

test('text is UTF-8 where it can be, and Latin-1 where not', async () => {
  const stored = ['\ufeffé€😀', '\ufffd', Uint8Array.of(0x63, 0xe9, 0x80), 'pad  ', ' ', 'a\0b\t'];
  const path = await writeTable(
    { S: { type: 'character' } },
    stored.map((S) => ({ S })),
  );
  assert.deepEqual(
    (await rowsOf(path)).map(({ S }) => S),
    ['\ufeffé€😀', '\ufffd', 'cé\x80', 'pad', '', 'a\0b\t'],
  );
});

test('rows are the same where making code is forbidden', () => {
  const code = `const { rowsOf } = await import(${JSON.stringify(import.meta.resolve('../support/ek-files.js'))});
    console.log(JSON.stringify(await rowsOf(${JSON.stringify(sample)})))`;
  const printed = execFileSync(process.execPath, [
    '--disallow-code-generation-from-strings',
    '--input-type=module',
    '-e',
    code,
  ]);
  assert.deepEqual(JSON.parse(printed), JSON.parse(JSON.stringify(mixedRows)));
});

test('segments of one name that disagree are refused as a table, but readable one by one', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  await out.addTable('A', { X: { type: 'integer' } }).write([{ X: 1 }]);
  await out.addTable('B', { X: { type: 'double' } }).write([{ X: 2.5 }]);
  await out.close();
  const raw = new RawFile(readFileSync(path));
  const ek = await openEk(raw.setChars(raw.int(raw.segmentWord(1, 4)) + 1, 'A').bytes);
  throwsWith(
    () => ek.table('A'),
    'SPICE(BADATTRIBUTES)',
    /column X has type integer in segment 0 .* double in segment 1/,
  );
  assert.deepEqual(await ek.segment(1).row(0), { X: 2.5 });
});

test.run();
