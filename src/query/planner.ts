// Decides each table's filter and index lookups, and the order of the joins.
import {
  columnKey,
  columnsIn,
  columnsOfTest,
  distinctColumns,
  isAggregate,
  isTest,
  termsOf,
  weaken,
} from './conditions.js';
import { breadth, chooseMatch, columnsOfMatch } from './join-match.js';
import type { CheckedQuery } from './language/checker.js';
import { columnOf } from './language/scope.js';
import type { ColumnRef, Condition, Join, QueryPlan, Scan, SortKey, Test } from './plan.js';

/** With more tables than this, only the largest is tried as the one that streams. */
const FEW_SOURCES = 4;

/** A term of WHERE that looks at several tables, with a bit for each. */
interface JoinTerm {
  readonly condition: Condition;
  readonly sources: number;
}

type PlanStep = Omit<Join, 'scan'> & { readonly source: number };

export function plan(query: CheckedQuery): QueryPlan {
  const { sources, schemas, select, where, group, distinct, offset, limit } = query;
  const isIndexed = (column: ColumnRef): boolean => columnOf(schemas, column).indexed;
  const order = withoutRepeats(query.order);
  const filters = sources.map((_, source) =>
    weaken(where, (test) => columnsOfTest(test).every((column) => column.source === source)),
  );
  const sizes = sources.map(({ table }, source) => table.rowCount * selectivity(filters[source], isIndexed));
  const { first, steps } = joinOrder(joinTerms(where), sizes);

  const keys = distinctColumns([
    ...steps.flatMap(({ match, filter }) => [...columnsOfMatch(match), ...columnsIn(filter)]),
    ...(group?.columns.flatMap((column) => (isAggregate(column) ? (column.column ?? []) : column)) ?? []),
    ...(distinct && select !== 'count' ? select : []),
    ...order.map(({ column }) => column),
  ]);
  const equalities = steps.flatMap(({ match }) =>
    match.kind === 'hash' && match.alternatives.length === 1 ? match.alternatives[0] : [],
  );
  const isWholeTable = !where && !group && !distinct && sources.length === 1;
  const isTop = limit !== undefined && isWholeTable && order.length > 0 && isIndexed(order[0].column);
  const scanOf = (source: number): Scan => {
    const { table, label } = sources[source];
    return {
      source,
      table: table.name,
      alias: label === table.name ? undefined : label,
      rowCount: table.rowCount,
      segmentCount: table.parts.length,
      filter: filters[source],
      lookup: weaken(filters[source], (test) => isIndexed(test.column) && isRange(test)),
      joinLookups: equalities.filter(({ outer }) => outer.source === source && isIndexed(outer)),
      top: isTop ? { ...order[0], count: limit + (offset ?? 0) } : undefined,
      keys: keys.filter((column) => column.source === source),
    };
  };
  const joins = steps.map(({ source, match, filter }) => ({ scan: scanOf(source), match, filter }));
  return {
    scan: scanOf(first),
    joins,
    ...(group && { group }),
    ...(distinct && { distinct }),
    order,
    ...(offset ? { offset } : {}),
    limit,
    select,
  };
}

function withoutRepeats(order: readonly SortKey[]): SortKey[] {
  const seen = new Set<string>();
  return order.filter(({ column }) => !seen.has(columnKey(column)) && seen.add(columnKey(column)));
}

/** Whether the rows that pass lie in stretches of the column's index. LIKE ignores case, and an index does not. */
function isRange(test: Test): boolean {
  return test.kind !== 'like' && columnsOfTest(test).length === 1;
}

/** A guess at the share of rows that pass. Files keep no statistics, but an indexed column tends to be a key. */
function selectivity(condition: Condition | undefined, isIndexed: (column: ColumnRef) => boolean): number {
  if (!condition) return 1;
  if (!isTest(condition)) {
    const shares = condition.terms.map((term) => selectivity(term, isIndexed));
    return shares.reduce(
      (a, b) => (condition.kind === 'and' ? a * b : a + b - a * b),
      condition.kind === 'and' ? 1 : 0,
    );
  }
  const ofOneValue = isIndexed(condition.column) ? 0.01 : 0.1;
  if (condition.kind === 'compare') {
    return condition.operator === '=' ? ofOneValue : condition.operator === '<>' ? 0.9 : 0.3;
  }
  const share = condition.kind === 'in' ? Math.min(0.5, condition.values.length * ofOneValue) : 0.1;
  return condition.negated ? 1 - share : share;
}

function joinTerms(where: Condition | undefined): JoinTerm[] {
  return termsOf('and', where)
    .map((condition) => ({
      condition,
      sources: columnsIn(condition).reduce((set, { source }) => set | (1 << source), 0),
    }))
    .filter(({ sources }) => (sources & (sources - 1)) !== 0);
}

/** The largest table streams, unless starting elsewhere gives narrower joins. */
function joinOrder(terms: readonly JoinTerm[], sizes: readonly number[]): { first: number; steps: PlanStep[] } {
  const cost = (steps: readonly PlanStep[]): number => steps.reduce((sum, { match }) => sum + breadth(match), 0);
  return [...sizes.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, sizes.length > FEW_SOURCES ? 1 : undefined)
    .map((first) => ({ first, steps: stepsFrom(first, terms, sizes) }))
    .sort((a, b) => cost(a.steps) - cost(b.steps))[0];
}

/** At each step, the table with the narrowest match comes next, and of several such, the smallest. */
function stepsFrom(first: number, terms: readonly JoinTerm[], sizes: readonly number[]): PlanStep[] {
  const steps: PlanStep[] = [];
  for (let joined = 1 << first; steps.length < sizes.length - 1; ) {
    const [next] = [...sizes.keys()]
      .filter((source) => (joined & (1 << source)) === 0)
      .map((source): PlanStep => {
        const due = terms.filter(({ sources }) => (sources & ~joined) === 1 << source);
        const conditions = due.map(({ condition }) => condition);
        return { source, ...chooseMatch(conditions, source) };
      })
      .sort((a, b) => breadth(a.match) - breadth(b.match) || sizes[a.source] - sizes[b.source]);
    steps.push(next);
    joined |= 1 << next.source;
  }
  return steps;
}
