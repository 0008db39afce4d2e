import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createEk } from 'ekernel';
import { test } from 'uvu';
import { rewriteEk } from '../../dist/ek/compact.js';
import { rejectsWith } from '../support/assert.js';
import { assertSound, contentsOf } from '../support/ek-files.js';
import { scratchPath } from '../support/scratch.js';

const NARROW = { N: { type: 'integer', indexed: true }, S: { type: 'character', length: 2 }, A: { type: 'integer' } };
const WIDE = {
  N: { type: 'double', indexed: true, nullable: true },
  S: { type: 'character' },
  A: { type: 'double', size: 'variable' },
  NEW: { type: 'character', nullable: true },
};

async function narrowFile() {
  const out = await createEk(scratchPath(), { comments: ['kept'], internalName: 'Kept', byteOrder: 'big' });
  for (const [N, name] of ['T', 'U', 'T'].entries()) await out.addTable(name, NARROW).write([{ N, S: 'ab', A: 7 }]);
  await out.close();
  return out.name;
}

test('a table is widened in all its segments, and new rows join the last', async () => {
  const path = await narrowFile();
  const { writer, table } = await rewriteEk(path, 't', WIDE);
  const added = { N: 0.5, S: 'longer', A: [1, 2], NEW: 'x' };
  await table.write([added]);
  await writer.close();
  await assertSound(path);
  const { comments, internalName, segments } = await contentsOf(path);
  const old = (N) => ({ N, S: 'ab', A: [7], NEW: null });
  assert.deepEqual(
    [comments, internalName, readFileSync(path).latin1Slice(84, 87), segments.map(({ rows }) => rows)],
    [['kept'], 'Kept', 'BIG', [[old(0)], [{ N: 1, S: 'ab', A: 7 }], [old(2), added]]],
  );
});

test('columns that are not wider are refused, and the file stays', async () => {
  const path = await narrowFile();
  const before = readFileSync(path);
  await rejectsWith(rewriteEk(path, 'T', { N: WIDE.N }), 'SPICE(BADATTRIBUTES)', /column S/);
  await rejectsWith(rewriteEk(path, 'T', { ...WIDE, N: { type: 'time' } }), 'SPICE(BADATTRIBUTES)');
  await rejectsWith(rewriteEk(path, 'T', { ...WIDE, S: { ...WIDE.S, length: 1 } }), 'SPICE(STRINGTOOLONG)');
  await rejectsWith(rewriteEk(path, 'T', { ...WIDE, NEW: { type: 'integer' } }), 'SPICE(BADATTRIBUTE)');
  assert.deepEqual(readFileSync(path), before);
});

test.run();
