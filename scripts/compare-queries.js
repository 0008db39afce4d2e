// Checks random queries over random tables against a brute-force evaluator and, where it is sound, against CSPICE.
// Usage, after `npm run build`: node scripts/compare-queries.js [queries] [first seed]
import { buildCspice } from '../test/judge/build.js';

const PER_SEED = 50;
const [count = 10_000, firstSeed = 1000] = process.argv.slice(2).map(Number);

buildCspice();
const { hasCspice } = await import('../test/judge/library.js');
const { compareQueries } = await import('../test/query/random-queries.js');

const tally = new Map();
for (let done = 0, seed = firstSeed; done < count; done += PER_SEED, seed++) {
  // CSPICE is too slow for tables of this size.
  const isHuge = seed % 20 === 1;
  await compareQueries(seed, Math.min(PER_SEED, count - done), { withCspice: hasCspice && !isHuge, tally, isHuge });
}
for (const what of [...tally.keys()].sort()) console.log(`${String(tally.get(what)).padStart(7)} ${what}`);
if (!hasCspice) console.log('CSPICE is not available here, so nothing was compared with it.');
