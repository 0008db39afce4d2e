// Fuzzes the parsers, and stops at the first fault. Usage, after `npm run build`: node scripts/fuzz.js [count] [first seed]
import { availableParallelism } from 'node:os';
import { fuzz } from '../test/robustness/fuzz.js';

const [count = 120_000, first = 0] = process.argv.slice(2).map(Number);
const BATCH = 5000;
const tally = {};
let next = 0;
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    while (next < count) {
      const start = next;
      next += BATCH;
      await fuzz(first + start, Math.min(BATCH, count - start), tally);
    }
  }),
);
for (const [outcome, cases] of Object.entries(tally).sort()) console.log(String(cases).padStart(8), outcome);
console.log(`${count} cases, no fault`);
