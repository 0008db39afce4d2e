// Inserts, changes and deletes single rows of a segment.

import { type ArrayCode, CHAR, INT, type PerArray, perArray } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { type ColumnData, PRESENT } from '../column/column-data.js';
import type { PagePool } from '../page/page-pool.js';
import {
  CAPACITY,
  forwardPointer,
  getPage,
  linkCount,
  pageName,
  pageOfAddress,
  positionOfAddress,
  readNumber,
  setLinkCount,
} from '../page/pages.js';
import { arrayOf } from '../schema/schema.js';
import { type ColumnDescriptor, SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import {
  firstEntryWord,
  NULL_ENTRY,
  openPointer,
  POINTER_HEADER,
  pointerPage,
  STATUS_UPDATED,
  UNFILLED_ENTRY,
} from '../segment/record-pointer.js';
import { deleteAt, insertAt } from '../tree/edit.js';
import { valueAt } from '../tree/lookup.js';
import { Packer } from '../write/packer.js';
import { takeDataPage } from '../write/structure.js';
import { IndexEditor } from './index-editor.js';
import type { LinkCountDeficits } from './link-count-deficits.js';
import { ValueFinder } from './value-finder.js';

function isWritten(address: number): boolean {
  return address > 0 || address === NULL_ENTRY;
}

/**
 * Changes the rows of a type 1 segment, step for step as CSPICE does, since the order of the steps decides where
 * things land. Arguments have been checked. A row is known by the base of its record pointer, and a new entry is
 * row 0 of its `data`.
 */
export class SegmentEditor {
  readonly descriptor: SegmentDescriptor;
  readonly #pool: PagePool;
  readonly #deficits: LinkCountDeficits;
  readonly #indexes: (IndexEditor | undefined)[];
  readonly #pageFinders: PerArray<ValueFinder | undefined> = perArray(() => undefined);
  /** The row just inserted, whose entries usually come next. */
  #newestRow = -1;
  #newestBase = 0;

  constructor(pool: PagePool, deficits: LinkCountDeficits, descriptor: SegmentDescriptor) {
    this.descriptor = descriptor;
    this.#pool = pool;
    this.#deficits = deficits;
    this.#indexes = descriptor.columns.map((column) => (column.indexed ? new IndexEditor(pool, column) : undefined));
  }

  /** The descriptor's own `rowCount` is from when it was read. */
  get rowCount(): number {
    return getPage(this.#pool.records, INT, this.descriptor.page)[SEGMENT_WORD.rowCount];
  }

  baseOf(row: number): number {
    return row === this.#newestRow ? this.#newestBase : valueAt(this.#pool.records, this.descriptor.recordTree, row);
  }

  isFilled(base: number, column: ColumnDescriptor): boolean {
    return isWritten(this.#address(base, column));
  }

  /** Inserts a row whose entries are all unfilled (SPICE: EKINSR). */
  insertRow(row: number): number {
    const base = this.#place(INT, (packer) => packer.placePointer(this.descriptor.columns.length));
    insertAt(this.#pool, this.descriptor.recordTree, row, base);
    this.#words()[SEGMENT_WORD.rowCount]++;
    this.#newestRow = row;
    this.#newestBase = base;
    return base;
  }

  /** SPICE: EKDELR. */
  deleteRow(row: number): void {
    const base = this.baseOf(row);
    for (const column of this.descriptor.columns) this.#removeEntry(base, column);
    this.#unlink(INT, pointerPage(base));
    deleteAt(this.#pool, this.descriptor.recordTree, row);
    this.#words()[SEGMENT_WORD.rowCount]--;
    this.#newestRow = -1;
  }

  /** Fills an unfilled entry (SPICE: EKACEI, EKACED, EKACEC). */
  addEntry(base: number, column: ColumnDescriptor, data: ColumnData): void {
    const address = this.#place(data.type, (packer) => packer.placeEntry(data, 0, column.length));
    this.#setAddress(base, column, address);
    this.#indexes[column.position]?.insert(base, data);
  }

  /** SPICE: EKUCEI, EKUCED, EKUCEC. */
  updateEntry(base: number, column: ColumnDescriptor, data: ColumnData): void {
    const { type } = data;
    const old = this.#address(base, column);
    const isNull = data.states[0] !== PRESENT;
    const isNumber = type !== CHAR && !data.isArray;
    if (isNumber && isNull && old === NULL_ENTRY) return;
    if (!isNumber || old < 0) {
      this.#removeEntry(base, column);
      this.addEntry(base, column, data);
      return;
    }
    const index = this.#indexes[column.position];
    index?.remove(base);
    const page = this.#pool.edit(type, pageOfAddress(type, old));
    if (isNull) {
      // The page is not freed even if this was its last user: a leak that CSPICE has too (D12).
      setLinkCount(type, page, linkCount(type, page) - 1);
      this.#setAddress(base, column, NULL_ENTRY);
    } else {
      page[positionOfAddress(type, old)] = data.numbers[0];
    }
    index?.insert(base, data);
  }

  #words(): Int32Array {
    return this.#pool.edit(INT, this.descriptor.page);
  }

  #address(base: number, { position }: ColumnDescriptor): number {
    return openPointer(this.#pool.records, base, this.descriptor.columns.length)[firstEntryWord(base) + position];
  }

  #setAddress(base: number, { position }: ColumnDescriptor, address: number): void {
    this.#pool.edit(INT, pointerPage(base))[firstEntryWord(base) + position] = address;
  }

  /** Runs a packer on the segment's current page. */
  #place(type: ArrayCode, put: (packer: Packer) => number): number {
    const pool = this.#pool;
    const words = this.#words();
    const tip = { page: words[SEGMENT_WORD.currentPage + type], used: words[SEGMENT_WORD.used + type] };
    const address = put(new Packer(pool, type, tip, () => this.#takePage(type)));
    words[SEGMENT_WORD.currentPage + type] = tip.page;
    words[SEGMENT_WORD.used + type] = tip.used;
    return address;
  }

  #takePage(type: ArrayCode): number {
    const page = takeDataPage(this.#pool, this.descriptor, type);
    this.#pageFinders[type]?.inserted(page);
    return page;
  }

  #removeEntry(base: number, column: ColumnDescriptor): void {
    const address = this.#address(base, column);
    if (isWritten(address)) this.#indexes[column.position]?.remove(base);
    this.#setAddress(base, column, UNFILLED_ENTRY);
    if (address > 0) this.#unlinkEntry(address, column);
    if (column.size !== 1)
      this.#pool.edit(INT, pointerPage(base))[firstEntryWord(base) - POINTER_HEADER] = STATUS_UPDATED;
  }

  #unlinkEntry(address: number, { type: columnType, size, length }: ColumnDescriptor): void {
    const type = arrayOf(columnType);
    const { records } = this.#pool;
    const at = positionOfAddress(type, address);
    let page = pageOfAddress(type, address);
    const count = type === CHAR || size !== 1 ? readNumber(type, getPage(records, type, page), at) : 0;
    // Taking the count as one unit misses the last page of some strings: a leak that CSPICE has too (D11).
    const extent = at + 1 + count * (size === 1 ? 1 : length);
    for (let pages = Math.ceil(extent / CAPACITY[type]); pages > 0; pages--) {
      const next = forwardPointer(type, getPage(records, type, page));
      this.#unlink(type, page);
      page = next;
    }
  }

  #unlink(type: ArrayCode, page: number): void {
    const pool = this.#pool;
    const units = pool.edit(type, page);
    const users = linkCount(type, units) + this.#deficits.take(type, page);
    if (users > 1) {
      setLinkCount(type, units, users - 1);
      return;
    }
    const tree = this.descriptor.pageTrees[type];
    this.#pageFinders[type] ??= new ValueFinder(pool.records, tree);
    const position = this.#pageFinders[type].find(page);
    if (position < 0) throw damaged(pool.records.name, `${pageName(type, page)} is missing from its segment's list`);
    pool.free(type, page);
    const words = this.#words();
    if (words[SEGMENT_WORD.currentPage + type] === page) words[SEGMENT_WORD.used + type] = CAPACITY[type];
    deleteAt(pool, tree, position);
  }
}
