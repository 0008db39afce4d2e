// Settles how a column writes numbers and dates: by its own values, else by its neighbours', else not at all.
import { describe } from '../../errors.js';
import type { Example, NumberTally, TimeTally } from './column-profile.js';
import { ambiguous, type Notes } from './faults.js';
import type { DecimalMark } from './numbers.js';
import type { DateOrder } from './times.js';

const ORDER_NAMES = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' };

export interface ConventionContext {
  /** Names the input. */
  readonly name: string;
  /** For each input whose format leaves the decimal mark open, the usual one. */
  readonly customaryMarks: readonly ('point' | 'comma')[];
  readonly notes: Notes;
  /** Of all columns of numbers, and of all columns of times. */
  readonly numbers: readonly NumberTally[];
  readonly times: readonly TimeTally[];
}

function only<T>(values: readonly T[]): T | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

/** A value and its place, for a note. */
export function cited({ file, line, text }: Example): string {
  return `${describe(text)} in line ${line}${file === undefined ? '' : ` of ${file}`}`;
}

function markInDoubt(
  { doubts }: NumberTally,
  { customaryMarks: [customary], numbers }: ConventionContext,
): 'point' | 'comma' | undefined {
  const shown = numbers.flatMap(({ needs }) => Object.keys(needs) as ('point' | 'comma')[]);
  const written = only(Object.keys(doubts) as ('point' | 'comma')[]);
  if (shown.length === 0) return written === customary ? customary : undefined;
  const mark = only(shown);
  // Elsewhere, a column of lists such as 1,2 is too little to make thousands of 1.234.
  return mark === 'comma' && customary === 'point' && doubts.point ? undefined : mark;
}

export function settleMark(column: string, tally: NumberTally, context: ConventionContext): DecimalMark {
  const { needs, doubts } = tally;
  const doubt = doubts.comma ?? doubts.point;
  const mark = needs.point ? 'point' : needs.comma ? 'comma' : doubt ? markInDoubt(tally, context) : 'point';
  // What one input shows says nothing about another that was written by other customs.
  if (!mark || (doubt && !only(context.customaryMarks))) {
    const { file = context.name, line, text } = doubt as Example;
    const what = `${describe(text)} may have decimals or thousands; give --decimal point or --decimal comma`;
    throw ambiguous({ file, line, column }, what);
  }
  const shown = mark === 'comma' ? (needs.comma ?? doubt) : doubts.comma;
  const reading = mark === 'comma' ? 'a decimal comma' : 'commas between thousands';
  if (shown) context.notes.add(`column ${column}: numbers such as ${cited(shown)} were read with ${reading}`);
  return mark;
}

export function settleOrder(column: string, tally: TimeTally, context: ConventionContext): DateOrder {
  const { orders, ordered, doubt, customary, shortYear } = tally;
  const neighbours = context.times.filter((other) => other.ordered && other.orders.length === 1);
  const likely = [only(neighbours.map((other) => other.orders[0])), customary];
  const order = orders.length === 1 || !doubt ? orders[0] : likely.find((order) => order && orders.includes(order));
  if (!order) {
    const { file = context.name, line, text } = doubt as Example;
    const choices = orders.map((order) => `--dates ${order}`).join(' or ');
    const what = `the order of day and month in ${describe(text)} is unclear; give ${choices}, or --type ${column}=character`;
    throw ambiguous({ file, line, column }, what);
  }
  if (ordered)
    context.notes.add(`column ${column}: dates such as ${cited(ordered)} were read as ${ORDER_NAMES[order]}`);
  if (shortYear)
    context.notes.add(`column ${column}: short years, as of ${cited(shortYear)}, were put in 1969 to 2068`);
  return order;
}
