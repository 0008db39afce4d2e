import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { compactEk, createEk, openEk, verifyEk } from 'ekernel';
import { test } from 'uvu';
import { cspice, queryFiles, readEk } from '../judge/cspice.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { assertSound, contentsOf, fileOf, fixture, rowsOf, writableCopy, writeTable } from '../support/ek-files.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { randomColumns, randomRow, randomValue, suffixOf } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';
import { EVENTS, event, events } from '../support/workload.js';

const judged = testWith('cspice');

/** Has CSPICE look up a value through the column's index. */
function checkIndexes(path, columns, rows) {
  for (const { name, type } of columns.filter((column) => column.indexed && column.type !== 'time')) {
    const [literal, passes] =
      type === 'character'
        ? ["'b'", (v) => Buffer.compare(Buffer.from(v.padEnd(3)), Buffer.from('b  ')) >= 0]
        : ['1', (v) => v >= 1];
    const isLow = (value) => /^b +[^ ]/.test(value);
    const found = queryFiles(`SELECT ${name} FROM T WHERE ${name} >= ${literal}`, path).length;
    assert.equal(found, rows.filter((row) => row[name] !== null && (passes(row[name]) || isLow(row[name]))).length);
  }
}

judged('files of random schemas read back in CSPICE, and stay right after it edits them', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const columns = seed === 0 ? randomColumns(seeded(7), { scalar: true }).slice(0, 2) : randomColumns(random);
    const count = seed === 0 ? 5167 : random.int(1, Math.ceil(900 / columns.length));
    const rows = Array.from({ length: count }, () => randomRow(random, columns, seed === 0));
    const path = await writeTable(columns, rows, { comments: ['one', ''], internalName: `Seed ${seed}` });
    assert.deepEqual((await verifyEk(path)).findings, []);
    const { internalName, comments, segments } = await readEk(path);
    assert.deepEqual([internalName, comments, segments[0].rows], [`Seed ${seed}`, ['one', ''], rows]);
    checkIndexes(path, columns, rows);

    const handle = cspice.ekopw(path);
    for (let step = 0; step < 150 && rows.length > 1; step++) {
      const [recno, column] = [random.int(0, rows.length - 1), random.pick(columns)];
      if (random.chance(0.5)) {
        cspice.ekdelr(handle, 0, recno);
        rows.splice(recno, 1);
      } else {
        rows[recno][column.name] = randomValue(random, column);
        cspice[`ekuce${suffixOf(column)}`](handle, 0, recno, column.name, rows[recno][column.name]);
      }
    }
    cspice.ekcls(handle);
    assert.deepEqual((await readEk(path)).segments[0].rows, rows, `seed ${seed}`);
    checkIndexes(path, columns, rows);
    await assertSound(path);
  }
});

judged('CSPICE reads a big-endian file with an empty table', async () => {
  const path = scratchPath();
  const out = await createEk(path, { byteOrder: 'big' });
  out.addTable('NONE', EVENTS);
  await out.addTable('SOME', EVENTS).write(events(300));
  await out.close();
  assert.equal(readFileSync(path).latin1Slice(84, 92), 'BIG-IEEE');
  assert.deepEqual(
    (await readEk(path)).segments.map(({ rows }) => rows),
    [[], [...events(300)]],
  );
  await assertSound(path);
});

testWith('cspice', 'kernels')('CSPICE finds the same in a compacted real kernel', async () => {
  const queries = [...readFileSync(kernel('README.md'), 'utf8').matchAll(/`(SELECT .*)` \| (\d+)/g)];
  assert.equal(queries.length, 5);
  const copies = [];
  for (const name of REAL_EKS) {
    copies.push(scratchPath());
    await compactEk(kernel(name), copies.at(-1));
    assert.deepEqual(await readEk(copies.at(-1)), await readEk(kernel(name)), name);
    assert.deepEqual((await verifyEk(copies.at(-1))).findings, []);
    assert.ok(statSync(copies.at(-1)).size < statSync(kernel(name)).size);
  }
  const { furnsh } = await import('../judge/kernel-pool.js');
  furnsh(kernel('naif0012.tls'));
  for (const [, query, count] of queries) {
    const [before, after] = [REAL_EKS.map(kernel), copies].map((paths) =>
      queryFiles(query, ...paths)
        .map(String)
        .sort(),
    );
    assert.equal(after.length, Number(count));
    assert.deepEqual(after, before);
  }
});

