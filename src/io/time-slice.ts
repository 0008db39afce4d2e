/** Milliseconds of work after which timers and I/O get a turn. */
const TURN_MS = 20;

/** Browsers have no `setImmediate`, and their `setTimeout` is slower. */
const later = (globalThis as { setImmediate?: (resume: () => void) => void }).setImmediate ?? setTimeout;

/** Keeps long work from starving the event loop: reading a local file or memory never has to wait for it. */
export class Pace {
  #turnStart = Date.now();

  get isDue(): boolean {
    return Math.abs(Date.now() - this.#turnStart) >= TURN_MS;
  }

  async rest(): Promise<void> {
    await new Promise<void>((resume) => later(resume));
    this.#turnStart = Date.now();
  }
}
