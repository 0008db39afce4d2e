// A short set of jobs for other platforms. It works in the current folder, which must be empty.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compactEk, createEk, editEk, KernelSet, MemoryFile, openEk, verifyEk } from 'ekernel';
import { checkConformance, exportConformance } from 'ekernel/conformance';
import { convertDas } from 'ekernel/das';
import { exportFile, importFile } from 'ekernel/interchange';
import { createSpice } from 'ekernel/spice';

const isWindows = process.platform === 'win32';
const MAIN = fileURLToPath(new URL('../../dist/bin/ekernel.cjs', import.meta.url));
const SAMPLE = fileURLToPath(new URL('../../samples/cruise.bdb', import.meta.url));
const CONFLICT = { code: 'SPICE(FILEOPENCONFLICT)' };

const sequence = (length) => Array.from({ length }, (_, i) => i);

async function create(path, values, options) {
  const out = await createEk(path, options);
  const table = out.addTable('T', { N: { type: 'integer', indexed: true } });
  await pipeline(Readable.from(values.map((N) => ({ N }))), table.writable());
  await out.close();
}

async function append(path, N) {
  const edit = await editEk(path);
  await edit.table('T').write([{ N }]);
  await edit.close();
}

async function valuesIn(opened) {
  try {
    return (await (await opened.query('SELECT N FROM T')).toArray()).map(({ N }) => N);
  } finally {
    await opened.close();
  }
}

const valuesOf = async (input) => valuesIn(await openEk(input));

/** Runs a line in the system's shell, cmd.exe on Windows, and gives what it printed. */
function shell(line) {
  const command = line.replaceAll('ekernel ', `"${process.execPath}" "${MAIN}" `);
  const script = resolve(isWindows ? '../job.bat' : '../job.sh');
  fs.writeFileSync(script, `${isWindows ? '@echo off\r\n' : ''}${command}\n`);
  const stdio = ['ignore', fs.openSync('../out.txt', 'w'), fs.openSync('../err.txt', 'w')];
  const start = () => spawnSync(...(isWindows ? ['cmd.exe', ['/c', script]] : ['sh', [script]]), { stdio });
  const first = start();
  // Once in many runs, Wine fails to start the shell at all.
  const { status, error } = first.error ? start() : first;
  for (const fd of stdio.slice(1)) fs.closeSync(fd);
  assert.equal(status, 0, `${line}: ${error ?? fs.readFileSync('../err.txt')}`);
  return fs.readFileSync('../out.txt', 'utf8');
}

/** Starts another process that runs `code` and then waits to be killed. */
async function otherProcess(code) {
  const head = `import * as fs from 'node:fs'; import { editEk } from ${JSON.stringify(import.meta.resolve('ekernel'))};`;
  fs.writeFileSync('../other.mjs', `${head} ${code}; fs.writeFileSync('../ready', ''); setTimeout(() => {}, 60_000);`);
  const child = spawn(process.execPath, ['../other.mjs'], { stdio: 'inherit' });
  const exit = once(child, 'exit');
  while (!fs.existsSync('../ready')) assert.equal(await Promise.race([exit, setTimeout(20)]), undefined);
  fs.rmSync('../ready');
  return () => child.kill('SIGKILL') && exit;
}

