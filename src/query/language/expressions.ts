// Checks columns, `DATE_TRUNC` and aggregates, and works out the types of their values.
import type { Column } from '../../ek/schema/schema.js';
import { columnKey, isAggregate } from '../conditions.js';
import type { Aggregate, ColumnRef } from '../plan.js';
import type { Scope } from './scope.js';
import type { AggregateSyntax, ExpressionSyntax, TruncationSyntax } from './syntax.js';
import type { ConstantBinder } from './values.js';

export type Expression = ColumnRef | Aggregate;
/** The selected items that other clauses may refer to by name. */
export type NamedItems = ReadonlyMap<string, Expression>;

/** Equal for expressions that have the same values. */
export function expressionKey(expression: Expression): string {
  if (!isAggregate(expression)) return columnKey(expression);
  return `${expression.function} ${expression.distinct} ${expression.column ? columnKey(expression.column) : '*'}`;
}

function aggregateOf(name: Aggregate['function'], distinct: boolean, column: ColumnRef | undefined): Aggregate {
  return { function: name, distinct, column, name: `${name}(${distinct ? 'DISTINCT ' : ''}${column?.name ?? '*'})` };
}

export class ExpressionChecker {
  readonly #scope: Scope;
  readonly #values: ConstantBinder;

  constructor(scope: Scope, values: ConstantBinder) {
    this.#scope = scope;
    this.#values = values;
  }

  /** Within a function, a name that no table has may be one of the `named` items. */
  check(syntax: ExpressionSyntax, named?: NamedItems): Expression {
    if (syntax.kind === 'truncation') return this.#truncation(syntax, named);
    if (syntax.kind === 'aggregate') return this.#aggregate(syntax, named);
    const item = syntax.qualifier ? undefined : named?.get(syntax.name.text);
    return item && this.#scope.find(syntax).length === 0 ? item : this.#scope.resolve(syntax);
  }

  /** What the expression's values are like. The name is the key that it gets in a result. */
  column(expression: Expression): Column {
    if (!isAggregate(expression)) return this.#scope.column(expression);
    const argument = expression.column && this.#scope.column(expression.column);
    const name = [expression.function, expression.distinct && 'DISTINCT', argument?.name].filter(Boolean).join('_');
    const scalar = { name, length: 1, size: 1, indexed: false, nullable: true, fixedCount: false };
    if (!argument || expression.function === 'COUNT') {
      const most = this.#scope.sources.reduce((product, { table }) => product * table.rowCount, 1);
      return { ...scalar, type: most < 2 ** 31 ? 'integer' : 'double', nullable: false };
    }
    const isSum = expression.function === 'SUM' || expression.function === 'AVG';
    return {
      ...scalar,
      type: isSum && argument.type === 'integer' ? 'double' : argument.type,
      length: argument.length,
    };
  }

  #truncation(syntax: TruncationSyntax, named?: NamedItems): Expression {
    const scope = this.#scope;
    const unit = this.#values.timeUnit(syntax.unit);
    const argument = this.check(syntax.argument, named);
    const { type } = this.column(argument);
    if (type !== 'time')
      throw scope.fault(syntax.argument, `DATE_TRUNC needs a time; ${argument.name} is of type ${type}`);
    // Truncation keeps the order of times, so it may as well come before MIN or MAX.
    const isExtreme = isAggregate(argument) && (argument.function === 'MIN' || argument.function === 'MAX');
    const stored = isExtreme ? (argument.column as ColumnRef) : argument;
    if (isAggregate(stored) || scope.untruncated(stored)) {
      throw scope.fault(syntax.argument, 'DATE_TRUNC takes a time column, or the MIN or MAX of one');
    }
    const truncated = scope.truncated(stored, unit);
    return isExtreme ? aggregateOf(argument.function, false, truncated) : truncated;
  }

  #aggregate({ function: name, distinct, argument }: AggregateSyntax, named?: NamedItems): Aggregate {
    if (!argument) return aggregateOf(name, false, undefined);
    const column = this.check(argument, named);
    const refusal = (what: string): Error => this.#scope.fault(argument, what);
    if (isAggregate(column)) throw refusal('an aggregate cannot hold another');
    const { type, size } = this.#scope.column(column);
    if (name !== 'COUNT' && size !== 1) throw refusal(`${column.name} holds arrays, which have no ${name}`);
    const isSummed = type === 'integer' || type === 'double' || (type === 'time' && name === 'AVG');
    if ((name === 'SUM' || name === 'AVG') && !isSummed) {
      throw refusal(`${name} needs numbers; ${column.name} is of type ${type}`);
    }
    return aggregateOf(name, distinct, column);
  }
}
