// Runs each job here and in CSPICE, in fresh processes and by turns, and prints Markdown tables.
// Usage: npm run bench -- [--runs 5] [--only write,sort,growth,order,start]
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { convertDas } from 'ekernel/das';
import { buildCspice, cspicePaths } from '../test/judge/build.js';
import { kernel } from '../test/support/needs.js';
import { scratchDir } from '../test/support/scratch.js';

const ROWS = 200_000;
const REPEATS = 10;
const SELECT = 'SELECT ID FROM EVENTS WHERE';
const JOIN = "SELECT A.ID FROM EVENTS A, EVENTS B WHERE A.ID = B.ID AND A.SUBSYSTEM = 'SYS_3' AND B.LEVEL > 100";

const JOBS = [
  { name: 'write', ours: 'write', theirs: 'load', writes: true, target: 6 },
  { name: 'append', ours: 'append', theirs: 'append', writes: true, rows: 5000, target: 30 },
  { name: 'scan rows', ours: 'rows', theirs: 'scan', target: 3 },
  { name: 'scan batches', ours: 'batches', theirs: 'scan', target: 5 },
  { name: 'random', ours: 'random', theirs: 'random', target: 3 },
  { name: 'like', query: `${SELECT} NOTE LIKE '*unit 13'`, target: 3 },
  { name: 'sort', query: `${SELECT} SUBSYSTEM = 'SYS_3' ORDER BY LEVEL DESC, ID`, target: 15 },
  { name: 'join', query: JOIN, target: 3 },
  {
    name: 'range, warm',
    ours: 'warmQuery',
    theirs: 'warmQuery',
    query: `${SELECT} ID BETWEEN 5000 AND 5999`,
    target: 1,
  },
  { name: 'fast load', ours: 'load', theirs: 'load', writes: true, target: 3 },
  { name: 'fast load, 2^18 rows', ours: 'load', theirs: 'load', writes: true, rows: 2 ** 18, target: 3 },
].map((job) => ({ ours: 'query', theirs: 'query', rows: ROWS, ...job }));

const { values } = parseArgs({ options: { runs: { type: 'string', default: '5' }, only: { type: 'string' } } });
const wanted = (name) => values.only?.split(',').some((part) => name.startsWith(part)) ?? true;
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const folder = scratchDir();
const program = join(folder, 'cspice');
const output = join(folder, 'output.bdb');

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const medianOf = (results, key) => median(results.map((result) => result[key]));
const ms = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;
const megabytes = (kb) => (kb ? `${Math.round((kb * 1024) / 1e6)} MB` : '');
const verdict = (met) => (met ? 'met' : '**missed**');
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

function run(side, job, file, rows, query, repeats = 1) {
  if (file === output) rmSync(output, { force: true });
  const [command, ...start] = side === 'ours' ? [process.execPath, '--expose-gc', here('ekernel.js')] : [program];
  return JSON.parse(
    execFileSync(command, [...start, job, file, String(rows), ...(query ? [query] : [])], {
      encoding: 'utf8',
      env: { ...process.env, REPEATS: String(repeats) },
    }),
  );
}

/** Calls the functions by turns, and returns the results of each. */
function byTurns(...calls) {
  const results = calls.map(() => []);
  for (let i = 0; i < Number(values.runs); i++) for (const [c, call] of calls.entries()) results[c].push(call());
  return results;
}

/** The file that reads use. CSPICE would take minutes over the large one, for which our fast loader has its bytes. */
function input(rows) {
  const file = join(folder, `${rows}.bdb`);
  if (!existsSync(file)) run(rows === ROWS ? 'theirs' : 'ours', 'load', file, rows);
  return file;
}

const runJob = (side, job, rows = job.rows, repeats = 1) =>
  run(side, job[side], job.writes ? output : input(rows), rows, job.query, repeats);

function requireSameChecksum(name, results) {
  const checksums = new Set(results.map(({ checksum }) => checksum));
  if (checksums.size > 1) throw new Error(`${name}: the checksums differ: ${[...checksums]}`);
}

