// Damages EKs where it matters, and checks what every reader and writer then does.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { compactEk, diffEk, EkError, editEk, openEk, verifyEk } from 'ekernel';
import { convertDas, openDas } from 'ekernel/das';
import * as spice from 'ekernel/spice';
import { openEkFile } from '../../dist/ek/read/ek-file.js';
import { ColumnIndex } from '../../dist/ek/segment/column-index.js';
import { assertCovers, inspecting } from '../ek/inspect-support.js';
import { collect, fileOf, fixture, loggingSource } from '../support/ek-files.js';
import { ALL_CLASSES, rowsFor, SCALARS } from '../support/fixture-scripts.js';
import { appendSegment, loadSegment, randomRow } from '../support/random-tables.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';

async function build(fill, segregate = true) {
  const path = scratchPath();
  const handle = await spice.ekopn(path, 'Fuzz', 10);
  await fill(handle);
  if (!segregate) await spice.daswbr(handle);
  await (segregate ? spice.ekcls(handle) : spice.dasllc(handle));
  return readFileSync(path);
}

const small = await build(async (handle) => {
  await appendSegment(spice, handle, 'A', ALL_CLASSES, rowsFor(ALL_CLASSES, 5, 1));
  await spice.ekdelr(handle, 0, 1);
  await loadSegment(spice, handle, 'B', SCALARS, rowsFor(SCALARS, 9, 2), true);
});
const wide = [
  { name: 'S', type: 'character', length: 1009, size: 2 },
  { name: 'D', type: 'double', size: 130 },
];
const chained = await build((handle) => appendSegment(spice, handle, 'C', wide, rowsFor(wide, 125, 3, true)), false);
const deep = await build((handle) =>
  loadSegment(spice, handle, 'D', SCALARS.slice(0, 1), rowsFor(SCALARS.slice(0, 1), 5167, 4)),
);
const fixtures = ['all-classes', 'edited'].map((name) => readFileSync(fixture(`${name}.bdb`)));
const ORIGINALS = [...Array(8).fill(small), ...fixtures, ...fixtures, new RawFile(small).bigEndian(), chained, deep];

/** Words that mean something in some kind of record: counts, pointers, directory fields, tree slots, page trailers. */
const HOT_WORDS = [
  [0, 12],
  [0, 70],
  [17, 21],
  [63, 68],
  [87, 92],
  [128, 132],
  [171, 178],
  [252, 255],
];

function oddNumber(random, old, bytes) {
  const pages = bytes.length >> 10;
  return (
    random.pick([
      0,
      -1,
      -2,
      -3,
      1,
      old + 1,
      old - 1,
      -old,
      old + 256,
      old ^ (1 << random.int(0, 31)),
      2 ** 31 - 1,
      -(2 ** 31),
      random.int(0, pages),
      random.int(0, 256 * pages),
      bytes.readInt32LE(4 * random.int(0, 256 * pages - 1)),
    ]) | 0
  );
}

function damageOnce(random, bytes) {
  const records = bytes.length >> 10;
  const record = 1024 * (random.chance(0.1) ? random.int(0, 2) : random.int(0, records - 1));
  const kind = random.next();
  if (kind < 0.65) {
    const at = record + 4 * random.int(...random.pick(HOT_WORDS));
    const order = bytes[84] === 66 ? 'BE' : 'LE';
    bytes[`writeInt32${order}`](oddNumber(random, bytes[`readInt32${order}`](at), bytes), at);
  } else if (kind < 0.75) {
    const value = random.pick([Number.NaN, Number.POSITIVE_INFINITY, 1e15, 0.5, -1, 0, random.int(1, 12)]);
    bytes.writeDoubleLE(value, record + 8 * random.pick([0, 126, 127, random.int(0, 127)]));
  } else if (kind < 0.88) {
    bytes[record + random.pick([random.int(0, 4), random.int(1014, 1023), random.int(0, 1023)])] = random.pick([
      0,
      1,
      32,
      127,
      255,
      random.int(0, 255),
    ]);
  } else if (kind < 0.93) {
    bytes.fill(random.pick([0, 32, 255]), record, record + 1024);
  } else {
    const from = 1024 * random.int(0, records - 1);
    bytes.copy(bytes, record, from, from + 1024);
  }
}

/** Gives `false` for a refusal that names the file. Any other failure is a fault of ours. */
export async function succeeds(work, name) {
  try {
    await work();
    return true;
  } catch (error) {
    if (!(error instanceof EkError) || (name && !error.message.includes(name))) throw error;
    return false;
  }
}

