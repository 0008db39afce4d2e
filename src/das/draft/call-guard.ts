// Keeps the calls on one writer in order.

import { EkError } from '../../errors.js';
import { closedError } from '../../io/source.js';
import type { Draft } from './draft.js';

/** Catches the misuse of a writer: calls that overlap, and calls after the end. */
export class CallGuard {
  readonly #draft: Draft;
  /** Whatever has a call under way: the writer itself, or its tables if they are independent. */
  readonly #busy = new Set<object>();
  #ending: Promise<void> | undefined;
  #aborted = false;
  #unwinding: Promise<unknown> | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  get isOpen(): boolean {
    return !this.#ending;
  }

  checkOpen(): void {
    if (this.#ending) throw closedError(this.#draft.name);
  }

  checkIdle(party: object = this): void {
    this.checkOpen();
    if (this.#busy.has(party)) throw this.#overlap();
  }

  async take<T>(work: () => T | Promise<T>, party: object = this): Promise<T> {
    if (this.#unwinding) await this.#unwinding;
    this.checkIdle(party);
    this.#busy.add(party);
    try {
      return await work();
    } finally {
      this.#busy.delete(party);
    }
  }

  /** Has later calls wait for one that is being undone. A failed pipeline does not wait for its streams to clear up. */
  waitFor(undoing: Promise<unknown>): void {
    const unwinding = Promise.all([this.#unwinding, undoing]).then(() => {
      if (this.#unwinding === unwinding) this.#unwinding = undefined;
    });
    this.#unwinding = unwinding;
  }

  /** Runs `commit` once; closing again gives the same outcome. */
  async close(commit: () => Promise<void>): Promise<void> {
    if (this.#unwinding) await this.#unwinding;
    if (this.#aborted)
      throw new EkError('EKERNEL(CLOSED)', 'the changes have been discarded', { file: this.#draft.name });
    if (!this.#ending && this.#busy.size > 0) throw this.#overlap();
    this.#ending ??= commit().finally(() => this.#draft.close());
    await this.#ending;
  }

  /** Discards the draft, unless `close` came first. A call under way fails at its next step. */
  async abort(): Promise<void> {
    this.#aborted ||= !this.#ending;
    this.#ending ??= this.#draft.close();
    await this.#ending.catch(() => {});
  }

  #overlap(): EkError {
    return new EkError('EKERNEL(BUSY)', 'an earlier call on this writer has not finished; await it', {
      file: this.#draft.name,
    });
  }
}
