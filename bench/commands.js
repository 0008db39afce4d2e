// Whole commands, from start to exit, beside sqlite3 and CSPICE. After each job, the results of the two sides must agree.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { openEk } from 'ekernel';
import { kernel } from '../test/support/needs.js';
import { events } from '../test/support/workload.js';
import {
  byTurns,
  COMMAND,
  cspiceProgram,
  folder,
  heading,
  here,
  medianOf,
  megabytes,
  ms,
  ratioOf,
  row,
  runJob,
  runProgram,
  verdict,
  wanted,
} from './measure.js';

const TOP_UP_ROWS = 100;
const INDEXED = ['ID', 'ET', 'SUBSYSTEM'];
const INDEXES = INDEXED.map((column) => `CREATE INDEX BY_${column} ON EVENTS (${column});`);
const GROUP = 'SELECT SUBSYSTEM, COUNT(*), AVG(LEVEL) FROM EVENTS GROUP BY SUBSYSTEM ORDER BY SUBSYSTEM';
/** Every term is a multiple of 1/8, so the order of the additions does not matter. */
const TOTALS = "SELECT COUNT(*), SUM(ID), SUM(LEVEL) FROM EVENTS WHERE NOTE LIKE 'command%'";

const path = (name) => join(folder, name);
const sqlite = (...args) => runProgram('sqlite3', '-bail', ...args);
const numbersIn = (text) => text.match(/[\d.]+/g).map(Number);

function ekernel(...args) {
  const report = path('peak.txt');
  const result = runProgram(process.execPath, '--require', here('report-peak.cjs'), COMMAND, ...args);
  return { ...result, peakKb: Number(readFileSync(report, 'utf8')) };
}
process.env.PEAK_FILE = path('peak.txt');

/** Removes what an earlier run left, and lets the disk catch up, so that no run pays for another's writes. */
function fresh(name, original) {
  rmSync(path(name), { force: true });
  if (original) copyFileSync(original, path(name));
  execFileSync('sync');
  return path(name);
}

/** A file that is made when it is first needed. */
function made(name, make) {
  if (!existsSync(path(name))) make(path(name));
  return path(name);
}

export const eventsKernel = (rows) => made(`events-${rows}.bdb`, (file) => runJob('ours', 'stream', file, rows));
const eventsText = (rows, format) =>
  made(`events-${rows}.${format}`, (file) => ekernel('dump', eventsKernel(rows), '-o', file));
const sqliteImport = (rows, file, ...first) =>
  sqlite(
    file,
    ...first,
    `.import --csv ${first.length ? '--skip 1 ' : ''}${eventsText(rows, 'csv')} EVENTS`,
    ...INDEXES,
  );
const textDatabase = (rows) => made(`text-${rows}.db`, (file) => sqliteImport(rows, file));

/** `.import` makes every column text. To average LEVEL, SQLite needs its type and its nulls. */
const typedDatabase = (rows) =>
  made(`typed-${rows}.db`, (file) => {
    sqliteImport(rows, file, 'CREATE TABLE EVENTS (ID INTEGER, ET, SUBSYSTEM, LEVEL REAL, NOTE, PARAMS);');
    sqlite(file, "UPDATE EVENTS SET LEVEL = NULL WHERE LEVEL = '';");
  });

const expectedTotals = (rows) => numbersIn(sqlite(textDatabase(rows), TOTALS).output);

async function totalsOfKernel(file) {
  const ek = await openEk(file);
  const totals = [0, 0, 0];
  for await (const { ID, LEVEL } of await ek.query("SELECT ID, LEVEL FROM EVENTS WHERE NOTE LIKE 'command*'")) {
    for (const [i, value] of [1, ID, LEVEL].entries()) totals[i] += value;
  }
  await ek.close();
  return totals;
}

async function totalsOfExport(file) {
  const duck = await (await DuckDBInstance.create()).connect();
  const [totals] = (await duck.runAndReadAll(TOTALS.replace('EVENTS', `'${file}'`))).getRows();
  return totals.map(Number);
}

const importing = (rows, format) => ({
  theirs: () => sqliteImport(rows, fresh('imported.db')),
  ours: () =>
    ekernel(
      'import',
      eventsText(rows, format),
      '-o',
      fresh('imported.bdb'),
      '--table',
      'EVENTS',
      '--index',
      INDEXED.join(),
    ),
  check: async () => assert.deepEqual(await totalsOfKernel(path('imported.bdb')), expectedTotals(rows)),
});

const exporting = (rows, format) => ({
  theirs: () => sqlite('-csv', '-header', textDatabase(rows), `.once ${fresh('peer.csv')}`, 'SELECT * FROM EVENTS'),
  ours: () => ekernel('dump', eventsKernel(rows), '-o', fresh(`exported.${format}`)),
  check: async () => assert.deepEqual(await totalsOfExport(path(`exported.${format}`)), expectedTotals(rows)),
});

