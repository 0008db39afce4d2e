// Runs a plan as a chain of steps.
import { CHAR } from '../../das/format/records.js';
import { ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { combine, distinctColumns } from '../conditions.js';
import type { CheckedQuery } from '../language/checker.js';
import { columnOf } from '../language/scope.js';
import type { ColumnRef, Condition, Constant, QueryPlan, Scan } from '../plan.js';
import { RunContext, type RunOptions } from './context.js';
import { type Cells, cellsOf, type Frame, sliceFrame } from './frame.js';
import { HeldRows } from './held-rows.js';
import { ROWS_PER_LOOKUP } from './index-search.js';
import { joinFrames } from './join.js';
import { KeyTable } from './key-table.js';
import { project, type ResultPiece } from './project.js';
import { scanTable } from './scan.js';
import { sortFrames } from './sort.js';

/** Carries out a plan. Each step pulls from the one before, so a reader that stops also stops the search. */
export async function* execute(
  { sources, columns }: CheckedQuery,
  plan: QueryPlan,
  options: RunOptions,
): AsyncGenerator<ResultPiece, void> {
  const context = new RunContext(sources, options);
  const { select, order, limit = Number.POSITIVE_INFINITY } = plan;
  await context.pause();
  if (limit === 0) return;
  if (select === 'count') {
    const data = new ColumnData({ type: columns[0].type, size: 1 });
    data.addNumber(await count(context, plan));
    data.endRow();
    yield { length: 1, data: [data] };
    return;
  }
  const frames = combinations(context, withSelectedNumbers(context, plan, select));
  yield* project(context, order.length > 0 ? sortFrames(context, frames, order, limit) : first(frames, limit), select);
  await context.pause();
}

/** Has the scan read the selected numbers too, which costs less than going back to the record pointers for them. */
function withSelectedNumbers(context: RunContext, plan: QueryPlan, select: readonly ColumnRef[]): QueryPlan {
  const { scan, joins, order, limit } = plan;
  // Keys must be filled, which is only right to demand of rows that are sure to be delivered.
  if (context.keepUnfilled || joins.length > 0 || order.length > 0 || limit !== undefined) return plan;
  const numbers = select.filter((column) => {
    const { type, size } = columnOf(context.sources, column);
    return type !== 'character' && size === 1;
  });
  return { ...plan, scan: { ...scan, keys: distinctColumns([...scan.keys, ...numbers]) } };
}

async function count(context: RunContext, plan: QueryPlan): Promise<number> {
  const scans = [plan.scan, ...plan.joins.map(({ scan }) => scan)];
  const isProduct = plan.joins.every(({ match, filter }) => match.kind === 'every' && !filter);
  if (!isProduct) return total(combinations(context, plan));
  let product = 1;
  for (const scan of scans) product *= scan.filter ? await total(scanTable(context, scan, scan.lookup)) : scan.rowCount;
  return product;
}

async function total(frames: AsyncIterable<Frame>): Promise<number> {
  let sum = 0;
  for await (const { length } of frames) sum += length;
  return sum;
}

async function* first(frames: AsyncIterable<Frame>, limit: number): AsyncGenerator<Frame, void> {
  let left = limit;
  for await (const frame of frames) {
    yield frame.length > left ? sliceFrame(frame, 0, left) : frame;
    left -= frame.length;
    if (left <= 0) return;
  }
}

/** The inner tables are read last to first, so that each can tell the ones before it which keys to look up. */
async function* combinations(context: RunContext, plan: QueryPlan): AsyncGenerator<Frame, void> {
  const inners = new Map<number, Frame>();
  const read = (scan: Scan): AsyncGenerator<Frame, void> => scanTable(context, scan, lookupFor(scan, inners));
  for (const { scan } of plan.joins.toReversed()) {
    const held = new HeldRows(`the join with ${scan.table}`, context.sources, scan.keys);
    for await (const frame of read(scan)) held.add(frame);
    if (held.length === 0) return;
    inners.set(scan.source, held.toFrame());
  }
  let frames = read(plan.scan);
  for (const join of plan.joins) {
    const countOnly = plan.select === 'count' && join === plan.joins.at(-1);
    frames = joinFrames(context, frames, join, inners.get(join.scan.source) as Frame, countOnly);
  }
  yield* frames;
}

function lookupFor({ lookup, joinLookups, rowCount }: Scan, inners: ReadonlyMap<number, Frame>): Condition | undefined {
  const lists = joinLookups.map(({ outer, inner }): Condition | undefined => {
    const values = distinctValues(cellsOf(inners.get(inner.source) as Frame, inner), rowCount / ROWS_PER_LOOKUP);
    return values && { kind: 'in', column: outer, values, negated: false };
  });
  return combine('and', [lookup, ...lists]);
}

/** Undefined if there are more than `most`. */
function distinctValues(cells: Cells, most: number): Constant[] | undefined {
  const { data, picks } = cells;
  const seen = new KeyTable([cells]);
  const values: Constant[] = [];
  for (let row = 0; row < picks.length && values.length <= most; row++) {
    if (seen.add(row) !== row) continue;
    const at = picks[row];
    values.push(data.states[at] !== PRESENT ? null : data.type === CHAR ? data.string(at) : data.numbers[at]);
  }
  return values.length <= most ? values : undefined;
}
