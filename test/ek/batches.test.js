import assert from 'node:assert/strict';
import { createEk, editEk, openEk } from 'ekernel';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { assertSound, collect, rowsOf, writeTable } from '../support/ek-files.js';
import { seeded } from '../support/random.js';
import { randomColumns, randomRow } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';
import { EVENTS, events } from '../support/workload.js';

/** Rows as one batch, made without ekernel. */
function batchOf(columns, rows, typed = true) {
  const entries = columns.map(({ name, type, size = 1 }) => {
    const cells = rows.map((row) => row[name]);
    const flat = cells.flatMap((cell) => cell ?? (size !== 1 ? [] : type === 'character' ? '' : 0));
    const Typed = type === 'integer' ? Int32Array : Float64Array;
    const offsets = [0];
    for (const cell of cells) offsets.push(offsets.at(-1) + (cell?.length ?? 0));
    const column = { values: typed && type !== 'character' ? Typed.from(flat) : flat };
    if (cells.includes(null)) column.nulls = cells.map((cell) => (typed ? Number(cell === null) : cell === null));
    return [name.toLowerCase(), size === 1 ? column : { ...column, offsets }];
  });
  return { length: rows.length, columns: Object.fromEntries(entries) };
}

test('batches of any schema give their rows, in a new file and in an edited one', async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const columns = randomColumns(random);
    const rows = Array.from({ length: Math.ceil(300 / columns.length) }, () => randomRow(random, columns));
    const cut = random.int(0, rows.length);
    const path = scratchPath();
    const out = await createEk(path);
    const batches = [
      batchOf(columns, rows.slice(0, cut)),
      batchOf(columns, []),
      batchOf(columns, rows.slice(cut), false),
    ];
    await out.addTable('T', columns).writeBatches(batches);
    await out.close();

    const source = await openEk(path);
    const edit = await editEk(await writeTable(columns, []));
    await edit.table('T').writeBatches(source.table('T').batches());
    await edit.table('T').writeBatches((await collect(source.table('T').batches())).values());
    await edit.close();
    await assertSound(edit.name);
    assert.deepEqual(await rowsOf(edit.name), [...rows, ...rows]);
  }
});

test('a copy through batches keeps text that is not UTF-8', async () => {
  const columns = { S: { type: 'character', length: 2 } };
  const source = await openEk(await writeTable(columns, [{ S: Uint8Array.of(0xe9, 0xe8) }]));
  const out = await createEk(scratchPath());
  await out.addTable('T', columns).writeBatches(source.table('T').batches());
  await out.close();
  assert.deepEqual(await rowsOf(out.name), [{ S: 'éè' }]);
});

const COLUMNS = [
  { name: 'I', type: 'integer' },
  { name: 'D', type: 'double', indexed: true },
  { name: 'S', type: 'character', length: 3 },
  { name: 'P', type: 'integer', size: 2 },
  { name: 'V', type: 'double', size: 'variable', nullable: true },
];
const GOOD = { I: 1, D: 2, S: 'abc', P: [1, 2], V: [3] };

test('a batch is refused as its rows are, and leaves nothing', async () => {
  const faults = [{ I: 1.5 }, { I: 2 ** 31 }, { I: null }, { D: Number.NaN }, { S: 'abcd' }, { S: 'éé' }, { S: 1 }];
  faults.push({ S: '\ud800' }, { P: [1] }, { P: [1, 0.5] }, { V: [] });
  const out = await createEk(scratchPath());
  const edit = await editEk(await writeTable(COLUMNS, []));
  for (const table of [out.addTable('T', COLUMNS), edit.table('T')]) {
    await table.write([GOOD]);
    for (const fault of faults) {
      const rows = [GOOD, GOOD, { ...GOOD, ...fault }];
      const expected = await table.write(rows).catch((error) => error);
      assert.deepEqual([expected.row, expected.column], [3, Object.keys(fault)[0]]);
      const asDoubles = COLUMNS.map((column) => (column.type === 'integer' ? { ...column, type: 'double' } : column));
      await assert.rejects(table.writeBatches([batchOf(COLUMNS, [GOOD]), batchOf(asDoubles, rows.slice(1))]), expected);
      assert.equal(table.rowCount, 1);
    }
  }
});

test('a batch of the wrong shape is refused', async () => {
  const out = await createEk(scratchPath());
  const table = out.addTable('T', COLUMNS);
  const good = batchOf(COLUMNS, [GOOD, GOOD]);
  const refused = (columns, code, pattern) =>
    rejectsWith(
      table.writeBatches([{ length: 2, columns: { ...good.columns, ...columns } }]),
      `SPICE(${code})`,
      pattern,
    );
  await refused({ i: undefined }, 'EKMISSINGCOLUMN', /column I/);
  await refused({ x: good.columns.i }, 'NOCOLUMN', /"x"/);
  await refused({ i: [1, 2] }, 'INVALIDARGUMENT', /expected \{ values/);
  await refused({ i: { values: [1, 2, 3] } }, 'INVALIDARGUMENT', /needs 2 values, not 3/);
  await refused({ i: { values: [1, 2], nulls: [0] } }, 'INVALIDARGUMENT', /needs 2 nulls/);
  await refused({ i: { values: [1, 2], nulls: [0, 'no'] } }, 'INVALIDARGUMENT', /nulls\[1\]/);
  await refused({ i: good.columns.v }, 'WRONGDATATYPE', /only an array column/);
  await refused({ v: good.columns.i }, 'WRONGDATATYPE', /no offsets/);
  await refused({ v: { values: [1, 2], offsets: [0, 1, 3] } }, 'INVALIDARGUMENT', /offsets\[2\]/);
  await rejectsWith(table.writeBatches(good), 'SPICE(INVALIDARGUMENT)', /stream of batches/);
  await rejectsWith(table.writeBatches([GOOD]), 'SPICE(INVALIDARGUMENT)', /expected a batch/);
  await rejectsWith(table.writeBatches([{ columns: good.columns }]), 'SPICE(INVALIDARGUMENT)', /length of a batch/);
});

test('a source that fails late is undone', async () => {
  const rows = [...events(12_000)];
  const source = await openEk(await writeTable(EVENTS, rows));
  async function* failing() {
    yield* source.table('T').batches();
    throw new Error('cut off');
  }
  const out = await createEk(scratchPath());
  const edit = await editEk(await writeTable(EVENTS, []));
  for (const [file, table] of [
    [out, out.addTable('T', EVENTS)],
    [edit, edit.table('T')],
  ]) {
    await table.write(rows.slice(0, 5));
    await assert.rejects(table.writeBatches(failing()), /cut off/);
    await table.write(rows.slice(5, 9));
    await file.close();
    await assertSound(file.name);
    assert.deepEqual(await rowsOf(file.name), rows.slice(0, 9));
  }
});

test.run();
