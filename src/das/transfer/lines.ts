// Splits a transfer file into lines, a piece at a time.

import { EkError } from '../../errors.js';
import type { OpenSource } from '../../io/byte-source.js';
import type { Progress } from '../../io/progress.js';
import { readBytes } from '../../io/source.js';
import { decodeLatin1 } from '../../io/text.js';

const CHUNK_BYTES = 2 ** 18;
const MAX_LINE = 4096;

/** The lines of a transfer file, with either kind of line end. Progress is counted in bytes. */
export class Lines {
  readonly #source: OpenSource;
  readonly #progress: Progress;
  #position = 0;
  #lines: string[] = [];
  #next = 0;
  #unfinished = '';
  #number = 0;

  constructor(source: OpenSource, progress: Progress) {
    this.#source = source;
    this.#progress = progress;
    progress.total += source.size;
  }

  /** An error at the line last read. */
  fault(what: string): EkError {
    return new EkError('SPICE(BADDASTRANSFERFILE)', what, { subject: this.#source.name, line: this.#number });
  }

  /** The next line, without blanks around it. Only now and then is it a promise. */
  next(): string | Promise<string> {
    if (this.#next === this.#lines.length) return this.#refill().then(() => this.next());
    this.#number++;
    return this.#lines[this.#next++].trim();
  }

  get isFinished(): boolean {
    return this.#next === this.#lines.length && this.#position === this.#source.size;
  }

  async #refill(): Promise<void> {
    const { size } = this.#source;
    if (this.#position === size) throw this.fault('the transfer file is cut short');
    const bytes = await readBytes(this.#source, this.#position, Math.min(CHUNK_BYTES, size - this.#position));
    this.#position += bytes.length;
    this.#progress.advance(bytes.length);
    this.#lines = (this.#unfinished + decodeLatin1(bytes)).split('\n');
    this.#next = 0;
    this.#unfinished = this.#position < size || this.#lines.at(-1) === '' ? (this.#lines.pop() as string) : '';
    if (this.#unfinished.length > MAX_LINE) throw this.fault('a line after this one is too long for a transfer file');
  }
}
