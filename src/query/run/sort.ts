// Sorts rows for ORDER BY.
import { sortRows } from '../../ek/column/sort.js';
import { sequence } from '../../math/sequence.js';
import { distinctColumns } from '../conditions.js';
import { MAX_HELD_ROWS } from '../limits.js';
import type { ColumnRef, SortKey } from '../plan.js';
import type { RunContext } from './context.js';
import { cellsOf, choose, FRAME_ROWS, type Frame } from './frame.js';
import { checkHeld, HeldRows } from './held-rows.js';
import { rowsAround, rowsBefore, type SortColumn } from './shortlist.js';

const PURPOSE = 'ORDER BY';
/** A sort that has gathered this many rows finds out how many more there are, before it gathers those too. */
const ROWS_BEFORE_COUNTING = 2 ** 20;
/** Letting rows go takes a sort of those that stay. If they are many, that waits until memory calls for it. */
const FEW_ROWS = 2 ** 15;
const MANY_ROWS = 2 ** 22;

export interface SortRequest {
  readonly keys: readonly SortKey[];
  /** Columns to keep besides the keys, since no file holds them. */
  readonly carried: readonly ColumnRef[];
  /** The rows that are wanted, by their places in the order. */
  readonly start: number;
  readonly end: number;
  /** Counts the rows to be sorted, at least until they are too many. Absent if they cannot be too many. */
  readonly count?: () => Promise<number>;
}

/** Sorts row numbers in place, and stably, by one column after another. */
export async function sortPicks(context: RunContext, keys: readonly SortColumn[], picks: Int32Array): Promise<void> {
  for (const { data, descending } of keys.toReversed()) {
    await context.pause();
    sortRows(data, picks, { descending });
  }
}

/** The wanted rows in order, as one frame; ties stay as they came. Rows that cannot be among them are let go early. */
export async function* sortFrames(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  { keys, carried, start, end, count }: SortRequest,
): AsyncGenerator<Frame, void> {
  const columns = distinctColumns([...keys.map(({ column }) => column), ...carried]);
  const hold = (): HeldRows => new HeldRows(PURPOSE, context.schemas, columns);
  const sorted = async (rows: HeldRows, from: number): Promise<Frame> => {
    const frame = rows.toFrame();
    const values = keys.map(({ column, descending }) => ({ data: cellsOf(frame, column).data, descending }));
    const { picks, skipped } = rowsAround(values[0], from, end) ?? { picks: sequence(0, frame.length), skipped: 0 };
    await sortPicks(context, values, picks);
    return choose(frame, picks.subarray(from - skipped, Math.min(end - skipped, picks.length)));
  };

  const mostHeld = Math.max(2 * end + FRAME_ROWS, end > FEW_ROWS ? MANY_ROWS : 0);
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
    kept = await sorted(held, 0);
    held = hold();
    held.add(kept);
  }
  if (held.length > start) yield await sorted(held, start);
}

/** Drops the rows whose first key alone puts them behind the last of the rows that are kept. */
function ahead(frame: Frame, keys: readonly SortKey[], kept: Frame): Frame {
  const [{ column, descending }] = keys;
  const { data, picks } = cellsOf(kept, column);
  return choose(
    frame,
    rowsBefore(cellsOf(frame, column), { data, descending }, picks[kept.length - 1], keys.length > 1),
  );
}
