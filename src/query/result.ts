// What callers see of a query and of a search.
import type { Batch } from '../ek/read/values.js';
import type { ColumnInfo, Row } from '../ek/schema/schema.js';
import type { LongJobOptions } from '../io/progress.js';
import type { QueryPlan } from './plan.js';

type ScalarParameter = number | bigint | string | Date | Uint8Array | null;

/** A time column takes a time string, a Date or an ET. A list stands for its values within `IN (…)`. */
export type QueryParameter =
  ScalarParameter | readonly ScalarParameter[] | Int32Array | Float64Array | ReadonlySet<ScalarParameter>;

/** An array for `?`, or an object or Map for `:name`. */
export type QueryParameters =
  readonly QueryParameter[] | Readonly<Record<string, QueryParameter>> | ReadonlyMap<string, QueryParameter>;

/** The options of `query` and `explain`. */
export interface QueryOptions {
  parameters?: QueryParameters;
  /** Once it is aborted, the query and the reading of its result fail with the signal's reason. */
  signal?: AbortSignal;
}

/** `name` is the key in rows and batches, and is unique within a result. */
export interface ResultColumn extends ColumnInfo {
  /** Where the values come from. Aggregates and `DATE_TRUNC` have neither. */
  readonly table?: string;
  readonly column?: string;
}

/** Rows are found as they are asked for. Each pass over a result searches afresh, and nothing needs closing. */
export interface QueryResult<R = Row> extends AsyncIterable<R> {
  /** The name of the first table in FROM. */
  readonly name: string;
  readonly columns: readonly ResultColumn[];
  /** Advice for whoever wrote the query, such as on a pattern that matched nothing. It is there once all rows are read. */
  readonly notes: readonly string[];
  /** The same rows, column by column in typed arrays. */
  batches(): AsyncIterableIterator<Batch>;
  toArray(): Promise<R[]>;
}

/** A cell that holds the text that was sought. */
export interface SearchHit {
  readonly file: string;
  readonly table: string;
  /** Counts from 0 among the table's rows in this file. */
  readonly row: number;
  readonly column: string;
  /** The ET in the row's first time column, if there is one. */
  readonly time: number | null;
  /** The whole cell. The strings of an array are joined by one blank. */
  readonly text: string;
  /** Where each occurrence starts and ends in `text`, as `slice` takes them. */
  readonly matches: readonly (readonly [start: number, end: number])[];
}

/** The options of `search`. Progress is counted in rows. */
export type SearchOptions = LongJobOptions;

/** What an open EK and a set of kernels both offer. */
export interface Queryable {
  /** Checks a query in the EK query language. A faulty one is refused with an error that points at the place. */
  query<R = Row>(text: string, options?: QueryOptions): Promise<QueryResult<R>>;
  /** How the query would be answered. No rows are read. `formatPlan` makes text of it. */
  explain(text: string, options?: QueryOptions): Promise<QueryPlan>;
  /** Finds the cells of all character columns that hold the text, which is taken literally but in any letter case. */
  search(text: string, options?: SearchOptions): AsyncIterableIterator<SearchHit>;
}
