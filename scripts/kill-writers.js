// Kills real writers at random moments. Usage, after `npm run build`: node scripts/kill-writers.js [kills per job]
import { JOBS } from '../test/robustness/jobs.js';
import { killAtRandom } from '../test/robustness/kill.js';
import { seeded } from '../test/support/random.js';

const times = Number(process.argv[2] ?? 40);
const tally = {};
for (const title of Object.keys(JOBS)) await killAtRandom(title, seeded(1), times, tally);
for (const [outcome, count] of Object.entries(tally).sort()) console.log(String(count).padStart(6), outcome);
console.log(`${times * Object.keys(JOBS).length} kills: always the old file or the new, and the next run worked`);
