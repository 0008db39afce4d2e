// The general way to read an entry: of any length, on any pages, with every check.
import {
  ARRAY_NAMES,
  type ArrayCode,
  CHAR,
  RECORD_BYTES,
  type Records,
  UNITS_PER_RECORD,
  type Units,
} from '../../das/format/records.js';
import { FileWindow } from '../../das/stored/file-window.js';
import { damaged, EkError } from '../../errors.js';
import { type ColumnData, NULL, UNFILLED } from '../column/column-data.js';
import {
  CAPACITY,
  forwardPointer,
  getPage,
  NUMBER_WIDTH,
  pageExists,
  pageName,
  pageOfAddress,
  positionOfAddress,
  readNumber,
  recordOfPage,
} from '../page/pages.js';
import { MAX_ENTRY_BYTES, MAX_ENTRY_ELEMENTS } from '../schema/limits.js';
import { arrayOf, type Column, VARIABLE } from '../schema/schema.js';
import { NULL_ENTRY, SHADOWED_ENTRY, UNFILLED_ENTRY } from './record-pointer.js';

const NO_PAGE = new Uint8Array(0);

/** Reads the entries of one column of classes 1 to 6. It keeps its last page, so it must not outlive a change. */
export class EntryReader {
  /** If set, receives page, start and end of each stretch that the latest entry occupies. */
  pieces: number[] | undefined;
  readonly #records: Records;
  readonly #column: Column;
  readonly #type: ArrayCode;
  readonly #capacity: number;
  #page: Units = NO_PAGE;
  #pageNumber = 0;
  #at = 0;
  #address = 0;
  #pagesToCome = 0;
  /** The pages that the entry has left behind, once there is more than one. */
  #left: Set<number> | undefined;

  constructor(records: Records, column: Column) {
    this.#records = records;
    this.#column = column;
    this.#type = arrayOf(column.type);
    this.#capacity = CAPACITY[this.#type];
  }

  /** Adds the entry that a record pointer's word names to `out`. If it throws, part of a row may remain there. */
  read(address: number, out: ColumnData): void {
    if (this.pieces) this.pieces.length = 0;
    if (address <= 0) {
      if (address === NULL_ENTRY) out.addAbsent(NULL);
      else if (address === UNFILLED_ENTRY || address === SHADOWED_ENTRY) out.addAbsent(UNFILLED);
      else
        throw damaged(this.#records.name, `column ${this.#column.name} has an entry at the invalid address ${address}`);
      return;
    }
    this.#seek(address);
    if (this.#type !== CHAR) {
      this.#readNumbers(out.isArray ? this.#readCount(1) : 1, out);
    } else if (out.isArray) {
      const { length } = this.#column;
      for (let count = this.#readCount(length); count > 0; count--) this.#readString(length, out);
    } else {
      this.#readString(this.#readCount(1), out);
    }
    this.pieces?.push(this.#at);
    out.endRow();
  }

  #fault(what: string): EkError {
    const place = `${ARRAY_NAMES[this.#type]} address ${this.#address}`;
    return damaged(this.#records.name, `the entry of column ${this.#column.name} at ${place} ${what}`);
  }

  #turnTo(page: number): void {
    if (!pageExists(this.#records, this.#type, page)) {
      throw this.#fault(`leads to ${pageName(this.#type, page)}, which does not exist`);
    }
    this.#page = getPage(this.#records, this.#type, page);
    this.#pageNumber = page;
  }

  #seek(address: number): void {
    const page = pageOfAddress(this.#type, address);
    this.#address = address;
    this.#left = undefined;
    if (page !== this.#pageNumber || page === 0) this.#turnTo(page);
    this.#at = positionOfAddress(this.#type, address);
    if (this.#at >= this.#capacity) throw this.#fault('lies outside the data area of its page');
    this.pieces?.push(page, this.#at);
  }

  #follow(): void {
    const next = forwardPointer(this.#type, this.#page);
    const first = pageOfAddress(this.#type, this.#address);
    if (this.#pageNumber !== first) this.#left = (this.#left ?? new Set<number>()).add(this.#pageNumber);
    if (next === first || this.#left?.has(next)) throw this.#fault('runs into a cycle of forward pointers');
    const [records, type] = [this.#records, this.#type];
    if (this.#pagesToCome > 1 && records instanceof FileWindow && pageExists(records, type, next)) {
      const chain = {
        length: this.#pagesToCome,
        next: (page: Units) => recordOfPage(type, forwardPointer(type, page)),
      };
      records.requireChain(type, recordOfPage(type, next), chain);
    }
    this.#pagesToCome--;
    this.#turnTo(next);
    this.#at = 0;
    this.pieces?.push(this.#capacity, next, 0);
  }

  /** Reads the count that starts an entry, of items that take `stride` units each. */
  #readCount(stride: number): number {
    const type = this.#type;
    const { size, length } = this.#column;
    const count = readNumber(type, this.#page, this.#at);
    this.#at += NUMBER_WIDTH[type];
    const declared = size === 1 ? length === VARIABLE || count <= length : size === VARIABLE || count === size;
    const units = count * stride;
    const possible = units >= 1 && Number.isInteger(count) && units <= this.#records.recordCount(type) * this.#capacity;
    if (!declared || !possible || this.#at >= this.#capacity) throw this.#fault(`has the impossible count ${count}`);
    if (
      (size !== 1 && count > MAX_ENTRY_ELEMENTS) ||
      units * (RECORD_BYTES / UNITS_PER_RECORD[type]) > MAX_ENTRY_BYTES
    ) {
      const message = `an entry of column ${this.#column.name}, of count ${count}, is too large`;
      throw new EkError('EKERNEL(LIMIT)', message, { file: this.#records.name });
    }
    this.#pagesToCome = Math.ceil((this.#at + units) / this.#capacity) - 1;
    return count;
  }

  #readNumbers(count: number, out: ColumnData): void {
    for (let left = count; left > 0; left--) {
      if (this.#at === this.#capacity) this.#follow();
      out.addNumber(this.#page[this.#at++]);
    }
  }

  #readString(length: number, out: ColumnData): void {
    for (let left = length; left > 0; ) {
      if (this.#at === this.#capacity) this.#follow();
      const end = Math.min(this.#at + left, this.#capacity);
      out.addBytes(this.#page as Uint8Array, this.#at, end);
      left -= end - this.#at;
      this.#at = end;
    }
    out.endString();
  }
}
