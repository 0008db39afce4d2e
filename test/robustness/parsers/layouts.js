// Damaged tables of every layout, and damaged gzip and Parquet, go through the whole import.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { MemoryFile, openEk } from 'ekernel';
import { exportRows, importFile } from 'ekernel/interchange';
import { SAMPLES } from '../../interchange/layouts/samples.js';
import { collect, fixture } from '../../support/ek-files.js';
import { mutate } from '../mutate.js';

const OPTIONS = [
  {},
  {},
  {},
  { format: 'blanks' },
  { format: 'fixed' },
  { widths: [5, 9, 80] },
  { header: 0 },
  { header: 2 },
];
const TIME_TYPES = ['time', 'time:unix', 'time:unixms', 'time:jd', 'time:mjd', 'time:tdb', 'time:tai'];
const TIMES = ['1893456000.25', '2462502.5', '62502', '2020:045:01:02:03', 'A.D. 2030-Jan-01 00:00 TT', '20200101'];

const ek = await openEk(readFileSync(fixture('finite.bdb')));
const parquet = Buffer.concat(await collect(exportRows(ek.table(ek.tables[0]), { format: 'parquet' })));
await ek.close();

const run = (content, options) => importFile(Buffer.from(content), new MemoryFile(), options);

function damaged(random, whole) {
  const bytes = Buffer.from(whole);
  for (let n = random.pick([1, 1, 2, 8]); n > 0; n--) bytes[random.int(0, bytes.length - 1)] = random.int(0, 255);
  return random.chance(0.1) ? bytes.subarray(0, random.int(0, bytes.length)) : bytes;
}

export const PARSERS = {
  layouts(random) {
    const [text, , options] = random.pick(Object.values(SAMPLES));
    return run(mutate(random, [text]), options ?? random.pick(OPTIONS));
  },
  'import times': (random) =>
    run(`{"t":${JSON.stringify(mutate(random, TIMES))}}`, { types: { t: random.pick(TIME_TYPES) }, dates: 'ymd' }),
  gzip: (random) => run(damaged(random, gzipSync(random.pick(Object.values(SAMPLES))[0]))),
  parquet: (random) => run(damaged(random, parquet)),
};
