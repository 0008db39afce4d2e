// Chooses how to pair the rows of a table with those of the tables before it.
import { columnKey, combine, isColumn, isTest } from './conditions.js';
import type { ColumnRef, Condition, Equality, Join, Match, Operator } from './plan.js';

/** Each alternative of a hash join takes a table of its own. */
const MAX_ALTERNATIVES = 16;

/** A comparison of the inner table with an outer one. `side` says where the inner value must lie. */
interface Link extends Equality {
  readonly side: 'equal' | 'below' | 'above';
}

function linkOf(condition: Condition, source: number): Link | undefined {
  if (condition.kind !== 'compare' || !isColumn(condition.operand) || condition.operator === '<>') return undefined;
  const { column, operand, operator } = condition;
  const isInnerFirst = column.source === source;
  if (isInnerFirst === (operand.source === source)) return undefined;
  const side = operator === '=' ? 'equal' : isLess(operator) === isInnerFirst ? 'below' : 'above';
  return isInnerFirst ? { inner: column, outer: operand, side } : { inner: operand, outer: column, side };
}

const isLess = (operator: Operator): boolean => operator === '<' || operator === '<=';

function distinctEqualities(equalities: readonly Equality[]): Equality[] {
  return [...new Map(equalities.map((pair) => [`${columnKey(pair.outer)}=${columnKey(pair.inner)}`, pair])).values()];
}

/** Equalities of which at least one holds wherever the condition does. */
function impliedEqualities(condition: Condition, source: number): Equality[] | undefined {
  if (isTest(condition)) {
    const link = linkOf(condition, source);
    return link?.side === 'equal' ? [{ outer: link.outer, inner: link.inner }] : undefined;
  }
  const options = condition.terms.map((term) => impliedEqualities(term, source));
  const found = options.filter((option) => option !== undefined);
  if (condition.kind === 'and') return found.sort((a, b) => a.length - b.length)[0];
  const all = distinctEqualities(found.flat());
  return found.length === options.length && all.length <= MAX_ALTERNATIVES ? all : undefined;
}

function rangeMatch(terms: readonly Condition[], source: number): Match | undefined {
  for (const term of terms) {
    if (term.kind !== 'between' || term.negated || term.column.source !== source) continue;
    const [low, high] = term.bounds.filter((bound): bound is ColumnRef => isColumn(bound) && bound.source !== source);
    if (high) return { kind: 'range', inner: term.column, low, high, eitherWay: true };
  }
  const ranges = new Map<number, Match>();
  for (const { inner, outer, side } of terms.flatMap((term) => linkOf(term, source) ?? [])) {
    const bound = side === 'above' ? { low: outer } : { high: outer };
    ranges.set(inner.position, { ...ranges.get(inner.position), kind: 'range', inner, eitherWay: false, ...bound });
  }
  return [...ranges.values()].sort((a, b) => breadth(a) - breadth(b))[0];
}

/** How many pairs a match lets through, as a rank: 0 for equalities, 3 for the cross product. */
export function breadth(match: Match): number {
  if (match.kind === 'range') return match.low && match.high ? 1 : 2;
  return match.kind === 'hash' ? 0 : 3;
}

/** `terms` must all hold, and look only at `source` and the tables before it. */
export function chooseMatch(terms: readonly Condition[], source: number): Omit<Join, 'scan'> {
  const isEquality = (term: Condition): boolean => linkOf(term, source)?.side === 'equal';
  const filter = combine(
    'and',
    terms.filter((term) => !isEquality(term)),
  );
  const keys = distinctEqualities(terms.filter(isEquality).flatMap((term) => impliedEqualities(term, source) ?? []));
  if (keys.length > 0) return { match: { kind: 'hash', alternatives: [keys] }, filter };
  const implied = filter && impliedEqualities(filter, source);
  if (implied) return { match: { kind: 'hash', alternatives: implied.map((equality) => [equality]) }, filter };
  return { match: rangeMatch(terms, source) ?? { kind: 'every' }, filter };
}

/** The columns that a match compares. */
export function columnsOfMatch(match: Match): ColumnRef[] {
  if (match.kind === 'hash') return match.alternatives.flat().flatMap(({ outer, inner }) => [outer, inner]);
  return match.kind === 'range' ? [match.inner, match.low, match.high].filter((column) => column !== undefined) : [];
}
