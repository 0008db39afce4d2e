import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'uvu';
import { assertSound, makeEk, rowsOf, saved } from '../interchange/support.js';
import { readEk } from '../judge/cspice.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { ekernel, output, projectPath, SAMPLE } from './support.js';

async function fault(argv, cause, options) {
  const { code, out, err } = await ekernel(argv, options);
  assert.deepEqual([code, out], [1, '']);
  assert.match(err, cause);
}

function copyOf(path) {
  const copy = scratchPath();
  copyFileSync(path, copy);
  return copy;
}

const jsonRows = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

testWith('cspice', 'kernels')('summary, dump and comments show the real EKs as CSPICE reads them', async () => {
  for (const path of REAL_EKS.map(kernel)) {
    const judged = await readEk(path);
    const [summary] = JSON.parse(await output(['summary', path, '--json']));
    assert.deepEqual([summary.byteOrder, summary.internalName], ['big', judged.internalName]);
    assert.equal(await output(['comments', path]), judged.comments.map((line) => `${line}\n`).join(''));
    for (const [i, { tabnam, cnames, rows }] of judged.segments.entries()) {
      const { table, rowCount, columns } = summary.segments[i];
      assert.deepEqual([table, rowCount, columns.map(({ name }) => name)], [tabnam, rows.length, cnames]);
      for (const { name, coverage } of columns.filter(({ type }) => type === 'time')) {
        const times = rows.map((row) => row[name]).filter((et) => et !== null);
        assert.deepEqual([coverage.startEt, coverage.endEt], [Math.min(...times), Math.max(...times)]);
      }
      assert.deepEqual(
        jsonRows(await output(['dump', path, '--segment', `${i}`, '--format', 'jsonl', '--time', 'et'])),
        rows,
      );
    }
  }
});

test('summary describes each file, and goes on after one that fails', async () => {
  const split = await makeEk(...[0, 1].map((A) => ['T', { A: { type: 'integer', size: 2 } }, [{ A: [A, A] }]]));
  const { code, out, err } = await ekernel(['summary', SAMPLE, 'absent.bdb', split]);
  assert.equal(code, 1);
  assert.match(err, /^ekernel: absent\.bdb: cannot be opened: no such file or directory\n$/);
  assert.match(out, /Internal name +Cruise sample\n +Tables +EVENTS \(12 rows\)\n +PASSES \(4 rows\)/);
  assert.match(out, /ET +time +indexed, 2031-03-14T09:26:53\.500000 to 2032-02-29T23:59:30\.000000\n/);
  assert.match(out, /T \(2 rows in 2 segments\)\n\nSegment 0: T, 1 row\n {2}A {2}integer\[2\]\n/);
});

test('dump chooses rows and columns, and the format by the extension', async () => {
  const path = scratchPath('out.tsv');
  const argv = ['dump', SAMPLE, '--table', 'events', '--columns', 'level, id', '--limit', '2', '-o', path];
  assert.equal(await output(argv), '');
  assert.equal(readFileSync(path, 'utf8'), 'LEVEL\tID\n28.4\t1\n\t2\n');
  await fault(argv, /exists already; --force replaces it/);
  await output([...argv, '--force', '--format', 'TABLE']);
  assert.equal(readFileSync(path, 'utf8'), 'LEVEL  ID\n-----  --\n 28.4   1\n null   2\n');
  assert.match(await output(['dump', SAMPLE, '--limit', '1']), /^Table EVENTS\n(.+\n){3}\nTable PASSES\n(.+\n){3}$/);
  await fault(
    ['dump', SAMPLE, '--table', 'EVENTS', '--columns', 'X'],
    /cruise\.bdb: table EVENTS: there is no column "X"/,
  );
  await fault(['dump', await makeEk()], /no tables/);
});

test('dump may replace its own input', async () => {
  const path = await makeEk(['T', { A: { type: 'character' } }, [{ A: '=1' }]]);
  await output(['dump', path, '-o', path, '--force', '--format', 'csv', '--no-guard']);
  assert.equal(readFileSync(path, 'utf8'), 'A\n=1\n');
});

