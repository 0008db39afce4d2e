// Writing type 2 segments, as CSPICE's fast loader does.

import { type ArrayCode, CHAR, INT, type Units } from '../../das/format/records.js';
import type { ErrorPlace } from '../../errors.js';
import { EkError } from '../../errors.js';
import { BLANK } from '../../io/text.js';
import { type ColumnData, PRESENT } from '../column/column-data.js';
import type { PagePool } from '../page/page-pool.js';
import { baseOfPage, CAPACITY, getPage, setLinkCount } from '../page/pages.js';
import { arrayOf, type Column } from '../schema/schema.js';
import { COLUMN_WORD, PACKED_INDEX, SEGMENT_WORD, type SegmentDescriptor } from '../segment/descriptor.js';
import { NOT_NULL_FLAG, NULL_FLAG } from '../segment/packed-runs.js';
import { append } from '../tree/edit.js';
import { setColumnWord, setSegmentWord, takeDataPage } from './structure.js';

/** Fills consecutive new pages with items. Nothing else may extend the same array until `finish`. */
class RunWriter {
  readonly #pool: PagePool;
  readonly #type: ArrayCode;
  readonly #stride: number;
  readonly #perPage: number;
  #first = 0;
  #last = 0;
  #count = 0;

  constructor(pool: PagePool, type: ArrayCode, stride: number) {
    this.#pool = pool;
    this.#type = type;
    this.#stride = stride;
    this.#perPage = Math.floor(CAPACITY[type] / stride);
  }

  /** Has `put` write each of `count` items at its place in a page. */
  add(count: number, put: (units: Units, at: number, item: number) => void): void {
    for (let item = 0; item < count; ) {
      let slot = this.#count % this.#perPage;
      const units = slot === 0 ? this.#nextPage() : this.#pool.edit(this.#type, this.#last);
      const end = Math.min(this.#perPage, slot + count - item);
      this.#count += end - slot;
      while (slot < end) put(units, this.#stride * slot++, item++);
      setLinkCount(this.#type, units, this.#stride > 1 ? end - 1 : end);
    }
  }

  /** Gives the pages to a segment, and returns the base of the run. */
  finish(segment: SegmentDescriptor): number {
    for (let page = this.#first; page <= this.#last; page++) append(this.#pool, segment.pageTrees[this.#type], page);
    return baseOfPage(this.#type, this.#first);
  }

  /** A page starts as a copy of the one before, which shows in the slots that stay unwritten. */
  #nextPage(): Units {
    const page = this.#pool.extend(this.#type);
    const units = this.#pool.edit(this.#type, page);
    if (this.#last !== 0) units.set(getPage(this.#pool.records, this.#type, this.#last));
    this.#first ||= page;
    this.#last = page;
    return units;
  }
}

export function checkPackable(where: ErrorPlace, { name, length }: Column): void {
  if (length >= 1 && length <= CAPACITY[CHAR]) return;
  const message = `a FIXED_COUNT string has 1 to ${CAPACITY[CHAR]} bytes, not ${length}`;
  throw new EkError('SPICE(INVALIDSIZE)', message, { ...where, column: name });
}

/** Sets the row count of a new type 2 segment, and returns the base of its columns' metadata. */
export function beginPackedSegment(pool: PagePool, segment: SegmentDescriptor, rowCount: number): number {
  setSegmentWord(pool, segment, SEGMENT_WORD.rowCount, rowCount);
  const base = baseOfPage(INT, takeDataPage(pool, segment, INT));
  for (const { position } of segment.columns) {
    setColumnWord(pool, segment, position, COLUMN_WORD.metadata, base + 2 * position);
  }
  return base;
}

/** Writes one column of a type 2 segment: its values as they come, and then its index and null flags. */
export class PackedColumnWriter {
  readonly #pool: PagePool;
  readonly #segment: SegmentDescriptor;
  readonly #position: number;
  readonly #metadata: number;
  readonly #values: RunWriter;
  readonly #states: Uint8Array[] = [];

  constructor(pool: PagePool, segment: SegmentDescriptor, position: number, metadata: number) {
    const { type, length } = segment.columns[position];
    this.#pool = pool;
    this.#segment = segment;
    this.#position = position;
    this.#metadata = metadata + 2 * position;
    this.#values = new RunWriter(pool, arrayOf(type), length);
  }

  add(data: ColumnData): void {
    const { length } = this.#segment.columns[this.#position];
    const { states, numbers, bytes, bounds } = data;
    this.#states.push(states.slice(0, data.length));
    this.#values.add(data.length, (units, at, row) => {
      if (states[row] !== PRESENT) return;
      if (data.type !== CHAR) units[at] = numbers[row];
      else
        for (let i = 0, from = bounds[row]; i < length; i++)
          units[at + i] = from < bounds[row + 1] ? bytes[from++] : BLANK;
    });
  }

  /** `order` has the rows, from 0, in the order of the index, if there is one. */
  finish(order: Int32Array | undefined): void {
    const pool = this.#pool;
    const segment = this.#segment;
    pool.records.write(INT, this.#metadata + 1, Int32Array.of(this.#values.finish(segment)));
    if (order) {
      const index = new RunWriter(pool, INT, 1);
      index.add(order.length, (units, at, item) => {
        units[at] = order[item] + 1;
      });
      setColumnWord(pool, segment, this.#position, COLUMN_WORD.index, index.finish(segment));
      setColumnWord(pool, segment, this.#position, COLUMN_WORD.indexKind, PACKED_INDEX);
    }
    if (!segment.columns[this.#position].nullable) return;
    const flags = new RunWriter(pool, CHAR, 1);
    for (const states of this.#states) {
      flags.add(states.length, (units, at, row) => {
        units[at] = states[row] === PRESENT ? NOT_NULL_FLAG : NULL_FLAG;
      });
    }
    pool.records.write(INT, this.#metadata + 2, Int32Array.of(flags.finish(segment)));
  }
}
