// Holds the result of `ekfind` for the routines that fetch from it.
import { ARRAY_NAMES, type ArrayCode, CHAR, INT } from '../das/format/records.js';
import { NULL, PRESENT, UNFILLED } from '../ek/column/column-data.js';
import { pieceWeight } from '../ek/column/piece.js';
import { checkRow } from '../ek/read/table-parts.js';
import { describe, EkError } from '../errors.js';
import { isInt32 } from '../math/arguments.js';
import { lastAtMost } from '../math/bisect.js';
import type { CheckedQuery } from '../query/language/checker.js';
import { plan } from '../query/planner.js';
import type { ResultColumn } from '../query/result.js';
import { execute } from '../query/run/execute.js';
import { checkHeld } from '../query/run/held-rows.js';
import { FoundColumn } from './found-column.js';

const INVALID_INDEX = 'SPICE(INVALIDINDEX)';
const RESULT = 'the result of ekfind';

/** The whole result of a query, held in memory so that fetching from it is synchronous. */
export class FoundRows {
  rowCount = 0;
  readonly #columns: readonly ResultColumn[];
  readonly #pieces: FoundColumn[][] = [];
  /** The first row of each piece. */
  readonly #starts: number[] = [];
  /** The piece of the latest fetch, which has the rows from `#start` up to `#end`. The next is mostly in it too. */
  #piece: FoundColumn[] = [];
  #start = 0;
  #end = 0;

  private constructor(columns: readonly ResultColumn[]) {
    this.#columns = columns;
  }

  /** As in SPICE, an entry that was never written is an error only when it is fetched. */
  static async of(query: CheckedQuery): Promise<FoundRows> {
    const found = new FoundRows(query.columns);
    let bytes = 0;
    for await (const { data, length } of execute(query, plan(query), { keepUnfilled: true })) {
      found.#pieces.push(data.map((column) => new FoundColumn(column)));
      found.#starts.push(found.rowCount);
      found.rowCount += length;
      bytes += pieceWeight(data);
      checkHeld(RESULT, found.rowCount, bytes);
    }
    return found;
  }

  /** A null or unwritten entry has the declared size, or 1 if that is variable. */
  elementCount(item: number, row: number): number {
    const data = this.#locate(item, row);
    const { offsets } = data;
    const at = row - this.#start;
    if (offsets && data.state(at) === PRESENT) return offsets[at + 1] - offsets[at];
    const { size } = this.#columns[item];
    return size === 'variable' ? 1 : size;
  }

  /** Undefined past the end of an array. A scalar or a null is there at every `element`. */
  element(type: ArrayCode, item: number, row: number, element: number): number | string | null | undefined {
    const data = this.#locate(item, row);
    const at = row - this.#start;
    if (!Number.isInteger(element) || element < 0) throw noSuch(`element ${describe(element)}`);
    if (data.type !== type) this.#checkIsCount(type, item, data, at);
    const state = data.state(at);
    if (state === NULL) return null;
    if (state === UNFILLED) throw this.#unfilled(type, item, row);
    const { offsets } = data;
    if (!offsets) return data.element(at);
    return offsets[at] + element < offsets[at + 1] ? data.element(offsets[at] + element) : undefined;
  }

  /** The count of a large join is declared as a double, but `ekgi` fetches it where it fits. */
  #checkIsCount(type: ArrayCode, item: number, data: FoundColumn, at: number): void {
    const column = this.#columns[item];
    if (type === INT && column.table === undefined && !column.nullable && isInt32(data.element(at))) return;
    throw new EkError(
      'SPICE(INVALIDTYPE)',
      `column ${column.name} is of type ${column.type}, not ${ARRAY_NAMES[type]}`,
    );
  }

  #unfilled(type: ArrayCode, item: number, row: number): EkError {
    const code = type === CHAR ? 'SPICE(UNINITIALIZED)' : 'SPICE(UNINITIALIZEDVALUE)';
    const reason = `row ${row}, column ${this.#columns[item].name}: the entry was never written`;
    return new EkError(code, reason, { subject: RESULT });
  }

  #locate(item: number, row: number): FoundColumn {
    if (!(Number.isInteger(row) && row >= this.#start && row < this.#end)) this.#turnTo(row);
    if (Number.isInteger(item) && item >= 0 && item < this.#piece.length) return this.#piece[item];
    throw noSuch(`item ${describe(item)}; it has ${this.#columns.length}`);
  }

  #turnTo(row: number): void {
    checkRow({ subject: RESULT }, row, this.rowCount, INVALID_INDEX);
    const at = lastAtMost(this.#starts, row);
    this.#piece = this.#pieces[at];
    this.#start = this.#starts[at];
    this.#end = this.#starts[at + 1] ?? this.rowCount;
  }
}

function noSuch(what: string): EkError {
  return new EkError(INVALID_INDEX, `there is no ${what}`, { subject: RESULT });
}