const jobs = {
  async 'a written file has the same bytes as everywhere, and can be queried'() {
    await convertDas(SAMPLE, 'a.xdb', { to: 'transfer' });
    fs.writeFileSync('a.xdb', fs.readFileSync('a.xdb', 'latin1').replaceAll('\n', '\r\n'), 'latin1');
    await convertDas('a.xdb', 'a.bdb', { to: 'little' });
    assert.ok(fs.readFileSync('a.bdb').equals(fs.readFileSync(SAMPLE)));
    const memory = new MemoryFile();
    for (const file of ['b.bdb', memory]) await create(file, sequence(20_000));
    assert.ok(fs.readFileSync('b.bdb').equals(memory.bytes()));
    assert.deepEqual(await valuesOf('b.bdb'), sequence(20_000));
  },

  async 'edits, and compacting and converting in place, by every form of path'() {
    fs.mkdirSync('Données 1');
    const path = join('Données 1', 'a b.bdb');
    await create(path, [0]);
    const forms = [resolve(path), pathToFileURL(path), 'Données 1/../Données 1/a b.bdb'];
    if (isWindows) forms.push(path.toUpperCase(), `\\\\?\\${resolve(path)}`);
    for (const [i, form] of forms.entries()) await append(form, i + 1);
    await compactEk(path, path, { overwrite: true });
    await convertDas(path, path, { to: 'big', overwrite: true });
    assert.deepEqual(await valuesOf(path), sequence(forms.length + 1));
    assert.deepEqual([(await verifyEk(path)).ok, fs.readdirSync('Données 1')], [true, ['a b.bdb']]);
  },

  async "SPICE's routines edit a file, and write it out while it is open"() {
    await create('a.bdb', [0]);
    const spice = createSpice();
    const handle = await spice.ekopw('a.bdb');
    for (const N of [1, 2]) {
      await spice.ekacei(handle, 0, await spice.ekappr(handle, 0), 'N', [N]);
      if (N === 1) await spice.daswbr(handle);
    }
    await spice.ekcls(handle);
    assert.deepEqual(await valuesOf('a.bdb'), [0, 1, 2]);
  },

  async 'a reader goes on with a file that was replaced, and not with one that was written into'() {
    await create('a.bdb', sequence(20_000));
    const [replaced, memory] = [await openEk('a.bdb'), new MemoryFile()];
    await append('a.bdb', 20_000);
    assert.deepEqual(await valuesIn(replaced), sequence(20_000));
    const overwritten = await openEk('a.bdb');
    await create(memory, sequence(30_000));
    fs.writeFileSync('a.bdb', memory.bytes());
    await assert.rejects(valuesIn(overwritten), { code: 'EKERNEL(FILECHANGED)' });
  },

  async 'a lock holds while its process lives'() {
    await create('a.bdb', [0]);
    const kill = await otherProcess("globalThis.edit = await editEk('a.bdb')");
    await assert.rejects(editEk(isWindows ? 'A.BDB' : 'a.bdb'), CONFLICT).finally(kill);
    await append('a.bdb', 1);
    assert.deepEqual(await valuesOf('a.bdb'), [0, 1]);
  },

  async 'a file that another program holds is waited for, briefly'() {
    await create('a.bdb', [0]);
    const kill = await otherProcess("fs.openSync('a.bdb')");
    if (isWindows) await assert.rejects(append('a.bdb', 9), { ...CONFLICT, message: /another program has it open/ });
    await Promise.all([append('a.bdb', 1), setTimeout(200).then(kill)]);
    assert.deepEqual(await valuesOf('a.bdb'), [0, 1]);
  },

  async 'imports and exports, with Windows line ends'() {
    fs.writeFileSync('t.csv', 'N\r\n0\r\n1\r\n');
    await importFile(resolve('t.csv'), 'a.bdb');
    const ek = await openEk('a.bdb');
    await exportFile(ek.table('T'), 'out.jsonl');
    await importFile('out.jsonl', 'a.bdb', { append: true });
    await ek.close();
    assert.deepEqual(await valuesOf('a.bdb'), [0, 1, 0, 1]);
  },

  async 'batches, widening, and exports in place of their source'() {
    await create('a.bdb', [0]);
    const edit = await editEk('a.bdb');
    await edit.table('T').writeBatches([{ length: 2000, columns: { N: { values: new Int32Array(2000) } } }]);
    await edit.close();
    fs.writeFileSync('t.csv', 'N\r\n0.5\r\n');
    shell('ekernel import t.csv -o a.bdb --append --widen');
    shell('ekernel query "SELECT DISTINCT N FROM T ORDER BY N" a.bdb -o a.bdb --force');
    shell('ekernel dump a.bdb -o t.parquet && ekernel dump a.bdb -o t.csv.gz && ekernel dump a.bdb -o a.bdb --force');
    shell('ekernel import t.parquet t.csv.gz -o a.bdb --append');
    assert.deepEqual(await valuesOf('a.bdb'), [0, 0.5, 0, 0.5, 0, 0.5]);
  },

  async 'search, shell, inspect and conformance'() {
    fs.copyFileSync(SAMPLE, 'a.bdb');
    assert.match(shell('ekernel search WHEEL *.bdb'), /^a\.bdb: table EVENTS, row 7, column NOTE/);
    assert.equal(JSON.parse(shell('ekernel inspect a.bdb --json')).size, fs.statSync('a.bdb').size);
    const [input, output] = [resolve('a.bdb'), resolve('n.csv')];
    fs.writeFileSync('in.txt', `.load ${input}\r\n.output ${output}\r\nSELECT COUNT(*)\r\nFROM PASSES;\r\n`);
    shell('ekernel shell < in.txt');
    assert.equal(fs.readFileSync(output, 'utf8'), 'COUNT\n4\n');
    await exportConformance('cases');
    assert.ok((await checkConformance('cases')).ok);
  },

  async 'folders and meta-kernels'() {
    fs.mkdirSync('data/deep', { recursive: true });
    await create('data/a.bdb', [0]);
    await create('data/deep/b.bdb', [1]);
    await create('c.bdb', [2]);
    fs.writeFileSync('data/m.tm', `KPL/MK\r\n\\begindata\r\nKERNELS_TO_LOAD = '${join('data', '..', 'c.bdb')}'\r\n`);
    const kernels = new KernelSet();
    for (const input of ['data', resolve('data/a.bdb')]) await kernels.load(input);
    assert.deepEqual(await valuesIn(kernels), [0, 1, 2]);
  },

  async 'commands, with patterns and pipes'() {
    fs.mkdirSync('more');
    fs.writeFileSync('t.csv', 'N\r\n0\r\n');
    fs.writeFileSync('note.txt', 'First\r\nSecond\r\n');
    shell(
      'ekernel import t.csv -o a.bes && ekernel dump a.bes --format csv | ekernel import - -o more/b.bes --table T',
    );
    shell('ekernel import *.csv -o a.bes --append && ekernel comments a.bes --add note.txt');
    assert.equal(shell('ekernel comments a.bes'), 'First\nSecond\n');
    assert.equal(shell('ekernel query "SELECT N FROM T" *.bes m*/?.bes --format csv -o /dev/stdout'), 'N\n0\n0\n0\n');
    assert.match(shell(`ekernel summary ${isWindows ? '*.BES' : '*.bes'} ${join('more', '*')}`), /a\.bes.*b\.bes/s);
    assert.equal(shell(`ekernel convert a.bes ${isWindows ? 'NUL' : '/dev/null'} --to big`), '');
  },
};

// Node's own `fetch` cannot connect under Wine 8.
if (!isWindows) {
  jobs['a URL, through a redirect'] = async () => {
    await create('a.bdb', [0]);
    const server = createServer(({ url, headers }, response) => {
      if (url === '/a.bdb' && headers.key) response.end(fs.readFileSync('a.bdb'));
      else response.writeHead(302, { location: '/a.bdb' }).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const opening = openEk(`http://127.0.0.1:${server.address().port}/`, { headers: { key: 'key' } });
    assert.deepEqual(await valuesIn(await opening.finally(() => server.close())), [0]);
  };
}

const home = process.cwd();
let passed = 0;
for (const [title, job] of Object.entries(jobs)) {
  process.chdir(fs.mkdtempSync(join(home, 'job')));
  try {
    await job();
    assert.deepEqual(
      fs.readdirSync('.').filter((name) => name.startsWith('.')),
      [],
    );
    passed++;
  } catch (error) {
    console.log(`FAILED: ${title}`, error);
    process.exitCode = 1;
  }
}
console.log(`${passed} jobs passed on ${process.platform} ${process.version}`);
