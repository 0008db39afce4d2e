// Holds the result of `ekfind` for the routines that fetch from it.
import { ARRAY_NAMES, type ArrayCode, CHAR, INT } from '../das/format/records.js';
import { type ColumnData, NULL, PRESENT, UNFILLED } from '../ek/column/column-data.js';
import { checkRow } from '../ek/read/table-parts.js';
import { describe, EkError } from '../errors.js';
import { decodeText } from '../io/text.js';
import { lastAtMost } from '../math/bisect.js';
import type { CheckedQuery } from '../query/language/checker.js';
import { plan } from '../query/planner.js';
import type { ResultColumn } from '../query/result.js';
import { execute } from '../query/run/execute.js';
import { checkHeld } from '../query/run/held-rows.js';
import { weightOf } from '../query/run/pieces.js';

const INVALID_INDEX = 'SPICE(INVALIDINDEX)';
const RESULT = 'the result of ekfind';

/** The whole result of a query, held in memory so that fetching from it is synchronous. */
export class FoundRows {
  rowCount = 0;
  readonly #columns: readonly ResultColumn[];
  readonly #pieces: ColumnData[][] = [];
  /** The first row of each piece. */
  readonly #starts: number[] = [];

  private constructor(columns: readonly ResultColumn[]) {
    this.#columns = columns;
  }

  /** As in SPICE, an entry that was never written is an error only when it is fetched. */
  static async of(query: CheckedQuery): Promise<FoundRows> {
    const found = new FoundRows(query.columns);
    let bytes = 0;
    for await (const { data, length } of execute(query, plan(query), { keepUnfilled: true })) {
      found.#pieces.push(data);
      found.#starts.push(found.rowCount);
      found.rowCount += length;
      bytes += weightOf(data);
      checkHeld(RESULT, found.rowCount, bytes);
    }
    return found;
  }

  /** A null or unwritten entry has the declared size, or 1 if that is variable. */
  elementCount(item: number, row: number): number {
    const [data, at] = this.#locate(item, row);
    const { size } = this.#columns[item];
    if (size !== 'variable') return size;
    return data.states[at] === PRESENT ? data.offsets[at + 1] - data.offsets[at] : 1;
  }

  /** Undefined past the end of an array. A scalar or a null is there at every `element`. */
  element(type: ArrayCode, item: number, row: number, element: number): number | string | null | undefined {
    const [data, at] = this.#locate(item, row);
    if (!Number.isInteger(element) || element < 0) {
      throw new EkError(INVALID_INDEX, `there is no element ${describe(element)}`, { subject: RESULT });
    }
    const column = this.#columns[item];
    // The count of a large join is declared as a double, but mostly fits an integer.
    const isSmallCount = column.table === undefined && type === INT && data.numbers[at] < 2 ** 31;
    if (data.type !== type && !isSmallCount) {
      throw new EkError(
        'SPICE(INVALIDTYPE)',
        `column ${column.name} is of type ${column.type}, not ${ARRAY_NAMES[type]}`,
      );
    }
    if (data.states[at] === UNFILLED) {
      const code = type === CHAR ? 'SPICE(UNINITIALIZED)' : 'SPICE(UNINITIALIZEDVALUE)';
      throw new EkError(code, `row ${row}, column ${column.name}: the entry was never written`, { subject: RESULT });
    }
    if (data.states[at] === NULL) return null;
    const index = data.isArray ? data.offsets[at] + element : at;
    if (index >= data.firstElement(at + 1)) return undefined;
    return type === CHAR ? decodeText(data.string(index)) : data.numbers[index];
  }

  #locate(item: number, row: number): [ColumnData, number] {
    checkRow({ subject: RESULT }, row, this.rowCount, INVALID_INDEX);
    if (!Number.isInteger(item) || item < 0 || item >= this.#columns.length) {
      throw new EkError(INVALID_INDEX, `there is no item ${describe(item)}; it has ${this.#columns.length}`, {
        subject: RESULT,
      });
    }
    const piece = lastAtMost(this.#starts, row);
    return [this.#pieces[piece][item], row - this.#starts[piece]];
  }
}
