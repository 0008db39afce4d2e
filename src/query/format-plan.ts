// Writes a query plan as text.
import { decodeText } from '../io/text.js';
import type { Condition, Constant, Match, Operand, QueryPlan, Scan, SortKey } from './plan.js';

const SHOWN_VALUES = 8;

function constant(value: Constant): string {
  if (value === null || typeof value === 'number') return value === null ? 'NULL' : String(value);
  return `'${(typeof value === 'string' ? value : decodeText(value)).replaceAll("'", "''")}'`;
}

const operand = (given: Operand): string => ('name' in given ? given.name : constant(given.value));
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const sortKey = ({ column, descending }: SortKey): string => column.name + (descending ? ' DESC' : '');

function condition(given: Condition): string {
  if ('terms' in given) {
    const terms = given.terms.map((term) => ('terms' in term ? `(${condition(term)})` : condition(term)));
    return terms.join(` ${given.kind.toUpperCase()} `);
  }
  if (given.kind === 'compare') return `${given.column.name} ${given.operator} ${operand(given.operand)}`;
  const start = `${given.column.name} ${given.negated ? 'NOT ' : ''}${given.kind.toUpperCase()}`;
  if (given.kind === 'like') return `${start} ${operand(given.pattern)}`;
  if (given.kind === 'between') return `${start} ${given.bounds.map(operand).join(' AND ')}`;
  const more = given.values.length - SHOWN_VALUES;
  return `${start} (${given.values.slice(0, SHOWN_VALUES).map(constant).join(', ')}${more > 0 ? ` and ${more} more` : ''})`;
}

function scan(
  verb: string,
  { table, alias, rowCount, segmentCount, lookup, joinLookups, top, filter }: Scan,
): string[] {
  const size = `${counted(rowCount, 'row')} in ${counted(segmentCount, 'segment')}`;
  return [
    `${verb} ${table}${alias ? ` ${alias}` : ''} (${size})`,
    ...(lookup ? [`  index: ${condition(lookup)}`] : []),
    ...joinLookups.map(({ outer, inner }) => `  index: ${outer.name} among the values of ${inner.name}`),
    ...(top ? [`  index: first ${top.count} by ${sortKey(top)}`] : []),
    ...(filter ? [`  filter: ${condition(filter)}`] : []),
  ];
}

function match(given: Match): string {
  if (given.kind === 'every') return 'every pair of rows';
  if (given.kind === 'range') {
    const { inner, low, high } = given;
    return `sorted on ${inner.name}${low ? ` from ${low.name}` : ''}${high ? ` up to ${high.name}` : ''}`;
  }
  const alternatives = given.alternatives.map((keys) =>
    keys.map(({ outer, inner }) => `${outer.name} = ${inner.name}`),
  );
  return `hash on ${alternatives.map((keys) => keys.join(' AND ')).join(' OR ')}`;
}

/** A plan as lines of text, for people. The wording may change. */
export function formatPlan(plan: QueryPlan): string {
  const lines = scan('scan', plan.scan);
  for (const join of plan.joins) {
    lines.push(...scan('join', join.scan), `  match: ${match(join.match)}`);
    if (join.filter) lines.push(`  then: ${condition(join.filter)}`);
  }
  if (plan.order.length > 0) lines.push(`sort by ${plan.order.map(sortKey).join(', ')}`);
  if (plan.select === 'count') lines.push('count rows');
  if (plan.limit !== undefined) lines.push(`limit ${plan.limit}`);
  if (plan.select !== 'count') lines.push(`select ${plan.select.map(operand).join(', ')}`);
  return lines.join('\n');
}
