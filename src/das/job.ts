/** Options of work that goes through a whole file. */
export interface LongJobOptions {
  signal?: AbortSignal;
  /** Called from time to time with the work done so far and the total. */
  onProgress?: (done: number, total: number) => void;
}
