// A query as it was written, with the place of each part for messages.
import type { Operator } from '../plan.js';
import type { QueryPlace } from './place.js';

export interface Name extends QueryPlace {
  readonly text: string;
}

export interface ColumnSyntax extends QueryPlace {
  readonly kind: 'column';
  readonly qualifier?: Name;
  readonly name: Name;
}

export type ValueSyntax = QueryPlace &
  (
    | { readonly kind: 'literal'; readonly value: number | string | null }
    /** The key is the name of a `:name`, or the position of a `?` among its kind. */
    | { readonly kind: 'parameter'; readonly key: string | number }
  );

export type OperandSyntax = ColumnSyntax | ValueSyntax;

export interface TestSyntax {
  readonly kind: 'test';
  readonly column: ColumnSyntax;
  readonly operator: Operator | 'LIKE' | 'BETWEEN' | 'IN';
  readonly operands: readonly OperandSyntax[];
}

export type ConditionSyntax =
  | TestSyntax
  | { readonly kind: 'not'; readonly term: ConditionSyntax }
  | { readonly kind: 'and' | 'or'; readonly terms: readonly ConditionSyntax[] };

export type ItemSyntax =
  ColumnSyntax | (QueryPlace & ({ readonly kind: 'all'; readonly qualifier?: Name } | { readonly kind: 'count' }));

export interface SourceSyntax {
  readonly table: Name;
  readonly alias?: Name;
}

export interface SortKeySyntax {
  readonly column: ColumnSyntax;
  readonly descending: boolean;
}

export interface QuerySyntax {
  readonly text: string;
  readonly select: readonly ItemSyntax[];
  readonly from: readonly SourceSyntax[];
  readonly where?: ConditionSyntax;
  readonly order: readonly SortKeySyntax[];
  readonly limit?: ValueSyntax;
  /** How many `?` there are. */
  readonly placeholders: number;
}
