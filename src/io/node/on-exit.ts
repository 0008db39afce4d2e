// Clears up when the process ends, by itself or on a signal.

import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Shared, as the process and its signals are. */
const pending = new Set<() => void>();

function runAll(): void {
  for (const cleanUp of [...pending]) cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) === 1) {
    runAll();
    // Process 1 of a container is immune to signals that it does not handle, and Windows cannot send all of them.
    if (process.pid === 1 || process.platform === 'win32') process.exit(128 + constants.signals[signal]);
    process.kill(process.pid, signal);
    return;
  }
  // The other listeners decide whether to end. Some do so only if they are alone, so we step aside for this turn.
  process.off(signal, onSignal);
  queueMicrotask(() => {
    if (pending.size > 0 && !process.listeners(signal).includes(onSignal)) process.prependListener(signal, onSignal);
  });
}

/** Runs `cleanUp` if the process ends before the returned function is called. `cleanUp` must itself call that. */
export function onExit(cleanUp: () => void): () => void {
  if (pending.size === 0) {
    process.on('exit', runAll);
    // First in line, so that the program's `once` handlers are still there to be counted.
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  pending.add(cleanUp);
  return () => {
    if (!pending.delete(cleanUp) || pending.size > 0) return;
    process.off('exit', runAll);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
