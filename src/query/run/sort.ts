// Sorts rows for ORDER BY.
import { sortRows } from '../../ek/column/sort.js';
import { sequence } from '../../math/sequence.js';
import type { SortKey } from '../plan.js';
import type { RunContext } from './context.js';
import { cellsOf, choose, FRAME_ROWS, type Frame } from './frame.js';
import { HeldRows } from './held-rows.js';

/** All rows in order, as one frame; ties stay as they came. With a limit, rows that cannot make it are let go early. */
export async function* sortFrames(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  keys: readonly SortKey[],
  limit: number,
): AsyncGenerator<Frame, void> {
  const columns = keys.map(({ column }) => column);
  const hold = (): HeldRows => new HeldRows('ORDER BY', context.sources, columns);
  const best = async (rows: HeldRows): Promise<Frame> => {
    const frame = rows.toFrame();
    const order = sequence(0, frame.length);
    for (const { column, descending } of keys.toReversed()) {
      await context.pause();
      sortRows(cellsOf(frame, column).data, order, { descending });
    }
    return choose(frame, order.subarray(0, Math.min(limit, order.length)));
  };

  let held = hold();
  for await (const frame of frames) {
    held.add(frame);
    if (held.length < 2 * limit + FRAME_ROWS) continue;
    const kept = await best(held);
    held = hold();
    held.add(kept);
  }
  if (held.length > 0) yield await best(held);
}