function toppingUp(rows) {
  const lines = () => Array.from(events(TOP_UP_ROWS, rows), (event) => `${JSON.stringify(event)}\n`).join('');
  const more = () => made('more.jsonl', (file) => writeFileSync(file, lines()));
  const scan = (name) => runJob('theirs', 'scan', path(name), rows + TOP_UP_ROWS).checksum;
  return {
    theirs: () => runProgram(cspiceProgram(), 'topUp', fresh('peer.bdb', eventsKernel(rows)), String(rows)),
    ours: () =>
      ekernel('import', more(), '-o', fresh('topped.bdb', eventsKernel(rows)), '--table', 'EVENTS', '--append'),
    check: () => assert.equal(scan('topped.bdb'), scan('peer.bdb')),
  };
}

/** Short jobs vary more, and cost less to repeat. */
function typical(run) {
  const results = Array.from({ length: 11 }, run);
  return { ...results[0], ms: medianOf(results, 'ms') };
}

const loading = () => ({
  theirs: () =>
    typical(() =>
      runProgram(
        process.execPath,
        made('empty.mjs', (file) => writeFileSync(file, '')),
      ),
    ),
  ours: () => typical(() => runProgram(process.execPath, here('open-sample.js'))),
});

const grouping = (rows) => ({
  theirs: () => sqlite(typedDatabase(rows), GROUP),
  ours: () => ekernel('query', GROUP, eventsKernel(rows), '--format', 'csv'),
  check(theirs, ours) {
    const rounded = ({ output }) => numbersIn(output).map((number) => number.toPrecision(12));
    assert.deepEqual(rounded(ours), rounded(theirs));
  },
});

export async function compareCommands(rows) {
  const jobs = [
    ['import CSV', 'sqlite3', 1, importing(rows, 'csv')],
    ['import JSON Lines', 'sqlite3, CSV', 0.7, importing(rows, 'jsonl')],
    ['export CSV', 'sqlite3', 1, exporting(rows, 'csv')],
    ['export JSON Lines', 'sqlite3, CSV', 0.9, exporting(rows, 'jsonl')],
    ['export Parquet', 'sqlite3, CSV', 0.8, exporting(rows, 'parquet')],
    ['top up', 'CSPICE', 4, toppingUp(rows)],
    ['load', 'an empty script', 0.6, loading()],
    ['group', 'sqlite3', 1, grouping(rows)],
  ].filter(([name]) => wanted('commands', name));
  if (jobs.length === 0) return;
  heading(
    `Whole commands, ${rows.toLocaleString('en')} rows`,
    'Job',
    'Peer',
    'Its time',
    'ekernel',
    'Ratio',
    'Target',
    'Peak',
  );
  for (const [name, peer, target, job] of jobs) {
    const [theirs, ours] = byTurns(job.theirs, job.ours);
    await job.check?.(theirs[0], ours[0]);
    const ratio = ratioOf(theirs, ours);
    const times = [theirs, ours].map((results) => ms(medianOf(results, 'ms')));
    row(
      name,
      peer,
      ...times,
      `${ratio.toFixed(2)}×`,
      `${target}×, ${verdict(ratio >= target)}`,
      megabytes(medianOf(ours, 'peakKb')),
    );
  }
}

/** One run of each job, since ten million rows take minutes and 6 GB of disk. */
export function measureTenfold(rows) {
  heading(
    'Ten times the rows',
    'Job',
    `${rows.toLocaleString('en')} rows`,
    'Ten times that',
    'Growth',
    'Peak',
    'At most 13× and 600 MB',
  );
  for (const [name, job, format] of [
    ['import CSV', importing, 'csv'],
    ['export CSV', exporting, 'csv'],
    ['export Parquet', exporting, 'parquet'],
  ]) {
    const [usual, large] = [rows, 10 * rows].map((size) => job(size, format).ours());
    const growth = large.ms / usual.ms;
    row(
      name,
      ms(usual.ms),
      ms(large.ms),
      `${growth.toFixed(1)}×`,
      megabytes(large.peakKb),
      verdict(growth <= 13 && large.peakKb * 1024 < 600e6),
    );
  }
}

export function measureStart() {
  const files = [...['11A.bdb', 'S99_CIMSSSUPa.bep'].map(kernel), here('../samples/cruise.bdb')].filter(existsSync);
  heading('The start of the command', '`ekernel summary` of', '`node -e 0`', 'Summary', 'Ratio', 'Under 2×');
  for (const file of files) {
    const [bare, summary] = byTurns(
      () => typical(() => runProgram(process.execPath, '-e', '0')),
      () => typical(() => runProgram(process.execPath, COMMAND, 'summary', file)),
    ).map((results) => medianOf(results, 'ms'));
    row(file.split('/').at(-1), ms(bare), ms(summary), `${(summary / bare).toFixed(2)}×`, verdict(summary < 2 * bare));
  }
}
