// A query as it was written, with the place of each part for messages.
import type { AggregateFunction, Operator } from '../plan.js';
import type { QueryPlace } from './place.js';

export interface Name extends QueryPlace {
  readonly text: string;
}

export interface ColumnSyntax extends QueryPlace {
  readonly kind: 'column';
  readonly qualifier?: Name;
  readonly name: Name;
}

export interface TruncationSyntax extends QueryPlace {
  readonly kind: 'truncation';
  readonly unit: ValueSyntax;
  readonly argument: ExpressionSyntax;
}

export interface AggregateSyntax extends QueryPlace {
  readonly kind: 'aggregate';
  readonly function: AggregateFunction;
  readonly distinct: boolean;
  /** `COUNT(*)` has none. */
  readonly argument?: ExpressionSyntax;
}

/** What has a value in each row, or in each group. */
export type ExpressionSyntax = ColumnSyntax | TruncationSyntax | AggregateSyntax;

export interface AnySyntax extends QueryPlace {
  readonly kind: 'any';
  readonly argument: ExpressionSyntax;
}

export type ValueSyntax = QueryPlace &
  (
    | { readonly kind: 'literal'; readonly value: number | string | null }
    /** The key is the name of a `:name`, or the position of a `?` among its kind. */
    | { readonly kind: 'parameter'; readonly key: string | number }
  );

export type OperandSyntax = ExpressionSyntax | AnySyntax | ValueSyntax;

export function isValue(syntax: OperandSyntax): syntax is ValueSyntax {
  return syntax.kind === 'literal' || syntax.kind === 'parameter';
}

export interface TestSyntax {
  readonly kind: 'test';
  /** What stands left of the operator. */
  readonly subject: OperandSyntax;
  readonly operator: Operator | 'LIKE' | 'BETWEEN' | 'IN';
  /** As in `c NOT LIKE x`. Under ANY, that differs from a NOT before the whole test. */
  readonly negated?: boolean;
  readonly operands: readonly OperandSyntax[];
}

export type ConditionSyntax =
  | TestSyntax
  | { readonly kind: 'not'; readonly term: ConditionSyntax }
  | { readonly kind: 'and' | 'or'; readonly terms: readonly ConditionSyntax[] };

export type ItemSyntax =
  (ExpressionSyntax & { readonly alias?: Name }) | (QueryPlace & { readonly kind: 'all'; readonly qualifier?: Name });

export interface SourceSyntax {
  readonly table: Name;
  readonly alias?: Name;
}

export interface SortKeySyntax {
  readonly expression: ExpressionSyntax;
  readonly descending: boolean;
}

export interface QuerySyntax {
  readonly text: string;
  readonly select: readonly ItemSyntax[];
  readonly distinct?: boolean;
  readonly from: readonly SourceSyntax[];
  readonly where?: ConditionSyntax;
  readonly group?: readonly ExpressionSyntax[];
  readonly having?: ConditionSyntax;
  readonly order: readonly SortKeySyntax[];
  readonly limit?: ValueSyntax;
  readonly offset?: ValueSyntax;
  /** How many `?` there are. */
  readonly placeholders: number;
}
