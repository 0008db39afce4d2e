// Chooses how to pair the rows of a table with those of the tables before it.
import { columnKey, combine, isTest } from './conditions.js';
import { breadthOf, chooseRanges, linkOf, rangesOf } from './join-ranges.js';
import type { ColumnRef, Condition, Equality, Join, Match } from './plan.js';

/** Each alternative of a hash join takes a table of its own. */
const MAX_ALTERNATIVES = 16;

function distinctEqualities(equalities: readonly Equality[]): Equality[] {
  return [...new Map(equalities.map((pair) => [`${columnKey(pair.outer)}=${columnKey(pair.inner)}`, pair])).values()];
}

/** Equalities of which at least one holds wherever the condition does. */
function impliedEqualities(condition: Condition, source: number): Equality[] | undefined {
  if (isTest(condition)) {
    const link = linkOf(condition, source);
    return link?.operator === '=' ? [{ outer: link.outer, inner: link.inner }] : undefined;
  }
  const options = condition.terms.map((term) => impliedEqualities(term, source));
  const found = options.filter((option) => option !== undefined);
  if (condition.kind === 'and') return found.sort((a, b) => a.length - b.length)[0];
  const all = distinctEqualities(found.flat());
  return found.length === options.length && all.length <= MAX_ALTERNATIVES ? all : undefined;
}

/** How many pairs a match lets through, as a rank: 0 for equalities, 3 for the cross product. */
export function breadth(match: Match): number {
  return match.kind === 'hash' ? 0 : breadthOf(rangesOf(match));
}

/** `terms` must all hold, and look only at `source` and the tables before it. */
export function chooseMatch(terms: readonly Condition[], source: number): Omit<Join, 'scan'> {
  const isEquality = (term: Condition): boolean => linkOf(term, source)?.operator === '=';
  const filter = combine(
    'and',
    terms.filter((term) => !isEquality(term)),
  );
  const keys = distinctEqualities(terms.filter(isEquality).flatMap((term) => impliedEqualities(term, source) ?? []));
  const alternatives = keys.length > 0 ? [keys] : filter && impliedEqualities(filter, source)?.map((one) => [one]);
  const ranges = chooseRanges(terms, source);
  if (alternatives) {
    const isRanged = ranges.length > 0 && ranges.length * alternatives.length <= MAX_ALTERNATIVES;
    return { match: { kind: 'hash', alternatives, ...(isRanged && { ranges }) }, filter };
  }
  const [range, ...others] = ranges;
  return {
    match: range ? { kind: 'range', ...range, ...(others.length > 0 && { others }) } : { kind: 'every' },
    filter,
  };
}

/** The columns that a match compares and its filter may not: ranges are always tested again, but equalities are not. */
export function columnsOfMatch(match: Match): ColumnRef[] {
  return match.kind === 'hash' ? match.alternatives.flat().flatMap(({ outer, inner }) => [outer, inner]) : [];
}
