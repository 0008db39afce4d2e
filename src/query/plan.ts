// How a query will be answered, as plain data.

export interface ColumnRef {
  /** The position of the column's table in FROM. */
  readonly source: number;
  /** The position of the column in its table. */
  readonly position: number;
  /** With its qualifier, if the query has several tables. */
  readonly name: string;
}

/** A time is its ET. Bytes are a string as a file stores it. */
export type Constant = number | string | Uint8Array | null;
export type Operand = ColumnRef | { readonly value: Constant };
export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=';

export type Test = { readonly column: ColumnRef } & (
  | { readonly kind: 'compare'; readonly operator: Operator; readonly operand: Operand }
  | { readonly kind: 'between'; readonly bounds: readonly Operand[]; readonly negated: boolean }
  | { readonly kind: 'like'; readonly pattern: Operand; readonly negated: boolean }
  | { readonly kind: 'in'; readonly values: readonly Constant[]; readonly negated: boolean }
);

export type Condition = Test | { readonly kind: 'and' | 'or'; readonly terms: readonly Condition[] };

export interface SortKey {
  readonly column: ColumnRef;
  readonly descending: boolean;
}

/** The reading of one entry of FROM. Each segment uses its indexes only where they leave few of its rows. */
export interface Scan {
  readonly source: number;
  readonly table: string;
  readonly alias?: string;
  readonly rowCount: number;
  readonly segmentCount: number;
  /** What can be decided from this table alone. */
  readonly filter?: Condition;
  /** The part of the filter that stored indexes can answer. */
  readonly lookup?: Condition;
  /** Indexed columns in which to look up the values that a later table of the join turns out to have. */
  readonly joinLookups: readonly Equality[];
  /** Only the first rows in the order of this index are wanted. */
  readonly top?: SortKey & { readonly count: number };
  /** The columns that joins and sorting need. Selected columns are read last, for the rows of the result only. */
  readonly keys: readonly ColumnRef[];
}

/** `inner` is in the table being joined, and `outer` in one that came before. */
export interface Equality {
  readonly outer: ColumnRef;
  readonly inner: ColumnRef;
}

/** How a join finds the inner rows that may go with an outer row. */
export type Match =
  /** Those that meet all equalities of at least one alternative. */
  | { readonly kind: 'hash'; readonly alternatives: readonly (readonly Equality[])[] }
  /** Those with `inner` from `low` to `high`; with `eitherWay`, the two may be swapped. */
  | {
      readonly kind: 'range';
      readonly inner: ColumnRef;
      readonly low?: ColumnRef;
      readonly high?: ColumnRef;
      readonly eitherWay: boolean;
    }
  | { readonly kind: 'every' };

export interface Join {
  /** The inner table, whose keys are held in memory. */
  readonly scan: Scan;
  readonly match: Match;
  /** What the matched pairs must also meet. */
  readonly filter?: Condition;
}

/** The steps by which a query is answered. */
export interface QueryPlan {
  /** The table that streams. */
  readonly scan: Scan;
  readonly joins: readonly Join[];
  readonly order: readonly SortKey[];
  readonly limit?: number;
  readonly select: readonly ColumnRef[] | 'count';
}
