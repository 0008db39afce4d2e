import assert from 'node:assert/strict';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { fileOf, writeTable } from '../support/ek-files.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchDir } from '../support/scratch.js';
import { ekernel, SAMPLE } from './support.js';

const raw = () => new RawFile(readFileSync(SAMPLE));

test('inspect prints JSON in which no value is lost', async () => {
  const columns = { D: { type: 'double', size: 3 }, N: { type: 'integer', nullable: true } };
  const path = await writeTable(columns, [{ D: [-0, Number.NaN, -1 / 0], N: null }]);
  const json = async (...options) => JSON.parse((await ekernel(['inspect', path, '--json', ...options])).out);
  const { D, N } = (await json('--segment', '0', '--row', '0')).entries;
  assert.deepEqual(
    [D.value, D.address, N.value, 'address' in N, 'offset' in N],
    [['-0', 'NaN', '-Infinity'], 1, null, false, false],
  );
  assert.equal((await json('--at', `0x${(D.offset + 16).toString(16)}`)).field, 'element 1');
  assert.equal((await json()).size, readFileSync(path).length);
});

test('inspect shows a damaged file, marks its faults and exits with 1', async () => {
  const damaged = raw();
  const path = fileOf(damaged.setInt(damaged.entryWord(0, 2, 1), 10 ** 6).setChars(1, '\x1b[2J\n').bytes);
  const [map, row, other] = await Promise.all(
    [[], ['--segment', '0', '--row', '2'], ['--segment', '1']].map((options) => ekernel(['inspect', path, ...options])),
  );
  assert.deepEqual([map.code, row.code, other.code, map.err], [1, 1, 0, '']);
  assert.match(map.out, /record pointers +0 +FAULT: row 2: the entry of column ET .* does not exist/);
  assert.match(row.out, /ET +1000000 +FAULT: .*\n +SUBSYSTEM .*"/);
  assert.ok(!map.out.includes('\x1b') && !row.out.includes('\x1b'));
});

test('wrong usage gives 2, and a place that is not there 1', async () => {
  const usages = [
    ['inspect', SAMPLE, '--row', '1'],
    ['inspect', SAMPLE, '--at', '1', '--segment', '0'],
    ['inspect', SAMPLE, '--at', '1.5'],
    ['conformance', 'chek', '.'],
    ['conformance', 'check', '.', '--force'],
  ];
  for (const argv of usages) assert.equal((await ekernel(argv)).code, 2, argv.join(' '));
  const { code, out, err } = await ekernel(['inspect', SAMPLE, '--segment', '0', '--row', '12']);
  assert.deepEqual([code, out], [1, '']);
  assert.match(err, /segment 0: there is no row 12; the segment has 12/);
});

test('verify takes a folder', async () => {
  const folder = scratchDir();
  copyFileSync(SAMPLE, join(folder, 'a.bdb'));
  writeFileSync(join(folder, 'b.bdb'), raw().setInt(257, 0).bytes);
  writeFileSync(join(folder, 'notes.txt'), 'no kernel');
  const { code, out } = await ekernel(['verify', folder, '--json']);
  assert.deepEqual(
    [code, JSON.parse(out).map(({ name, ok }) => [name, ok])],
    [
      1,
      [
        [join(folder, 'a.bdb'), true],
        [join(folder, 'b.bdb'), false],
      ],
    ],
  );
});

test('conformance replaces nothing without --force, and does not pass a folder without results', async () => {
  const folder = scratchDir();
  writeFileSync(join(folder, 'README.md'), 'mine');
  const refused = await ekernel(['conformance', 'export', folder]);
  assert.deepEqual(
    [refused.code, readdirSync(folder), readFileSync(join(folder, 'README.md'), 'utf8')],
    [1, ['README.md'], 'mine'],
  );
  assert.match(refused.err, /--force replaces it/);
  const { code, out } = await ekernel(['conformance', 'check', folder]);
  assert.equal(code, 1);
  assert.match(out, /^(\d+) cases: 0 passed, 0 failed, \1 not tried\n$/);
});

test.run();
