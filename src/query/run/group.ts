// GROUP BY, HAVING and DISTINCT. They hold one entry for each group, and let the rows go.
import { ColumnData } from '../../ek/column/column-data.js';
import { sequence } from '../../math/sequence.js';
import { isAggregate } from '../conditions.js';
import type { ColumnRef, Grouping } from '../plan.js';
import { type Accumulator, accumulatorFor } from './aggregates.js';
import type { RunContext } from './context.js';
import { Filter } from './filter.js';
import { cellsOf, choose, FRAME_ROWS, type Frame, frameOf } from './frame.js';
import { GroupTable } from './group-table.js';
import { checkHeld } from './held-rows.js';
import { sortPicks } from './sort.js';

/** The groups that pass HAVING, in the order of their keys, as rows of a table that has all its columns in memory. */
export async function* groupFrames(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  grouping: Grouping,
): AsyncGenerator<Frame, void> {
  const { source, columns, having } = grouping;
  const data = await collect(context, frames, grouping);
  const rows = sequence(0, data[0].length);
  const keys = data.filter(({ isArray }, position) => !isArray && !isAggregate(columns[position]));
  const picks = rows.slice();
  await sortPicks(
    context,
    keys.map((key) => ({ data: key, descending: false })),
    picks,
  );
  const filter = new Filter(having, context);
  for (let from = 0; from < rows.length; from += filter.frameRows) {
    await context.pause();
    const side = { rows, data, picks: picks.subarray(from, from + filter.frameRows), requireFilled: undefined };
    const passed = filter.apply(frameOf(source, side));
    if (passed.length > 0) yield passed;
  }
}

/** The columns of the groups. Without keys there is one group, even of no rows. */
async function collect(context: RunContext, frames: AsyncIterable<Frame>, grouping: Grouping): Promise<ColumnData[]> {
  const { source, columns } = grouping;
  const keys = columns.filter((column): column is ColumnRef => !isAggregate(column));
  const aggregates = columns.filter(isAggregate);
  const table = new GroupTable(keys.map((key) => context.column(key)));
  const accumulators = aggregates.map((it) => accumulatorFor(it, it.column && context.column(it.column)));
  const oneGroup = new Int32Array(FRAME_ROWS);
  const groupCount = (): number => (keys.length > 0 ? table.size : 1);

  for await (const frame of frames) {
    const cells = keys.map((key) => cellsOf(frame, key));
    const groups = keys.length > 0 ? table.assign(cells, frame.length) : oneGroup.subarray(0, frame.length);
    const weight = accumulators.reduce((sum, accumulator) => sum + accumulator.weight(groupCount()), table.weight);
    checkHeld(keys.length > 0 ? 'GROUP BY' : 'an aggregate of DISTINCT values', table.size, weight);
    for (const [a, { column }] of aggregates.entries()) {
      accumulators[a].add(column && cellsOf(frame, column), groups, groupCount());
      await context.pause();
    }
  }

  const data: ColumnData[] = [];
  for (const [position, column] of columns.entries()) {
    await context.pause();
    if (isAggregate(column)) {
      const out = new ColumnData(context.schemas[source][position], groupCount());
      data.push(results(accumulators[aggregates.indexOf(column)], groupCount(), out));
    } else {
      data.push(table.keys[keys.indexOf(column)]);
    }
  }
  return data;
}

function results(accumulator: Accumulator, groupCount: number, out: ColumnData): ColumnData {
  for (let group = 0; group < groupCount; group++) accumulator.finish(group, out);
  return out;
}

/** The first row of each kind, as soon as it comes, so that a LIMIT can end the search. */
export async function* distinctFrames(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  columns: readonly ColumnRef[],
): AsyncGenerator<Frame, void> {
  const table = new GroupTable(columns.map((column) => context.column(column)));
  for await (const frame of frames) {
    const cells = columns.map((column) => cellsOf(frame, column));
    const rows = table.newRows(cells, frame.length);
    checkHeld('DISTINCT', table.size, table.weight);
    if (rows.length > 0) yield choose(frame, rows);
  }
}
