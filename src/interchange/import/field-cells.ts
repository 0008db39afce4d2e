// The first pass over a block: turns each field into a column of text and of values, and adds it to the field's profile.
import { BLANK, encodeText } from '../../io/text.js';
import type { LeapSeconds } from '../../time/leap-seconds.js';
import { hasBytes, textOf, trimmedEnd, trimmedStart, viewOf } from './bytes.js';
import { FORM_COUNT, FormReader, INTEGER_ARRAY, KIND_OF_FORM, NO_CELL, ODD, WORDS } from './cell-forms.js';
import { ABSENT, type CellBlock, QUOTED } from './cells.js';
import type { FieldProfile, Sighting } from './column-profile.js';

/** The cells of one field in a block. The text is kept beside the values, since a later row may make the column text. */
export interface FieldCells {
  /** For each row, NO_CELL, TEXT or the kind of its value. */
  readonly kinds: Uint8Array;
  /** The text of row i, without blanks at its end, is `bytes` from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: Int32Array;
  readonly bytes: Uint8Array;
  /** The values of the rows that have one, in order. */
  readonly values: Float64Array;
}

/** Gives the text of any row. Decoding all at once is many times quicker than cell by cell, but needs ASCII. */
export function cellTexts({ bytes, bounds }: Pick<FieldCells, 'bytes' | 'bounds'>): (row: number) => string {
  let calls = 0;
  let all: string | undefined;
  return (row) => {
    if (++calls === 32) all = textOf(bytes, 0, bytes.length);
    return all?.length === bytes.length
      ? all.slice(bounds[row], bounds[row + 1])
      : textOf(bytes, bounds[row], bounds[row + 1]);
  };
}

/** Copies four bytes at a time where both sides have room for that. */
function copyCell(from: DataView, start: number, end: number, to: DataView, at: number): void {
  const length = end - start;
  if (end + 3 <= from.byteLength)
    for (let i = 0; i < length; i += 4) to.setInt32(at + i, from.getInt32(start + i, true), true);
  else for (let i = 0; i < length; i++) to.setUint8(at + i, from.getUint8(start + i));
}

/** What the cells of a field have in common. */
export type FieldTraits = Pick<Sighting, 'file' | 'mark' | 'wordsAreNull'>;

/** Reads one field after another. What it gives is valid until the next. */
export class FieldReader {
  readonly #nulls: readonly Uint8Array[];
  readonly #forms: FormReader;
  #kinds = new Uint8Array(0);
  #bounds = new Int32Array(1);
  #bytes = new Uint8Array(0);
  /** For each form, bare and then quoted: how many cells have it, and the row of the first. */
  readonly #counts = new Int32Array(2 * FORM_COUNT);
  readonly #firstRows = new Int32Array(2 * FORM_COUNT);
  #longest = 0;

  /** `nulls` are the texts that mean null. */
  constructor(nulls: readonly string[], leapSeconds: LeapSeconds | undefined) {
    this.#nulls = nulls.map(encodeText);
    this.#forms = new FormReader(leapSeconds);
  }

  read(block: CellBlock, field: number, profile: FieldProfile, { file, mark, wordsAreNull }: FieldTraits): FieldCells {
    const { length, width, marks, lines } = block;
    this.#makeRoom(block, field);
    this.#gather(block, field);
    const bounds = this.#bounds.subarray(0, length + 1);
    const bytes = this.#bytes.subarray(0, bounds[length]);
    const textAt = cellTexts({ bytes, bounds });
    const see = (row: number, count: number): void => {
      const isQuoted = marks[row * width + field] === QUOTED;
      profile.add({ text: textAt(row).trim(), line: lines[row], file, mark, wordsAreNull, isQuoted, count });
    };
    profile.longest = Math.max(profile.longest, this.#longest);
    this.#forms.begin(bytes.length);
    this.#sort(length, profile, wordsAreNull ? WORDS : ODD, see);
    for (let slot = 0; slot < this.#counts.length; slot++) {
      const repeats = this.#counts[slot] - 1;
      if (repeats > 0 && KIND_OF_FORM[slot >> 1] < INTEGER_ARRAY) see(this.#firstRows[slot], repeats);
    }
    const { values, valueCount } = this.#forms;
    return { kinds: this.#kinds.subarray(0, length), bounds, bytes, values: values.subarray(0, valueCount) };
  }

  #makeRoom({ length, width, starts, ends }: CellBlock, field: number): void {
    let byteCount = 4;
    for (let cell = field; cell < length * width; cell += width) byteCount += ends[cell] - starts[cell];
    if (byteCount > this.#bytes.length) this.#bytes = new Uint8Array(byteCount + (byteCount >> 2));
    if (length <= this.#kinds.length) return;
    this.#kinds = new Uint8Array(length);
    this.#bounds = new Int32Array(length + 1);
  }

  /** Lays the field's cells end to end, and marks those that are not null in `kinds`. */
  #gather({ length, width, starts, ends, marks, bytes }: CellBlock, field: number): void {
    const kinds = this.#kinds;
    const bounds = this.#bounds;
    const from = viewOf(bytes);
    const to = viewOf(this.#bytes);
    const hasNulls = this.#nulls.length > 0;
    let longest = 0;
    for (let row = 0, cell = field, at = 0; row < length; row++, cell += width) {
      const start = starts[cell];
      let end = ends[cell];
      const isNull = marks[cell] === ABSENT || (hasNulls && this.#meansNull(bytes, start, end));
      kinds[row] = isNull ? NO_CELL : marks[cell];
      if (!isNull) {
        while (end > start && bytes[end - 1] === BLANK) end--;
        copyCell(from, start, end, to, at);
        at += end - start;
        longest = Math.max(longest, end - start);
      }
      bounds[row + 1] = at;
    }
    this.#longest = longest;
  }

  #meansNull(bytes: Uint8Array, from: number, to: number): boolean {
    const start = trimmedStart(bytes, from, to);
    const length = trimmedEnd(bytes, start, to) - start;
    for (const text of this.#nulls) if (text.length === length && hasBytes(bytes, start, text)) return true;
    return false;
  }

  /** Finds the kind of each cell. The profile sees the odd cells and the first of each form, in the order of the rows. */
  #sort(length: number, profile: FieldProfile, alsoOdd: number, see: (row: number, count: number) => void): void {
    const kinds = this.#kinds;
    const bounds = this.#bounds;
    const bytes = this.#bytes;
    const forms = this.#forms;
    const counts = this.#counts.fill(0);
    for (let row = 0; row < length; row++) {
      if (kinds[row] === NO_CELL) continue;
      const form = forms.read(bytes, bounds[row], bounds[row + 1]);
      const slot = 2 * form + (kinds[row] === QUOTED ? 1 : 0);
      const kind = KIND_OF_FORM[form];
      kinds[row] = kind;
      if (form === ODD || form === alsoOdd || counts[slot]++ === 0) {
        this.#firstRows[slot] = row;
        see(row, 1);
      } else if (kind >= INTEGER_ARRAY) {
        profile.addLikeArray(forms.elementCount, forms.longestElement);
      }
    }
  }
}
