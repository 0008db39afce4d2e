import { EkError } from '../../errors.js';

/** `where` names the input, and the line and column if they are known. */
export function badInput(where: string, what: string): EkError {
  return new EkError('EKERNEL(BADINPUT)', `${where}: ${what}`);
}

/** The input can be read in more than one way. `what` must name the option that settles it. */
export function ambiguous(where: string, what: string): EkError {
  return new EkError('EKERNEL(AMBIGUOUS)', `${where}: ${what}`);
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
