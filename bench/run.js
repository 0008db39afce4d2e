// Runs each job here and in its peer, in fresh processes and by turns, and prints Markdown tables with the targets.
// Usage: npm run bench -- [--runs 3] [--rows 1000000,200000] [--only NAME,...]
// A NAME is the start of a job's name, or one of: commands, library, growth, tenfold, order, start, viewer.
import { availableParallelism, cpus } from 'node:os';
import { compareCommands, measureStart, measureTenfold } from './commands.js';
import { compareByteOrders, compareWithCspice, measureGrowth } from './library.js';
import { RUNS, SIZES, wanted } from './measure.js';
import { measureViewer } from './viewer.js';

const [largest, smallest] = [Math.max(...SIZES), Math.min(...SIZES)];

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}; medians of ${RUNS} runs`);
await compareCommands(largest);
for (const size of SIZES) compareWithCspice(size);
if (wanted('growth')) measureGrowth(smallest);
if (wanted('tenfold')) measureTenfold(largest);
if (wanted('order')) await compareByteOrders(smallest);
if (wanted('start')) measureStart();
if (wanted('viewer')) await measureViewer(largest);
