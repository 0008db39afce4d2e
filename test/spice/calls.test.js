// What holds for the routines as a whole: when arguments are read, the order of checks, and the life of handles.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MemoryFile, openEk } from 'ekernel';
import * as spice from 'ekernel/spice';
import { test } from 'uvu';
import { cspice } from '../judge/cspice.js';
import * as pool from '../judge/kernel-pool.js';
import { routine } from '../judge/library.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { writeTable } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { scratchDir, scratchPath } from '../support/scratch.js';
import { EVENTS, events, mix } from '../support/workload.js';
import { data } from '../text-kernel/load.js';

const outcome = (promise) => promise.catch((error) => error.code);

async function rowsOf(file, table) {
  const ek = await openEk(file);
  const rows = await (await ek.query(`SELECT * FROM ${table}`)).toArray();
  await ek.close();
  return rows;
}

async function smallEk(file = scratchPath()) {
  const handle = await spice.ekopn(file, 'small', 0);
  await spice.ekifld(handle, 'T', 3, ['N', 'S'], ['DATATYPE = INTEGER', 'DATATYPE = CHARACTER*(*)']);
  await spice.ekacli(handle, 0, 'N', [1, 2, 3]);
  await spice.ekaclc(handle, 0, 'S', ['a', 'b', 'c']);
  await spice.ekffld(handle, 0);
  await spice.ekcls(handle);
  return file;
}

test('EK routines read their arguments at the call, even while an earlier call is pending', async () => {
  const file = new MemoryFile();
  const handle = await spice.ekopn(file, 'queued', 0);
  const calls = [spice.dasec(handle)];
  const names = ['N', 'T', 'S'];
  const declarations = ['DATATYPE = INTEGER, SIZE = 2', 'DATATYPE = TIME', 'DATATYPE = CHARACTER*(*)'];
  calls.push(spice.ekbseg(handle, 'A', names, declarations), spice.ekifld(handle, 'B', 1, names, declarations));
  names.fill('X');
  declarations.fill('nonsense');
  const [numbers, date, bytes] = [new Int32Array(2), new Date(0), Buffer.alloc(1)];
  const fill = (value) => [numbers.fill(value), date.setTime(value * 1000), bytes.fill(64 + value)];
  fill(1);
  calls.push(spice.ekacli(handle, 1, 'N', [numbers]), spice.ekacld(handle, 1, 'T', [[date]]));
  calls.push(spice.ekaclc(handle, 1, 'S', [[bytes]]), spice.ekffld(handle, 1));
  for (const row of [0, 1]) {
    fill(row + 1);
    calls.push(spice.ekappr(handle, 0), spice.ekacei(handle, 0, row, 'N', numbers));
    calls.push(spice.ekaced(handle, 0, row, 'T', date), spice.ekucec(handle, 0, row, 'S', bytes));
  }
  fill(9);
  await Promise.all([...calls, spice.ekcls(handle)]);
  const expected = [1, 2].map((n) => ({ N: [n, n], T: spice.str2et(`1970-01-01T00:00:0${n}`), S: ' AB'[n] }));
  assert.deepEqual(await rowsOf(file, 'A'), expected);
  assert.deepEqual(await rowsOf(file, 'B'), [expected[0]]);
});

test('a long column is read at the call, though it is stored in steps', async () => {
  const handle = await spice.ekops();
  const values = new Array(100_000).fill(7);
  await spice.ekifld(handle, 'T', values.length, ['N'], ['DATATYPE = INTEGER']);
  const loading = spice.ekacli(handle, 0, 'N', values);
  values.fill(0);
  await loading;
  await spice.ekffld(handle, 0);
  assert.deepEqual(await spice.ekrcei(handle, 0, values.length - 1, 'N'), [7]);
  await spice.ekcls(handle);
});

