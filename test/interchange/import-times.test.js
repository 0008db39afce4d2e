// Times in other scales, spellings and counts. CSPICE gives the expected values.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { KernelSet } from '../../dist/index.js';
import { importFile } from '../../dist/interchange/index.js';
import { ekernel } from '../cli/support.js';
import * as cspice from '../judge/kernel-pool.js';
import { rejectsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { vectors } from '../vectors/load.js';
import { SAMPLES } from './layouts/samples.js';
import { imported, makeEk, rowsOf, saved } from './support.js';

const { leapseconds, sclk } = vectors('time');
const judged = testWith('cspice');

function et(text) {
  cspice.loadOnly(leapseconds);
  return cspice.str2et(text);
}

/** Imports one column, and gives its values and the notes. */
async function column(header, cells, options) {
  const path = scratchPath();
  const { notes } = await importFile(saved(`${header}\n${cells.map((cell) => `"${cell}"\n`).join('')}`), path, options);
  return { values: (await rowsOf(path)).map((row) => Object.values(row)[0]), notes: notes.join('\n') };
}

test('the times of the tools have the values that CSPICE gives them', async () => {
  for (const [sample, name, expected] of [
    ['an orbit-number file', 'EVENT_UTC_PERI', 983639236.1854221],
    ['a bare Horizons table', 'CALENDAR_DATE_TDB', 946728000],
    ['a Horizons observer table', 'DATE_UT_HR_MN', 946728069.183919],
  ]) {
    const path = scratchPath();
    await importFile(saved(SAMPLES[sample][0]), path);
    assert.equal((await rowsOf(path))[0][name], expected);
  }
});

judged('a header names the scale', async () => {
  const cells = ['2030-01-01 00:00:00', '2030-04-05T06:07:08.25', '2030-095T06:07', '5 Apr 2030 06:07', '2030-04-05'];
  const plain = ['2030-01-01 00:00:00', '2030-04-05 06:07:08.25', '2030-04-05 06:07', '2030-04-05 06:07', '2030 APR 5'];
  for (const [scale, headers] of Object.entries({
    TDB: [
      'Time (TDB)',
      'epoch_tdb',
      'EPOCH_TDB',
      'timeTDB',
      'TDBTime',
      'Time [ET]',
      'Ephemeris Time',
      'Calendar Date (CT)',
    ],
    TDT: ['Time (TT)', 'Date__(TT)__HR:MN', 'Sat.TTGregorian', 'TDT'],
    UTC: ['Time (UT)', 'ET', 'START_ET', 'attitude', 'UTC of the TDB epoch'],
  })) {
    for (const header of headers) {
      const { values, notes } = await column(header, cells);
      assert.deepEqual(
        values,
        plain.map((text) => et(`${text} ${scale}`)),
        header,
      );
      assert.match(notes, scale === 'UTC' ? /^$/ : /read as T(DB|T), as the header says; --type \w+=time:utc/);
    }
  }
  assert.equal((await column('Time (TDB)', ['2030-01-01 00:00:00'])).values[0], 946728000);
  // TAI is 37 s ahead of UTC.
  assert.ok(Math.abs((await column('Time (TAI)', ['2030-01-01 00:00:37'])).values[0] - et('2030 JAN 1')) < 1e-6);
  await rejectsWith(column('Time (GPS)', cells), 'EKERNEL(AMBIGUOUS)', /GPS cannot be converted.*time:utc/);
});

judged('a cell and --type overrule the header', async () => {
  const noon = '2030-01-01 12:00:00';
  assert.deepEqual((await column('t_tdb', [`${noon}Z`])).values, [et(noon)]);
  assert.deepEqual((await column('t_tdb', [noon, `${noon} TT`])).values, [et(`${noon} TDB`), et(`${noon} TDT`)]);
  assert.deepEqual(await column('t_tdb', [noon], { types: { t_tdb: 'time:utc' } }), { values: [et(noon)], notes: '' });
  assert.deepEqual((await column('t', [noon], { types: { t: 'time:tdb' } })).values, [et(`${noon} TDB`)]);
  assert.deepEqual((await column('t', [noon], { types: { t: 'time:tt' } })).values, [et(`${noon} TDT`)]);
  const mixed = column('t_tdb', [noon, `${noon}+02:00`]);
  await rejectsWith(mixed, 'SPICE(BADTIMESTRING)', /line 3.*says that it is UTC/);
});

judged('the spellings of archives are times', async () => {
  for (const [written, meant] of [
    ['2020-045', '2020 FEB 14'],
    ['2020-366T23', '2020 DEC 31 23:00'],
    ['2020:045:01:02:03', '2020 FEB 14 01:02:03'],
    ['2020/045-01:02:03.5', '2020 FEB 14 01:02:03.5'],
    ['2020-045/01:02:03', '2020 FEB 14 01:02:03'],
    ['2020 045 01:02', '2020 FEB 14 01:02'],
    ['2016-366T23:59:60.5Z', '2016 DEC 31 23:59:60.5'],
    ['01-JAN-2031_01:00:00', '2031 JAN 1 01:00'],
    ['2031-JAN-01-01:00:00', '2031 JAN 1 01:00'],
    ['01/Jan/2031:01:00:00', '2031 JAN 1 01:00'],
    ['A.D. 2030-Jan-01 00:00:00.0000', '2030 JAN 1'],
    ['2031-03-14T09:28:02.685549 TDB', '2031 MAR 14 09:28:02.685549 TDB'],
    ['JD 2458934.0868', 'JD 2458934.0868'],
  ]) {
    assert.deepEqual((await column('t', [written])).values, [et(meant)], written);
  }
  for (const text of ['2021-366', '2020-000', '4711-123', '2020 045', 'A.D. 1500-Jan-01 00:00']) {
    assert.notEqual((await imported(`t\n${text}\n`)).types.T, 'time', text);
  }
});

judged('a line above the table names the scale of columns that name none', async () => {
  for (const [line, scale] of [
    ['# Time system: TDB', 'TDB'],
    ["# TIMESYS = 'TT' / as in FITS", 'TDT'],
    ['All times are in TDB', 'TDB'],
    ['# The times of TDB were converted', 'UTC'],
  ]) {
    const path = scratchPath();
    await importFile(saved(`${line}\nt,utc\n2030-01-01,2030-01-01\n2030-01-02,2030-01-02\n`), path);
    assert.deepEqual((await rowsOf(path))[0], { T: et(`2030 JAN 1 ${scale}`), UTC: et('2030 JAN 1') }, line);
  }
  await rejectsWith(imported('# time_scale: GPS\nt,n\n2030-01-01,1\n'), 'EKERNEL(AMBIGUOUS)', /times in GPS/);
  const { values, notes } = await column('gps_time', ['2030-01-01']);
  assert.deepEqual(values, [et('2030 JAN 1')]);
  assert.match(notes, /read as UTC, although the header mentions GPS/);
});

judged('numbers are times as --type declares them', async () => {
  const read = async (type, cells, header = 't', options = {}) =>
    (await column(header, cells, { types: { [header]: type }, ...options })).values;
  assert.deepEqual(
    await read('time:unix', ['0', '1483228799', '1483228800.25', '-86400.5', '1.5e9', '1893456000.123456789', 'NaN']),
    [
      ...[
        '1970 JAN 1',
        '2016 DEC 31 23:59:59',
        '2017 JAN 1 00:00:00.25',
        '1969 DEC 30 23:59:59.5',
        '2017 JUL 14 02:40',
        '2030 JAN 1 00:00:00.123456789',
      ].map(et),
      null,
    ],
  );
  assert.deepEqual(
    await read('time:jd', ['2462502.5', '2451545.123456']),
    ['JD 2462502.5', 'JD 2451545.123456'].map(et),
  );
  assert.deepEqual(
    await read('time:unixms', ['1893456000123', '-500']),
    ['2030 JAN 1 00:00:00.123', '1969 DEC 31 23:59:59.5'].map(et),
  );
  assert.deepEqual(await read('time:jdtdb', ['2462502.5', '2.4625025e+06']), [946728000, 946728000]);
  assert.deepEqual(await read('time:jd', ['2462502.25'], 'JD (TT)'), [et('JD 2462502.25 TDT')]);
  assert.deepEqual(await read('time:mjd', ['62502', '51544.75']), ['JD 2462502.5', 'JD 2451545.25'].map(et));
  assert.deepEqual(await read('time:mjd', ['62502'], 'mjd_tdb'), [946728000]);
  assert.deepEqual(
    await read('time', ['20200101', '20200229123000'], 't', { dates: 'ymd' }),
    ['2020 JAN 1', '2020 FEB 29 12:30'].map(et),
  );
  assert.deepEqual(await read('time', ['20200101']), [20200101]);

  for (const [type, cell, pattern] of [
    ['time:unix', '1893456000000', /counts seconds/],
    ['time:unix', '2030-01-01', /not a Unix time/],
    ['time:jd', '62502.5', /time:mjd/],
    ['time:mjd', '2462502.5', /time:jd/],
  ]) {
    await rejectsWith(read(type, [cell]), 'SPICE(BADTIMESTRING)', pattern);
  }
  await rejectsWith(read('time', ['20201301'], 't', { dates: 'ymd' }), 'SPICE(BADTIMESTRING)', /line 2/);
});

judged('clock readings and leap seconds come from the kernels', async () => {
  const leap = `${leapseconds}\n\\begindata\nDELTET/DELTA_AT += ( 38 @2029-JAN-1 )\n`;
  const files = [saved(leap, 'leap.tls'), saved(sclk, 'clock.tsc')];
  const kernels = new KernelSet();
  for (const file of files) await kernels.load(file);
  cspice.loadOnly(leap, sclk);
  const readings = ['1100000000.230', '1/1100000007.023', '1100000009'];
  const expected = readings.map((reading) => cspice.scs2e(-82, reading));
  const types = { t: 'time:sclk' };
  assert.deepEqual((await column('t', readings, { types, kernels, clock: 'Cassini' })).values, expected);
  assert.deepEqual((await column('t', ['1893456000'], { types: { t: 'time:unix' }, kernels })).values, [
    cspice.str2et('2030 JAN 1'),
  ]);
  await rejectsWith(column('t', readings, { types, kernels }), 'SPICE(INVALIDARGUMENT)', /--clock/);
  await rejectsWith(column('t', readings, { types }), 'SPICE(INVALIDARGUMENT)', /kernel/);
  await kernels.close();

  const path = scratchPath();
  const flags = ['--type', 't=time:sclk', '--clock', '-82', ...files.flatMap((file) => ['--kernel', file])];
  assert.equal(
    (await ekernel(['import', '-', '-o', path, ...flags], { input: `t\n${readings.join('\n')}\n` })).code,
    0,
  );
  assert.deepEqual(
    await rowsOf(path),
    expected.map((T) => ({ T })),
  );
});

test('what dump writes in any form of time imports as the same times', async () => {
  const times = [536500868.5, 946728000, 983639236.25];
  const rows = times.map((time) => ({ ET: time, EPOCH_TDB: time }));
  const source = await makeEk(['T', { ET: { type: 'time' }, EPOCH_TDB: { type: 'time' } }, rows]);
  const clock = ['--kernel', saved(sclk, 'clock.tsc'), '--clock', 'CASSINI'];
  for (const format of ['csv', 'jsonl', 'parquet']) {
    for (const time of format === 'parquet' ? ['utc'] : ['utc', 'doy', 'tdb', 'sclk']) {
      const [text, path] = [scratchPath(`t.${format}`), scratchPath()];
      const flags = time === 'sclk' ? clock : [];
      assert.equal((await ekernel(['dump', source, '-o', text, '--time', time, ...flags])).code, 0);
      const types = time === 'sclk' ? ['--type', 'ET=time:sclk', '--type', 'EPOCH_TDB=time:sclk'] : [];
      assert.equal((await ekernel(['import', text, '-o', path, ...flags, ...types])).code, 0);
      for (const [i, row] of (await rowsOf(path)).entries()) {
        // Parquet has no leap seconds, and the first time is in one.
        const tolerance = format === 'parquet' && i === 0 ? 1 : 1e-6;
        for (const value of Object.values(row)) assert.ok(Math.abs(value - times[i]) < tolerance, `${format} ${time}`);
      }
    }
  }
});

test.run();
