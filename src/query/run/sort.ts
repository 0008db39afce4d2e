// Sorts rows for ORDER BY.
import type { ColumnData } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import { sortRows } from '../../ek/column/sort.js';
import { sequence } from '../../math/sequence.js';
import { distinctColumns } from '../conditions.js';
import { MAX_HELD_ROWS } from '../limits.js';
import type { ColumnRef, SortKey } from '../plan.js';
import type { RunContext } from './context.js';
import { type Cells, cellsOf, choose, FRAME_ROWS, type Frame } from './frame.js';
import { checkHeld, HeldRows } from './held-rows.js';

const PURPOSE = 'ORDER BY';
/** A sort that has gathered this many rows finds out how many more there are, before it gathers those too. */
const ROWS_BEFORE_COUNTING = 2 ** 20;

export interface SortRequest {
  readonly keys: readonly SortKey[];
  /** Columns to keep besides the keys, since no file holds them. */
  readonly carried: readonly ColumnRef[];
  /** Only this many of the first rows are wanted. */
  readonly limit: number;
  /** Counts the rows to be sorted, at least until they are too many. Absent if they cannot be too many. */
  readonly count?: () => Promise<number>;
}

/** Sorts row numbers in place, and stably, by one column after another. */
export async function sortPicks(
  context: RunContext,
  keys: readonly { data: ColumnData; descending: boolean }[],
  picks: Int32Array,
): Promise<void> {
  for (const { data, descending } of keys.toReversed()) {
    await context.pause();
    sortRows(data, picks, { descending });
  }
}

/** All rows in order, as one frame; ties stay as they came. With a limit, rows that cannot make it are let go early. */
export async function* sortFrames(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  { keys, carried, limit, count }: SortRequest,
): AsyncGenerator<Frame, void> {
  const columns = distinctColumns([...keys.map(({ column }) => column), ...carried]);
  const hold = (): HeldRows => new HeldRows(PURPOSE, context.schemas, columns);
  const best = async (rows: HeldRows): Promise<Frame> => {
    const frame = rows.toFrame();
    const order = sequence(0, frame.length);
    const values = keys.map(({ column, descending }) => ({ data: cellsOf(frame, column).data, descending }));
    await sortPicks(context, values, order);
    return choose(frame, order.subarray(0, Math.min(limit, order.length)));
  };

  const mostHeld = 2 * limit + FRAME_ROWS;
  let pendingCount = mostHeld > MAX_HELD_ROWS ? count : undefined;
  let held = hold();
  let kept: Frame | undefined;
  for await (const frame of frames) {
    held.add(kept ? ahead(frame, keys, kept) : frame);
    if (pendingCount && held.length >= ROWS_BEFORE_COUNTING) {
      checkHeld(PURPOSE, await pendingCount(), 0);
      pendingCount = undefined;
    }
    if (held.length < mostHeld) continue;
    kept = await best(held);
    held = hold();
    held.add(kept);
  }
  if (held.length > 0) yield await best(held);
}

/** Drops the rows whose first key alone puts them behind the last of the rows that are kept. */
function ahead(frame: Frame, keys: readonly SortKey[], kept: Frame): Frame {
  const [{ column, descending }] = keys;
  const last = cellsOf(kept, column);
  const at = last.picks[kept.length - 1];
  return choose(frame, rowsBefore(cellsOf(frame, column), last.data, at, descending ? -1 : 1, keys.length > 1));
}

function rowsBefore({ data, picks }: Cells, last: ColumnData, at: number, sign: number, orTied: boolean): Int32Array {
  const rows = new Int32Array(picks.length);
  let count = 0;
  for (let row = 0; row < picks.length; row++) {
    const order = sign * compareCells(data, picks[row], last, at);
    if (order < 0 || (orTied && order === 0)) rows[count++] = row;
  }
  return rows.subarray(0, count);
}
