// Records what each page of an EK is used for.
import { type ArrayCode, type PerArray, perArray, type Records, UNITS_PER_RECORD } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { checkPage, pageCount, pageName } from '../page/pages.js';
import type { Role } from './roles.js';

/** The bits of a page's `#holders`: whether it has record pointers, and the position, from 1, of its entries' column. */
const HAS_POINTERS = 128;
const SEVERAL_COLUMNS = 127;

/** What the rows have put on a data page. */
export interface PageContent {
  readonly hasPointers: boolean;
  readonly hasEntries: boolean;
  /** The position of the column, if all the entries are of one. */
  readonly column: number | undefined;
  readonly firstRow: number;
  readonly lastRow: number;
}

/** The use of every page, and within data pages, of every unit. */
export class PageMap {
  /** The entries and record pointers that lie wholly or partly on each page. */
  readonly users: PerArray<Int32Array>;
  readonly #records: Records;
  readonly #roles: PerArray<(Role | undefined)[]>;
  readonly #occupied: PerArray<Int32Array>;
  readonly #holders: PerArray<Uint8Array>;
  readonly #firstRows: PerArray<Int32Array>;
  readonly #lastRows: PerArray<Int32Array>;

  constructor(records: Records) {
    const slots = perArray((type) => pageCount(records, type) + 1);
    this.#records = records;
    this.users = perArray((type) => new Int32Array(slots[type]));
    this.#roles = perArray((type) => new Array(slots[type]).fill(undefined));
    this.#occupied = perArray((type) => new Int32Array((slots[type] * UNITS_PER_RECORD[type]) / 32));
    this.#holders = perArray((type) => new Uint8Array(slots[type]));
    this.#firstRows = perArray((type) => new Int32Array(slots[type]));
    this.#lastRows = perArray((type) => new Int32Array(slots[type]));
  }

  roleOf(type: ArrayCode, page: number): Role | undefined {
    return this.#roles[type][page];
  }

  /** Throws if the page is in use already. */
  claim(type: ArrayCode, page: number, role: Role): void {
    checkPage(this.#records, type, page);
    const other = this.#roles[type][page];
    if (other) {
      const uses = other === role ? `twice by ${role.label}` : `both by ${other.label} and by ${role.label}`;
      throw damaged(this.#records.name, `${pageName(type, page)} is used ${uses}`);
    }
    this.#roles[type][page] = role;
  }

  /** Gives a claimed page a more exact role. */
  refine(type: ArrayCode, page: number, role: Role): void {
    this.#roles[type][page] = role;
  }

  /** Marks units as used, and tells whether they were all unused so far. */
  occupy(type: ArrayCode, page: number, from: number, to: number): boolean {
    const bits = this.#occupied[type];
    const first = (page * UNITS_PER_RECORD[type]) / 32;
    let clashes = 0;
    for (let at = from; at < to; ) {
      const count = Math.min(to - at, 32 - (at & 31));
      const mask = (-1 >>> (32 - count)) << (at & 31);
      clashes |= bits[first + (at >> 5)] & mask;
      bits[first + (at >> 5)] |= mask;
      at += count;
    }
    return clashes === 0;
  }

  /** Records that a row has an entry of the column at this position on a page, or else its record pointer. */
  noteRow(type: ArrayCode, page: number, row: number, column?: number): void {
    const before = this.#holders[type][page];
    if (before === 0 || row < this.#firstRows[type][page]) this.#firstRows[type][page] = row;
    if (row > this.#lastRows[type][page]) this.#lastRows[type][page] = row;
    const known = before & SEVERAL_COLUMNS;
    if (column === undefined) this.#holders[type][page] |= HAS_POINTERS;
    else if (known !== column + 1) this.#holders[type][page] |= known === 0 ? column + 1 : SEVERAL_COLUMNS;
  }

  /** Gives `undefined` if no row has anything on the page. */
  contentOf(type: ArrayCode, page: number): PageContent | undefined {
    const holders = this.#holders[type][page];
    const column = holders & SEVERAL_COLUMNS;
    if (!holders) return undefined;
    return {
      hasPointers: holders >= HAS_POINTERS,
      hasEntries: column > 0,
      column: column > 0 && column < SEVERAL_COLUMNS ? column - 1 : undefined,
      firstRow: this.#firstRows[type][page],
      lastRow: this.#lastRows[type][page],
    };
  }

  /** Pages that nothing has claimed. */
  *unclaimed(type: ArrayCode): Generator<number> {
    const roles = this.#roles[type];
    for (let page = 1; page < roles.length; page++) if (!roles[page]) yield page;
  }
}
