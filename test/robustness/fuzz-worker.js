// Runs the cases whose seeds it is given, and says which it is at, so that a hang or a crash can be traced.
import { seeded } from '../support/random.js';
import { fuzzFile } from './fuzz-files.js';
import { fuzzText, TEXT_KINDS } from './fuzz-text.js';

const [first, count] = process.argv.slice(2).map(Number);
const report = (message) => new Promise((resolve) => process.send(message, resolve));

for (let seed = first; seed < first + count; seed++) {
  const random = seeded(seed);
  const kind = seed % 2 === 0 ? 'EK' : random.pick(TEXT_KINDS);
  await report({ seed });
  const outcome = await (kind === 'EK' ? fuzzFile(random) : fuzzText(kind, random));
  await report({
    outcome: `${kind}: ${outcome}`,
    memory: process.memoryUsage.rss() + process.memoryUsage().arrayBuffers,
  });
}
process.disconnect();
