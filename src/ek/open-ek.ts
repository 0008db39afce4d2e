import type { ByteOrder } from '../das/format/byte-order.js';
import { decodeComments } from '../das/format/comments.js';
import type { OpenOptions } from '../das/stored/stored-file.js';
import type { Input } from '../io/source.js';
import type { Catalog } from '../query/catalog.js';
import type { QueryPlan } from '../query/plan.js';
import { explain, query } from '../query/query.js';
import type { Queryable, QueryOptions, QueryResult } from '../query/result.js';
import { checkSegment, type EkFile, openEkFile, segmentInfo } from './read/ek-file.js';
import { type Table, TableReader } from './read/table.js';
import { segmentsNamed, TableParts } from './read/table-parts.js';
import type { Row, SegmentInfo } from './schema/schema.js';

/** An EK open for reading. Reads may overlap. */
export interface Ek extends Queryable, AsyncDisposable {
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

class EkReader implements Ek {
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
    this.#ek.file.checkOpen();
    const table = this.#tables.get(name) ?? new TableReader(this.name, this.#partsOf(name));
    this.#tables.set(name, table);
    return table as Table<R>;
  }

  segment<R = Row>(index: number): Table<R> {
    this.#ek.file.checkOpen();
    checkSegment(this.name, index, this.segments.length);
    return new TableReader(this.name, new TableParts([this.#ek.segments[index]]));
  }

  async query<R = Row>(text: string, options?: QueryOptions): Promise<QueryResult<R>> {
    return query(this.#catalog(), text, options);
  }

  async explain(text: string, options?: QueryOptions): Promise<QueryPlan> {
    return explain(this.#catalog(), text, options);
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

  #partsOf(table: string): TableParts {
    return new TableParts(segmentsNamed(this.name, this.#ek.segments, table));
  }

  #catalog(): Catalog {
    this.#ek.file.checkOpen();
    return { tableNames: () => this.tables, table: (name) => this.#partsOf(name) };
  }
}

/** Opens an EK for reading. This reads only its descriptors. */
export async function openEk(input: Input, options?: OpenOptions): Promise<Ek> {
  return new EkReader(await openEkFile(input, options));
}
