// The state behind one handle, and the order of the calls on it.
import { Draft } from '../das/draft/draft.js';
import type { StoredFile } from '../das/stored/stored-file.js';
import { EkDraft } from '../ek/edit/ek-draft.js';
import type { FastLoad } from '../ek/edit/fast-load.js';
import { checkSegment, readSegments } from '../ek/read/ek-file.js';
import type { Segment } from '../ek/segment/segment.js';
import { EkError } from '../errors.js';
import { closedError } from '../io/source.js';

/** A fast load between `ekifld` and `ekffld`. */
export interface PendingLoad {
  readonly load: FastLoad;
  /** The positions of the columns that are still to come. */
  readonly missing: Set<number>;
}

/** What a handle stands for. It serves the DAS routines, and the EK routines too if the file is an EK. */
export class OpenFile {
  /** As the caller gave it; empty for a scratch file. */
  readonly fname: string;
  /** With links resolved. */
  readonly path: string;
  readonly store: StoredFile | Draft;
  /** By segment number. */
  readonly loads = new Map<number, PendingLoad>();
  /** Opening a file again for reading shares the handle. */
  users = 1;
  /** Where `dasec` goes on. */
  comments: { lines: string[]; next: number } | undefined;
  #segments: readonly Segment[] | undefined;
  #ekDraft: EkDraft | undefined;
  #queue: Promise<unknown> | undefined;
  #closed = false;

  constructor(fname: string, path: string, store: StoredFile | Draft, ekDraft?: EkDraft) {
    this.fname = fname;
    this.path = path;
    this.store = store;
    this.#ekDraft = ekDraft;
  }

  get name(): string {
    return this.fname || '(scratch file)';
  }

  get isWritable(): boolean {
    return this.store instanceof Draft;
  }

  get draft(): Draft {
    if (this.store instanceof Draft) return this.store;
    throw new EkError('SPICE(DASINVALIDACCESS)', 'the file is open for reading only', { file: this.name });
  }

  /** Runs calls in the order in which they were made, even if the caller does not await each. */
  run<T>(work: () => T | Promise<T>, mayGrow = true): T | Promise<T> {
    const step = (): T | Promise<T> => {
      if (this.#closed) throw closedError(this.name);
      const { store } = this;
      return mayGrow && store instanceof Draft && store.records.needsDraining
        ? store.records.drain().then(work)
        : work();
    };
    return this.#track(this.#queue ? this.#queue.then(step) : step());
  }

  /** Makes later calls wait for a result that is still to come. */
  #track<T>(result: T | Promise<T>): T | Promise<T> {
    if (!(result instanceof Promise)) return result;
    const leave = (): void => {
      if (this.#queue === queue) this.#queue = undefined;
    };
    const queue: Promise<void> = result.then(leave, leave);
    this.#queue = queue;
    return result;
  }

  /** Like `run`, for work on the file as an EK. */
  runEk<T>(work: () => T | Promise<T>): T | Promise<T> {
    const isReady = this.#ekDraft && !this.#queue && !this.#closed && !this.#ekDraft.draft.records.needsDraining;
    if (isReady) return this.#track(work());
    return this.run(() => (this.#segments || this.#ekDraft ? work() : this.#openEk().then(work)));
  }

  /** For use within `runEk`, as the next three are. */
  get ekDraft(): EkDraft {
    return this.draft && (this.#ekDraft as EkDraft);
  }

  /** Of a file open for reading. */
  get segments(): readonly Segment[] {
    return this.#segments ?? [];
  }

  get segmentCount(): number {
    return this.#ekDraft?.segmentCount ?? this.segments.length;
  }

  segment(segno: number, code: string): Segment {
    checkSegment(this.name, segno, this.segmentCount, code);
    return this.#ekDraft?.reader(segno) ?? this.segments[segno];
  }

  /** To be called when the arrays were changed behind the EK's back. */
  forgetDescriptors(): void {
    this.#ekDraft?.reload();
  }

  /** Discards whatever was not published. */
  close(): Promise<void> {
    this.#closed = true;
    return this.store.close();
  }

  async #openEk(): Promise<void> {
    const { store } = this;
    if (!(store instanceof Draft)) this.#segments = await readSegments(store);
    else if (store.base) this.#ekDraft = await EkDraft.adopt(store);
    else throw new EkError('SPICE(WRONGARCHITECTURE)', 'this DAS file is not an EK', { file: this.name });
  }
}
