// Checks a query's names and types, and decides what each name means in each clause.
import { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from '../../time/index.js';
import type { Catalog } from '../catalog.js';
import { columnKey, isAggregate } from '../conditions.js';
import type { ColumnRef, Condition, QueryPlan } from '../plan.js';
import type { QueryParameters, ResultColumn } from '../result.js';
import { ConditionChecker } from './condition-checker.js';
import { type Expression, ExpressionChecker, expressionKey, type NamedItems } from './expressions.js';
import { GroupScope } from './groups.js';
import type { QueryPlace } from './place.js';
import { type Schemas, Scope, type Source } from './scope.js';
import { checkItems, type Item } from './selection.js';
import type { ColumnSyntax, ExpressionSyntax, QuerySyntax } from './syntax.js';
import { ConstantBinder } from './values.js';

/** The clauses that the planner passes on as they are. */
type Shaping = Pick<QueryPlan, 'select' | 'group' | 'distinct' | 'order'>;

export interface CheckedQuery extends Shaping, Pick<QueryPlan, 'limit' | 'offset'> {
  readonly sources: readonly Source[];
  readonly schemas: Schemas;
  readonly leapSeconds: LeapSeconds;
  /** For each column of the result, what it is and where the query asks for it. */
  readonly columns: readonly ResultColumn[];
  readonly places: readonly QueryPlace[];
  readonly where?: Condition;
}

export function check(syntax: QuerySyntax, catalog: Catalog, parameters?: QueryParameters): CheckedQuery {
  const scope = new Scope(syntax, catalog);
  const values = new ConstantBinder(scope, catalog.times, syntax.placeholders, parameters);
  const clauses = new ClauseChecker(syntax, scope, values);
  return {
    sources: scope.sources,
    schemas: scope.schemas,
    leapSeconds: catalog.times?.leapSeconds ?? BUILT_IN_LEAP_SECONDS,
    columns: clauses.items.map(({ column }) => column),
    places: clauses.items.map(({ place }) => place),
    where: clauses.where(),
    ...clauses.shaping(),
    limit: syntax.limit && values.rowCount(syntax.limit, 'LIMIT'),
    offset: syntax.offset && values.rowCount(syntax.offset, 'OFFSET'),
  };
}

class ClauseChecker {
  readonly items: readonly Item[];
  readonly #syntax: QuerySyntax;
  readonly #scope: Scope;
  readonly #values: ConstantBinder;
  readonly #expressions: ExpressionChecker;
  readonly #named: NamedItems;

  constructor(syntax: QuerySyntax, scope: Scope, values: ConstantBinder) {
    this.#syntax = syntax;
    this.#scope = scope;
    this.#values = values;
    this.#expressions = new ExpressionChecker(scope, values);
    this.items = checkItems(syntax.select, scope, this.#expressions);
    // Nobody chose a key such as COUNT, so it must not hide a stored column of that name by which the rows are grouped.
    const isGroupedBy = (name: string): boolean =>
      !!syntax.group?.some((key) => key.kind === 'column' && key.name.text === name && scope.find(key).length > 0);
    const named = this.items.filter(({ column, hasAlias }) => hasAlias || !(column.table || isGroupedBy(column.name)));
    this.#named = new Map(named.map(({ column, expression }) => [column.name, expression]));
  }

  where(): Condition | undefined {
    const resolve = (syntax: ExpressionSyntax): ColumnRef => {
      const expression = this.#expression(syntax, () => true);
      if (!isAggregate(expression)) return expression;
      throw this.#scope.fault(syntax, `WHERE tests single rows; test ${expression.name} in HAVING`);
    };
    return new ConditionChecker(this.#scope, this.#values, resolve).check(this.#syntax.where);
  }

  shaping(): Shaping {
    const { group, having, order, distinct } = this.#syntax;
    const selected = this.items.map(({ expression }) => expression);
    const sorted = order.map(({ expression }) => this.#sortable(expression));
    const isOneGroup = !group && (!!having || [...selected, ...sorted].some(isAggregate));
    const [first] = selected;
    if (isOneGroup && !having && selected.length === 1 && isAggregate(first) && !first.column) {
      return { select: 'count', order: [] };
    }

    const groups = group || isOneGroup ? new GroupScope(this.#scope, this.#expressions, this.#keys()) : undefined;
    const refer = (expression: Expression, place: QueryPlace): ColumnRef =>
      groups?.reference(expression, place) ?? (expression as ColumnRef);
    const select = this.items.map(({ expression, place }) => refer(expression, place));
    const grouping = groups && { source: groups.source, columns: groups.columns, having: this.#having(groups) };
    // A single row needs no sorting.
    if (isOneGroup) return { select, group: grouping, order: [] };

    const shown = new Set(select.map(columnKey));
    const keys = order.map(({ expression, descending }, k) => {
      const column = refer(sorted[k], expression);
      if (!distinct || shown.has(columnKey(column))) return { column, descending };
      throw this.#scope.fault(
        expression,
        `with DISTINCT, ORDER BY takes only what is selected, and ${column.name} is not`,
      );
    });
    return { select, group: grouping, distinct: distinct || undefined, order: keys };
  }

  /** A name means the table's column, unless that would leave out of the keys the selected item of the same name. */
  #keys(): ColumnRef[] {
    const { group = [] } = this.#syntax;
    const listed = new Set(group.map((syntax) => expressionKey(this.#expression(syntax, () => true))));
    return group.map((syntax) => {
      const key = this.#expression(syntax, (_, item) => isAggregate(item) || listed.has(expressionKey(item)));
      if (isAggregate(key)) throw this.#scope.fault(syntax, `GROUP BY cannot take the aggregate ${key.name}`);
      return key;
    });
  }

  #having(groups: GroupScope): Condition | undefined {
    const isKey = (columns: readonly ColumnRef[]): boolean => columns.some((column) => groups.has(column));
    const resolve = (syntax: ExpressionSyntax): ColumnRef => groups.reference(this.#expression(syntax, isKey), syntax);
    return new ConditionChecker(this.#scope, this.#values, resolve).check(this.#syntax.having);
  }

  #sortable(syntax: ExpressionSyntax): Expression {
    const expression = this.#expression(syntax, () => false);
    if (this.#expressions.column(expression).size === 1) return expression;
    throw this.#scope.fault(syntax, `${expression.name} holds arrays, which cannot be sorted`);
  }

  /** `prefersColumn` decides where a name is that of a selected item and also that of columns in the tables. */
  #expression(
    syntax: ExpressionSyntax,
    prefersColumn: (columns: readonly ColumnRef[], item: Expression) => boolean,
  ): Expression {
    const item = syntax.kind === 'column' && !syntax.qualifier ? this.#named.get(syntax.name.text) : undefined;
    if (!item) return this.#expressions.check(syntax, this.#named);
    const columns = this.#scope.find(syntax as ColumnSyntax);
    return columns.length > 0 && prefersColumn(columns, item) ? this.#expressions.check(syntax) : item;
  }
}