test('query spans files, binds parameters, and keeps both of two columns of one name', async () => {
  const columns = { N: { type: 'integer', indexed: true }, S: { type: 'character' } };
  const files = await Promise.all([1, 2].map((N) => makeEk(['T', columns, [{ N, S: `it's ${N}` }]])));
  const csv = (query, ...options) => output(['query', '-', ...files, '--format', 'csv', ...options], { input: query });
  assert.equal(await csv('SELECT N FROM T\r\nORDER BY N DESC;'), 'N\n2\n1\n');
  assert.equal(
    await csv('SELECT N FROM T WHERE S = :s AND N IN (:n)', '--param', "s=it's 2", '--param', 'n=[1,2]'),
    'N\n2\n',
  );
  assert.match(await csv('SELECT A.N, B.N FROM T A, T B WHERE A.N < B.N'), /^[^,]+,[^,]+\n1,2\n$/);
  assert.match(await csv('SELECT COUNT(*) FROM T'), /^.+\n2\n$/);
  assert.match(await output(['query', 'SELECT S FROM T WHERE N = 2', ...files, '--explain']), /index/i);
  await fault(['query', 'SELECT X FROM T', ...files], /SELECT X FROM T\n.*\^/);
});

testWith('kernels')('query shows times by the leap seconds that it has loaded', async () => {
  const path = await makeEk(['T', { T: { type: 'time' } }, [{ T: '2020-01-01T00:00:00' }]]);
  const without2017 = readFileSync(kernel('naif0012.tls'), 'latin1').replace(/37, +@2017-JAN-1/, '');
  const argv = ['query', 'SELECT T FROM T', path, saved(without2017, 'old.tls'), '--format', 'csv'];
  assert.equal(await output(argv), 'T\n2020-01-01T00:00:01.000000\n');
});

test('the sample kernel is what its sources give', async () => {
  const path = scratchPath();
  const sample = (name) => projectPath(`samples/${name}`);
  const options = ['-o', path, '--schema', sample('cruise.schema.json')];
  await output(['import', sample('events.csv'), ...options, '--internal-name', 'Cruise sample']);
  await output(['import', sample('passes.jsonl'), ...options, '--append']);
  await output(['comments', path, '--add', sample('cruise.txt')]);
  await assertSound(path);
  assert.equal(await output(['diff', SAMPLE, path, '--contents']), 'The contents are the same.\n');
});

test('import reports the inferred columns, the mapping and its notes on standard error', async () => {
  const path = scratchPath('log.bdb');
  const input = 'Mass (kg)\tday\tcode\nkg\t\t\n1,5\t03/04/2020\t-1\n';
  const options = ['--delimiter', 'tab', '--dates', 'dmy', '--skip', '2', '--null', '-1', '--type', 'code=integer'];
  const { code, out, err } = await ekernel(['import', '-', '-o', path, '--index', 'day', ...options], { input });
  assert.deepEqual([code, out], [0, '']);
  assert.match(
    err,
    /^Wrote 1 row to table LOG .*\n +MASS_KG +double +from "Mass \(kg\)"\n +DAY +time +indexed\n +CODE +integer +nullable\n/,
  );
  const quiet = await ekernel(['import', '-', '-o', path, '--append', '-q', ...options], { input });
  assert.match(quiet.err, /^Note: column MASS_KG: .* decimal comma\n$/);
  assert.deepEqual(
    (await rowsOf(path)).map(({ MASS_KG }) => MASS_KG),
    [1.5, 1.5],
  );
});

test('a schema file may be UTF-16, and its faults name it', async () => {
  const importing = (schema) => ['import', '-', '-o', scratchPath(), '--schema', saved(schema, 'schema.json')];
  const argv = importing(Buffer.from('\ufeff{"A": "double"}', 'utf16le'));
  await output(argv, { input: 'a\n1\n' });
  assert.deepEqual(await rowsOf(argv[3]), [{ A: 1 }]);
  await fault(importing('{\n"A": "double",\n}'), /schema\.json: line 3: the schema is not JSON/);
  await fault(importing('{"A": "real"}'), /schema\.json: .*column A: the type is one of/);
});