function compareWithCspice() {
  heading('Job', 'CSPICE', 'ekernel', 'Ratio', 'Target', 'Repeated', 'Peak, CSPICE', 'Peak, ekernel', 'Bytes alone');
  for (const job of JOBS.filter(({ name }) => wanted(name))) {
    const size = () => statSync(job.writes ? output : input(job.rows)).size;
    const floor = () =>
      job.writes ? run('ours', 'writeBytes', output, size()) : run('ours', 'readBytes', input(job.rows), size());
    const [theirs, ours, floors] = byTurns(
      () => runJob('theirs', job),
      () => runJob('ours', job),
      floor,
    );
    const repeated = runJob('ours', job, job.rows, REPEATS);
    requireSameChecksum(job.name, [...theirs, ...ours, repeated]);
    const ratio = median(theirs.map((result, i) => result.ms / ours[i].ms));
    const share = (100 * ours[0].bytesRead) / size();
    row(
      job.name,
      ...[theirs, ours].map((results) => ms(medianOf(results, 'ms'))),
      `${ratio.toFixed(1)}×`,
      `${job.target}×, ${verdict(ratio >= job.target && !(share >= 2))}`,
      ms(repeated.ms),
      ...[theirs, ours].map((results) => megabytes(medianOf(results, 'peakKb'))),
      share ? `reads ${share.toFixed(1)}% of the file` : ms(medianOf(floors, 'ms')),
    );
  }
}

function measureGrowth() {
  heading('Job', 'Usual size', 'Ten times the rows', 'Growth', 'At most 13×', 'Peak, ten times');
  for (const job of [{ name: 'streamed write', ours: 'stream', writes: true, rows: ROWS }, ...JOBS.slice(0, -1)]) {
    const [usual, large] = byTurns(
      () => runJob('ours', job),
      () => runJob('ours', job, 10 * job.rows),
    );
    const [small, big] = [medianOf(usual, 'ms'), medianOf(large, 'ms')];
    row(
      job.name,
      ms(small),
      ms(big),
      `${(big / small).toFixed(1)}×`,
      verdict(big <= 13 * small),
      megabytes(medianOf(large, 'peakKb')),
    );
  }
}

async function compareByteOrders() {
  const bigEndian = join(folder, 'big.bdb');
  await convertDas(input(ROWS), bigEndian, { to: 'big' });
  heading('Job', 'Little-endian', 'Big-endian', 'Ratio', 'At most 1.3×');
  for (const job of ['rows', 'batches']) {
    const results = byTurns(...[input(ROWS), bigEndian].map((file) => () => run('ours', job, file, ROWS)));
    requireSameChecksum(job, results.flat());
    const [little, big] = results.map((own) => medianOf(own, 'ms'));
    row(`scan ${job}`, ms(little), ms(big), `${(big / little).toFixed(2)}×`, verdict(big <= 1.3 * little));
  }
}

function measureStart() {
  const files = [...['11A.bdb', 'S99_CIMSSSUPa.bep'].map(kernel), here('../samples/cruise.bdb')].filter(existsSync);
  const time = (...args) => {
    const started = performance.now();
    execFileSync(process.execPath, args);
    return performance.now() - started;
  };
  heading('`ekernel summary` of', '`node -e 0`', 'Summary', 'Ratio', 'Under 2×');
  for (const file of files) {
    const pairs = Array.from({ length: 31 }, () => [
      time('-e', '0'),
      time(here('../dist/bin/ekernel.cjs'), 'summary', file),
    ]);
    const [bare, summary] = [medianOf(pairs, 0), medianOf(pairs, 1)];
    row(file.split('/').at(-1), ms(bare), ms(summary), `${(summary / bare).toFixed(2)}×`, verdict(summary < 2 * bare));
  }
}

if (!buildCspice()) throw new Error('the benchmark needs Linux on x64, and gcc');
execFileSync('gcc', ['-O2', '-o', program, here('cspice.c'), `-I${cspicePaths.include}`, cspicePaths.archive, '-lm']);
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}; medians of ${values.runs} runs`,
);
compareWithCspice();
if (wanted('growth')) measureGrowth();
if (wanted('order')) await compareByteOrders();
if (wanted('start')) measureStart();
