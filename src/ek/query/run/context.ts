import type { Source } from '../language/scope.js';

/** Milliseconds of work after which timers and I/O get a turn. */
const TURN_MS = 20;

/** Browsers have no `setImmediate`, and their `setTimeout` is slower. */
const later = (globalThis as { setImmediate?: (resume: () => void) => void }).setImmediate ?? setTimeout;

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Pass on selected entries that were never written, instead of failing on them. */
  readonly keepUnfilled?: boolean;
}

/** What the steps of one execution share. */
export class Context {
  readonly sources: readonly Source[];
  readonly keepUnfilled: boolean;
  readonly #signal: AbortSignal | undefined;
  #turnStart = Date.now();

  constructor(sources: readonly Source[], { signal, keepUnfilled = false }: RunOptions) {
    this.sources = sources;
    this.keepUnfilled = keepUnfilled;
    this.#signal = signal;
  }

  /** To be awaited between pieces of work. Work on cached data would otherwise never let an abort happen. */
  async pause(): Promise<void> {
    if (Math.abs(Date.now() - this.#turnStart) >= TURN_MS) {
      await new Promise<void>((resume) => later(resume));
      this.#turnStart = Date.now();
    }
    this.#signal?.throwIfAborted();
  }
}
