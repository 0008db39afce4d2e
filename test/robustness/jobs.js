// Every way of writing a file. Each job turns the file at `path` into a new version that depends on nothing else.
import { compactEk, createEk, editEk, MemoryFile, openEk } from 'ekernel';
import { convertDas } from 'ekernel/das';
import { exportFile, importFile } from 'ekernel/interchange';
import * as spice from 'ekernel/spice';
import { fileOf, fixture } from '../support/ek-files.js';

const COLUMNS = { D: { type: 'double' }, S: { type: 'character' } };
const csv = () => Buffer.from('D,S\n1.5,one\n2.5,two\n');

/** `large` is more than a writer holds in memory, so that its spill file is written and read too. */
const rows = (large) =>
  Array.from({ length: large ? 400 : 3 }, (_, D) => ({ D, S: `${D}`.padEnd(large ? 50_000 : 5, '.') }));

async function writing(opening, work) {
  const writer = await opening;
  try {
    await work(writer);
    await writer.close();
  } finally {
    await writer.abort();
  }
}

const create = (large) => (path) =>
  writing(createEk(path, { overwrite: true }), (out) => out.addTable('NEW', COLUMNS).write(rows(large)));

const edit = (large) => (path) =>
  writing(editEk(path), async (editor) => {
    await editor.table('FINITE').write(rows(large));
    await editor.table('FINITE').delete(0);
  });

const exportAs = (options) => async (path) => {
  const ek = await openEk(fixture('finite.bdb'));
  await exportFile(ek.table('FINITE'), path, { ...options, overwrite: true }).finally(() => ek.close());
};

const batch = (length) => ({
  length,
  columns: { D: { values: new Float64Array(length) }, S: { values: Array(length).fill('batch') } },
});

/** Too large to be surveyed before an append. It is made once, in memory, with the same bytes each time. */
async function largeFile() {
  const file = new MemoryFile();
  await writing(createEk(file), async (out) => {
    await out.addTable('BALLAST', COLUMNS).write([{ D: 0, S: 'x'.repeat(2 ** 21) }]);
    await out.addTable('FINITE', { ...COLUMNS, D: { type: 'double', indexed: true } }).writeBatches([batch(100)]);
  });
  return fileOf(file.bytes(), 'finite.bdb');
}

let large;

/** The path of a job's old version. */
export async function originalOf(title) {
  if (!/top up|bulk/.test(title)) return fixture('finite.bdb');
  large ??= largeFile();
  return large;
}

export const JOBS = {
  create: create(false),
  'create, large': create(true),
  'create, streamed': (path) =>
    writing(createEk(path, { overwrite: true }), (out) =>
      out.addTable('NEW', COLUMNS).write(rows(true).slice(0, 40).values()),
    ),
  'create, batches': (path) =>
    writing(createEk(path, { overwrite: true }), (out) =>
      out.addTable('NEW', COLUMNS).writeBatches([batch(3), batch(40_000)]),
    ),
  'top up': (path) => writing(editEk(path), (editor) => editor.table('FINITE').write(rows(false))),
  'append in bulk': (path) =>
    writing(editEk(path), async (editor) => {
      for (const length of [3, 1500, 3]) await editor.table('FINITE').writeBatches([batch(length)]);
    }),
  edit: edit(false),
  'edit, large': edit(true),
  async ekopw(path) {
    const handle = await spice.ekopw(path);
    await spice.ekdelr(handle, 0, 0);
    await spice.ekcls(handle);
  },
  import: (path) => importFile(csv(), path, { table: 'NEW', overwrite: true }),
  'import, append': (path) => importFile(csv(), path, { table: 'FINITE', append: true }),
  'import, top up': (path) => importFile(csv(), path, { table: 'FINITE', append: true }),
  'import, widen': (path) =>
    importFile(Buffer.from('D,S,N\n,one,1\n'), path, { table: 'FINITE', append: true, widen: true }),
  'export as EK': exportAs({ format: 'ek' }),
  'export to Parquet': exportAs({ format: 'parquet' }),
  'export to compressed CSV': exportAs({ format: 'csv', gzip: true }),
  compact: (path) => compactEk(path, path, { overwrite: true, byteOrder: 'big' }),
  convert: (path) => convertDas(path, path, { to: 'big', overwrite: true }),
  'convert to transfer': (path) => convertDas(path, path, { to: 'transfer', overwrite: true }),
  'convert from transfer': (path) => convertDas(fixture('finite.xfr'), path, { to: 'big', overwrite: true }),
};
