import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inspectEk, verifyEk } from 'ekernel';
import { test } from 'uvu';
import { cspice, readEk } from '../judge/cspice.js';
import { rejectsWith } from '../support/assert.js';
import { fixture, loggingSource, writeTable } from '../support/ek-files.js';
import { fromJson } from '../support/fixture-scripts.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { RawFile } from '../support/raw-ek.js';
import { assertCovers, inspecting, mapOf, regionAt } from './inspect-support.js';

const classes = readFileSync(fixture('all-classes.bdb'));
const edited = readFileSync(fixture('edited.bdb'));
const offsetOf = (raw, address) => raw.ints + 4 * (address - 1);

/** Decodes a cell from nothing but the file's bytes, the places in a report, and CSPICE's description of the column. */
function cellFromBytes(bytes, order, { parts }, { cclass, dtype, size, strlen }) {
  const stored = Buffer.concat(parts.map(({ offset, length }) => bytes.subarray(offset, offset + length)));
  const hasCount = cclass >= 3 && cclass <= 6;
  const width = [size === 1 ? stored.length : strlen, 8, 4, 8][dtype];
  const values = [];
  for (let at = hasCount ? [5, 8, 4, 8][dtype] : 0; at < stored.length; at += width) {
    if (dtype > 0) values.push(stored[`read${dtype === 2 ? 'Int32' : 'Double'}${order}`](at));
    else values.push(stored.toString('utf8', at, at + width).replace(/ +$/, ''));
  }
  return size === 1 ? values[0] : values;
}

async function assertEntriesHold(bytes, order, { segments }) {
  await inspecting(bytes, async (inspector) => {
    const map = await inspector.map();
    assertCovers(map, bytes.length);
    assert.deepEqual([map.errors, map.regions.filter(({ kind }) => kind === 'unknown')], [[], []]);
    for (const [segment, { rows, cnames, cdescrs }] of segments.entries()) {
      for (const [row, cells] of rows.entries()) {
        const { recordPointer, entries } = await inspector.row(segment, row);
        for (const [c, name] of cnames.entries()) {
          const { address, offset, value } = entries[name];
          assert.deepEqual(value, cells[name]);
          if (recordPointer) assert.equal(bytes[`readInt32${order}`](recordPointer.offset + 8 + 4 * c), address ?? -2);
          if (value === null) {
            assert.deepEqual([address, offset], [undefined, undefined]);
            continue;
          }
          assert.equal(entries[name].parts[0].offset, offset);
          assert.deepEqual(cellFromBytes(bytes, order, entries[name], cdescrs[c]), cells[name]);
          const region = regionAt(map, offset);
          assert.deepEqual([region.segment, region.column ?? name], [segment, name]);
        }
      }
    }
  });
}

test("the places given for entries hold CSPICE's values, in all nine classes and both byte orders", async () => {
  for (const name of ['all-classes', 'edited']) {
    const [bytes, contents] = [readFileSync(fixture(`${name}.bdb`)), fromJson(readFileSync(fixture(`${name}.json`)))];
    await assertEntriesHold(bytes, 'LE', contents);
    await assertEntriesHold(new RawFile(bytes).bigEndian(), 'BE', contents);
  }
});

testWith('kernels', 'cspice')('the same on real kernels', async () => {
  for (const name of REAL_EKS) await assertEntriesHold(readFileSync(kernel(name)), 'BE', await readEk(kernel(name)));
});

