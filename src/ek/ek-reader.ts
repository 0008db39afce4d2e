// An EK open for reading. `openEk`, a layer up, adds queries to it.

import type { ByteOrder } from '../das/format/byte-order.js';
import { decodeComments } from '../das/format/comments.js';
import { checkSegment, type EkFile, segmentInfo } from './read/ek-file.js';
import { type Table, TableReader } from './read/table.js';
import { TableParts } from './read/table-parts.js';
import { segmentsNamed } from './schema/find.js';
import type { Row, SegmentInfo } from './schema/schema.js';

/** The tables, segments and comments of an open EK. */
export interface EkContents extends AsyncDisposable {
  readonly name: string;
  readonly internalName: string;
  readonly byteOrder: ByteOrder;
  readonly segments: readonly SegmentInfo[];
  /** The table names, each once, in order of first appearance. */
  readonly tables: readonly string[];
  /** All segments of this name, in any letter case. */
  table<R = Row>(name: string): Table<R>;
  /** One segment, as a table of its own. This also reaches segments whose columns conflict with their namesakes'. */
  segment<R = Row>(index: number): Table<R>;
  comments(): Promise<string[]>;
  close(): Promise<void>;
}

export class EkReader implements EkContents {
  readonly name: string;
  readonly internalName: string;
  readonly byteOrder: ByteOrder;
  readonly segments: readonly SegmentInfo[];
  readonly tables: readonly string[];
  readonly #ek: EkFile;
  readonly #tables = new Map<string, Table<unknown>>();

  constructor(ek: EkFile) {
    this.#ek = ek;
    this.name = ek.file.name;
    this.internalName = ek.file.header.internalName;
    this.byteOrder = ek.file.header.byteOrder;
    this.segments = Object.freeze(ek.segments.map(({ descriptor }) => segmentInfo(descriptor)));
    this.tables = Object.freeze([...new Set(ek.segments.map(({ table }) => table))]);
  }

  table<R = Row>(name: string): Table<R> {
    this.checkOpen();
    const table = this.#tables.get(name) ?? new TableReader(this.name, this.partsOf(name));
    this.#tables.set(name, table);
    return table as Table<R>;
  }

  segment<R = Row>(index: number): Table<R> {
    this.checkOpen();
    checkSegment(this.name, index, this.segments.length);
    return new TableReader(this.name, new TableParts([this.#ek.segments[index]]));
  }

  async comments(): Promise<string[]> {
    return decodeComments(await this.#ek.file.commentBytes());
  }

  close(): Promise<void> {
    return this.#ek.file.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  protected checkOpen(): void {
    this.#ek.file.checkOpen();
  }

  protected partsOf(table: string): TableParts {
    return new TableParts(segmentsNamed(this.name, this.#ek.segments, table));
  }
}
