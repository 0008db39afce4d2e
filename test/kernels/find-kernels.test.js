import assert from 'node:assert/strict';
import { linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { createEk, KernelSet } from 'ekernel';
import { test } from 'uvu';
import { findKernels } from '../../dist/kernels/find-kernels.js';
import { rejectsWith } from '../support/assert.js';
import { writeTable } from '../support/ek-files.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { scratchDir } from '../support/scratch.js';

const ek = readFileSync(await writeTable({ N: { type: 'integer' } }, [{ N: 1 }]));
const meta = (...files) =>
  `KPL/MK\n\\begindata\nKERNELS_TO_LOAD = (\n${files.map((file) => `'${file}'`).join('\n')}\n)\n`;

function folderOf(files, folder = scratchDir()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const namesIn = (folder, paths) => paths.map((path) => relative(folder, path));

testWith('linux')('a folder gives the usable kernels in and below it, in name order, each once', async () => {
  const folder = folderOf({
    'c.bdb': ek,
    'b/no-extension': ek,
    'a.bes': ek,
    'b/names.txt': 'Comments\n\\begindata\nX = 1\n',
    'b/orbit.bsp': 'DAF/SPK '.padEnd(1024, '\0'),
    'README.md': 'Write\n\\begindata\nand then the variables.\n',
    'picture.png': Buffer.alloc(2000, 0x89),
    'prose.bdb': 'Not every .bdb is an EK.\n',
    'old.xdb': 'DASETF NAIF DAS ENCODED TRANSFER FILE\n',
    'elsewhere.tm': meta('no/such.bdb'),
    empty: '',
  });
  symlinkSync('..', join(folder, 'b/loop'));
  symlinkSync('a.bes', join(folder, 'link.bes'));
  linkSync(join(folder, 'c.bdb'), join(folder, 'hard.bdb'));
  const unfinished = await createEk(join(folder, 'new.bdb'));
  folderOf({ '.new.bdb.lock/draft': ek, '._a.bes': Buffer.alloc(4096) }, folder);

  const notes = [];
  const found = await findKernels([folder, join(folder, 'link.bes'), folder], { onNote: (note) => notes.push(note) });
  assert.deepEqual(namesIn(folder, found), ['a.bes', 'b/names.txt', 'b/no-extension', 'c.bdb']);
  const noted = new Set(notes.map((note) => note.split(' ')[0]));
  assert.deepEqual(namesIn(folder, [...noted]), ['elsewhere.tm', 'old.xdb', 'prose.bdb']);
  const spks = await findKernels([folder], { kinds: ['SPK'] });
  assert.deepEqual(namesIn(folder, spks), ['b/orbit.bsp']);
  assert.deepEqual(await findKernels(['missing', 'missing']), ['missing', 'missing']);

  await unfinished.close();
  const kernels = new KernelSet();
  await kernels.load(folder, { onNote: (note) => notes.push(note) });
  assert.match(notes.at(-1), /new.bdb was passed over: the EK has no segments/);
  assert.deepEqual([kernels.kernels.map(({ name }) => name), kernels.table('T').rowCount], [found, 3]);
  await kernels.close();
});

test('a damaged kernel in a folder is an error, and so is a folder with none', async () => {
  const cases = [
    ['cut', ek.subarray(0, 3000), 'SPICE(DASFILEREADFAILED)'],
    ['wiped', Buffer.concat([Buffer.alloc(8), ek.subarray(8)]), 'SPICE(UNKNOWNKERNELTYPE)'],
    ['empty.bes', '', 'SPICE(FILEREADFAILED)'],
    ['download.bdb', '<html>Not found', 'SPICE(UNKNOWNFILARC)'],
    ['text', 'KPL/FK\n\\begindata\nX = ( 1, two )\n', 'SPICE(NUMBEREXPECTED)'],
  ];
  for (const [name, content, code] of cases) {
    const kernels = new KernelSet();
    await rejectsWith(kernels.load(folderOf({ 'a.bdb': ek, [name]: content })), code, new RegExp(name));
    assert.deepEqual(kernels.kernels, []);
  }
  await rejectsWith(findKernels([folderOf({ 'a.txt': 'text' })]), 'SPICE(NOSUCHFILE)', /holds no kernel/);
});

test('a meta-kernel in a folder adds only what the folder lacks, and may list a text EK', async () => {
  const outside = folderOf({ 'x.bdb': ek, 'notes.ten': '\\header\nSUBJECT: a test\n\\text\nFine.\n', 'a.txt': 'Text' });
  const folder = folderOf({ 'a.bdb': ek, 'z.bdb': ek });
  const listed = ['x.bdb', 'notes.ten', 'a.txt'].map((name) => join(outside, name));
  folderOf({ 'm.tm': meta(join(folder, 'a.bdb'), join(folder, 'z.bdb'), ...listed) }, folder);
  const kernels = new KernelSet();
  await kernels.load(folder);
  assert.deepEqual(
    [kernels.kernels.map(({ type }) => type), kernels.table('T').rowCount],
    [['EK', 'META', 'EK', 'EK', 'TEXT', 'TEXT'], 3],
  );
  await kernels.close();
});

test('a listed file that is missing because of a path symbol says so', async () => {
  const text = `${meta('$base/a.bdb')}PATH_SYMBOLS = '$base'\nPATH_VALUES = '.'\n`;
  await rejectsWith(new KernelSet().load(Buffer.from(text)), 'SPICE(NOSUCHFILE)', /\$base matches no path symbol/);
});

testWith('kernels')('the folder of real kernels', async () => {
  const folder = kernel('.');
  assert.deepEqual(namesIn(folder, await findKernels([folder], { kinds: ['EK'] })), REAL_EKS.toSorted());
  const das = namesIn(folder, await findKernels([folder], { kinds: ['DAS'] }));
  assert.ok(das.includes('phobos_lores.bds') && das.includes('11A.bdb') && !das.includes('naif0012.tls'));
  const kernels = new KernelSet();
  await kernels.load(folder);
  assert.ok(kernels.tables.includes('CASSINI_CMD_DICT'));
  await kernels.close();
});

test.run();
