// The state that all steps of a running query share.
import { TimeSlice } from '../../io/time-slice.js';
import type { Source } from '../language/scope.js';

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Pass on selected entries that were never written, instead of failing on them. */
  readonly keepUnfilled?: boolean;
  /** Called after the last row. */
  readonly onNotes?: (notes: readonly string[]) => void;
}

/** What the steps of one execution share. */
export class RunContext {
  readonly sources: readonly Source[];
  readonly keepUnfilled: boolean;
  readonly #signal: AbortSignal | undefined;
  readonly #slice = new TimeSlice();

  constructor(sources: readonly Source[], { signal, keepUnfilled = false }: RunOptions) {
    this.sources = sources;
    this.keepUnfilled = keepUnfilled;
    this.#signal = signal;
  }

  /** To be awaited between pieces of work. Work on cached data would otherwise never let an abort happen. */
  async pause(): Promise<void> {
    if (this.#slice.isOver) await this.#slice.yield();
    this.#signal?.throwIfAborted();
  }
}
