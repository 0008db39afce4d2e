// Our side of the benchmark. Usage: node --expose-gc bench/ekernel.js JOB FILE ROWS [QUERY].
// Prints what bench/cspice.c prints.
import { readFileSync, rmSync } from 'node:fs';
import { createEk, openEk } from 'ekernel';
import { declaration, suffixOf } from '../test/support/random-tables.js';
import { EVENT_COLUMNS, EVENTS, events, mix } from '../test/support/workload.js';

const [job, file, count, query] = process.argv.slice(2);
const rowCount = Number(count);
const NAMES = EVENT_COLUMNS.map(({ name }) => name);
const DECLARATIONS = EVENT_COLUMNS.map((column) => declaration(column));
const WARM_RUNS = 401;
const result = {};
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function timed(work) {
  const started = performance.now();
  const value = await work();
  result.ms = performance.now() - started;
  // Not `resourceUsage`, whose figure starts from that of the parent process.
  result.peakKb = Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  return value;
}

async function reading(work, input = file) {
  const ek = await openEk(input);
  const checksum = await work(ek);
  await ek.close();
  return checksum;
}

const weighText = (text) => text.length + text.charCodeAt(text.length - 1);

function weigh({ ID, ET, SUBSYSTEM, LEVEL, NOTE, PARAMS }) {
  let sum = ID + (ET - 5e8) + weighText(SUBSYSTEM) + (LEVEL ?? -1) + weighText(NOTE);
  for (let k = 0; k < PARAMS.length; k++) sum += PARAMS[k];
  return sum;
}

async function scanRows(ek) {
  let sum = 0;
  for await (const row of ek.table('EVENTS').rows()) sum += weigh(row);
  return sum;
}

function weighBatch({ length, columns: { ID, ET, SUBSYSTEM, LEVEL, NOTE, PARAMS } }) {
  let sum = 0;
  for (let i = 0; i < length; i++) {
    sum += ID.values[i] + (ET.values[i] - 5e8) + (LEVEL.nulls[i] ? -1 : LEVEL.values[i]);
    sum += weighText(SUBSYSTEM.values[i]) + weighText(NOTE.values[i]);
    for (let k = PARAMS.offsets[i]; k < PARAMS.offsets[i + 1]; k++) sum += PARAMS.values[k];
  }
  return sum;
}

async function scanBatches(ek) {
  let sum = 0;
  for await (const batch of ek.table('EVENTS').batches()) sum += weighBatch(batch);
  return sum;
}

async function randomRows(ek) {
  const table = ek.table('EVENTS');
  let sum = 0;
  for (let i = 0; i < 10_000; i++) sum += weigh(await table.row(mix(i) % rowCount));
  return sum;
}

async function fetchIds(ek) {
  const ordered = query.includes('ORDER BY');
  let sum = 0;
  let row = 0;
  for await (const { ID } of await ek.query(query)) sum += (ID + 1) * (ordered ? (row++ % 1000) + 1 : 1);
  return sum;
}

/** Times the writing, and takes the checksum from reading the file back. */
async function writing(work) {
  rmSync(file, { force: true });
  // Making the rows leaves a collection due, which is no part of the job.
  globalThis.gc();
  await timed(work);
  return reading(scanBatches);
}

async function create(rows) {
  const out = await createEk(file, { internalName: 'Benchmark' });
  await out.addTable('EVENTS', EVENTS).write(rows);
  await out.close();
}

const JOBS = {
  write() {
    const rows = [...events(rowCount)];
    return writing(() => create(rows));
  },
  stream: () => writing(() => create(events(rowCount))),
  async append() {
    const { ekopn, ekbseg, ekappr, ekacei, ekaced, ekacec, ekcls } = await import('ekernel/spice');
    const rows = [...events(rowCount)];
    return writing(async () => {
      const handle = await ekopn(file, 'Benchmark', 0);
      const segno = await ekbseg(handle, 'EVENTS', NAMES, DECLARATIONS);
      for (const row of rows) {
        const recno = await ekappr(handle, segno);
        await ekacei(handle, segno, recno, 'ID', row.ID);
        await ekaced(handle, segno, recno, 'ET', row.ET);
        await ekacec(handle, segno, recno, 'SUBSYSTEM', row.SUBSYSTEM);
        await ekaced(handle, segno, recno, 'LEVEL', row.LEVEL);
        await ekacec(handle, segno, recno, 'NOTE', row.NOTE);
        await ekaced(handle, segno, recno, 'PARAMS', row.PARAMS);
      }
      await ekcls(handle);
    });
  },
  async load() {
    const spice = await import('ekernel/spice');
    const columns = NAMES.map(() => []);
    for (const row of events(rowCount)) for (const [c, name] of NAMES.entries()) columns[c].push(row[name]);
    return writing(async () => {
      const handle = await spice.ekopn(file, 'Benchmark', 0);
      const segno = await spice.ekifld(handle, 'EVENTS', rowCount, NAMES, DECLARATIONS);
      for (const [c, column] of EVENT_COLUMNS.entries())
        await spice[`ekacl${suffixOf(column)}`](handle, segno, column.name, columns[c]);
      await spice.ekffld(handle, segno);
      await spice.ekcls(handle);
    });
  },
  rows: () => timed(() => reading(scanRows)),
  batches: () => timed(() => reading(scanBatches)),
  async scan() {
    const { eklef, ekuef, ekfind, eknelt, ekgi, ekgd, ekgc } = await import('ekernel/spice');
    return timed(async () => {
      const handle = await eklef(file);
      const count = await ekfind(`SELECT ${NAMES.join(', ')} FROM EVENTS`);
      let sum = 0;
      for (let row = 0; row < count; row++) {
        sum += ekgi(0, row, 0) + (ekgd(1, row, 0) - 5e8) + (ekgd(3, row, 0) ?? -1);
        sum += weighText(ekgc(2, row, 0)) + weighText(ekgc(4, row, 0));
        for (let k = 0, n = eknelt(5, row); k < n; k++) sum += ekgd(5, row, k);
      }
      await ekuef(handle);
      return sum;
    });
  },
  random: () => timed(() => reading(randomRows)),
  query: () => timed(() => reading(fetchIds)),
  async warmQuery() {
    const bytes = readFileSync(file);
    result.bytesRead = 0;
    const readSync = (target, position) => {
      result.bytesRead += bytes.copy(target, 0, position, position + target.length);
    };
    await reading(fetchIds, { size: bytes.length, readSync, read: async (...range) => readSync(...range) });
    return reading(async (ek) => {
      const checksum = await fetchIds(ek);
      const times = [];
      while (times.length < WARM_RUNS) times.push(await timed(() => fetchIds(ek)).then(() => result.ms));
      result.ms = median(times);
      result.peakKb = undefined;
      return checksum;
    });
  },
};

result.checksum = await JOBS[job]();
console.log(JSON.stringify(result));
