import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  chmodSync,
  promises as fs,
  lstatSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { compactEk, createEk, editEk } from 'ekernel';
import { test } from 'uvu';
import { killAtRandom } from '../robustness/kill.js';
import { rejectsWith } from '../support/assert.js';
import { assertSound, rowsOf, writeTable } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { scratchDir, scratchPath } from '../support/scratch.js';

const CONFLICT = 'SPICE(FILEOPENCONFLICT)';
const newFile = () => writeTable({ N: { type: 'integer' } }, [{ N: 0 }]);
const beside = (path) => readdirSync(dirname(path)).filter((name) => name !== 'test.bdb');

/** Starts a program that has `editEk` and `path`. */
function program(path, code) {
  const head = `import { editEk } from ${JSON.stringify(import.meta.resolve('ekernel'))}; const path = process.argv[1];`;
  return spawn(process.execPath, ['--input-type=module', '-e', head + code, path], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
}

async function holder(path, more = '') {
  const child = program(
    path,
    `const edit = await editEk(path); await edit.table('T').delete(0); ${more}; console.log('open'); process.stdin.resume();`,
  );
  await once(child.stdout, 'data');
  return child;
}

async function appendRow(path, N) {
  const edit = await editEk(path);
  await edit.table('T').write([{ N }]);
  await edit.close();
}

testWith('linux')('killed writers leave the old file or the new, and the next run works', async () => {
  for (const title of ['create, large', 'edit, large', 'import', 'compact', 'convert'])
    await killAtRandom(title, seeded(2), 4);
});

testWith('linux')('a second process is refused while the first lives, and not after, however it ends', async () => {
  for (const signal of ['SIGKILL', 'SIGINT', 'SIGTERM', undefined]) {
    const path = await newFile();
    const child = await holder(path);
    await rejectsWith(editEk(path), CONFLICT, new RegExp(`test.bdb: another writer \\(process ${child.pid}\\)`));
    await rejectsWith(createEk(path, { overwrite: true }), CONFLICT);
    if (signal) child.kill(signal);
    else child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), signal ? [null, signal] : [0, null]);
    assert.deepEqual(beside(path), signal === 'SIGKILL' ? ['.test.bdb.lock'] : []);
    await appendRow(path, 1);
    assert.deepEqual([await rowsOf(path), beside(path)], [[{ N: 0 }, { N: 1 }], []]);
  }
});

testWith('linux')('a program that handles Ctrl-C itself can still commit', async () => {
  const path = await newFile();
  const child = await holder(path, "process.once('SIGINT', () => edit.close().then(() => process.exit(0)))");
  child.kill('SIGINT');
  assert.deepEqual([await once(child, 'exit'), await rowsOf(path), beside(path)], [[0, null], [], []]);
});

testWith('linux')('Ctrl-C stops a writer that never has to wait for anything', async () => {
  const path = await newFile();
  const child = program(
    path,
    "const edit = await editEk(path); console.log('open'); for (;;) await edit.table('T').update(0, { N: 1 });",
  );
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  assert.deepEqual([await once(child, 'exit'), await rowsOf(path), beside(path)], [[null, 'SIGINT'], [{ N: 0 }], []]);
});

testWith('linux')('Ctrl-C still works beside a library that also ends the process only when it is alone', async () => {
  const path = await newFile();
  const polite = "process.on('SIGINT', () => process.listenerCount('SIGINT') === 1 && process.exit(130))";
  const child = await holder(path, polite);
  child.kill('SIGINT');
  assert.deepEqual([await once(child, 'exit'), beside(path)], [[130, null], []]);
});

test('processes that race for one file lose no row', async () => {
  const path = await newFile();
  const code = `for (let done = 0; done < 10; ) {
    const edit = await editEk(path).catch((error) => { if (error.code !== '${CONFLICT}') throw error; });
    if (!edit) continue;
    await edit.table('T').write([{ N: edit.table('T').rowCount }]);
    await edit.close();
    done++;
  }`;
  const exits = await Promise.all([1, 2, 3].map(() => once(program(path, code), 'exit')));
  assert.deepEqual(exits, Array(3).fill([0, null]));
  assert.deepEqual([await rowsOf(path), beside(path)], [Array.from({ length: 31 }, (_, N) => ({ N })), []]);
});