async function readEverything(random, input) {
  const ek = await openEk(input, { name: 'test.bdb' });
  await ek.comments();
  for (const name of ek.tables) {
    const table = ek.table(name);
    const rows = await collect(table.rows());
    const at = random.int(0, rows.length - 1);
    // A scan and a single row are decoded by different code.
    if (rows.length > 0) assert.deepEqual(await table.row(at), rows[at]);
  }
}

/** Queries pass over the indexes of small segments, so these are read directly. */
async function readIndexes(random, input) {
  for (const segment of (await openEkFile(input, { name: 'test.bdb' })).segments) {
    for (const column of segment.columns) {
      const index = segment.rowCount > 0 && (await ColumnIndex.open(segment, column));
      if (!index) continue;
      const [key] = await segment.read(Int32Array.of(random.int(0, segment.rowCount - 1)), [column]);
      const from = (await index.seek(key, 'before')) ?? 0;
      await index.rows([[from, Math.max(from, (await index.seek(key, 'after')) ?? 0)]]);
    }
  }
}

/** Whatever the damage, the map covers the file, and all that it lists can be looked at. */
function inspect(random, input, size, isSound) {
  return inspecting(input, async (inspector) => {
    const map = await inspector.map();
    assertCovers(map, size);
    if (isSound) assert.deepEqual([map.errors, map.regions.filter(({ kind }) => kind === 'unknown')], [[], []]);
    const faulty = map.regions.find(({ fault }) => fault);
    for (const { offset, length, kind } of size > 0
      ? [faulty ?? random.pick(map.regions), random.pick(map.regions)]
      : [])
      assert.equal(
        (await inspector.at(offset + random.int(0, Math.min(length, random.pick([100, length])) - 1))).kind,
        kind,
      );
    if (map.segments.length === 0) return;
    const { segment, rows } = random.pick(map.segments);
    await inspector.segment(segment);
    if (rows > 0) await inspector.row(segment, random.int(0, rows - 1));
  });
}

async function edit(random, path) {
  const editor = await editEk(path);
  try {
    for (const name of editor.tables.filter((table) => editor.table(table).columns[0].class < 7)) {
      const table = editor.table(name);
      for (let i = 0; i < 3 && table.rowCount > 0; i++) await table.delete(random.int(0, table.rowCount - 1));
      const isPlain = table.columns.every(({ size, length }) => !(size > 200 || length > 2000));
      if (isPlain) await table.insert(0, randomRow(random, table.columns));
    }
    await editor.close();
  } finally {
    await editor.abort();
  }
}

async function writeFrom(random, bytes, isSound) {
  const [path, copy] = [fileOf(bytes), scratchPath()];
  const compacted = await succeeds(() => compactEk(path, copy), 'test.bdb');
  if (isSound)
    assert.ok(
      compacted && (await verifyEk(copy)).ok && (await diffEk(path, copy)).sameContents,
      'compacting went wrong',
    );
  await succeeds(() => convertDas(path, copy, { to: random.pick(['big', 'transfer']), overwrite: true }), 'test.bdb');
  const edited = await succeeds(() => edit(random, path), 'test.bdb');
  if (isSound) assert.ok(edited && (await verifyEk(path)).ok, 'an edit of a sound file went wrong');
  if (!edited) assert.ok(readFileSync(path).equals(bytes), 'a failed edit changed the file');
  for (const file of [path, copy]) rmSync(dirname(file), { recursive: true });
}

/** Returns what became of the case. A file that `verify` passes and that then fails to read is an error. */
export async function fuzzFile(random) {
  const original = random.pick(ORIGINALS);
  let bytes = Buffer.from(original);
  for (let n = random.pick([1, 1, 2, 3, 8]); n > 0; n--) damageOnce(random, bytes);
  if (random.chance(0.03)) bytes = bytes.subarray(0, random.int(0, bytes.length));
  const input = random.chance(0.15) ? loggingSource(bytes) : bytes;

  const { ok } = await verifyEk(input);
  const read = await succeeds(() => readEverything(random, input), 'test.bdb');
  const indexed = await succeeds(() => readIndexes(random, input), 'test.bdb');
  assert.ok(!ok || (read && indexed), 'verify passed a file that fails to read');
  await succeeds(async () => {
    const das = await openDas(input);
    for (const array of ['character', 'double', 'integer']) await das.read(array, 1, das.lastAddress(array));
  });
  if (random.chance(0.5)) await inspect(random, input, bytes.length, ok);
  if (random.chance(0.1)) await succeeds(() => diffEk(bytes, original));
  if (random.chance(0.08)) await writeFrom(random, bytes, ok);
  return ok ? 'passed verify and read' : read ? 'failed verify, read' : 'failed verify, refused';
}
