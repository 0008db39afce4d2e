// Runs a plan as a chain of steps.
import { CHAR } from '../../das/format/records.js';
import { ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { combine, distinctColumns } from '../conditions.js';
import type { CheckedQuery } from '../language/checker.js';
import { MAX_HELD_ROWS } from '../limits.js';
import type { ColumnRef, Condition, Constant, QueryPlan, Scan } from '../plan.js';
import { RunContext, type RunOptions } from './context.js';
import { type Cells, cellsOf, FRAME_ROWS, type Frame, sliceFrame } from './frame.js';
import { distinctFrames, groupFrames } from './group.js';
import { HeldRows } from './held-rows.js';
import { ROWS_PER_LOOKUP } from './index-search.js';
import { joinFrames } from './join.js';
import { bulkTableFor } from './key-table.js';
import { project, type ResultPiece } from './project.js';
import { scanTable } from './scan.js';
import { sortFrames } from './sort.js';

/** Carries out a plan. Each step pulls from the one before, so a reader that stops also stops the search. */
export async function* execute(
  query: CheckedQuery,
  plan: QueryPlan,
  options: RunOptions,
): AsyncGenerator<ResultPiece, void> {
  const context = new RunContext(query, options);
  const { select, offset = 0, limit } = plan;
  await context.pause();
  if (limit === 0) return;
  if (select !== 'count') {
    yield* project(context, resultFrames(context, plan, select), select);
  } else if (offset === 0) {
    const data = new ColumnData({ type: query.columns[0].type, size: 1 });
    data.addNumber(await count(context, plan));
    data.endRow();
    yield { length: 1, data: [data] };
  }
  await context.pause();
  options.onNotes?.(context.notes());
}

function resultFrames(context: RunContext, plan: QueryPlan, select: readonly ColumnRef[]): AsyncIterable<Frame> {
  const { group, distinct, order, offset = 0, limit = Number.POSITIVE_INFINITY } = plan;
  let frames = combinations(context, withSelectedNumbers(context, plan, select));
  if (group) frames = groupFrames(context, frames, group);
  if (distinct) frames = distinctFrames(context, frames, select);
  if (order.length === 0) return between(frames, offset, offset + limit);
  const most = context.sources.reduce((product, { table }) => product * table.rowCount, 1);
  const mayBeTooMany = !group && !distinct && most > MAX_HELD_ROWS;
  return sortFrames(context, frames, {
    keys: order,
    carried: group ? select : [],
    start: offset,
    end: offset + limit,
    count: mayBeTooMany ? () => count(context, { ...plan, select: 'count' }, MAX_HELD_ROWS) : undefined,
  });
}

/** Has the scan read the selected numbers too, which costs less than going back to the record pointers for them. */
function withSelectedNumbers(context: RunContext, plan: QueryPlan, select: readonly ColumnRef[]): QueryPlan {
  const { scan, joins, group, order, offset, limit } = plan;
  // Keys must be filled, which is only right to demand of rows that are sure to be delivered.
  if (context.keepUnfilled || joins.length > 0 || group || order.length > 0 || offset || limit !== undefined)
    return plan;
  const numbers = select.filter((column) => {
    const { type, size } = context.column(column);
    return type !== 'character' && size === 1;
  });
  return { ...plan, scan: { ...scan, keys: distinctColumns([...scan.keys, ...numbers]) } };
}

/** The number of combinations of rows. It may stop at any number above `enough`. */
async function count(context: RunContext, plan: QueryPlan, enough: number = Number.POSITIVE_INFINITY): Promise<number> {
  const scans = [plan.scan, ...plan.joins.map(({ scan }) => scan)];
  const isProduct = plan.joins.every(({ match, filter }) => match.kind === 'every' && !filter);
  if (!isProduct) return total(combinations(context, plan), enough);
  let product = 1;
  for (const scan of scans) {
    product *= scan.filter ? await total(scanTable(context, { ...scan, keys: [] }, scan.lookup)) : scan.rowCount;
  }
  return product;
}

async function total(frames: AsyncIterable<Frame>, enough: number = Number.POSITIVE_INFINITY): Promise<number> {
  let sum = 0;
  for await (const { length } of frames) {
    sum += length;
    if (sum > enough) break;
  }
  return sum;
}

/** The rows from number `start` up to `end`. */
async function* between(frames: AsyncIterable<Frame>, start: number, end: number): AsyncGenerator<Frame, void> {
  let passed = 0;
  for await (const frame of frames) {
    const [from, to] = [Math.max(0, start - passed), Math.min(frame.length, end - passed)];
    if (from < to) yield sliceFrame(frame, from, to);
    passed += frame.length;
    if (passed >= end) return;
  }
}

/** The inner tables are read last to first, so that each can tell the ones before it which keys to look up. */
async function* combinations(context: RunContext, plan: QueryPlan): AsyncGenerator<Frame, void> {
  const inners = new Map<number, Frame>();
  const read = (scan: Scan): AsyncGenerator<Frame, void> => scanTable(context, scan, lookupFor(scan, inners));
  for (const { scan } of plan.joins.toReversed()) {
    const held = new HeldRows(`the join with ${scan.table}`, context.schemas, scan.keys);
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
  const seen = bulkTableFor([cells]);
  const firsts = new Int32Array(picks.length);
  const values: Constant[] = [];
  for (let row = 0; row < picks.length && values.length <= most; row++) {
    if (row % FRAME_ROWS === 0) seen.addAll(row, Math.min(picks.length, row + FRAME_ROWS), firsts);
    if (firsts[row] !== row) continue;
    const at = picks[row];
    values.push(data.states[at] !== PRESENT ? null : data.type === CHAR ? data.string(at) : data.numbers[at]);
  }
  return values.length <= most ? values : undefined;
}
