// The groups of a query, as one more table whose columns are their keys and aggregates.
import type { Column } from '../../ek/schema/schema.js';
import { isAggregate } from '../conditions.js';
import { MAX_ITEMS } from '../limits.js';
import type { ColumnRef } from '../plan.js';
import { type Expression, type ExpressionChecker, expressionKey } from './expressions.js';
import { OVER_LIMIT, type QueryPlace } from './place.js';
import type { Scope } from './scope.js';

export class GroupScope {
  /** The place of the groups among the query's tables. */
  readonly source: number;
  readonly columns: Expression[] = [];
  readonly #scope: Scope;
  readonly #expressions: ExpressionChecker;
  readonly #schema: Column[] = [];
  readonly #positions = new Map<string, number>();

  constructor(scope: Scope, expressions: ExpressionChecker, keys: readonly ColumnRef[]) {
    this.#scope = scope;
    this.#expressions = expressions;
    this.source = scope.schemas.push(this.#schema) - 1;
    for (const key of keys) if (!this.has(key)) this.#add(key);
  }

  has(expression: Expression): boolean {
    return this.#positions.has(expressionKey(expression));
  }

  /** The column of the groups that holds the expression, which must have one value in each group. */
  reference(expression: Expression, place: QueryPlace): ColumnRef {
    const scope = this.#scope;
    if (!this.has(expression)) {
      // The truncation of a key splits no group, so it can be one more key.
      if (!isAggregate(expression) && !this.has(scope.untruncated(expression) ?? expression)) {
        const advice = 'put it in GROUP BY, or in an aggregate such as MAX';
        throw scope.fault(place, `${expression.name} has no single value for a group of rows; ${advice}`);
      }
      if (this.columns.length === MAX_ITEMS) {
        throw scope.fault(place, `the groups have more than ${MAX_ITEMS} keys and aggregates`, OVER_LIMIT);
      }
      this.#add(expression);
    }
    const position = this.#positions.get(expressionKey(expression)) as number;
    return { source: this.source, position, name: expression.name };
  }

  #add(expression: Expression): void {
    this.#positions.set(expressionKey(expression), this.columns.length);
    this.columns.push(expression);
    this.#schema.push(this.#expressions.column(expression));
  }
}