test('DAS routines read their arguments at the call', async () => {
  const handle = await spice.dasops();
  const [long, short, strings] = [new Int32Array(300_000).fill(1), [2, 2], ['ab', 'cd']];
  const calls = [spice.dasadi(handle, long), spice.dasadd(handle, short), spice.dasudi(handle, 1, 2, short)];
  calls.push(spice.dasadc(handle, 4, 0, 1, strings), spice.dasudc(handle, 3, 4, 0, 0, strings));
  calls.push(spice.dasac(handle, strings));
  const read = spice.dasrdc(handle, 3, 4, 1, 1, strings);
  for (const list of [long, short]) list.fill(9);
  strings.fill('zz');
  await Promise.all(calls);
  assert.deepEqual(await read, ['aa', 'cc']);
  assert.deepEqual(await spice.dasrdi(handle, 1, 3), [2, 2, 1]);
  assert.deepEqual(await spice.dasrdi(handle, 300_000, 300_000), [1]);
  assert.deepEqual(await spice.dasrdd(handle, 1, 2), [2, 2]);
  assert.equal(await spice.dasrdc(handle, 1, 4), 'abac');
  assert.deepEqual(await spice.dasec(handle), ['ab', 'cd']);
  await spice.dascls(handle);
});

test('queries, file names and the options of a scan are read at the call', async () => {
  const own = spice.createSpice();
  const [path, list] = [await smallEk(), [1, 2]];
  const url = new URL(`file://${path}`);
  const calls = [own.ekopr(url), own.eklef(url), own.ekfind('SELECT N FROM T WHERE N IN (?)', [list])];
  url.pathname = '/nowhere';
  list.pop();
  assert.equal((await Promise.all(calls))[2], 2);
  await own[Symbol.asyncDispose]();

  const ek = await openEk(path);
  const options = { columns: ['N'], start: 2 };
  const [rows, batches] = [ek.table('T').rows(options), ek.table('T').batches(options)];
  options.columns[0] = 'S';
  options.start = 0;
  assert.deepEqual((await rows.next()).value, { N: 3 });
  assert.deepEqual([...(await batches.next()).value.columns.N.values], [3]);
  await ek.close();
});

testWith('cspice')('updates of a file that is open for reading fail in the order of CSPICE', async () => {
  const path = await smallEk();
  const [ours, theirs] = [await spice.dasopr(path), cspice.dasopr(path)];
  const dasudc = routine('void dasudc_c(int, int, int, int, int, int, void *)');
  const codes = new Set();
  for (const first of [0, 1, 2, 1e6]) {
    for (const last of [0, 1, 1e6]) {
      for (const name of ['dasudi', 'dasudd']) {
        const expected = pool.outcome(() => cspice[name](theirs, first, last, [1, 2]));
        assert.equal(
          await outcome({ dasudi: spice.dasudi, dasudd: spice.dasudd }[name](ours, first, last, [1, 2])),
          expected,
          `${name} ${first} ${last}`,
        );
      }
      for (const [bpos, epos, text] of [
        [0, 1, 'ab'],
        [1, 0, 'ab'],
        [0, 2, 'ab'],
        [0, 0, ''],
      ]) {
        const expected = pool.outcome(() =>
          dasudc(theirs, first, last, bpos, epos, text.length, Buffer.from(`${text} `)),
        );
        const found = await outcome(spice.dasudc(ours, first, last, bpos, epos, [text]));
        assert.equal(found, expected, `dasudc ${[first, last, bpos, epos, text]}`);
        codes.add(expected);
      }
    }
  }
  assert.equal(codes.size, 6);
  const dasadc = routine('void dasadc_c(int, int, int, int, int, void *)');
  await rejectsWith(
    spice.dasadc(ours, 1, 0, 0, ['']),
    pool.outcome(() => dasadc(theirs, 1, 0, 0, 0, Buffer.alloc(1))),
  );
  cspice.dascls(theirs);
  await spice.dascls(ours);
});

