// Progress reports and cancellation for long jobs.

/** Options of work that goes through a whole file. */
export interface LongJobOptions {
  signal?: AbortSignal;
  /** Called from time to time with the work done so far and the total. */
  onProgress?: (done: number, total: number) => void;
}

/** Reports a job's progress, and is where the job stops when it is aborted. */
export class Progress {
  total = 0;
  #done = 0;
  readonly #options: LongJobOptions;

  constructor(options: LongJobOptions) {
    // A copy, since the caller may change its object while the job runs.
    this.#options = { signal: options.signal, onProgress: options.onProgress?.bind(options) };
    options.signal?.throwIfAborted();
  }

  advance(amount: number): void {
    this.#done += amount;
    this.#options.onProgress?.(Math.min(this.total, Math.round(this.#done)), this.total);
    this.#options.signal?.throwIfAborted();
  }
}
