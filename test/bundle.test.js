// The other tests use the separate modules. Users get the bundle.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';

const { exports } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const load = (path) => import(new URL(`../${path}`, import.meta.url));
const bundled = (entry) => load(exports[entry].default);

test('each entry of the bundle exports what its modules export', async () => {
  for (const entry of Object.values(exports).filter((paths) => paths.default)) {
    assert.deepEqual(Object.keys(await load(entry.default)), Object.keys(await load(entry['ekernel-unbundled'])));
  }
});

test('the entries of the bundle share their classes and the default body names', async () => {
  const [ek, das, spice, ids] = await Promise.all(['.', './das', './spice', './ids'].map(bundled));
  await assert.rejects(das.openDas(new Uint8Array(5)), ek.EkError);
  assert.throws(() => spice.str2et('never'), ek.EkError);
  ids.boddef('INVENTED PROBE', -9876);
  assert.equal(spice.bodn2c('INVENTED PROBE'), -9876);
});

test.run();
