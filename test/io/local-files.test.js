import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { compactEk, createEk, diffEk, editEk, inspectEk, KernelSet, MemoryFile, openEk, verifyEk } from 'ekernel';
import { convertDas } from 'ekernel/das';
import { importFile } from 'ekernel/interchange';
import { createSpice } from 'ekernel/spice';
import { test } from 'uvu';
import { rejectsWith } from '../support/assert.js';
import { collect, fileOf, rowsOf, writeTable } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { scratchDir, scratchPath } from '../support/scratch.js';

const ROWS = 150_000;
const version = (V, length = ROWS) => writeTable({ V: { type: 'double' } }, Array(length).fill({ V }));
const [OLD, NEW, SMALL] = [await version(1), await version(2), await version(3, 1)];
const copyOf = (path) => fileOf(fs.readFileSync(path));

const openers = {
  path: (path) => openEk(path),
  async FileHandle(path) {
    const handle = await fs.promises.open(path);
    return { ek: await openEk(handle), handle };
  },
  Blob: async (path) => openEk(await fs.openAsBlob(path)),
  async KernelSet(path) {
    const kernels = new KernelSet();
    await kernels.load(path);
    return kernels;
  },
};

for (const [form, open] of Object.entries(openers)) {
  test(`a file that is overwritten under a reader gives no row of the new one: ${form}`, async () => {
    for (const replacement of [NEW, SMALL]) {
      const path = copyOf(OLD);
      fs.utimesSync(path, 1000, 1000);
      const opened = await open(path);
      const table = (opened.ek ?? opened).table('T');
      const scan = async () => {
        let count = 0;
        for await (const { V } of table.rows()) {
          if (V !== 1) assert.fail('a row of the new file');
          if (count++ === 0) fs.copyFileSync(replacement, path);
        }
      };
      await rejectsWith(scan, 'EKERNEL(FILECHANGED)', /changed while it was being read/);
      await rejectsWith(table.row(ROWS - 1), 'EKERNEL(FILECHANGED)');
      await (opened.handle ?? opened).close();
    }
  });
}

test('long jobs fail too if their input is overwritten, and do not take that for damage', async () => {
  const [spice, text] = [createSpice(), fileOf(`V\n${'1234567\n'.repeat(400_000)}`, 'test.csv')];
  const importing = (path, onProgress) => importFile(path, new MemoryFile(), { onProgress });
  const jobs = [
    (path, onProgress) => verifyEk(path, { onProgress }),
    (path, onProgress) => diffEk(path, OLD, { onProgress }),
    (path, onProgress) => compactEk(path, new MemoryFile(), { onProgress }),
    (path, onProgress) => convertDas(path, new MemoryFile(), { to: 'transfer', onProgress }),
    importing,
    async (path, onProgress) => {
      const inspector = await inspectEk(path, { onProgress });
      await inspector.map().finally(() => inspector.close());
    },
    async (path, overwrite) => {
      await spice.furnsh(path);
      overwrite();
      await spice.ekfind('SELECT V FROM T').finally(() => spice.kclear());
    },
  ];
  for (const job of jobs) {
    const path = copyOf(job === importing ? text : OLD);
    fs.utimesSync(path, 1000, 1000);
    await rejectsWith(
      job(path, () => fs.writeFileSync(path, 'New', { flag: 'r+' })),
      'EKERNEL(FILECHANGED)',
    );
  }
});

test('a reader goes on with a file that is renamed, linked, protected or replaced', async () => {
  const path = copyOf(OLD);
  const ek = await openEk(path);
  fs.renameSync(path, `${path}.old`);
  fs.linkSync(`${path}.old`, path);
  fs.chmodSync(path, 0o400);
  fs.renameSync(copyOf(NEW), path);
  assert.deepEqual(new Set((await collect(ek.table('T').rows())).map(({ V }) => V)), new Set([1]));
  await ek.close();
});

