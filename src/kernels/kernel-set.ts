// The public class for kernels that are loaded and queried together.
import { type Table, TableReader } from '../ek/read/table.js';
import { segmentsNamed } from '../ek/schema/find.js';
import type { Row } from '../ek/schema/schema.js';
import { describe, EkError, invalidArgument } from '../errors.js';
import { BodyRegistry } from '../ids/registry.js';
import { fixed } from '../io/location.js';
import type { Input } from '../io/source.js';
import type { QueryPlan } from '../query/plan.js';
import { explain, query } from '../query/query.js';
import type { Queryable, QueryOptions, QueryResult, SearchHit, SearchOptions } from '../query/result.js';
import { search } from '../query/search.js';
import { WidenedParts } from '../query/widened-parts.js';
import type { LeapSeconds } from '../time/index.js';
import type { KernelType } from './contents.js';
import { originOf } from './entry.js';
import { DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES, FilePool } from './file-pool.js';
import { KernelList } from './kernel-list.js';
import type { LoadOptions } from './load.js';
import { WidenedTable } from './widened-table.js';

/** Bounds on what a `KernelSet` uses. */
export interface KernelSetOptions {
  /** The most local EKs that stay open; others are opened again when they are read. The default is 64. */
  maxOpenFiles?: number;
  /** The most memory, in bytes, for records kept between reads, in all files together. The default is 128 MiB. */
  cacheSize?: number;
}

/** A file in a `KernelSet`. */
export interface LoadedKernel {
  readonly name: string;
  readonly type: KernelType;
  /** The name of the meta-kernel that listed it. */
  readonly source?: string;
}

const NAME = 'loaded kernels';

/** EKs, text kernels and meta-kernels that are used together. Sets share nothing. */
export class KernelSet implements Queryable, AsyncDisposable {
  readonly #bodies = new BodyRegistry();
  readonly #list: KernelList;
  #closing: Promise<void> | undefined;

  constructor(options?: KernelSetOptions) {
    const { maxOpenFiles = DEFAULT_OPEN_FILES, cacheSize = DEFAULT_SHARED_CACHE_BYTES } = options ?? {};
    if (!(maxOpenFiles >= 1)) throw invalidArgument(`maxOpenFiles must be at least 1, not ${describe(maxOpenFiles)}`);
    if (!(cacheSize >= 0)) throw invalidArgument('cacheSize must be a number of bytes');
    this.#list = new KernelList(new FilePool(maxOpenFiles, cacheSize), this.#bodies, undefined, 'wider');
  }

  /** Each file once, in load order, a meta-kernel before its files. */
  get kernels(): readonly LoadedKernel[] {
    const seen = new Set<unknown>();
    return this.#list.entries
      .filter(({ ek, origin }) => !seen.has(ek ?? origin) && seen.add(ek ?? origin))
      .map(({ name, type, parent }) => (parent ? { name, type, source: parent.name } : { name, type }));
  }

  /** The table names, each once, in order of first appearance. */
  get tables(): readonly string[] {
    return this.#list.tableNames();
  }

  /** Those of the loaded leap seconds kernel, or else the built-in ones. */
  get leapSeconds(): LeapSeconds {
    return this.#list.times.leapSeconds;
  }

  /** The codes of the spacecraft whose clock kernels are loaded. */
  get clocks(): readonly number[] {
    return this.#list.times.clocks;
  }

  /**
   * Loads a kernel, recognised by its content, or all the kernels in a folder. If that fails, the set is as it was. An EK that is loaded already
   * adds no rows; if its file has been rewritten, the new version takes its place.
   */
  async load(input: Input, options?: LoadOptions): Promise<void> {
    await this.#open().load(input, 'kernel', options);
  }

  /** Unloads a file, however often and by whatever path it was loaded; a meta-kernel or folder takes its files with it. */
  async unload(given: Input): Promise<boolean> {
    const input = fixed(given);
    return this.#open().unload(async (entries) => {
      const origin = await originOf(input);
      const atOrigin = entries.filter((entry) => entry.origin === origin || entry.folder === origin);
      const named = atOrigin.length > 0 ? atOrigin : entries.filter(({ name }) => name === input);
      const files = new Set(named.map((entry) => entry.ek ?? entry.origin));
      return entries.filter((entry) => files.has(entry.ek ?? entry.origin));
    });
  }

  /** Unloads everything. Names from `boddef` stay. */
  async clear(): Promise<void> {
    await this.#open().unload((entries) => entries);
  }

  /** All segments of this name, in any letter case, in the files that are loaded now. */
  table<R = Row>(name: string): Table<R> {
    const list = this.#open();
    const known = list.tableNames().map((table) => ({ table }));
    const parts = list.table(segmentsNamed(NAME, known, name)[0].table);
    return parts instanceof WidenedParts ? new WidenedTable(NAME, parts) : new TableReader(NAME, parts);
  }

  async query<R = Row>(text: string, options?: QueryOptions): Promise<QueryResult<R>> {
    return query(this.#open(), text, options);
  }

  async explain(text: string, options?: QueryOptions): Promise<QueryPlan> {
    return explain(this.#open(), text, options);
  }

  search(text: string, options?: SearchOptions): AsyncIterableIterator<SearchHit> {
    return search(this.#open().segments, text, options);
  }

  /** ET of a time string or a Date. */
  str2et(time: string | Date): number {
    return this.#list.times.str2et(time);
  }

  /** ET as a UTC string with `prec` decimals, in the format `ISOC`, `ISOD`, `C`, `D` or `J`. */
  et2utc(et: number, format: string, prec: number): string {
    return this.#list.times.et2utc(et, format, prec);
  }

  /** ET of a reading of spacecraft `sc`'s clock. */
  scs2e(sc: number, reading: string): number {
    return this.#list.times.scs2e(sc, reading);
  }

  /** The reading of spacecraft `sc`'s clock at an ET. */
  sce2s(sc: number, et: number): string {
    return this.#list.times.sce2s(sc, et);
  }

  /** Body names and codes as in `ekernel/ids`, with those of the loaded kernels. */
  readonly bodn2c: BodyRegistry['bodn2c'] = this.#bodies.bodn2c.bind(this.#bodies);
  readonly bods2c: BodyRegistry['bods2c'] = this.#bodies.bods2c.bind(this.#bodies);
  readonly bodc2n: BodyRegistry['bodc2n'] = this.#bodies.bodc2n.bind(this.#bodies);
  readonly bodc2s: BodyRegistry['bodc2s'] = this.#bodies.bodc2s.bind(this.#bodies);
  readonly boddef: BodyRegistry['boddef'] = this.#bodies.boddef.bind(this.#bodies);

  /** Unloads everything, for good. Results that still need a file fail from then on. */
  close(): Promise<void> {
    this.#closing ??= this.clear();
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #open(): KernelList {
    if (this.#closing) throw new EkError('EKERNEL(CLOSED)', 'the kernel set has been closed');
    return this.#list;
  }
}
