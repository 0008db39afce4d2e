// The output options, and the operands that all commands share.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parquetReadObjects } from 'hyparquet';
import { test } from 'uvu';
import { makeEk, rowsOf } from '../interchange/support.js';
import { testWith } from '../support/needs.js';
import { scratchDir, scratchPath } from '../support/scratch.js';
import { clockKernel, ekernel, output, SAMPLE } from './support.js';

const FIRST = ['dump', SAMPLE, '--table', 'EVENTS', '--columns', 'ID,ET', '--limit', '1'];

test('the name of the output gives its format, or a refusal', async () => {
  const written = async (name, ...options) => {
    const path = scratchPath(name);
    const { code, err } = await ekernel([...FIRST, '--columns', 'ID', '--time', 'et', '-o', path, ...options]);
    assert.equal(existsSync(path), code === 0);
    const bytes = code === 0 && readFileSync(path);
    return { code, err, text: bytes && (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString() };
  };
  assert.match((await written('x.CSV.gz')).text, /^ID,ET\n1,/);
  assert.match((await written('x.txt.gz')).text, /^ID +ET\n--/);
  assert.match((await written('x.report')).text, /^ID +ET\n--/);
  assert.match((await written('x.bes')).text, /^DAS\/EK/);
  const lines = await written('x.json');
  assert.match(lines.text + lines.err, /^\{"ID":1,.*\nNote: .*JSON Lines.*--format json/);
  const array = await written('x.json', '--format', 'json');
  assert.deepEqual([JSON.parse(array.text).length, array.err], [1, '']);
  assert.match((await written('x.xls', '--format', 'tsv')).text, /^ID\tET\n/);
  for (const refused of [['x.xlsx'], ['x.xlsx.gz'], ['x.fits'], ['x.bsp'], ['x.csv.zst', '--format', 'csv']]) {
    const { code, err } = await written(...refused);
    assert.equal(code, 2);
    assert.match(err, /does not write \.\w+ files/);
  }
  assert.equal(await output([...FIRST, '-o', '/dev/stdout']), await output(FIRST));
  assert.equal((await ekernel([...FIRST, '--format', 'ek', '-o', '/dev/stdout'], { columns: 80 })).code, 2);
});

test('a kernel dumped over itself is the same kernel', async () => {
  const path = scratchPath();
  copyFileSync(SAMPLE, path);
  await output(['dump', path, '-o', path, '--force']);
  await output(['diff', SAMPLE, path, '--contents']);
});

test('query merges files into a new EK, named after its first table or by --table', async () => {
  const files = await Promise.all([1, 2].map((N) => makeEk(['T', { N: { type: 'integer' } }, [{ N }, { N: 3 }]])));
  const path = scratchPath();
  await output(['query', 'SELECT * FROM T', ...files, '-o', path]);
  assert.deepEqual(
    (await rowsOf(path, 'T')).map(({ N }) => N),
    [1, 3, 2, 3],
  );
  await output([
    'query',
    'SELECT N, COUNT(*) AS [how many] FROM T GROUP BY N OFFSET 2',
    ...files,
    '-o',
    path,
    '--force',
    '--table',
    'sums',
  ]);
  assert.deepEqual(await rowsOf(path, 'SUMS'), [{ N: 3, HOW_MANY: 2 }]);
  assert.match(
    (await ekernel(['query', 'SELECT COUNT(*) FROM T', ...files, '-o', scratchPath()])).err,
    /^Note: .*\[COUNT\]/,
  );
  assert.equal((await ekernel(['query', 'SELECT * FROM T', path, '--table', 'X'])).code, 2);
});

test('times come as day of year, TDB or a clock reading, in every format', async () => {
  // This clock counts seconds and 256ths of them from J2000, where the event is at 984518882.685549.
  const clock = ['--kernel', clockKernel(-82)];
  const expected = { doy: '2031-073T09:26:53.500000', tdb: '2031-03-14 09:28:02.685549 TDB', sclk: '1/0984518882.176' };
  for (const [time, text] of Object.entries(expected)) {
    const argv = [...FIRST, ...clock, '--time', time];
    assert.equal(await output([...argv, '--format', 'csv']), `ID,ET\n1,${text}\n`);
    assert.equal(await output([...argv, '--format', 'jsonl']), `{"ID":1,"ET":"${text}"}\n`);
    assert.ok((await output(argv)).endsWith(` 1  ${text}\n`));
    assert.ok((await output(['summary', SAMPLE, ...clock, '--time', time])).includes(`${text} to `));
    const path = scratchPath('x.parquet');
    await output([...argv, '-o', path]);
    assert.deepEqual(await parquetReadObjects({ file: new Uint8Array(readFileSync(path)).buffer }), [
      { ID: 1, ET: text },
    ]);
  }
});

test('--clock chooses among clocks, and a time that the clock lacks is an error', async () => {
  const argv = [...FIRST, '--format', 'csv', '--time', 'sclk'];
  const both = [...argv, '--kernel', clockKernel(-82), '--kernel', clockKernel(-77, ',')];
  assert.match((await ekernel(both)).err, /several clocks.*--clock/);
  assert.match(await output([...both, '--clock', 'cassini']), /^1,1\/0984518882\.176$/m);
  assert.match(await output([...both, '--clock', '-77']), /^1,"1\/0984518882,176"$/m);
  assert.match((await ekernel([...both, '--clock', 'Casini'])).err, /no spacecraft is named "Casini"/);
  assert.match((await ekernel([...both, '--clock', 'Voyager 1'])).err, /^ekernel: clock -31 is not loaded/);
  for (const wrong of [argv, [...FIRST, '--clock', '-82']]) assert.equal((await ekernel(wrong)).code, 2);
  const early = await makeEk(['T', { T: { type: 'time', nullable: true } }, [null, 5, -5].map((T) => ({ T }))]);
  const { code, err } = await ekernel(['query', 'SELECT T FROM T', early, clockKernel(-82), '--time', 'sclk']);
  assert.equal(code, 1);
  assert.match(err, /row 2, column T: /);
});

test('--arrays text joins strings, and leaves numbers alone', async () => {
  const columns = {
    S: { type: 'character', length: 9, size: 'variable', nullable: true },
    N: { type: 'integer', size: 2 },
  };
  const rows = [['=one', 'two, 3'], null].map((S) => ({ S, N: [1, 2] }));
  const argv = ['dump', await makeEk(['T', columns, rows]), '--arrays', 'text', '--format'];
  assert.equal(await output([...argv, 'csv']), `S,N\n"'=one two, 3","[1,2]"\n,"[1,2]"\n`);
  assert.match(await output([...argv, 'table']), /^=one two, 3 +\[1, 2\]$/m);
  const { out, err } = await ekernel([...argv, 'jsonl']);
  assert.match(out + err, /^\{"S":\["=one","two, 3"\].*Note: .*keeps arrays/s);
});

test('a folder stands for its kernels', async () => {
  const folder = scratchDir();
  mkdirSync(join(folder, 'below'));
  for (const name of ['b.bdb', 'below/a.bdb']) copyFileSync(SAMPLE, join(folder, name));
  writeFileSync(join(folder, 'notes.txt'), 'no kernel');
  assert.equal(
    await output(['query', 'SELECT COUNT(*) FROM EVENTS', folder, join(folder, 'b.bdb'), '--format', 'csv']),
    'COUNT\n24\n',
  );
  assert.equal(JSON.parse(await output(['summary', folder, '--json'])).length, 2);
  assert.equal(JSON.parse(await output(['search', 'wheel', folder, '--format', 'json'])).length, 2);
  writeFileSync(join(folder, 'cut.bdb'), readFileSync(SAMPLE).subarray(0, 9000));
  for (const argv of [['summary'], ['search', 'wheel'], ['shell']])
    assert.equal((await ekernel([...argv, folder])).code, 1);
});

test('a pattern in the style of SQL gets a note', async () => {
  const { code, err } = await ekernel(['query', "SELECT ID FROM EVENTS WHERE NOTE LIKE '%burn%'", SAMPLE]);
  assert.equal(code, 0);
  assert.match(err, /^Note: .*'\*burn\*'/);
});

test('a URL in the wrong place keeps its secrets', async () => {
  const url = `https://name:SECRET${'x'.repeat(60)}@example.invalid/a.bdb?Signature=SECRET`;
  const short = 'https://example.invalid/a?Signature=SECRET';
  for (const argv of [
    [url],
    ['dump', SAMPLE, url],
    ['dump', SAMPLE, '--limit', url],
    ['dump', SAMPLE, '--format', url],
    ['dump', SAMPLE, '--table', short],
    ['dump', SAMPLE, '-o', url],
    ['compact', SAMPLE, url],
    ['query', 'SELECT ID FROM EVENTS', SAMPLE, '--param', url],
    ['query', short, SAMPLE],
  ]) {
    const { code, err } = await ekernel(argv);
    assert.ok(code > 0 && !err.includes('SECRET'), err);
  }
});

testWith('linux')('a terminal is refused as the file for text that is not escaped', async () => {
  assert.match((await ekernel([...FIRST, '--format', 'csv', '-o', '/dev/tty'])).err, /is a terminal/);
});

testWith('linux')('a file that takes no more bytes is an error in every format', async () => {
  for (const format of ['table', 'csv', 'parquet', 'ek']) {
    const { code, err } = await ekernel([...FIRST, '--format', format, '-o', '/dev/full']);
    assert.equal(code, 1);
    assert.match(err, /the disk is full/);
  }
});

test.run();
