// Gives the event loop a turn during long synchronous work.

/** Milliseconds of work after which timers and I/O get a turn. */
const SLICE_MS = 20;

/** Browsers have no `setImmediate`, and their `setTimeout` is slower. */
const later = (globalThis as { setImmediate?: (resume: () => void) => void }).setImmediate ?? setTimeout;

/** Keeps long work from starving the event loop: reading a local file or memory never has to wait for it. */
export class TimeSlice {
  #start = Date.now();

  get isOver(): boolean {
    return Math.abs(Date.now() - this.#start) >= SLICE_MS;
  }

  async yield(): Promise<void> {
    await new Promise<void>((resume) => later(resume));
    this.#start = Date.now();
  }
}