test('compact and convert may replace their input, and diff tells bytes from contents', async () => {
  const path = copyOf(SAMPLE);
  assert.equal(await output(['diff', SAMPLE, path]), 'The bytes are the same.\nThe contents are the same.\n');
  await fault(['compact', path, path], /--force/);
  await output(['compact', path, path, '--force', '--to', 'big']);
  await assertSound(path);
  const swapped = await ekernel(['diff', SAMPLE, path]);
  assert.equal(swapped.code, 1);
  assert.match(swapped.out, /^The bytes differ, first at offset \d+: .+\nThe contents are the same\.\n$/);

  await output(['convert', SAMPLE, path, '--to', 'transfer', '--force']);
  assert.match(readFileSync(path, 'latin1'), /^DASETF /);
  await output(['convert', path, path, '--to', 'little', '--force']);
  assert.equal(JSON.parse(await output(['diff', SAMPLE, path, '--contents', '--json'])).sameContents, true);
  await output(['comments', path, '--delete']);
  const changed = await ekernel(['diff', SAMPLE, path, '--contents']);
  assert.equal(changed.code, 1);
  assert.match(changed.out, /^The contents differ: .*comment/);
});

testWith('kernels')('convert and comments work on a DAS file that is no EK', async () => {
  const path = scratchPath();
  await output(['convert', kernel('deimos_k005_tho_v01.big.bds'), path, '--to', 'little']);
  assert.ok(readFileSync(path).equals(readFileSync(kernel('deimos_k005_tho_v01.little.bds'))));
  const before = await output(['comments', path]);
  await output(['comments', path, '--add', '-'], { input: 'One more' });
  assert.equal(await output(['comments', path]), `${before}One more\n`);
});

test('comments are taken as editors save them, or refused whole', async () => {
  const path = copyOf(SAMPLE);
  await output(['comments', path, '--delete', '--add', saved('\ufeffa\tb\r\n\r\n c\xa0d \r\n')]);
  await fault(
    ['comments', path, '--delete', '--add', saved('fine\nnaïve\n', 'new.txt')],
    /new\.txt: line 2, column 3: .*"ï"/,
  );
  await fault(['comments', path, '--delete', '--add', '-'], /standard input: there is no text/);
  await assertSound(path);
  assert.equal(await output(['comments', path]), 'a       b\n\n c d\n');
});

test('verify is brief about notes, and fails on an error', async () => {
  const cut = saved(readFileSync(SAMPLE).subarray(0, 9000), 'cut.bdb');
  const { code, out } = await ekernel(['verify', cut, SAMPLE]);
  assert.equal(code, 1);
  assert.match(out, /cut\.bdb: 1 error\n {2}error .*cut short.*\n.*cruise\.bdb: ok\n$/);
  const bare = await makeEk();
  assert.match(await output(['verify', bare]), /: ok \(1 harmless note; see --notes\)\n$/);
  assert.match(await output(['verify', bare, '--notes']), /\n {2}note .*NOSEGMENTS/);
  assert.deepEqual(JSON.parse(await output(['verify', SAMPLE, '--json'])), [{ name: SAMPLE, ok: true, findings: [] }]);
});

test('the reading commands and import take URLs', async () => {
  const server = createServer((request, response) => response.end(readFileSync(projectPath(`samples${request.url}`))));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const folder = `http://127.0.0.1:${server.address().port}`;
  try {
    for (const argv of [['summary'], ['dump'], ['verify'], ['comments'], ['diff', SAMPLE]]) {
      const remote = await output([...argv, `${folder}/cruise.bdb`]);
      assert.equal(remote.replace(`${folder}/cruise.bdb`, SAMPLE), await output([...argv, SAMPLE]));
    }
    const path = scratchPath();
    await output(['import', `${folder}/events.csv`, '-o', path]);
    assert.deepEqual(await rowsOf(path, 'EVENTS'), await rowsOf(SAMPLE, 'EVENTS'));
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test.run();