testWith('linux')('`..` after a symbolic link leads where the system says', async () => {
  const folder = scratchDir();
  fs.mkdirSync(join(folder, 'real/deep'), { recursive: true });
  fs.symlinkSync('real/deep', join(folder, 'link'));
  fs.symlinkSync('link/../other.bdb', join(folder, 'alias.bdb'));
  fs.writeFileSync(join(folder, 'other.bdb'), 'unrelated');
  for (const path of [`${folder}/alias.bdb`, `${folder}/alias.bdb`, `${folder}/link/../other.bdb`]) {
    await convertDas(SMALL, path, { to: 'big', overwrite: true });
    assert.deepEqual(await rowsOf(join(folder, 'real/other.bdb')), [{ V: 3 }]);
  }
  await rejectsWith(createEk(`${folder}/other.bdb/`, { overwrite: true }), 'SPICE(FILEOPENFAIL)');
  await rejectsWith(createEk(`${folder}/absent/`), 'SPICE(FILEOPENFAIL)');
  await rejectsWith(createEk(`${folder}/absent/../other.bdb`, { overwrite: true }), 'SPICE(FILEOPENFAIL)');
  assert.equal(fs.readFileSync(join(folder, 'other.bdb'), 'utf8'), 'unrelated');
});

async function addComment(path) {
  const edit = await editEk(path);
  await edit.addComments(['Edited']);
  await edit.close();
}

testWith('linux', 'setfacl')("an edit keeps a file's access control list, and takes none from its folder", async () => {
  const aclOf = (path) => execFileSync('getfacl', ['-cpn', path], { encoding: 'utf8' });
  const [listed, plain] = [copyOf(SMALL), copyOf(SMALL)];
  execFileSync('setfacl', ['--set', 'u::rw,u:1234:rw,u:1235:-,g::-,o::r', listed]);
  fs.chmodSync(plain, 0o660);
  execFileSync('setfacl', ['-dm', 'u:1234:rw', dirname(plain)]);
  for (const path of [listed, plain]) {
    const before = aclOf(path);
    await addComment(path);
    assert.equal(aclOf(path), before);
  }
});

test('a file system that refuses chmod and chown can be written to', async () => {
  const path = copyOf(SMALL);
  const probe = await fs.promises.open(path);
  const FileHandle = Object.getPrototypeOf(probe);
  await probe.close();
  const { chmod, chown } = FileHandle;
  const refuse = () => Promise.reject(Object.assign(new Error('refused'), { code: 'EPERM' }));
  Object.assign(FileHandle, { chmod: refuse, chown: refuse });
  await addComment(path).finally(() => Object.assign(FileHandle, { chmod, chown }));
  assert.ok(fs.readFileSync(path).includes('Edited'));
});

testWith('linux')('a pipe, a device and standard output are written as they stand', async () => {
  const expected = fs.readFileSync(OLD);
  const code = `import { convertDas } from ${JSON.stringify(import.meta.resolve('ekernel/das'))};
    process.stdout.write('');
    await convertDas(process.argv[1], '/dev/stdout', { to: 'little' });`;
  const args = ['--input-type=module', '-e', code, OLD];
  const options = { encoding: 'buffer', maxBuffer: 2 ** 26 };
  assert.ok((await promisify(execFile)(process.execPath, args, options)).stdout.equals(expected));

  const log = fileOf(Buffer.from('before'));
  const appending = fs.openSync(log, 'a');
  execFileSync(process.execPath, args, { stdio: ['ignore', appending, 'inherit'] });
  fs.closeSync(appending);
  assert.ok(fs.readFileSync(log).equals(Buffer.concat([Buffer.from('before'), expected])));

  const pipe = scratchPath();
  execFileSync('mkfifo', [pipe]);
  const write = async () => {
    const out = await createEk(pipe);
    await out.addTable('T', { V: { type: 'double' } }).write(Array(ROWS).fill({ V: 1 }));
    await out.close();
  };
  const [bytes] = await Promise.all([fs.promises.readFile(pipe), write()]);
  assert.equal((await rowsOf(bytes)).length, ROWS);
  await rejectsWith(editEk(pipe), 'SPICE(FILEREADFAILED)', /pipe or device/);
  await rejectsWith(convertDas(SMALL, '/dev/full', { to: 'big' }), 'SPICE(FILEWRITEFAILED)', /disk is full/);
});

test.run();
