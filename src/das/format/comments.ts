// The comment area: lines of text between the file record and the first directory.

import { describe, EkError, invalidArgument } from '../../errors.js';
import { BLANK, decodeText, encodeText, trimBlanks } from '../../io/text.js';
import { CHAR, MAX_ADDRESS, RECORD_BYTES, recordsFor } from './records.js';

/** Each line ends in a zero byte. */
export function decodeComments(bytes: Uint8Array): string[] {
  const lines: string[] = [];
  for (let start = 0; start < bytes.length; ) {
    const zero = bytes.indexOf(0, start);
    const end = zero < 0 ? bytes.length : zero;
    lines.push(decodeText(bytes.subarray(start, end)));
    start = end + 1;
  }
  return lines;
}

export function encodeComments(file: string, lines: readonly string[]): Uint8Array {
  if (!Array.isArray(lines)) throw invalidArgument(`comments are an array of lines, not ${describe(lines)}`, { file });
  const stored = Array.from(lines, (line, i) => {
    if (typeof line !== 'string') throw invalidArgument(`comment line ${i + 1} is ${describe(line)}`, { file });
    const [illegal] = /[^ -~]/u.exec(line) ?? [];
    if (illegal === undefined) return `${trimBlanks(line)}\0`;
    const message = `comment line ${i + 1} holds ${describe(illegal)}; only printable ASCII is allowed`;
    throw new EkError('SPICE(ILLEGALCHARACTER)', message, { file });
  });
  return encodeText(stored.join(''));
}

/** The comment records of a file being written, unused parts included. */
export class CommentArea {
  records: number;
  used: number;
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array, used: number) {
    this.#bytes = bytes;
    this.records = bytes.length / RECORD_BYTES;
    this.used = used;
  }

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.records * RECORD_BYTES);
  }

  /**
   * Appends encoded lines, and returns the number of records gained. The first of those lies where the first
   * directory was. CSPICE does not always blank it, so it starts out with that directory's bytes.
   */
  append(file: string, text: Uint8Array, firstDirectory: () => Uint8Array): number {
    const end = this.used + text.length;
    if (end > MAX_ADDRESS) throw new EkError('EKERNEL(LIMIT)', 'comments are limited to 2 GiB', { file });
    const needed = recordsFor(CHAR, end);
    const gained = Math.max(0, needed - this.records);
    if (needed * RECORD_BYTES > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(needed, Math.min(2 * this.records, 2 ** 21)) * RECORD_BYTES);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    if (gained > 0) this.#bytes.set(firstDirectory(), this.records * RECORD_BYTES);
    const firstWiped = this.used === 0 ? 0 : Math.floor(this.used / RECORD_BYTES) + 1;
    this.#bytes.fill(BLANK, firstWiped * RECORD_BYTES, needed * RECORD_BYTES);
    this.#bytes.set(text, this.used);
    this.used = end;
    this.records += gained;
    return gained;
  }
}
