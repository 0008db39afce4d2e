// Reads the selected columns, for the rows of the result only.

import { CHAR } from '../../das/format/records.js';
import { ColumnData } from '../../ek/column/column-data.js';
import { KeySorter } from '../../ek/column/key-sorter.js';
import { pieceWeight } from '../../ek/column/piece.js';
import { countBelow } from '../../ek/tree/node.js';
import { sequence } from '../../math/sequence.js';
import type { ColumnRef } from '../plan.js';
import type { RunContext } from './context.js';
import { type Cells, cellsOf, FRAME_ROWS, type Frame, gather, pick, sideOf, sliceFrame } from './frame.js';
import { PieceReader } from './pieces.js';

/** Rows of a result, with a column for each selected item. */
export interface ResultPiece {
  readonly length: number;
  readonly data: ColumnData[];
}

/** Sorted rows lie all over their files, so many are fetched together, in one sweep through the files in order. */
const SWEEP_BYTES = 32 * 2 ** 20;
const FIRST_SWEEP_ROWS = 1024;
const PIECE_BYTES = 4 * 2 ** 20;

/** The values of the selected columns for a frame. */
interface Sweep {
  readonly cells: Cells[];
  /** Those that were read for this frame, and in its very order. */
  readonly ready: Set<ColumnData>;
  readonly weight: number;
}

export async function* project(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  select: readonly ColumnRef[],
): AsyncGenerator<ResultPiece, void> {
  const reader = new PieceReader(context, context.keepUnfilled);
  let reach = FIRST_SWEEP_ROWS;
  for await (const frame of frames) {
    for (let start = 0; start < frame.length; ) {
      // A short frame gains nothing from a sweep, and what fits one piece is handed on without a copy.
      const length = Math.min(reach, frame.length - start, frame.length > FRAME_ROWS ? reach : reader.length);
      const sweep = await fetch(context, reader, sliceFrame(frame, start, start + length), select);
      if (!sweep) {
        reach = Math.ceil(length / 8);
        continue;
      }
      start += length;
      reach = Math.min(32 * reach, Math.ceil((length * SWEEP_BYTES) / (sweep.weight + 8 * length)));
      for (let from = 0; from < length; ) {
        await context.pause();
        const most = Math.min(length, from + FRAME_ROWS);
        const to = sweep.cells.every(({ data }) => sweep.ready.has(data)) ? most : pieceEnd(sweep.cells, from, most);
        const data = sweep.cells.map(({ data, picks }, c) => {
          if (to - from === length && sweep.ready.delete(data)) return data;
          const out = new ColumnData(context.column(select[c]), to - from);
          return gather({ data, picks: picks.subarray(from, to) }, out);
        });
        yield { length: to - from, data };
        from = to;
      }
    }
  }
}

/** A join can repeat one large entry many times, so a piece is measured before it is made. */
function pieceEnd(cells: readonly Cells[], from: number, most: number): number {
  const variable = cells.filter(({ data }) => data.isArray || data.type === CHAR);
  if (variable.length === 0) return most;
  let to = from;
  for (let bytes = 0; to < most && bytes < PIECE_BYTES; to++) {
    for (const { data, picks } of variable) {
      const first = data.firstElement(picks[to]);
      const end = data.firstElement(picks[to] + 1);
      bytes += data.type === CHAR ? data.bounds[end] - data.bounds[first] + 4 * (end - first) : 8 * (end - first);
    }
  }
  return to;
}

/** Gives up, unless there is only one row, if the values weigh much more than was expected. */
async function fetch(
  context: RunContext,
  reader: PieceReader,
  frame: Frame,
  select: readonly ColumnRef[],
): Promise<Sweep | undefined> {
  const cells = select.map((column) => cellsOf(frame, column));
  const ready = new Set<ColumnData>();
  const unread = select.filter((_, c) => !cells[c].data);
  let weight = 0;
  for (const source of new Set(unread.map((column) => column.source))) {
    const positions = [...new Set(unread.filter((column) => column.source === source).map(({ position }) => position))];
    const side = sideOf(frame, source);
    const wanted = pick(side.rows, side.picks);
    const { rows, picks } = inFileOrder(wanted);
    const budget = frame.length === 1 ? Number.POSITIVE_INFINITY : 2 * SWEEP_BYTES - weight;
    const data = await readRows(context, reader, source, rows, positions, budget);
    if (!data) return undefined;
    weight += pieceWeight(data);
    if (rows === wanted) for (const column of data) ready.add(column);
    for (const [c, column] of select.entries()) {
      if (column.source === source && !cells[c].data)
        cells[c] = { data: data[positions.indexOf(column.position)], picks };
    }
  }
  return { cells, ready, weight };
}

/** The distinct rows in ascending order, and where each wanted row is among them. */
function inFileOrder(wanted: Int32Array): { rows: Int32Array; picks: Int32Array } {
  const order = sequence(0, wanted.length);
  let ascending = 1;
  while (ascending < wanted.length && wanted[ascending - 1] < wanted[ascending]) ascending++;
  if (ascending === wanted.length) return { rows: wanted, picks: order };

  const sorter = new KeySorter(order);
  const rows = sorter.keys;
  rows.set(wanted);
  sorter.sort(0, rows.length);
  const picks = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (count === 0 || rows[i] !== rows[count - 1]) rows[count++] = rows[i];
    picks[order[i]] = count - 1;
  }
  return { rows: rows.subarray(0, count), picks };
}

async function readRows(
  context: RunContext,
  reader: PieceReader,
  source: number,
  rows: Int32Array,
  positions: readonly number[],
  budget: number,
): Promise<ColumnData[] | undefined> {
  const { table } = context.sources[source];
  let all: ColumnData[] | undefined;
  for (let done = 0; done < rows.length; ) {
    const part = table.partOf(rows[done]);
    const count = countBelow(rows, done, rows.length - done, part.start + part.segment.rowCount);
    const own = rows.subarray(done, done + count);
    const local = part.start === 0 ? own : own.map((row) => row - part.start);
    for (let at = 0; at < count; ) {
      if (all && pieceWeight(all) > budget) return undefined;
      await context.pause();
      const piece = await reader.read(source, part, local, at, positions);
      if (piece.rows.length === rows.length) return piece.data;
      const picks = sequence(0, piece.rows.length);
      all ??= positions.map((position) => new ColumnData(context.schemas[source][position], rows.length));
      for (const [c, out] of all.entries()) gather({ data: piece.data[c], picks }, out);
      at += piece.rows.length;
    }
    done += count;
  }
  return all;
}
