// The refusals of an import, and its notes.
import { EkError, type ErrorPlace } from '../../errors.js';

const placeOf = (where: ErrorPlace | string): ErrorPlace => (typeof where === 'string' ? { subject: where } : where);

/** `where` names the input, and the line and column if they are known. */
export function badInput(where: ErrorPlace | string, what: string): EkError {
  return new EkError('EKERNEL(BADINPUT)', what, placeOf(where));
}

/** The input can be read in more than one way. `what` must name the option that settles it. */
export function ambiguous(where: ErrorPlace | string, what: string): EkError {
  return new EkError('EKERNEL(AMBIGUOUS)', what, placeOf(where));
}

/** Remarks for the report, each given once however often its cause recurs. */
export class Notes {
  readonly #notes = new Map<string, { line?: number; count: number }>();

  add(note: string, line?: number): void {
    const known = this.#notes.get(note);
    if (known) known.count++;
    else this.#notes.set(note, { line, count: 1 });
  }

  get all(): string[] {
    return Array.from(this.#notes, ([note, { line, count }]) =>
      line === undefined ? note : `line ${line}${count > 1 ? ` and ${count - 1} more` : ''}: ${note}`,
    );
  }
}
