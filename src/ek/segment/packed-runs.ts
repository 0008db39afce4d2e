// Columns of classes 7 to 9, whose values, null flags and index each fill a run of consecutive pages.
import { type ArrayCode, CHAR, INT, type Records, readUnits, UNITS_PER_RECORD } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { type ColumnData, NULL } from '../column/column-data.js';
import { CAPACITY, getPage, pageExists, pageOfAddress } from '../page/pages.js';
import { arrayOf } from '../schema/schema.js';
import type { ColumnDescriptor } from './descriptor.js';

export const NULL_FLAG = 'T'.charCodeAt(0);
export const NOT_NULL_FLAG = 'F'.charCodeAt(0);

export class PackedRun {
  readonly type: ArrayCode;
  readonly firstPage: number;
  readonly pageCount: number;
  readonly #stride: number;
  readonly #perPage: number;

  /** `what` names the run in the message, should it not lie within the file. */
  constructor(records: Records, what: string, type: ArrayCode, base: number, stride: number, rowCount: number) {
    this.type = type;
    this.#stride = stride;
    this.#perPage = Math.floor(CAPACITY[type] / stride);
    this.firstPage = pageOfAddress(type, base + 1);
    this.pageCount = Math.ceil(rowCount / this.#perPage);
    const sound =
      stride >= 1 &&
      base % UNITS_PER_RECORD[type] === 0 &&
      pageExists(records, type, this.firstPage) &&
      pageExists(records, type, this.firstPage + Math.max(0, this.pageCount - 1));
    if (!sound) throw damaged(records.name, `${what}, said to follow address ${base}, cannot be there`);
  }

  pageOf(row: number): number {
    return this.firstPage + Math.floor(row / this.#perPage);
  }

  positionOf(row: number): number {
    return (row % this.#perPage) * this.#stride;
  }

  unit(records: Records, row: number): number {
    return getPage(records, this.type, this.pageOf(row))[this.positionOf(row)];
  }
}

export class PackedColumn {
  readonly values: PackedRun;
  readonly nullFlags: PackedRun | undefined;
  readonly #column: ColumnDescriptor;

  constructor(records: Records, column: ColumnDescriptor, rowCount: number) {
    const [values, flags] = readUnits(records, INT, column.metadata + 1, 2);
    const of = `of column ${column.name}`;
    this.#column = column;
    this.values = new PackedRun(records, `the values ${of}`, arrayOf(column.type), values, column.length, rowCount);
    this.nullFlags = column.nullable
      ? new PackedRun(records, `the null flags ${of}`, CHAR, flags, 1, rowCount)
      : undefined;
  }

  get runs(): PackedRun[] {
    return this.nullFlags ? [this.values, this.nullFlags] : [this.values];
  }

  read(records: Records, row: number, out: ColumnData): void {
    const { values } = this;
    const flag = this.nullFlags?.unit(records, row) ?? NOT_NULL_FLAG;
    if (flag === NULL_FLAG) {
      out.addAbsent(NULL);
      return;
    }
    if (flag !== NOT_NULL_FLAG) {
      throw damaged(records.name, `the null flag of column ${this.#column.name} in row ${row} is neither T nor F`);
    }
    if (values.type === CHAR) {
      const at = values.positionOf(row);
      out.addBytes(getPage(records, CHAR, values.pageOf(row)), at, at + this.#column.length);
      out.endString();
    } else {
      out.addNumber(values.unit(records, row));
    }
    out.endRow();
  }
}

/** The row numbers, from 1, in the order of a column's values. */
export function packedIndex(records: Records, column: ColumnDescriptor, rowCount: number): PackedRun {
  return new PackedRun(records, `the index of column ${column.name}`, INT, column.index, 1, rowCount);
}
