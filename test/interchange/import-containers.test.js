// Gzip, several inputs, URLs, and files that are no tables.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import { importFile } from '../../dist/interchange/index.js';
import { ekernel, SAMPLE } from '../cli/support.js';
import { rejectsWith } from '../support/assert.js';
import { scratchPath } from '../support/scratch.js';
import { SAMPLES } from './layouts/samples.js';
import { imported, rowsOf, saved } from './support.js';

test('gzip is recognised by its content, around any layout', async () => {
  const [text, columns] = SAMPLES['an orbit-number file'];
  assert.deepEqual((await imported(gzipSync(text), { file: 'orbits' })).columns, columns);
  const { report } = await imported(gzipSync('{"a":1}\n'), { file: 'log.jsonl.gz' });
  assert.deepEqual([report.table, report.format], ['LOG', 'jsonl']);
  const utf16 = gzipSync(Buffer.from('\ufeffa\tb\né\tx,y\n', 'utf16le'));
  assert.deepEqual((await imported(utf16, { file: 'in.tsv.gz' })).columns, { A: ['é'], B: ['x,y'] });
  const members = Buffer.concat([gzipSync('a\n1\n'), gzipSync('2\n')]);
  assert.deepEqual((await imported(members)).columns, { A: [1, 2] });
});

test('a long gzip is read to its end, and refused if that is missing or wrong', async () => {
  const numbers = Array.from({ length: 60_000 }, (_, i) => (i * 7919) % 1_000_003);
  const packed = gzipSync(`n\n${numbers.join('\n')}\n`);
  assert.deepEqual((await imported(packed)).columns.N, numbers);
  const flipped = Buffer.from(packed);
  flipped[flipped.length - 6] ^= 1;
  for (const bytes of [packed.subarray(0, -4), packed.subarray(0, 70_000), flipped]) {
    await rejectsWith(imported(bytes), 'EKERNEL(BADINPUT)', /in\.csv: the gzip data are damaged or cut short/);
  }
  await rejectsWith(imported(gzipSync(`a,b\n1,2,3\n${'1,2\n'.repeat(1e6)}`)), 'EKERNEL(BADINPUT)', /line 2/);
});

test('files of other formats are named, in gzip too', async () => {
  const latin1 = (text) => Buffer.from(text, 'latin1');
  for (const [content, pattern] of [
    [`${'SIMPLE  =                    T'.padEnd(80)}${'END'.padEnd(2800)}`, /FITS/],
    ['SQLite format 3\0\x10\0', /SQLite/],
    [`PK\x03\x04${'\0'.repeat(26)}[Content_Types].xml`, /workbook; save/],
    ['PK\x03\x04\x14\0', /zip/],
    ['\x89HDF\r\n\x1a\n', /HDF5/],
    ['CDF\x01\0\0\0\0', /netCDF/],
    ['\xcd\xf3\0\x01\0\0\xff\xff', /a CDF/],
    ['<?xml version="1.0"?>\n<!-- made by a service -->\n<VOTABLE version="1.4">', /VOTable/],
    ['BZh91AY&SY', /bzip2/],
    ['\\begin{table}\n', /LaTeX/],
    [`${'a.csv'.padEnd(257, '\0')}ustar\x0000`, /tar archive/],
    ['PDS_VERSION_ID       = PDS3\r\n', /PDS3 label/],
    ['DAF/SPK \x02\0\0\0', /SPICE kernel/],
    ['KPL/LSK\n', /--kernel/],
    [readFileSync(SAMPLE, 'latin1'), /an EK.*ekernel dump/],
  ]) {
    for (const bytes of [latin1(content), gzipSync(latin1(content))]) {
      await rejectsWith(imported(bytes), 'EKERNEL(BADINPUT)', pattern);
    }
  }
  for (const header of ['PAR1', 'CDF', 'SIMPLE', 'PK']) {
    assert.deepEqual((await imported(`${header},b\n1,2\n`)).columns, { [header]: [1], B: [2] });
  }
});

test('the command makes one table of inputs in several layouts', async () => {
  const path = scratchPath();
  const inputs = [saved('a,b,c\n1,x,0\n', 'day1.csv'), '-', saved(gzipSync('{"b":"z","a":2.5}\n'), 'day3.gz')];
  const { code } = await ekernel(['import', ...inputs, '-o', path, '--drop', 'c'], {
    input: ' a  b\n--- ---\n 2  y\n',
  });
  assert.equal(code, 0);
  assert.deepEqual(await rowsOf(path, 'DAY1'), [
    { A: 1, B: 'x' },
    { A: 2, B: 'y' },
    { A: 2.5, B: 'z' },
  ]);
  const failed = await ekernel(['import', inputs[0], '-', '-o', scratchPath()], { input: 'a,b\n1,2,3\n' });
  assert.match(failed.err, /standard input: line 2/);
});

test('the command reads its flags, and refuses wrong ones as wrong usage', async () => {
  const path = scratchPath();
  const flags = ['--widths', '2,3', '--names', 'a,b', '--skip', '1-2,4'];
  await ekernel(['import', '-', '-o', path, ...flags], { input: 'title\n9\n12345\n99999\n67890\n' });
  assert.deepEqual(await rowsOf(path), [
    { A: 12, B: 345 },
    { A: 67, B: 890 },
  ]);
  for (const wrong of ['--skip 4-2', '--skip x', '--widths 1,0', '--widths 1 --format csv', '--type a=time:gps', '-']) {
    assert.equal((await ekernel(['import', '-', '-o', scratchPath(), ...wrong.split(' ')])).code, 2, wrong);
  }
});

test('a schema that is not JSON is named by its line', async () => {
  for (const [schema, line] of [
    ['{\n "A": "integer",\n}', 3],
    ['{\n "A": integer\n}', 2],
    ['[\n {"a": [1, 2]}\n {}]', 3],
    ['{"A": "x"}\n\n}', 3],
    ['{\n"A": {"type": "x"]', 2],
  ]) {
    const { err } = await ekernel([
      'import',
      saved('a\n1\n'),
      '-o',
      scratchPath(),
      '--schema',
      saved(schema, 's.json'),
    ]);
    assert.match(err, new RegExp(`s\\.json: line ${line}: the schema is not JSON`));
  }
});

test('no secret of a URL is in a report, an error or the file', async () => {
  const server = createServer((request, response) => {
    const body = { '/good.csv': 'Title\na,b\n1,2\n', '/bad.csv': 'a,b\n1,2,3\n' }[request.url.split('?')[0]];
    response.writeHead(body ? 200 : 404).end(body);
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const url = (file) => `http://127.0.0.1:${server.address().port}/${file}?Signature=a/SECRET.x#SECRET`;
  try {
    const path = scratchPath();
    const report = await importFile([url('good.csv'), new URL(url('good.csv'))], path);
    assert.deepEqual([report.table, report.rowCount], ['GOOD', 2]);
    const shown = [JSON.stringify(report), readFileSync(path, 'latin1')];
    for (const [args, code] of [
      [[url('good.csv')], 0],
      [[url('good.csv').replace('//', '//me:SECRET@')], 1],
      [[url('bad.csv')], 1],
      [[url('absent.csv')], 1],
      [[url('good.csv'), '--schema', url('bad.csv')], 1],
      [[url('good.csv'), '--type', 'c=time'], 1],
    ]) {
      const result = await ekernel(['import', ...args, '-o', scratchPath()]);
      assert.equal(result.code, code, result.err);
      shown.push(result.err);
    }
    assert.doesNotMatch(shown.join('\n'), /SECRET/i);
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test.run();