judged('compacting keeps FIXED_COUNT columns, whose indexes CSPICE can use', async () => {
  const path = scratchPath();
  await compactEk(fixture('all-classes.bdb'), path, { byteOrder: 'big' });
  assert.deepEqual(await readEk(path), await readEk(fixture('all-classes.bdb')));
  const query = "SELECT I, C FROM PACKED WHERE C = 'ab' AND I > 0";
  assert.deepEqual(queryFiles(query, path).sort(), queryFiles(query, fixture('all-classes.bdb')).sort());
});

test('compacting works in place, keeps bytes that are not UTF-8, reports progress and can be aborted', async () => {
  const path = writableCopy(fixture('edited.bdb'));
  const before = await contentsOf(path);
  await rejectsWith(compactEk(path, path), 'SPICE(FILEOPENFAIL)', /exists/);
  const controller = new AbortController();
  await assert.rejects(
    compactEk(path, path, { overwrite: true, signal: controller.signal, onProgress: () => controller.abort() }),
    { name: 'AbortError' },
  );
  assert.deepEqual(readFileSync(path), readFileSync(fixture('edited.bdb')));
  let progress;
  await compactEk(path, path, { overwrite: true, onProgress: (...last) => (progress = last) });
  assert.deepEqual([progress, await contentsOf(path), (await verifyEk(path)).findings], [[140, 140], before, []]);
  assert.deepEqual(readdirSync(dirname(path)), ['edited.bdb']);

  const latin1 = await writeTable({ S: { type: 'character', length: 4 } }, [{ S: Buffer.from('café', 'latin1') }]);
  await compactEk(latin1, latin1, { overwrite: true });
  assert.ok(readFileSync(latin1).includes(Buffer.from('café', 'latin1')));
});

test('several tables are written at once, from iterables and streams', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const [a, b, c] = ['A', 'B', 'C'].map((name) => out.addTable(name, EVENTS));
  await Promise.all([
    a.write(events(60_000)),
    b.write(Readable.from(events(20_000, 5))),
    pipeline(Readable.from(events(30_000, 9)), c.writable()),
  ]);
  await out.addTable('a', EVENTS).write([event(60_000)]);
  await pipeline(Readable.from([]), c.writable());
  assert.equal(c.rowCount, 30_000);
  assert.equal(existsSync(path), false);
  await out.close();
  await assertSound(path);
  assert.deepEqual(await rowsOf(path, 'A'), [...events(60_001)]);
  assert.deepEqual(await rowsOf(path, 'B'), [...events(20_000, 5)]);
  assert.deepEqual(await rowsOf(path, 'C'), [...events(30_000, 9)]);
  assert.deepEqual(readdirSync(dirname(path)), ['test.bdb']);
});

test('rows dealt out to many tables in small calls all arrive', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const tables = Array.from({ length: 40 }, (_, i) => out.addTable(`T${i}`, EVENTS));
  for (let round = 0; round < 5; round++) for (const table of tables) await table.write([...events(30, 30 * round)]);
  await out.close();
  await assertSound(path);
  for (const { name } of tables) assert.deepEqual(await rowsOf(path, name), [...events(150)]);
});

test('a stream is held back, and its rows are on disk before the end', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const table = out.addTable('T', { S: { type: 'character' } });
  let ahead = 0;
  function* rows() {
    for (let i = 0; i < 50_000; i++) {
      ahead = Math.max(ahead, i - table.rowCount);
      yield { S: 'x'.repeat(1000) };
    }
  }
  await pipeline(Readable.from(rows()), table.writable());
  const sizes = readdirSync(dirname(path), { recursive: true }).map(
    (name) => statSync(`${dirname(path)}/${name}`).size,
  );
  assert.ok(ahead < 3000 && Math.max(...sizes) > 15e6, `${ahead} rows ahead, files of ${sizes}`);
  await out.abort();
  assert.deepEqual(readdirSync(dirname(path)), []);
});

