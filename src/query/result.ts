// What callers see of a query.
import type { Batch } from '../ek/read/values.js';
import type { ColumnInfo, Row } from '../ek/schema/schema.js';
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
  /** Where the values come from. `COUNT(*)` has neither. */
  readonly table?: string;
  readonly column?: string;
}

/** Rows are found as they are asked for. Each pass over a result searches afresh, and nothing needs closing. */
export interface QueryResult<R = Row> extends AsyncIterable<R> {
  readonly columns: readonly ResultColumn[];
  /** The same rows, column by column in typed arrays. */
  batches(): AsyncIterableIterator<Batch>;
  toArray(): Promise<R[]>;
}

/** What an open EK and a set of kernels both offer. */
export interface Queryable {
  /** Checks a query in the EK query language. A faulty one is refused with an error that points at the place. */
  query<R = Row>(text: string, options?: QueryOptions): Promise<QueryResult<R>>;
  /** How the query would be answered. No rows are read. `formatPlan` makes text of it. */
  explain(text: string, options?: QueryOptions): Promise<QueryPlan>;
}
