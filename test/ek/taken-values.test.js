// A caller may change its objects as soon as a call has returned.
import assert from 'node:assert/strict';
import { finished } from 'node:stream/promises';
import { createEk, editEk, MemoryFile } from 'ekernel';
import { test } from 'uvu';
import { assertSound, contentsOf, rowsOf } from '../support/ek-files.js';
import { scratchPath } from '../support/scratch.js';

const COLUMNS = { V: { type: 'integer' }, A: { type: 'double', size: 2 }, S: { type: 'character' } };
const row = (V, length = 1) => ({ V, A: [V, -V], S: `${V}`.padEnd(length, '.') });
const rows = (count, length) => Array.from({ length: count }, (_, V) => row(V, length));

function spoil(some) {
  for (const one of some) {
    one.A.fill(-1);
    Object.assign(one, { V: -1, S: 'spoilt' });
  }
  some.length = 0;
}

/** Writes through a new file's table and through an edited one, and expects the same rows in both. */
async function inBoth(write, expected, file = () => new MemoryFile()) {
  for (const edits of [false, true]) {
    const location = file();
    let writer = await createEk(location);
    let table = writer.addTable('T', COLUMNS);
    if (edits) {
      await writer.close();
      writer = await editEk(location);
      table = writer.table('T');
    }
    await write(table);
    await writer.close();
    await assertSound(location);
    assert.deepEqual(await rowsOf(location), expected);
  }
}

test('write takes an array at the call, even one that is larger than the memory of a writer', async () => {
  for (const [count, length] of [
    [3, 1],
    [7000, 900],
    [140, 50_000],
  ]) {
    const write = (table) => {
      const given = rows(count, length);
      const writing = table.write(given);
      spoil(given);
      return writing;
    };
    await inBoth(write, rows(count, length), scratchPath);
  }
});

test('so it does while a failed stream is being undone', () =>
  inBoth(async (table) => {
    const stream = table.writable().on('error', () => {});
    stream.write(row(9));
    stream.destroy();
    const given = rows(2);
    const writing = table.write(given);
    spoil(given);
    await writing;
  }, rows(2)));

test('writeBatches takes an array of batches at the call', () =>
  inBoth((table) => {
    const A = { values: Float64Array.of(0, -0, 1, -1), offsets: [0, 2, 4] };
    const columns = { V: { values: Int32Array.of(0, 1) }, A, S: { values: ['0', '1'] } };
    const writing = table.writeBatches([{ length: 2, columns }]);
    for (const { values } of Object.values(columns)) values.fill(7);
    return writing;
  }, rows(2)));

test('a stream takes each row at its write, or its end', () =>
  inBoth((table) => {
    const stream = table.writable();
    const reused = { V: 0, A: new Float64Array(2), S: new Uint8Array(1) };
    for (let V = 0; V < 6; V++) {
      reused.V = V;
      reused.A.set([V, -V]);
      reused.S[0] = 48 + V;
      stream[V < 5 ? 'write' : 'end'](reused);
    }
    spoil([reused]);
    return finished(stream);
  }, rows(6)));

test('options, schemas, inserted rows and updates are taken at the call', async () => {
  const file = new MemoryFile();
  const options = { comments: ['first'], internalName: 'Kept' };
  const creating = createEk(file, options);
  options.comments[0] = options.internalName = 'spoilt';
  const out = await creating;
  const schema = structuredClone(COLUMNS);
  const table = out.addTable('T', schema);
  schema.V.type = 'character';
  await table.write([row(5)]);
  await out.close();

  const edit = await editEk(file);
  for (const [method, given] of [
    ['update', row(1)],
    ['insert', row(0)],
  ]) {
    const changing = edit.table('T')[method](0, given);
    spoil([given]);
    await changing;
  }
  const lines = ['second'];
  const adding = edit.addComments(lines);
  lines[0] = 'spoilt';
  await adding;
  await edit.close();
  const { internalName, comments, segments } = await contentsOf(file);
  assert.deepEqual([internalName, comments, segments[0].rows], ['Kept', ['first', 'second'], rows(2)]);
});

test.run();