(process.platform === 'win32' ? test.skip : test)('more files can be open than there are descriptors', async () => {
  const [bytes, folder] = [readFileSync(await smallEk()), scratchDir()];
  for (let i = 0; i < 500; i++) writeFileSync(join(folder, `${i}.bdb`), bytes);
  const script = `
    import { dasopr, ekrcei } from 'ekernel/spice';
    const handles = [];
    for (let i = 0; i < 500; i++) handles.push(await dasopr(process.argv[1] + '/' + i + '.bdb'));
    let sum = 0;
    for (const handle of handles) sum += (await ekrcei(handle, 0, 2, 'N'))[0];
    console.log(sum, (await dasopr(process.argv[1] + '/0.bdb')) === handles[0]);`;
  const command = [process.execPath, ...process.execArgv, '--input-type=module', '-e', script, folder];
  assert.equal(String(execFileSync('sh', ['-c', 'ulimit -n 350 && exec "$@"', 'sh', ...command])), '1500 true\n');
});

test('a MemoryFile keeps what daswbr wrote when dasllc discards the rest', async () => {
  const file = new MemoryFile();
  let handle = await spice.dasonw(file, 'TEST', 'in memory', 0);
  await spice.dasadi(handle, [1]);
  await spice.daswbr(handle);
  await spice.dasadi(handle, [2]);
  await rejectsWith(spice.dasopr(file), 'SPICE(RWCONFLICT)');
  await spice.dasllc(handle);
  handle = await spice.dasopr(file);
  assert.deepEqual([(await spice.daslla(handle)).lasti, await spice.dasopr(file)], [1, handle]);
  for (const _ of [1, 2]) await spice.dascls(handle);
});

test('ekfind takes what queries add to the language of CSPICE', async () => {
  const own = spice.createSpice();
  await own.eklef(await smallEk());
  const query = 'SELECT COUNT(*), AVG(N) AS MEAN, MAX(S) FROM T WHERE 1 < N';
  assert.deepEqual([own.ekpsel(query).xclass, await own.ekfind(query)], [[1, 1, 1], 1]);
  assert.deepEqual([own.ekgi(0, 0), own.ekgd(1, 0), own.ekgc(2, 0)], [2, 2.5, 'c']);
  throwsWith(() => own.ekgi(1, 0), 'SPICE(INVALIDTYPE)');
  await own[Symbol.asyncDispose]();
});

test('a result of many pieces can be fetched in any order, whatever its text', async () => {
  const rows = Array.from(events(20_000), (row) => (row.ID === 12_345 ? { ...row, NOTE: 'größer' } : row));
  const own = spice.createSpice();
  await own.eklef(await writeTable(EVENTS, rows));
  assert.equal(await own.ekfind('SELECT ID, LEVEL, NOTE, PARAMS FROM T'), rows.length);
  for (const row of [12_345, 12_346, ...Array.from({ length: 2000 }, (_, i) => mix(i) % rows.length)]) {
    const { ID, LEVEL, NOTE, PARAMS } = rows[row];
    const params = Array.from({ length: own.eknelt(3, row) + 1 }, (_, element) => own.ekgd(3, row, element));
    assert.deepEqual(
      [own.ekgi(0, row), own.ekgd(1, row), own.ekgc(2, row), params],
      [ID, LEVEL, NOTE, [...PARAMS, undefined]],
    );
  }
  await own[Symbol.asyncDispose]();
});

test('tables whose columns differ are refused, as in CSPICE', async () => {
  const own = spice.createSpice();
  await own.eklef(await writeTable({ N: { type: 'integer' } }, [{ N: 1 }]));
  await assert.rejects(own.eklef(await writeTable({ N: { type: 'double' } }, [{ N: 2.5 }])), {
    code: 'SPICE(BADATTRIBUTES)',
  });
  await own[Symbol.asyncDispose]();
});

