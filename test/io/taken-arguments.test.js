// No asynchronous call may look at its options, lists or URLs after it has returned.
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import * as ekernel from 'ekernel';
import { exportConformance } from 'ekernel/conformance';
import * as das from 'ekernel/das';
import * as interchange from 'ekernel/interchange';
import { createSpice } from 'ekernel/spice';
import { test } from 'uvu';
import { SAMPLE } from '../cli/support.js';
import { collect, fileOf, writableCopy } from '../support/ek-files.js';
import { scratchPath } from '../support/scratch.js';

/** Calls `work`, spoils its arguments at once, sees its result through, and expects no read of them. */
async function assertTaken(work, ...args) {
  const [urls, lateReads] = [[], []];
  let hasReturned = false;
  function watched(value) {
    if (value instanceof URL) return urls[urls.push(new URL(value)) - 1];
    if (!Array.isArray(value) && value?.constructor !== Object) return value;
    return new Proxy(value, {
      get(target, key) {
        if (hasReturned) lateReads.push(key);
        return watched(target[key]);
      },
    });
  }
  const pending = work(...args.map(watched));
  hasReturned = true;
  for (const url of urls) url.pathname = '/no/such/file';
  const result = await pending;
  if (result?.[Symbol.asyncIterator]) await collect(result);
  await result?.close?.();
  assert.deepEqual(lateReads, [], work.name);
}

const old = () => pathToFileURL(writableCopy(SAMPLE));
const fresh = (name) => pathToFileURL(scratchPath(name));
const OPTIONS = { cacheSize: 2 ** 20, headers: { key: 'value' }, onProgress() {} };
const QUERY = 'SELECT ID FROM EVENTS WHERE ID IN (:ids)';

test('functions that open or make files', async () => {
  for (const open of [ekernel.openEk, ekernel.editEk, das.openDas, das.editDas, interchange.summarizeEk]) {
    await assertTaken(open, old(), OPTIONS);
  }
  for (const create of [ekernel.createEk, das.createDas]) await assertTaken(create, fresh(), { comments: ['One'] });
  await assertTaken(das.convertDas, old(), fresh(), { ...OPTIONS, to: 'big' });
  for (const check of [ekernel.verifyEk, ekernel.inspectEk]) await assertTaken(check, old(), OPTIONS);
  for (const job of [ekernel.compactEk, ekernel.diffEk]) {
    await assertTaken(job, old(), old(), { ...OPTIONS, overwrite: true });
  }
  await assertTaken(exportConformance, fresh('cases'), { overwrite: true });
  await assertTaken(ekernel.findKernels, [old()], { kinds: ['EK'] });
  await assertTaken(interchange.importFile, [pathToFileURL(fileOf('A,B\n1,2\n', 't.csv'))], fresh(), { drop: ['B'] });
});

test('scans, queries and exports', async () => {
  const kernels = new ekernel.KernelSet();
  await assertTaken((...args) => kernels.load(...args), old(), OPTIONS);
  for (const opened of [kernels, await ekernel.openEk(SAMPLE)]) {
    const table = opened.table('EVENTS');
    for (const scan of [table.rows, table.batches]) await assertTaken(scan.bind(table), { columns: ['ID'], start: 1 });
    await assertTaken(table.row.bind(table), 0, { columns: ['ID'] });
    await assertTaken(opened.query.bind(opened), QUERY, { parameters: { ids: [1, 2] } });
    await assertTaken(opened.search.bind(opened), 'burn', { onProgress() {} });
    await assertTaken(interchange.exportRows.bind(null, table), { time: 'doy' });
    for (const name of ['x.csv', 'x.parquet', 'x.bdb']) {
      await assertTaken(interchange.exportFile.bind(null, table), fresh(name), { time: 'et' });
    }
    await opened.close();
  }
});

test("DAS writers, and SPICE's routines", async () => {
  const out = await das.createDas(fresh());
  await assertTaken(out.append.bind(out), 'integer', [1, 2]);
  await assertTaken(out.update.bind(out), 'integer', 1, [3, 4]);
  await assertTaken(out.addComments.bind(out), ['One']);
  await out.close();
  const spice = createSpice();
  for (const name of ['ekopr', 'ekopw', 'dasopr', 'dasopw', 'getfat', 'furnsh', 'eklef']) {
    await assertTaken(spice[name], old());
  }
  await assertTaken(spice.ekopn, fresh(), 'Name', 0);
  await assertTaken(spice.dasonw, fresh(), 'TEST', 'Name', 0);
  await assertTaken(spice.ekfind, QUERY, { ids: [1, 2] });
  await spice[Symbol.asyncDispose]();
});

test.run();
