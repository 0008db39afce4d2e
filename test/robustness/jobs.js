// Every way of writing a file. Each job turns the file at `path` into a new version that depends on nothing else.
import { compactEk, createEk, editEk } from 'ekernel';
import { convertDas } from 'ekernel/das';
import { importFile } from 'ekernel/interchange';
import * as spice from 'ekernel/spice';
import { fixture } from '../support/ek-files.js';

/** The old version. */
export const ORIGINAL = fixture('finite.bdb');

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

export const JOBS = {
  create: create(false),
  'create, large': create(true),
  edit: edit(false),
  'edit, large': edit(true),
  async ekopw(path) {
    const handle = await spice.ekopw(path);
    await spice.ekdelr(handle, 0, 0);
    await spice.ekcls(handle);
  },
  import: (path) => importFile(csv(), path, { table: 'NEW', overwrite: true }),
  'import, append': (path) => importFile(csv(), path, { table: 'FINITE', append: true }),
  compact: (path) => compactEk(path, path, { overwrite: true, byteOrder: 'big' }),
  convert: (path) => convertDas(path, path, { to: 'big', overwrite: true }),
  'convert to transfer': (path) => convertDas(path, path, { to: 'transfer', overwrite: true }),
  'convert from transfer': (path) => convertDas(fixture('finite.xfr'), path, { to: 'big', overwrite: true }),
};