test('values are taken in every documented form, and a reused row object is safe', async () => {
  class Reading {
    get when() {
      return new Date('2000-01-01T11:58:55.816Z');
    }
    samples = Float64Array.of(1, Number.NaN);
  }
  const row = { when: 0, samples: [0] };
  function* rows() {
    yield new Reading();
    yield { SAMPLES: [2], When: '2000 JAN 1 12:00:30 TDB' };
    for (row.when = 1; row.when < 3; row.samples[0] = row.when++) yield row;
  }
  const [first, ...others] = await rowsOf(
    await writeTable({ when: { type: 'time' }, samples: { type: 'double', size: 'variable' } }, rows()),
  );
  assert.ok(Math.abs(first.WHEN) < 1e-3);
  assert.deepEqual(
    [first.SAMPLES, others],
    [
      [1, Number.NaN],
      [
        { WHEN: 30, SAMPLES: [2] },
        { WHEN: 1, SAMPLES: [0] },
        { WHEN: 2, SAMPLES: [1] },
      ],
    ],
  );
  const custom = await writeTable({ T: { type: 'time' } }, [{ T: 'launch' }], {
    kernels: { str2et: (text) => text.length },
  });
  assert.deepEqual(await rowsOf(custom), [{ T: 6 }]);
});

test('a value that would lose data is refused by table, row and column, and the call changes nothing', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const table = out.addTable('T', { ...EVENTS, PAIR: { type: 'integer', size: 2 } });
  const good = { ...event(1), PAIR: [1, 2] };
  await table.write([good]);
  const cases = [
    ['STRINGTOOLONG', 'SUBSYSTEM', 'é'.repeat(9)],
    ['NOTANINTEGER', 'ID', 1.5],
    ['NOTANINTEGER', 'ID', Number.NaN],
    ['INTOUTOFRANGE', 'ID', 2 ** 31],
    ['INTOUTOFRANGE', 'PAIR', [0, -(2 ** 31) - 1]],
    ['BADATTRIBUTE', 'NOTE', null],
    ['INVALIDCOUNT', 'PAIR', [1]],
    ['INVALIDCOUNT', 'PARAMS', []],
    ['WRONGDATATYPE', 'PARAMS', 1],
    ['WRONGDATATYPE', 'PARAMS', [1, null]],
    ['WRONGDATATYPE', 'LEVEL', '1'],
    ['WRONGDATATYPE', 'ET', true],
    ['WRONGDATATYPE', 'NOTE', 1],
    ['WRONGDATATYPE', 'NOTE', 'half \ud83d'],
    ['UNPARSEDTIME', 'ET', 'soon'],
    ['INVALIDVALUE', 'ET', Number.NaN],
    ['EKMISSINGCOLUMN', 'LEVEL', undefined],
  ];
  for (const [code, column, value] of cases) {
    await rejectsWith(
      table.write([good, { ...good, [column]: value }]),
      `SPICE(${code})`,
      new RegExp(`table T, row 2, column ${column}`),
    );
  }
  await rejectsWith(table.write([{ ...good, PARAMS: new Float64Array(2 ** 24 + 1) }]), 'EKERNEL(LIMIT)');
  await rejectsWith(table.write([event(1)]), 'SPICE(EKMISSINGCOLUMN)', /row 1, column PAIR/);
  await rejectsWith(table.write([{ ...good, EXTRA: 1 }]), 'SPICE(NOCOLUMN)', /row 1.*EXTRA/);
  for (const rows of [[{ ...good, id: 1 }], [null], [[1]], good, 'text'])
    await rejectsWith(table.write(rows), 'SPICE(INVALIDARGUMENT)');
  await out.close();
  assert.deepEqual(await rowsOf(path), [good]);
});

