// Finds the ranges by which a join can narrow the inner rows: BETWEEN, inequalities, and ORs of those.
import { combine, isColumn, isTest, MIRRORED, OPPOSITE, termsOf } from './conditions.js';
import type { Bound, ColumnRef, Condition, Equality, JoinRange, Match, Operator } from './plan.js';

/** Each range takes a sorted copy of the inner rows' numbers, and each further bound a tree over them. */
const MAX_RANGES = 8;
const MAX_FURTHER_BOUNDS = 3;

/** A comparison of the inner table with an outer one, as `inner operator outer`. */
type Link = Equality & { readonly operator: Operator };

export function linkOf(condition: Condition, source: number): Link | undefined {
  if (condition.kind !== 'compare' || condition.elements || !isColumn(condition.operand)) return undefined;
  const { column, operand, operator } = condition;
  const isInnerFirst = column.source === source;
  if (isInnerFirst === (operand.source === source)) return undefined;
  return isInnerFirst
    ? { inner: column, operator, outer: operand }
    : { inner: operand, operator: MIRRORED[operator], outer: column };
}

const isBound = (link: Link | undefined): link is Bound => !!link && link.operator !== '=' && link.operator !== '<>';
const isLow = ({ operator }: Bound): boolean => operator === '>' || operator === '>=';
const bareName = ({ name }: ColumnRef): string => name.slice(name.indexOf('.') + 1);

/** How many pairs the ranges let through, as a rank: 1 for two bounds of one column, up to 3 for no ranges. */
export function breadthOf(ranges: readonly JoinRange[]): number {
  const ranks = ranges.map(({ low, high, also }) => (low && high ? 1 : also ? 1.5 : 2));
  return ranks.length > 0 ? Math.max(...ranks) : 3;
}

/** Ranges of which at least one holds wherever all the terms do. There may be none. */
export function chooseRanges(terms: readonly Condition[], source: number): JoinRange[] {
  const bounds = terms.map((term) => linkOf(term, source)).filter(isBound);
  const options = [
    ...terms.map((term) => alternativesIn(term, source)),
    bounds.length > 0 ? [rangeWithin(bounds)] : [],
  ].filter(({ length }) => length <= MAX_RANGES);
  return options.sort((a, b) => breadthOf(a) - breadthOf(b) || a.length - b.length)[0];
}

/** The ranges of a BETWEEN or an OR. */
function alternativesIn(term: Condition, source: number): JoinRange[] {
  if (!isTest(term)) {
    const each = term.terms.map((alternative) => chooseRanges(termsOf('and', alternative), source));
    return each.some(({ length }) => length === 0) ? [] : each.flat();
  }
  if (term.kind !== 'between' || term.negated || term.elements) return [];
  const { column, bounds } = term;
  const [low, high] = bounds.filter((bound): bound is ColumnRef => isColumn(bound) && bound.source !== source);
  if (column.source === source && high) return [{ inner: column, low, high, eitherWay: true }];
  const within = ([first, last]: typeof bounds): Condition => ({
    kind: 'and',
    terms: [
      { kind: 'compare', column, operator: '>=', operand: first },
      { kind: 'compare', column, operator: '<=', operand: last },
    ],
  });
  return alternativesIn({ kind: 'or', terms: [within(bounds), within(bounds.toReversed())] }, source);
}

/**
 * Sorts on a column that is bounded on both sides. Failing that it takes one that is compared with a column of another
 * name, as a start is with an end: `X.ID < Y.ID` mostly serves to list each pair once, and narrows little.
 */
function rangeWithin(bounds: readonly Bound[]): JoinRange {
  const options = bounds.slice(0, 2 * MAX_RANGES).map(({ inner, outer }) => {
    const own = bounds.filter((bound) => bound.inner.position === inner.position);
    const [low, high] = [own.find(isLow), own.find((bound) => !isLow(bound))];
    return { inner, low, high, rank: low && high ? 0 : bareName(inner) === bareName(outer) ? 2 : 1 };
  });
  const [{ inner, low, high }] = options.sort((a, b) => a.rank - b.rank);
  const also = bounds.filter((bound) => bound !== low && bound !== high).slice(0, MAX_FURTHER_BOUNDS);
  return {
    inner,
    eitherWay: false,
    ...(low && { low: low.outer, excludesLow: low.operator === '>' }),
    ...(high && { high: high.outer, excludesHigh: high.operator === '<' }),
    ...(also.length > 0 && { also }),
  };
}

export function rangesOf(match: Match): readonly JoinRange[] {
  if (match.kind === 'range') return [match, ...(match.others ?? [])];
  return (match.kind === 'hash' && match.ranges) || [];
}

/** The condition that a pair is not in the range. */
export function outside(range: JoinRange): Condition | undefined {
  const { inner, low, high, eitherWay, excludesLow, excludesHigh, also = [] } = range;
  if (eitherWay && low && high) return { kind: 'between', column: inner, bounds: [low, high], negated: true };
  const fails = (column: ColumnRef, operator: Operator, operand: ColumnRef | undefined): Condition | undefined =>
    operand && { kind: 'compare', column, operator: OPPOSITE[operator], operand };
  return combine('or', [
    fails(inner, excludesLow ? '>' : '>=', low),
    fails(inner, excludesHigh ? '<' : '<=', high),
    ...also.map((bound) => fails(bound.inner, bound.operator, bound.outer)),
  ]);
}
