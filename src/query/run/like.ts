// Matches strings against LIKE patterns.
import { type ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { COMPARED_BYTES } from '../../ek/schema/limits.js';
import { BLANK } from '../../io/text.js';
import { constantData } from '../constant-data.js';
import type { Constant, Test } from '../plan.js';
import type { Cells } from './frame.js';

const MAX_JOINED_BYTES = 2 ** 30;
const ANY_RUN = '*'.charCodeAt(0);
const ANY_BYTE = '%'.charCodeAt(0);
const UPPER = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte));

/** Where the part of a string that takes part in a comparison ends. */
export function comparedEnd({ bytes, bounds }: ColumnData, row: number, limit: number = COMPARED_BYTES): number {
  let end = Math.min(bounds[row + 1], bounds[row] + limit);
  while (end > bounds[row] && bytes[end - 1] === BLANK) end--;
  return end;
}

function firstNonBlank({ bytes, bounds }: ColumnData, row: number, end: number): number {
  let start = bounds[row];
  while (start < end && bytes[start] === BLANK) start++;
  return start;
}

function fits(piece: Uint8Array, bytes: Uint8Array, at: number): boolean {
  for (let k = 0; k < piece.length; k++) if (piece[k] !== UPPER[bytes[at + k]] && piece[k] !== ANY_BYTE) return false;
  return true;
}

/** A quick first look, which keeps at least the rows that end in `piece`. */
function keepEndingIn(
  piece: Uint8Array,
  { bytes, bounds }: ColumnData,
  picks: Int32Array,
  kept: Int32Array,
  count: number,
): number {
  let left = 0;
  for (let i = 0; i < count; i++) {
    const row = picks[kept[i]];
    const at = bounds[row + 1] - piece.length;
    let k = piece.length - 1;
    while (k >= 0 && at >= bounds[row] && (piece[k] === UPPER[bytes[at + k]] || piece[k] === ANY_BYTE)) k--;
    if (k < 0 || bounds[row + 1] - bounds[row] > COMPARED_BYTES) kept[left++] = kept[i];
  }
  return left;
}

/**
 * A LIKE pattern, as the pieces between its stars. The first and last are tied to the ends of the value. Putting each
 * of the others as far left as it fits leaves the most room for the rest, so no choice is ever taken back.
 */
export class Pattern {
  hasMatched = false;
  readonly #pieces: Uint8Array[] = [];
  /** The bytes of a value that count. */
  readonly #limit: number;

  static of(value: Constant, test: Test): Pattern {
    return new Pattern(constantData({ type: 'character' }, [value]), 0, test);
  }

  /** The text of a joined array counts whole: it is made for prose, which is often longer than a comparison looks. */
  constructor(data: ColumnData, row: number, { elements }: Test) {
    this.#limit = elements === 'joined' ? MAX_JOINED_BYTES : COMPARED_BYTES;
    const end = comparedEnd(data, row);
    const text = data.bytes.subarray(firstNonBlank(data, row, end), end).map((byte) => UPPER[byte]);
    let start = 0;
    for (let star = text.indexOf(ANY_RUN); star >= 0; star = text.indexOf(ANY_RUN, start)) {
      if (star > start || start === 0) this.#pieces.push(text.subarray(start, star));
      start = star + 1;
    }
    this.#pieces.push(text.subarray(start));
  }

  /** Keeps those of the first `count` rows in `kept` that match, or with `negated`, that do not. A null is never kept. */
  keep({ data, picks }: Cells, kept: Int32Array, count: number, negated: boolean): number {
    const { states } = data;
    const candidates = negated ? count : keepEndingIn(this.#pieces[this.#pieces.length - 1], data, picks, kept, count);
    let left = 0;
    for (let i = 0; i < candidates; i++) {
      const row = picks[kept[i]];
      if (states[row] === PRESENT && this.matches(data, row) !== negated) kept[left++] = kept[i];
    }
    return left;
  }

  /** A null counts as a blank string. */
  matches(data: ColumnData, row: number): boolean {
    const isMatch = this.#fits(data, row);
    this.hasMatched ||= isMatch;
    return isMatch;
  }

  #fits(data: ColumnData, row: number): boolean {
    const pieces = this.#pieces;
    const { bytes } = data;
    const end = comparedEnd(data, row, this.#limit);
    const start = firstNonBlank(data, row, end);
    const last = pieces[pieces.length - 1];
    const lastAt = end - last.length;
    if (pieces.length === 1) return lastAt === start && fits(last, bytes, start);

    let at = start + pieces[0].length;
    if (at > lastAt || !fits(last, bytes, lastAt) || !fits(pieces[0], bytes, start)) return false;
    for (let p = 1; p < pieces.length - 1; p++) {
      const piece = pieces[p];
      const latest = lastAt - piece.length;
      while (at <= latest && !fits(piece, bytes, at)) at++;
      if (at > latest) return false;
      at += piece.length;
    }
    return true;
  }
}
