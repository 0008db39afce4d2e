// Writes a query plan as text.
import { decodeText } from '../io/text.js';
import { isAggregate } from './conditions.js';
import { rangesOf } from './join-ranges.js';
import type {
  Condition,
  Constant,
  Grouping,
  JoinRange,
  Match,
  Operand,
  QueryPlan,
  Scan,
  SortKey,
  Test,
} from './plan.js';

const SHOWN_VALUES = 8;

export function formatConstant(value: Constant): string {
  if (value === null || typeof value === 'number') return value === null ? 'NULL' : String(value);
  return `'${(typeof value === 'string' ? value : decodeText(value)).replaceAll("'", "''")}'`;
}

const operand = (given: Operand): string => ('name' in given ? given.name : formatConstant(given.value));
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const sortKey = ({ column, descending }: SortKey): string => column.name + (descending ? ' DESC' : '');

function condition(given: Condition): string {
  if (!('terms' in given)) return (given.elements === 'none' ? 'NOT ' : '') + test(given);
  const terms = given.terms.map((term) => ('terms' in term ? `(${condition(term)})` : condition(term)));
  return terms.join(` ${given.kind.toUpperCase()} `) || 'no row can pass';
}

function test(given: Test): string {
  const { name } = given.column;
  const subject = given.elements && given.elements !== 'joined' ? `ANY(${name})` : name;
  if (given.kind === 'compare') return `${subject} ${given.operator} ${operand(given.operand)}`;
  const words = `${given.negated ? 'NOT ' : ''}${given.kind.toUpperCase()}`;
  if (given.kind === 'like') {
    return given.swapped
      ? `${operand(given.pattern)} ${words} ${subject}`
      : `${subject} ${words} ${operand(given.pattern)}`;
  }
  if (given.kind === 'between') return `${subject} ${words} ${given.bounds.map(operand).join(' AND ')}`;
  const more = given.values.length - SHOWN_VALUES;
  const values = given.values.slice(0, SHOWN_VALUES).map(formatConstant).join(', ');
  return `${subject} ${words} (${values}${more > 0 ? ` and ${more} more` : ''})`;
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

function range({ inner, low, high, also = [] }: JoinRange): string {
  const further = also.map((bound) => `${bound.inner.name} ${bound.operator} ${bound.outer.name}`).join(' AND ');
  const ends = `${low ? ` from ${low.name}` : ''}${high ? ` up to ${high.name}` : ''}`;
  return `sorted on ${inner.name}${ends}${further && ` with a tree for ${further}`}`;
}

function match(given: Match): string {
  if (given.kind === 'every') return 'every pair of rows';
  const ranges = rangesOf(given).map(range).join(', or ');
  if (given.kind === 'range') return ranges;
  const alternatives = given.alternatives.map((keys) =>
    keys.map(({ outer, inner }) => `${outer.name} = ${inner.name}`).join(' AND '),
  );
  return `hash on ${alternatives.join(' OR ')}${ranges && `, then ${ranges}`}`;
}

function grouping({ columns, having }: Grouping): string[] {
  const keys = columns.filter((column) => !isAggregate(column)).map(({ name }) => name);
  const aggregates = columns.filter(isAggregate).map(({ name }) => name);
  return [
    keys.length > 0 ? `group by ${keys.join(', ')}` : 'group all rows',
    ...(aggregates.length > 0 ? [`  compute: ${aggregates.join(', ')}`] : []),
    ...(having ? [`  having: ${condition(having)}`] : []),
  ];
}

/** A plan as lines of text, for people. The wording may change. */
export function formatPlan(plan: QueryPlan): string {
  const lines = scan('scan', plan.scan);
  for (const join of plan.joins) {
    lines.push(...scan('join', join.scan), `  match: ${match(join.match)}`);
    if (join.filter) lines.push(`  then: ${condition(join.filter)}`);
  }
  if (plan.group) lines.push(...grouping(plan.group));
  if (plan.distinct) lines.push('keep distinct rows');
  if (plan.order.length > 0) lines.push(`sort by ${plan.order.map(sortKey).join(', ')}`);
  if (plan.select === 'count') lines.push('count rows');
  if (plan.offset) lines.push(`offset ${plan.offset}`);
  if (plan.limit !== undefined) lines.push(`limit ${plan.limit}`);
  if (plan.select !== 'count') lines.push(`select ${plan.select.map(operand).join(', ')}`);
  return lines.join('\n');
}
