// The state behind one handle, and the order of the calls on it.
import { Draft } from '../das/draft/draft.js';
import type { StoredFile } from '../das/stored/stored-file.js';
import { EkDraft } from '../ek/edit/ek-draft.js';
import type { FastLoad } from '../ek/edit/fast-load.js';
import { checkSegment, readSegments } from '../ek/read/ek-file.js';
import type { Segment } from '../ek/segment/segment.js';
import { EkError } from '../errors.js';
import type { OpenSource } from '../io/byte-source.js';
import type { MemoryFile } from '../io/memory-file.js';
import { closedError } from '../io/source.js';
import { copyOf } from './arguments.js';

/** A fast load between `ekifld` and `ekffld`. */
export interface PendingLoad {
  readonly load: FastLoad;
  /** The positions of the columns that are still to come. */
  readonly missing: Set<number>;
}

/** Which file a handle stands for. */
export interface Whereabouts {
  /** As the caller gave it, less the secrets of a URL; empty for a scratch file. */
  readonly fname: string;
  /** A path with links resolved, a URL or a `MemoryFile`. */
  readonly origin: string | MemoryFile;
  /** Differs once the file there has been rewritten. */
  readonly identity?: OpenSource['identity'];
}

/** What a handle stands for. It serves the DAS routines, and the EK routines too if the file is an EK. */
export class OpenFile implements Whereabouts {
  readonly fname: string;
  readonly origin: Whereabouts['origin'];
  readonly identity: Whereabouts['identity'];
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

  constructor({ fname, origin, identity }: Whereabouts, store: StoredFile | Draft, ekDraft?: EkDraft) {
    this.fname = fname;
    this.origin = origin;
    this.identity = identity;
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
      return mayGrow && this.#needsDraining ? this.draft.records.drain().then(work) : work();
    };
    return this.#track(this.#queue ? this.#queue.then(step) : step());
  }

  /**
   * Like `run`, for work on an argument that the caller is free to change once the call has returned. It is copied only
   * if the work has to wait, so the work must take what it needs before its own first `await`.
   */
  runOn<A, T>(argument: A, work: (argument: A) => T | Promise<T>): T | Promise<T> {
    if (this.#isFree) return this.#track(work(argument));
    const copy = copyOf(argument);
    return this.run(() => work(copy));
  }

  get #needsDraining(): boolean {
    return this.store instanceof Draft && this.store.records.needsDraining;
  }

  get #isFree(): boolean {
    return !this.#queue && !this.#closed && !this.#needsDraining;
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
    return this.runEkOn(undefined, work);
  }

  /** Like `runOn`, for work on the file as an EK. */
  runEkOn<A, T>(argument: A, work: (argument: A) => T | Promise<T>): T | Promise<T> {
    if (this.#segments || this.#ekDraft) return this.runOn(argument, work);
    const copy = copyOf(argument);
    return this.run(() => (this.#segments || this.#ekDraft ? work(copy) : this.#openEk().then(() => work(copy))));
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
