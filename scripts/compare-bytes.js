// Plays seeded call sequences here and in CSPICE, and stops at the first pair of files that differ.
// Usage, after `npm test`: node scripts/compare-bytes.js [count] [first seed]
import { compareSequence } from '../test/support/compare-sequence.js';

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
let calls = 0;
for (let seed = first; seed < first + count; seed++) calls += await compareSequence(seed);
console.log(`${count} sequences, ${calls} calls: every file equals CSPICE's in every byte`);
