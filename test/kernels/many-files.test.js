import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import { KernelSet } from '../../dist/index.js';
import { counting, range, valuesOf } from '../query/support.js';
import { rejectsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { scratchDir } from '../support/scratch.js';
import { metaKernel, numbersEk } from './support.js';

const descriptors = () => readdirSync('/proc/self/fd').length;

testWith('linux')('2,000 files load and answer a query under a limit of 256 open files', async () => {
  // Copies of one file, each with its own number written over the only value.
  const marker = 0x12345678;
  const bytes = readFileSync(await numbersEk([marker]));
  const at = bytes.indexOf(new Uint8Array(Int32Array.of(marker).buffer));
  const folder = scratchDir();
  const paths = range(2000, (i) => join(folder, `${i}.bdb`));
  for (const [i, path] of paths.entries()) {
    bytes.writeInt32LE(i, at);
    writeFileSync(path, bytes);
  }
  const script = `
    import { KernelSet } from '${new URL('../../dist/index.js', import.meta.url)}';
    import * as spice from '${new URL('../../dist/spice/index.js', import.meta.url)}';
    const kernels = new KernelSet();
    await Promise.all(Array.from({ length: 2000 }, (_, i) => kernels.load(i + '.bdb')));
    process.chdir('..');
    const query = 'SELECT A.X FROM T A, T B WHERE A.X = B.X AND B.X >= 10 ORDER BY A.X DESC';
    const rows = await (await kernels.query(query)).toArray();
    await spice.furnsh(process.argv[1]);
    const first = await spice.ekrcei(spice.kdata(5, 'EK').handle, 0, 0, 'X');
    console.log(JSON.stringify([rows.map(({ X }) => X), await spice.ekfind(query), first]));
    await Promise.all([kernels.close(), spice.kclear()]);`;
  const command = ['-c', 'ulimit -n 256 && exec "$@"', 'sh', process.execPath, '--input-type=module', '-e', script];
  const output = execFileSync('sh', [...command, metaKernel(...paths)], { cwd: folder });
  assert.deepEqual(JSON.parse(output), [range(1990, (i) => 1999 - i), 1990, [5]]);
});

testWith('linux')('overlapping queries share few descriptors, and none is left open', async () => {
  const paths = await Promise.all(
    range(6, (f) =>
      numbersEk(
        range(5000, (i) => 5000 * f + i),
        { indexed: true },
      ),
    ),
  );
  const before = descriptors();
  const kernels = new KernelSet({ maxOpenFiles: 2, cacheSize: 0 });
  for (const path of paths) await kernels.load(path);
  await rejectsWith(kernels.load(metaKernel(await numbersEk([1]))), 'SPICE(BADATTRIBUTES)');
  // Loading the query engine opens files too.
  await kernels.explain('SELECT X FROM T');
  let most = 0;
  const watch = setInterval(() => {
    most = Math.max(most, descriptors());
  }, 1);
  const answers = await Promise.all(range(12, (q) => valuesOf(kernels, `SELECT X FROM T WHERE X >= ${2500 * q}`)));
  clearInterval(watch);
  for (const [q, answer] of answers.entries())
    assert.deepEqual(
      answer,
      range(30_000 - 2500 * q, (i) => 2500 * q + i),
    );
  assert.ok(most > before && most <= before + 2, `${most - before} files were open`);

  const interrupted = range(6, (f) =>
    kernels
      .table('T')
      .row(5000 * f + 77)
      .then(
        ({ X }) => X - 5000 * f,
        ({ code }) => code,
      ),
  );
  await kernels.close();
  for (const outcome of await Promise.all(interrupted))
    assert.ok(outcome === 77 || outcome === 'EKERNEL(CLOSED)', outcome);
  assert.equal(descriptors(), before);
});

test('a file that was replaced or removed while it was not open is noticed', async () => {
  const paths = await Promise.all(range(3, (i) => numbersEk([i])));
  const kernels = new KernelSet({ maxOpenFiles: 1 });
  for (const path of paths) await kernels.load(path);
  await numbersEk([9], { path: paths[0] });
  await rejectsWith(valuesOf(kernels, 'SELECT X FROM T'), 'EKERNEL(FILECHANGED)', RegExp(dirname(paths[0])));
  rmSync(paths[1]);
  await kernels.load(paths[0]);
  await rejectsWith(valuesOf(kernels, 'SELECT X FROM T'), 'SPICE(FILENOTFOUND)');
  await kernels.unload(paths[1]);
  assert.deepEqual(await valuesOf(kernels, 'SELECT X FROM T'), [9, 2]);
  await kernels.close();
});

test('one limit holds for the caches of all files', async () => {
  const path = await numbersEk(range(2000));
  const readAgain = async (cacheSize) => {
    const kernels = new KernelSet({ cacheSize });
    const sources = range(20, () => counting(path, { synchronous: false }));
    for (const source of sources) await kernels.load(source);
    await valuesOf(kernels, 'SELECT X FROM T');
    for (const source of sources) source.bytesRead = 0;
    await valuesOf(kernels, 'SELECT X FROM T');
    return sources.filter(({ bytesRead }) => bytesRead > 0).length;
  };
  assert.equal(await readAgain(2 ** 24), 0);
  assert.ok((await readAgain(2 ** 18)) >= 15);
});

test.run();