testWith('kernels', 'cspice')('real DSKs are mapped, and their bytes hold the values that CSPICE reads', async () => {
  for (const name of ['deimos_k005_tho_v01.big.bds', 'deimos_k005_tho_v01.little.bds', 'phobos_lores.bds']) {
    const handle = cspice.dasopr(kernel(name));
    await inspecting(kernel(name), async (inspector) => {
      const map = await inspector.map();
      assertCovers(map, readFileSync(kernel(name)).length);
      assert.deepEqual([map.errors, map.comments], [[], cspice.dasec(handle)]);
      for (const [kind, read, width] of [
        ['doubles', cspice.dasrdd, 8],
        ['integers', cspice.dasrdi, 4],
      ]) {
        const region = map.regions.find((candidate) => candidate.kind === kind);
        const { address, value } = await inspector.at(region.offset + 300 * width + 1);
        assert.deepEqual([address, value], [301, read(handle, 301, 301)[0]]);
        assert.equal((await inspector.at(region.offset + region.length - 1)).field, 'filler');
      }
      await rejectsWith(inspector.segment(0), 'SPICE(WRONGARCHITECTURE)');
    });
    cspice.dascls(handle);
  }
});

test('a byte is named as a field of a structure', async () => {
  const raw = new RawFile(classes);
  const word = (address) => offsetOf(raw, address) + 2;
  const root = raw.int(raw.segmentWord(0, 7));
  const metadata = raw.int(raw.columnWord(2, 0, 10));
  const { rows } = fromJson(readFileSync(fixture('all-classes.json'))).segments[2];
  const times = raw.doubles + 8 * raw.int(raw.int(raw.columnWord(2, 2, 10)) + 1);
  const cases = [
    [85, 'file record', 'binary format', 'LTL-IEEE'],
    [300, 'file record', 'unused byte', 0],
    [1024 + 28, 'comments', 'line 3', '  All values are invented.'],
    [1024 + 25, 'comments', 'end of line 2', 0],
    [2000, 'comments', 'unused byte', 32],
    [raw.directory + 32, 'directory in record 3', 'type of cluster 1', 1],
    [word(12), 'metadata area', 'integer page size', 256],
    [word(257), 'segment tree pointer', 'root of the segment tree', 2],
    [word(raw.word(2, 3)), 'segment tree, root on integer page 2', 'items', 4],
    [word(raw.segmentWord(0, 6)), 'segment 0, descriptor', 'rows', 14],
    [word(raw.columnWord(0, 8, 3)), 'segment 0, descriptor of column CA', 'string length', 80],
    [raw.chars + 64 + 32 * 5, 'segment 0, names', 'name of column 5', 'IA'],
    [word(raw.word(root, 5 + 14)), `segment 0, record tree, root on integer page ${root}`, 'key 14', 14],
    [word(raw.word(root, 5 + 15)), `segment 0, record tree, root on integer page ${root}`, 'spare slot for key 15', 0],
    [word(raw.entryWord(0, 9, 0) - 1), 'segment 0, record pointer of row 9', 'companion pointer', -1],
    [word(metadata + 1), 'segment 2, metadata of column I', 'base of the values', raw.int(metadata + 1)],
    [times + 1024 + 8 * 4, 'segment 2, values of T', 'row 130', rows[130].T],
    [times + 1023, `segment 2, data on double page ${(times - raw.doubles) / 1024 + 1}`, 'link count', 126],
    [raw.chars + raw.int(metadata + 2) + 7, 'segment 2, null flags of I', 'row 7', rows[7].I === null ? 'T' : 'F'],
  ];
  await inspecting(classes, async (inspector) => {
    for (const [offset, ...expected] of cases) {
      const { structure, field, value, byte } = await inspector.at(offset);
      assert.deepEqual([structure, field, value, byte], [...expected, classes[offset]]);
    }
  });
});