test('a source that fails half-way takes back all of its rows, and only those', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const [table, other] = [out.addTable('T', EVENTS), out.addTable('OTHER', EVENTS)];
  async function* failing(count) {
    yield* events(count, 1e6);
    throw new RangeError('the source broke');
  }
  await table.write(events(9000));
  const beside = other.write(Readable.from(events(20_000)));
  await assert.rejects(table.write(failing(120_000)), /the source broke/);
  await assert.rejects(pipeline(failing(100_000), table.writable()), /the source broke/);
  await rejectsWith(pipeline(Readable.from([event(0), {}]), table.writable()), 'SPICE(EKMISSINGCOLUMN)');
  await table.write(events(20_000, 9000));
  await beside;
  await out.close();
  await assertSound(path);
  assert.deepEqual(await rowsOf(path, 'T'), [...events(29_000)]);
  assert.deepEqual(await rowsOf(path, 'OTHER'), [...events(20_000)]);
});

test('bad schemas and options are refused before anything is written', async () => {
  const path = scratchPath();
  await rejectsWith(createEk(path, { internalName: 'x'.repeat(61) }), 'SPICE(STRINGTOOLONG)');
  await rejectsWith(createEk(path, { comments: ['two\nlines'] }), 'SPICE(ILLEGALCHARACTER)');
  for (const options of [{ comments: 'text' }, { comments: [1] }, { byteOrder: 'middle' }, { internalName: 1 }]) {
    await rejectsWith(createEk(path, options), 'SPICE(INVALIDARGUMENT)');
  }
  await rejectsWith(createEk(), 'SPICE(INVALIDARGUMENT)');
  await rejectsWith(createEk(fileOf('precious')), 'SPICE(FILEOPENFAIL)', /exists/);
  assert.deepEqual(readdirSync(dirname(path)), []);

  const out = await createEk(path);
  const number = { type: 'integer' };
  const bad = [
    { type: 'text' },
    { type: 'integer', length: 4 },
    { type: 'integer', nulable: true },
    { type: 'integer', size: 0 },
    { type: 'integer', size: 2, indexed: true },
    { type: 'character', size: 2 },
    { type: 'character', length: 1.5 },
    { type: 'time', indexed: 'yes' },
    'integer',
  ];
  for (const column of bad)
    throwsWith(() => out.addTable('T', { C: column }), 'SPICE(BADCOLUMNDECL)', /table T, column C/);
  throwsWith(() => out.addTable('T', {}), 'SPICE(INVALIDCOUNT)');
  throwsWith(() => out.addTable('T'), 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => out.addTable(1, { C: number }), 'SPICE(INVALIDARGUMENT)');
  throwsWith(() => out.addTable('T', { 'a b': number }), 'SPICE(INVALIDNAME)');
  throwsWith(() => out.addTable('T', { c: number, C: number }), 'SPICE(EKCOLNUMMISMATCH)', /twice/);
  out.addTable('T', { C: number });
  throwsWith(() => out.addTable('T', { D: number }), 'SPICE(EKMISSINGCOLUMN)');
  throwsWith(() => out.addTable('T', { C: number, D: number }), 'SPICE(EKCOLNUMMISMATCH)', /column D/);
  await out.close();
  const ek = await openEk(path);
  assert.equal(ek.segments.length, 1);
  await ek.close();
});

test('misuse of a writer is caught', async () => {
  const path = scratchPath();
  const out = await createEk(path);
  const table = out.addTable('T', EVENTS);
  const writing = table.write(Readable.from(events(10)));
  await Promise.all([
    rejectsWith(table.write([]), 'EKERNEL(BUSY)'),
    rejectsWith(out.close(), 'EKERNEL(BUSY)'),
    writing,
  ]);
  await Promise.all([out.close(), out.close(), out[Symbol.asyncDispose]()]);
  await rejectsWith(table.write([]), 'EKERNEL(CLOSED)');
  throwsWith(() => out.addTable('U', EVENTS), 'EKERNEL(CLOSED)');
  assert.equal((await rowsOf(path)).length, 10);

  const before = readFileSync(path);
  const again = await createEk(path, { overwrite: true });
  const endless = rejectsWith(again.addTable('T', EVENTS).write(events(Number.POSITIVE_INFINITY)), 'EKERNEL(CLOSED)');
  await again[Symbol.asyncDispose]();
  await endless;
  await rejectsWith(again.close(), 'EKERNEL(CLOSED)', /discarded/);
  assert.deepEqual([readFileSync(path), readdirSync(dirname(path))], [before, ['test.bdb']]);
});

test.run();
