// The second pass over one column: from spooled cells to the writer's data. Values that the first pass read are copied,
// and any other cell is converted from its text and checked.
import { ColumnData, NULL, PRESENT } from '../../ek/column/column-data.js';
import { BUILT_IN_TIME, EntryEncoder } from '../../ek/input/entry-encoder.js';
import { MAX_ENTRY_ELEMENTS } from '../../ek/schema/limits.js';
import { type Column, columnInfo, VARIABLE } from '../../ek/schema/schema.js';
import {
  COMMA_NUMBER,
  INTEGER,
  INTEGER_ARRAY,
  ISO_TIME,
  NO_CELL,
  NUMBER_ARRAY,
  POINT_NUMBER,
  TEXT,
  UNMARKED_NUMBER,
} from './cell-forms.js';
import { type CellConverter, type Conventions, cellConverter, leapSecondsOf } from './convert.js';
import { cellTexts, type FieldCells } from './field-cells.js';
import type { ImportOptions } from './options.js';

/** The kinds of cell whose value, as the first pass read it, is right for the column. */
function fittingKinds({ type, size }: Column, { mark, readTime }: Conventions, options: ImportOptions): number[] {
  if (type === 'character' || readTime) return [];
  if (type === 'integer') return [size === 1 ? INTEGER : INTEGER_ARRAY];
  if (size !== 1) return [INTEGER_ARRAY, NUMBER_ARRAY];
  const numbers = [INTEGER, UNMARKED_NUMBER, mark === 'comma' ? COMMA_NUMBER : POINT_NUMBER];
  return type === 'time' && leapSecondsOf(options) ? [...numbers, ISO_TIME] : numbers;
}

/** Fills a column with the cells of one block of an input after another. */
export class ColumnFiller {
  readonly data: ColumnData;
  /** After a refusal, the row of the block that caused it. */
  row = 0;
  readonly #column: Column;
  /** A bit for each kind that fits. */
  readonly #fitting: number;
  readonly #keepsText: boolean;
  readonly #convert: CellConverter;
  readonly #encoder: EntryEncoder;

  constructor(column: Column, conventions: Conventions, options: ImportOptions) {
    this.data = new ColumnData(column);
    this.#column = column;
    this.#fitting = fittingKinds(column, conventions, options).reduce((bits, kind) => bits | (1 << kind), 0);
    this.#keepsText = column.type === 'character' && column.size === 1 && !conventions.isClock;
    this.#convert = cellConverter(columnInfo(column), conventions);
    this.#encoder = new EntryEncoder(column, options.kernels ?? BUILT_IN_TIME);
  }

  /** Replaces the data. `skipped` has 1 for each row to leave out, which has no cell. Errors do not yet name the place. */
  fill(cells: FieldCells, skipped: Uint8Array): void {
    this.data.truncate(0);
    this.data.reserveRows(skipped.length);
    if (!(this.#keepsText && this.#copyText(cells, skipped))) this.#addRows(cells, skipped);
  }

  /** Takes all the text at once. Gives false, and adds nothing, if the column might refuse some cell. */
  #copyText({ kinds, bounds: given, bytes }: FieldCells, skipped: Uint8Array): boolean {
    const { data } = this;
    const { states, bounds } = data;
    const { length, nullable } = this.#column;
    let count = 0;
    for (let row = 0; row < kinds.length; row++) {
      if (skipped[row]) continue;
      if (kinds[row] === NO_CELL ? !nullable : length !== VARIABLE && given[row + 1] - given[row] > length)
        return false;
      states[count] = kinds[row] === NO_CELL ? NULL : PRESENT;
      bounds[++count] = given[row + 1];
    }
    data.reserveBytes(bytes.length).set(bytes);
    data.truncate(count);
    return true;
  }

  #addRows(cells: FieldCells, skipped: Uint8Array): void {
    const { kinds, values } = cells;
    const { data } = this;
    const { nullable } = this.#column;
    const fitting = this.#fitting;
    const textAt = cellTexts(cells);
    for (let row = 0, next = 0; row < kinds.length; row++) {
      const kind = kinds[row];
      const isArray = kind >= INTEGER_ARRAY;
      const first = isArray ? next + 1 : next;
      next = first + (isArray ? values[next] | 0 : kind > TEXT ? 1 : 0);
      if (fitting & (1 << kind) && (!isArray || this.#fitsSize(next - first))) {
        for (let i = first; i < next; i++) data.addNumber(values[i]);
        data.endRow();
      } else if (kind === NO_CELL && (nullable || skipped[row])) {
        if (!skipped[row]) data.addAbsent(NULL);
      } else {
        this.row = row;
        this.#encoder.add(this.#convert(kind === NO_CELL ? null : textAt(row)), data);
      }
    }
  }

  #fitsSize(count: number): boolean {
    const { size } = this.#column;
    return count <= MAX_ENTRY_ELEMENTS && (size === VARIABLE || count === size);
  }
}
