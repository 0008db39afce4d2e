// How a query will be answered, as plain data.

export interface ColumnRef {
  /** The position of the column's table in FROM. The groups of a query come after the last table. */
  readonly source: number;
  /** The position of the column in its table. Each `DATE_TRUNC` comes after the table's own columns. */
  readonly position: number;
  /** With its qualifier, if the query has several tables. */
  readonly name: string;
}

/** A time is its ET. Bytes are a string as a file stores it. */
export type Constant = number | string | Uint8Array | null;
export type Operand = ColumnRef | { readonly value: Constant };
export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=';

export type Test = {
  readonly column: ColumnRef;
  /** For an array: whether some element must pass, or none, or its strings joined by blanks. */
  readonly elements?: 'some' | 'none' | 'joined';
} & (
  | { readonly kind: 'compare'; readonly operator: Operator; readonly operand: Operand }
  | { readonly kind: 'between'; readonly bounds: readonly Operand[]; readonly negated: boolean }
  /** With `swapped`, the column holds the patterns, and `pattern` is the text to be matched. */
  | { readonly kind: 'like'; readonly pattern: Operand; readonly negated: boolean; readonly swapped?: boolean }
  | { readonly kind: 'in'; readonly values: readonly Constant[]; readonly negated: boolean }
);

/** An OR of no terms holds for no row. */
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
  /** The columns that joins, groups and sorting need. Selected columns are read last, for the rows of the result only. */
  readonly keys: readonly ColumnRef[];
}

/** `inner` is in the table being joined, and `outer` in one that came before. */
export interface Equality {
  readonly outer: ColumnRef;
  readonly inner: ColumnRef;
}

/** The test `inner operator outer`. */
export interface Bound extends Equality {
  readonly operator: '<' | '<=' | '>' | '>=';
}

/** The inner rows with `inner` from `low` to `high`. With `eitherWay`, the two may be swapped. */
export interface JoinRange {
  readonly inner: ColumnRef;
  readonly low?: ColumnRef;
  readonly high?: ColumnRef;
  readonly eitherWay: boolean;
  readonly excludesLow?: boolean;
  readonly excludesHigh?: boolean;
  /** What else the rows must meet, such as a bound on the other end of an interval. */
  readonly also?: readonly Bound[];
}

/** How a join finds the inner rows that may go with an outer row. */
export type Match =
  /** Those that meet all equalities of at least one alternative and, if there are ranges, lie in one of them. */
  | {
      readonly kind: 'hash';
      readonly alternatives: readonly (readonly Equality[])[];
      readonly ranges?: readonly JoinRange[];
    }
  /** Those in this range, or in one of the others. */
  | ({ readonly kind: 'range'; readonly others?: readonly JoinRange[] } & JoinRange)
  | { readonly kind: 'every' };

export interface Join {
  /** The inner table, whose keys are held in memory. */
  readonly scan: Scan;
  readonly match: Match;
  /** What the matched pairs must also meet. */
  readonly filter?: Condition;
}

export type AggregateFunction = 'COUNT' | 'MIN' | 'MAX' | 'SUM' | 'AVG';

export interface Aggregate {
  readonly function: AggregateFunction;
  readonly distinct: boolean;
  /** `COUNT(*)` has none. */
  readonly column?: ColumnRef;
  /** As a query would spell it. */
  readonly name: string;
}

/** Turns the rows into a table of groups, to which HAVING, ORDER BY and SELECT then refer. */
export interface Grouping {
  /** The `source` of references to that table. */
  readonly source: number;
  /** Its columns: the keys and the aggregates. Without keys, all rows are one group. */
  readonly columns: readonly (ColumnRef | Aggregate)[];
  readonly having?: Condition;
}

/** The steps by which a query is answered. */
export interface QueryPlan {
  /** The table that streams. */
  readonly scan: Scan;
  readonly joins: readonly Join[];
  readonly group?: Grouping;
  readonly distinct?: boolean;
  readonly order: readonly SortKey[];
  readonly offset?: number;
  readonly limit?: number;
  /** A lone `COUNT(*)` of all rows is `'count'`, and needs no `group`. */
  readonly select: readonly ColumnRef[] | 'count';
}
