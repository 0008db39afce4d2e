// The library's jobs, from open to close, beside CSPICE.
import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { convertDas } from 'ekernel/das';
import { byTurns, folder, heading, medianOf, megabytes, ms, ratioOf, row, runJob, verdict, wanted } from './measure.js';

const SELECT = 'SELECT ID FROM EVENTS WHERE';
const JOIN = "SELECT A.ID FROM EVENTS A, EVENTS B WHERE A.ID = B.ID AND A.SUBSYSTEM = 'SYS_3' AND B.LEVEL > 100";

/** The sizes for which the jobs have targets, in the order of those. */
const TARGET_SIZES = [1_000_000, 200_000];

const JOBS = [
  { name: 'write', ours: 'write', theirs: 'load', writes: true, targets: [12, 6] },
  {
    name: 'append',
    ours: 'append',
    theirs: 'append',
    writes: true,
    rowsAt: (size) => (size === 200_000 ? 5000 : size / 50),
    targets: [45, 30],
  },
  { name: 'scan rows', ours: 'rows', theirs: 'scan', targets: [6, 3] },
  { name: 'scan batches', ours: 'batches', theirs: 'scan', targets: [9, 5] },
  { name: 'scan by ekg*', ours: 'scan', theirs: 'scan', targets: [2] },
  { name: 'random', ours: 'random', theirs: 'random', targets: [1.5, 3] },
  { name: 'like', query: `${SELECT} NOTE LIKE '*unit 13'`, targets: [9, 3] },
  { name: 'sort', query: `${SELECT} SUBSYSTEM = 'SYS_3' ORDER BY LEVEL DESC, ID`, targets: [60, 15] },
  { name: 'join', query: JOIN, targets: [4, 3] },
  {
    name: 'range, warm',
    ours: 'warmQuery',
    theirs: 'warmQuery',
    query: `${SELECT} ID BETWEEN 5000 AND 5999`,
    targets: [1, 1],
  },
  { name: 'fast load', ours: 'load', theirs: 'load', writes: true, targets: [3, 3] },
].map((job) => ({ ours: 'query', theirs: 'query', rowsAt: (size) => size, ...job }));

const output = join(folder, 'output.bdb');

/** The file that reads use. Our fast loader gives it the bytes that CSPICE's does, in a tenth of the time. */
function input(rows) {
  const file = join(folder, `${rows}.bdb`);
  if (!existsSync(file)) runJob('ours', 'load', file, rows);
  return file;
}

function run(side, job, size) {
  rmSync(output, { force: true });
  return runJob(side, job[side], job.writes ? output : input(size), job.rowsAt(size), job.query);
}

function requireSameChecksum(name, results) {
  const checksums = new Set(results.map(({ checksum }) => checksum));
  if (checksums.size > 1) throw new Error(`${name}: the checksums differ: ${[...checksums]}`);
}

export function compareWithCspice(size) {
  const jobs = JOBS.filter(({ name }) => wanted('library', name));
  if (jobs.length === 0) return;
  const title = `The library, ${size.toLocaleString('en')} rows`;
  heading(title, 'Job', 'CSPICE', 'ekernel', 'Ratio', 'Target', 'Peak, CSPICE', 'Peak, ekernel');
  for (const job of jobs) {
    const [theirs, ours] = byTurns(
      () => run('theirs', job, size),
      () => run('ours', job, size),
    );
    requireSameChecksum(job.name, [...theirs, ...ours]);
    const ratio = ratioOf(theirs, ours);
    const target = job.targets[TARGET_SIZES.indexOf(size)];
    const share = ours[0].bytesRead && (100 * ours[0].bytesRead) / statSync(input(size)).size;
    row(
      share ? `${job.name} (reads ${share.toFixed(1)}% of the file)` : job.name,
      ...[theirs, ours].map((results) => ms(medianOf(results, 'ms'))),
      `${ratio.toFixed(1)}×`,
      target ? `${target}×, ${verdict(ratio >= target && !(share >= 2))}` : '',
      ...[theirs, ours].map((results) => megabytes(medianOf(results, 'peakKb'))),
    );
  }
}

export function measureGrowth(size) {
  heading('Growth', 'Job', `${size.toLocaleString('en')} rows`, 'Ten times that', 'Growth', 'At most 13×', 'Peak');
  for (const job of [{ ...JOBS[0], name: 'streamed write', ours: 'stream' }, ...JOBS]) {
    const larger = { ...job, rowsAt: () => 10 * job.rowsAt(size) };
    const [usual, large] = byTurns(
      () => run('ours', job, size),
      () => run('ours', larger, 10 * size),
    );
    const [small, big] = [medianOf(usual, 'ms'), medianOf(large, 'ms')];
    const peak = megabytes(medianOf(large, 'peakKb'));
    row(job.name, ms(small), ms(big), `${(big / small).toFixed(1)}×`, verdict(big <= 13 * small), peak);
  }
}

export async function compareByteOrders(size) {
  const bigEndian = join(folder, 'big.bdb');
  await convertDas(input(size), bigEndian, { to: 'big' });
  heading('Byte order', 'Job', 'Little-endian', 'Big-endian', 'Ratio', 'At most 1.3×');
  for (const job of ['rows', 'batches']) {
    const results = byTurns(...[input(size), bigEndian].map((file) => () => runJob('ours', job, file, size)));
    requireSameChecksum(job, results.flat());
    const [little, big] = results.map((own) => medianOf(own, 'ms'));
    row(`scan ${job}`, ms(little), ms(big), `${(big / little).toFixed(2)}×`, verdict(big <= 1.3 * little));
  }
}