test('disposing of a set closes its files, keeps those that were being closed, and discards the others', async () => {
  const own = spice.createSpice();
  const [read, kept, dropped] = [await smallEk(), scratchPath(), scratchPath()];
  await own.eklef(read);
  await own.furnsh(read);
  const handles = [await own.ekopr(read), await own.ekopr(read), await own.ekopn(dropped, 'dropped', 0)];
  const closing = own.ekcls(await own.ekopn(kept, 'kept', 0));
  await own[Symbol.asyncDispose]();
  assert.ok(existsSync(kept));
  await closing;
  assert.deepEqual(readdirSync(dirname(dropped)), []);
  assert.deepEqual([own.ktotal('ALL'), own.ekntab()], [0, 0]);
  for (const handle of handles) await rejectsWith(own.eknseg(handle), 'SPICE(DASNOSUCHHANDLE)');
});

testWith('cspice')('the constants are the numbers that CSPICE gives', async () => {
  const path = scratchPath();
  const handle = cspice.ekopn(path, 'types', 0);
  const types = ['CHARACTER*(*)', 'DOUBLE PRECISION', 'INTEGER, SIZE = VARIABLE', 'TIME'];
  cspice.ekbseg(
    handle,
    'T',
    [...'ABCD'],
    types.map((type) => `DATATYPE = ${type}`),
  );
  const { cdescrs } = cspice.ekssum(handle, 0);
  cspice.ekcls(handle);
  for (const { SPICE_CHR, SPICE_DP, SPICE_INT, SPICE_TIME, SPICE_EK_VARSIZ } of [spice, spice.createSpice()]) {
    assert.deepEqual(
      [SPICE_CHR, SPICE_DP, SPICE_INT, SPICE_TIME],
      cdescrs.map(({ dtype }) => dtype),
    );
    assert.deepEqual([SPICE_EK_VARSIZ, SPICE_EK_VARSIZ], [cdescrs[0].strlen, cdescrs[2].size]);
  }
});

testWith('cspice')('getfat agrees with CSPICE', async () => {
  const starts = `KPL/MK|  kpl/fk x|\tKPL/SCLK\r|\nKPL/FK|KPL/|KPL|KPL/ABCDEFG|KPL/A/B|\\begindata|DAFETF NAIF|DASETF NAIF|
    |'NAIF/DAF'|'NAIF/DAS'|NAIF/DAS|DAF/SPK |DAF/CK  |DAS/    |DAS/A B|TXT/ABC|ASC/X|ABC/DEF|\ufeffKPL/MK|        KPL/LSK|`;
  const files = [await smallEk(), scratchPath('absent'), scratchDir(), ' ', ''];
  for (const start of starts.split('|')) {
    for (const rest of ['', '\n', `${'z'.repeat(2000)}\n`]) {
      files.push(scratchPath());
      writeFileSync(files.at(-1), start + rest);
    }
  }
  for (const [at, file] of files.entries()) {
    assert.deepEqual(
      await outcome(spice.getfat(file)),
      pool.outcome(() => pool.getfat(file)),
      `file ${at}`,
    );
  }
});

testWith('cspice')('kinfo agrees with CSPICE', async () => {
  const own = spice.createSpice();
  const [ek, other, text, meta] = [await smallEk(), await smallEk(), scratchPath('a.tk'), scratchPath('a.tm')];
  writeFileSync(text, data('A = 1'));
  writeFileSync(meta, data(`KERNELS_TO_LOAD = ( '${text}'`, `'${ek}' )`));
  pool.kclear();
  for (const file of [meta, text]) {
    pool.furnsh(file);
    await own.furnsh(file);
  }
  await own.eklef(other);
  const shown = (info) => info && { ...info, handle: Math.sign(info.handle) };
  for (const file of [meta, text, ek, `${ek} `, other, ' '])
    assert.deepEqual(shown(own.kinfo(file)), shown(pool.kinfo(file)));
  assert.equal(own.kinfo(ek).handle, own.kdata(0, 'EK').handle);
  throwsWith(
    () => own.kinfo(''),
    pool.outcome(() => pool.kinfo('')),
  );
  pool.kclear();
  await own[Symbol.asyncDispose]();
});

test.run();