test('an entry is followed across pages, from its row and from its last byte', async () => {
  const columns = { S: { type: 'character', length: 700, size: 'variable' }, A: { type: 'double', size: 'variable' } };
  const row = {
    S: ['a', 'b', 'c'].map((letter) => letter.repeat(700)),
    A: Array.from({ length: 200 }, (_, i) => i / 2),
  };
  await inspecting(await writeTable(columns, [row]), async (inspector) => {
    const { S, A } = (await inspector.row(0, 0)).entries;
    assert.deepEqual([S.count, S.parts.map(({ length }) => length)], [3, [1014, 1014, 77]]);
    assert.deepEqual([A.count, A.parts.map(({ length }) => length)], [200, [8 * 126, 8 * 75]]);
    const named = async (offset) => {
      const { structure, field, value } = await inspector.at(offset);
      return [structure.replace('segment 0, ', ''), field, value];
    };
    assert.deepEqual(await named(S.offset + 4), ['entry of S in row 0', 'count', 3]);
    assert.deepEqual(await named(S.parts[2].offset + 76), ['entry of S in row 0', 'element 2', row.S[2]]);
    assert.deepEqual((await named(S.parts[2].offset + 77))[1], 'unused byte');
    assert.deepEqual((await named(S.offset + 1014)).slice(1), ['forward pointer', S.parts[1].page]);
    assert.deepEqual(await named(A.parts[1].offset + 8 * 75 - 1), ['entry of A in row 0', 'element 199', 99.5]);
  });
});

test('a tree lists its nodes, and a row the path to it', async () => {
  const raw = new RawFile(edited);
  const root = raw.int(raw.segmentWord(0, 7));
  const children = Array.from({ length: raw.int(raw.word(root, 5)) + 1 }, (_, i) => raw.int(raw.word(root, 89 + i)));
  await inspecting(edited, async (inspector) => {
    const { nodes, nodeCount } = (await inspector.segment(0)).trees.find(({ name }) => name === 'record tree');
    assert.deepEqual([nodes.map(({ page }) => page), nodeCount], [[root, ...children], children.length + 1]);
    const values = nodes.flatMap(({ fields }) => fields.find(({ name }) => name === 'values').value);
    assert.equal(new Set(values).size, 140);
    assert.deepEqual(
      (await inspector.row(0, 139)).path.map(({ page }) => page),
      [root, children.at(-1)],
    );
    const free = await inspector.at(offsetOf(raw, raw.word(raw.int(16), 1)));
    assert.deepEqual([free.kind, free.field], ['free', 'next free page']);
    for (const call of [
      () => inspector.row(0, 140),
      () => inspector.row(0, -1),
      () => inspector.segment(1),
      () => inspector.at(edited.length),
    ])
      await rejectsWith(call(), 'SPICE(INDEXOUTOFRANGE)');
  });
});

const owners = ({ regions }) => regions.map(({ offset, kind, segment, column }) => [offset, kind, segment, column]);

test('damage to a word that the file can do without leaves the map whole', async () => {
  const sound = owners(await mapOf(classes));
  const setDirectory = (word, value) => (raw) => raw.bytes.writeInt32LE(value, raw.directory + 4 * (word - 1));
  const damages = [
    (raw) => raw.bytes.fill(0, 0, 8),
    (raw) => raw.bytes.fill(0, 0, 1024),
    (raw) => raw.bytes.writeInt32LE(900, 76),
    (raw) => raw.bytes.write('BIG', 84),
    (raw) => raw.bytes.fill(10, 706, 707),
    setDirectory(1, 7),
    setDirectory(2, 7),
    setDirectory(4, 5),
    setDirectory(9, 0),
    setDirectory(10, 2 ** 20),
    setDirectory(11, 1),
    (raw) => raw.setInt(1, 9),
    (raw) => raw.setInt(14, 9),
    (raw) => raw.setInt(257, 0),
    (raw) => raw.setInt(raw.word(2, 174), 9999),
    (raw) => raw.setInt(raw.segmentWord(0, 1), 7),
    (raw) => raw.setInt(raw.segmentWord(1, 5), 4000),
    (raw) => raw.setInt(raw.segmentWord(0, 6), 3),
    (raw) => raw.setInt(raw.columnWord(2, 1, 1), 2),
    (raw) => raw.setInt(raw.word(raw.int(raw.segmentWord(0, 7)), 4), 3),
    (raw) => raw.setInt(raw.word(raw.int(raw.segmentWord(0, 8)), 5), -1),
  ];
  // After damage, a page without an owner may be one that the damage hides.
  const known = (list) => list.map(([offset, kind, ...rest]) => [offset, kind.replace('unknown', 'unused'), ...rest]);
  const byRecord = (list) =>
    Array.from({ length: classes.length / 1024 }, (_, i) =>
      known(list)
        .findLast(([offset]) => offset <= 1024 * i)
        .slice(1),
    );
  for (const damage of damages) {
    const raw = new RawFile(classes);
    damage(raw);
    const map = await mapOf(raw.bytes);
    assertCovers(map, classes.length);
    assert.deepEqual(map.errors[0] ?? 'no error', (await verifyEk(raw.bytes)).findings[0], String(damage));
    assert.deepEqual(byRecord(owners(map)), byRecord(sound), String(damage));
  }
});

