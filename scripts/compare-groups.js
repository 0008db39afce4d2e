// Checks random queries with groups, DISTINCT, DATE_TRUNC and arrays against an independent model.
// Usage, after `npm run build`: node scripts/compare-groups.js [grouped queries] [first seed]
import { compareGroups } from '../test/query/random-groups.js';

const PER_SEED = 50;
const [count = 10_000, firstSeed = 1000] = process.argv.slice(2).map(Number);

const tally = new Map();
for (let seed = firstSeed; (tally.get('are grouped') ?? 0) < count; seed++) await compareGroups(seed, PER_SEED, tally);
for (const [what, number] of tally) console.log(`${String(number).padStart(7)} ${what}`);
