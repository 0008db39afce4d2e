// Holds some rows of one column of a result in as little memory as will do.
import { type ArrayCode, CHAR } from '../das/format/records.js';
import { type ColumnData, NULL, PRESENT, UNFILLED } from '../ek/column/column-data.js';
import { decodeIfAscii, decodeText } from '../io/text.js';

const NOTHING = new Int32Array(0);

/** A copy of a `ColumnData` with no spare room, whose elements are quick to fetch one by one. */
export class FoundColumn {
  readonly type: ArrayCode;
  /** Arrays only: row i has the elements from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Int32Array | undefined;
  /** Left out if all are present. */
  readonly #states: Uint8Array | undefined;
  readonly #numbers: Int32Array | Float64Array;
  readonly #bounds: Int32Array;
  /** All the strings, as one if they are ASCII: taking a part of that is many times quicker than decoding. */
  readonly #text: string | Uint8Array;

  constructor(data: ColumnData) {
    const { type, length, elements } = data;
    const bytes = data.bytes.subarray(0, data.byteLength);
    this.type = type;
    this.#states =
      data.firstRowIn(NULL) < 0 && data.firstRowIn(UNFILLED) < 0 ? undefined : data.states.slice(0, length);
    this.offsets = data.isArray ? data.offsets.slice(0, length + 1) : undefined;
    this.#numbers = type === CHAR ? NOTHING : data.numbers.slice(0, elements);
    this.#bounds = type === CHAR ? data.bounds.slice(0, elements + 1) : NOTHING;
    this.#text = decodeIfAscii(bytes) ?? bytes.slice();
  }

  state(row: number): number {
    return this.#states ? this.#states[row] : PRESENT;
  }

  element(index: number): number | string {
    if (this.type !== CHAR) return this.#numbers[index];
    const text = this.#text;
    const from = this.#bounds[index];
    const to = this.#bounds[index + 1];
    return typeof text === 'string' ? text.substring(from, to) : decodeText(text.subarray(from, to));
  }
}