test('a fault is marked where it lies, and the rest of the row and of the tree is shown', async () => {
  const raw = new RawFile(edited);
  const leaf = raw.int(raw.word(raw.int(raw.segmentWord(0, 7)), 89));
  const pointer = raw.int(raw.word(leaf, 129 + 5));
  const time = fromJson(readFileSync(fixture('edited.json'))).segments[0].rows.map(({ T }) => T);
  raw.setInt(raw.word(leaf, 3), 9).setInt(pointer + 3, 10 ** 6);
  await inspecting(raw.bytes, async (inspector) => {
    const marked = (await inspector.map()).regions.filter(({ fault }) => fault);
    assert.deepEqual(new Set(marked.map(({ page }) => page)), new Set([leaf, pointer >> 8]));
    const { path, entries } = await inspector.row(0, 5);
    assert.match(path[1].fault, /wrong keys/);
    assert.deepEqual([entries.I.state, entries.I.address, entries.I.offset], ['unreadable', 10 ** 6, undefined]);
    assert.deepEqual([entries.T.value, (await inspector.row(0, 139)).entries.T.value], [time[5], time[139]]);
    const { structure, value } = await inspector.at(entries.T.offset);
    assert.deepEqual([structure, value], ['segment 0, entry of T in row 5', time[5]]);
  });
});

test('a file that is cut short is mapped as far as it goes', async () => {
  const raw = new RawFile(classes);
  for (const size of [0, 3, 700, 1500, raw.directory + 1030, raw.ints + 1024, classes.length - 1]) {
    const map = await mapOf(classes.subarray(0, size));
    assertCovers(map, size);
    assert.match(map.errors[0].message, /cut short|empty/);
  }
  const cut = await mapOf(classes.subarray(0, offsetOf(raw, raw.segmentWord(1, 1)) + 10));
  assert.deepEqual([cut.segments.map(({ table }) => table), cut.regions.at(-1).kind], [['MIXED'], 'unknown']);
  assert.ok(cut.regions.some(({ kind, column }) => kind === 'index tree' && column === 'T'));
  const text = await mapOf(Buffer.from('<html>'.repeat(900)));
  assert.deepEqual([owners(text), text.fileRecord], [[[0, 'unknown', undefined, undefined]], undefined]);
});

test('a row is shown without reading the file, and a map can be aborted', async () => {
  const source = loggingSource(edited);
  await inspecting(source, (inspector) => inspector.row(0, 70));
  assert.ok(source.bytesRead < edited.length / 2, `${source.bytesRead} bytes`);
  assert.deepEqual(owners(await mapOf(loggingSource(classes))), owners(await mapOf(classes)));
  const inspector = await inspectEk(classes, { signal: AbortSignal.abort() });
  await assert.rejects(inspector.map(), { name: 'AbortError' });
  await inspector.close();
  await rejectsWith(inspector.row(0, 0), 'EKERNEL(CLOSED)');
});

test.run();