test('a lock from another machine holds while it is being renewed', async () => {
  const path = await newFile();
  const marker = join(dirname(path), '.test.bdb.lock', 'elsewhere-12-34-abc.held');
  mkdirSync(dirname(marker));
  writeFileSync(marker, '');
  await rejectsWith(editEk(path), CONFLICT, /process 12 on another machine/);
  for (const seconds of [-120, 86_400]) {
    mkdirSync(dirname(marker), { recursive: true });
    writeFileSync(marker, '');
    utimesSync(marker, 0, Date.now() / 1000 + seconds);
    await appendRow(path, 1);
    assert.deepEqual(beside(path), []);
  }
});

testWith('linux')('a worker thread holds the lock until it is terminated', async () => {
  const path = await newFile();
  const code = `import(${JSON.stringify(import.meta.resolve('ekernel'))}).then(async ({ editEk }) => {
    const { parentPort, workerData } = require('node:worker_threads');
    globalThis.edit = await editEk(workerData);
    parentPort.on('message', () => {}).postMessage('open');
  })`;
  const worker = new Worker(code, { eval: true, workerData: path });
  await once(worker, 'message');
  await rejectsWith(editEk(path), CONFLICT, /remove its lock, .*\.test\.bdb\.lock/);
  await worker.terminate();
  await appendRow(path, 1);
  assert.deepEqual(beside(path), []);
});

test('SIGTERM ends a writer that is immune to it, as process 1 of a container is', async () => {
  const path = await newFile();
  const immune = "Object.defineProperty(process, 'pid', { value: 1 }); process.kill = () => true";
  const child = await holder(path, immune);
  child.kill('SIGTERM');
  assert.deepEqual([await once(child, 'exit'), await rowsOf(path), beside(path)], [[143, null], [{ N: 0 }], []]);
});

test('nothing is published over the work of a program that ignores the lock', async () => {
  const path = await newFile();
  const edit = await editEk(path);
  await edit.table('T').delete(0);
  appendFileSync(path, Buffer.alloc(1024));
  await rejectsWith(edit.close(), CONFLICT, /another program changed it/);
  assert.deepEqual([await rowsOf(path), beside(path)], [[{ N: 0 }], []]);

  rmSync(path);
  const out = await createEk(path);
  writeFileSync(path, 'first');
  await rejectsWith(out.close(), CONFLICT);
  assert.equal(statSync(path).size, 5);
});

test('compacting in place does not undo an edit that ended just before it took the lock', async () => {
  const path = await newFile();
  const { lstat } = fs;
  // A writer looks at its target just before it takes the lock.
  fs.lstat = async (...args) => {
    fs.lstat = lstat;
    await appendRow(path, 1);
    return lstat(...args);
  };
  await rejectsWith(compactEk(path, path, { overwrite: true }), CONFLICT, /just changed/);
  assert.deepEqual([await rowsOf(path), beside(path)], [[{ N: 0 }, { N: 1 }], []]);
});

testWith('linux')('permissions and symbolic links survive, and a link does not get round the lock', async () => {
  const path = await newFile();
  const link = join(scratchDir(), 'link.bdb');
  symlinkSync(path, link);
  chmodSync(path, 0o640);
  const edit = await editEk(link);
  await rejectsWith(editEk(path), CONFLICT);
  await edit.table('T').delete(0);
  await edit.close();
  assert.deepEqual(
    [lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777, await rowsOf(path)],
    [true, 0o640, []],
  );

  rmSync(path);
  await (await createEk(link)).close();
  await assertSound(path);
  rmSync(path);
  symlinkSync(link, path);
  await rejectsWith(createEk(link), 'SPICE(FILEOPENFAIL)', /loop/);
  await rejectsWith(createEk(dirname(link), { overwrite: true }), 'SPICE(FILEOPENFAIL)', /directory/);
  await (await createEk(scratchPath(`${'é'.repeat(125)}.bdb`))).close();
});

test.run();
