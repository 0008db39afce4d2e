import { fork } from 'node:child_process';
import { once } from 'node:events';

const HEAP_MEGABYTES = 256;
const MEMORY_BYTES = 768 * 2 ** 20;
/** A case that takes this long has hung: the usual one takes milliseconds. */
const HANG_MS = 30_000;

/** Runs fuzz cases in a process with capped time and memory, and adds their outcomes to `tally`. */
export async function fuzz(first, count, tally = {}) {
  const worker = fork(new URL('fuzz-worker.js', import.meta.url), [first, count], {
    execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`],
  });
  let seed = first;
  let cause = 'failed';
  const stop = (why) => {
    cause = why;
    worker.kill('SIGKILL');
  };
  const watchdog = setTimeout(() => stop('hung'), HANG_MS);
  worker.on('message', (message) => {
    watchdog.refresh();
    seed = message.seed ?? seed;
    if (message.outcome) tally[message.outcome] = (tally[message.outcome] ?? 0) + 1;
    if (message.memory > MEMORY_BYTES) stop('took too much memory');
  });
  const [code] = await once(worker, 'close');
  clearTimeout(watchdog);
  if (code !== 0) throw new Error(`fuzz case ${seed} ${cause}; replay it with: node scripts/fuzz.js 1 ${seed}`);
  return tally;
}
