// Records what each page of an EK is used for.
import { type ArrayCode, type PerArray, perArray, type Records, UNITS_PER_RECORD } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { checkPage, pageCount, pageName } from '../page/pages.js';

/** What pages are used for. */
export interface Role {
  readonly kind: 'anchor' | 'descriptor' | 'names' | 'node' | 'data' | 'run' | 'free';
  /** As in "segment 1, index of ET". */
  readonly label: string;
}

/** The use of every page, and within data pages, of every unit. */
export class PageMap {
  /** The entries and record pointers that lie wholly or partly on each page. */
  readonly users: PerArray<Int32Array>;
  readonly #records: Records;
  readonly #roles: PerArray<(Role | undefined)[]>;
  readonly #occupied: PerArray<Int32Array>;

  constructor(records: Records) {
    const slots = perArray((type) => pageCount(records, type) + 1);
    this.#records = records;
    this.users = perArray((type) => new Int32Array(slots[type]));
    this.#roles = perArray((type) => new Array(slots[type]).fill(undefined));
    this.#occupied = perArray((type) => new Int32Array((slots[type] * UNITS_PER_RECORD[type]) / 32));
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

  /** Pages that nothing has claimed. */
  *unclaimed(type: ArrayCode): Generator<number> {
    const roles = this.#roles[type];
    for (let page = 1; page < roles.length; page++) if (!roles[page]) yield page;
  }
}
