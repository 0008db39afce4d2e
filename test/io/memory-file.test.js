import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { compactEk, createEk, editEk, KernelSet, openEk } from 'ekernel';
import { convertDas, createDas, editDas, MemoryFile, openDas } from 'ekernel/das';
import { exportFile, importFile } from 'ekernel/interchange';
import { test } from 'uvu';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { rowsOf } from '../support/ek-files.js';
import { scratchPath } from '../support/scratch.js';
import { EVENTS, events } from '../support/workload.js';

const sample = readFileSync(new URL('../../samples/cruise.bdb', import.meta.url));

async function create(file, rows, options) {
  const out = await createEk(file, options);
  await out.addTable('T', { N: { type: 'integer' } }).write(rows.map((N) => ({ N })));
  await out.close();
}

const jobs = {
  async 'a table too large for the writer to hold, then an edit'(file) {
    const out = await createEk(file);
    await out.addTable('T', EVENTS).write(events(12_000));
    await out.close();
    const edit = await editEk(file);
    await edit.table('T').delete(5);
    await edit.close();
  },
  async 'compacting and converting in place'(file) {
    await compactEk(sample, file);
    for (const to of ['transfer', 'transfer', 'big']) await convertDas(file, file, { to, overwrite: true });
    await compactEk(file, file, { overwrite: true });
  },
  async 'a DAS file'(file) {
    const out = await createDas(file);
    await out.append('integer', [1, 2, 3]);
    await out.close();
    const edit = await editDas(file);
    await edit.update('integer', 2, [20]);
    await edit.close();
    await closeAfter(await openDas(file), async (das) =>
      assert.deepEqual([...(await das.read('integer', 1, 3))], [1, 20, 3]),
    );
  },
  async 'an import that appends, and an export'(file) {
    const csv = new MemoryFile(Buffer.from('A,B\n1,x\n'));
    await importFile(csv, file, { table: 'T', internalName: 'test' });
    await importFile(csv, file, { append: true });
    const copy = new MemoryFile(undefined, { name: 'copy.tsv' });
    await closeAfter(await openEk(file), (ek) => exportFile(ek.table('T'), copy));
    assert.equal(Buffer.from(copy.bytes()).toString(), 'A\tB\n1\tx\n1\tx\n');
  },
};

async function closeAfter(opened, work) {
  await work(opened);
  await opened.close();
}

for (const [title, job] of Object.entries(jobs)) {
  test(`a MemoryFile gets the bytes that a path does: ${title}`, async () => {
    const [file, path] = [new MemoryFile(), scratchPath()];
    await job(file);
    await job(path);
    assert.ok(readFileSync(path).equals(file.bytes()));
  });
}

test('it has one writer, changes only at close, and is replaced only on request', async () => {
  const file = new MemoryFile();
  await rejectsWith(openEk(file), 'SPICE(FILENOTFOUND)', /^\(memory\): /);
  await rejectsWith(editEk(file), 'SPICE(FILENOTFOUND)');
  const out = await createEk(file);
  await rejectsWith(createEk(file), 'SPICE(FILEOPENCONFLICT)');
  await out.abort();
  assert.equal(file.bytes().length, 0);

  await create(file, [1]);
  await rejectsWith(createEk(file), 'SPICE(FILEOPENFAIL)', /exists/);
  const reader = await openEk(file);
  const kernels = new KernelSet();
  await kernels.load(file);
  await create(file, [2, 3], { overwrite: true });
  assert.deepEqual([await reader.table('T').row(0), await rowsOf(file)], [{ N: 1 }, [{ N: 2 }, { N: 3 }]]);
  await kernels.load(file);
  await kernels.load(file);
  assert.deepEqual([kernels.table('T').rowCount, await kernels.unload(file), kernels.tables], [2, true, []]);
});

test('it shares no memory with its caller', () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const file = new MemoryFile(bytes.buffer);
  bytes.fill(0);
  file.bytes().fill(0);
  assert.deepEqual(file.bytes(), Uint8Array.of(1, 2, 3));
  throwsWith(() => new MemoryFile('text'), 'SPICE(INVALIDARGUMENT)');
});

test.run();
