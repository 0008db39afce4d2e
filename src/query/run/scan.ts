// Reads one table of a query and applies its filter.
import { type ColumnData, UNFILLED } from '../../ek/column/column-data.js';
import type { TablePart } from '../../ek/read/table-parts.js';
import { FIRST_PIECE_ROWS } from '../../ek/segment/segment.js';
import { sequence } from '../../math/sequence.js';
import { columnsIn } from '../conditions.js';
import type { Source } from '../language/scope.js';
import type { Condition, Scan } from '../plan.js';
import type { RunContext } from './context.js';
import { Filter } from './filter.js';
import { FRAME_ROWS, type Frame, frameOf, pick, type Side, sideOf } from './frame.js';
import { IndexSearch } from './index-search.js';
import { descriptorOf } from './part-cursor.js';
import { PieceReader, type RowsRead } from './pieces.js';

/** While at least this share of the rows passes, one visit for all columns is cheaper than a second for the keys. */
const DENSE_SHARE = 1 / 256;
/** The picks of rows as they were read. Shared safely, since picks are never written to. */
const IN_ORDER = sequence(0, FRAME_ROWS);

/** The rows of one table that pass its filter, in file order, with their keys. No frame is empty, and each overwrites the one before. */
export async function* scanTable(
  context: RunContext,
  scan: Scan,
  lookup: Condition | undefined,
): AsyncGenerator<Frame, void> {
  const { source } = scan;
  const entry = context.sources[source];
  const filter = new Filter(scan.filter, context);
  const tested = columnsIn(scan.filter).map(({ position }) => position);
  const keys = scan.keys.map(({ position }) => position);
  const both = keys.every((key) => tested.includes(key)) ? tested : [...new Set([...tested, ...keys])];
  const reader = new PieceReader(context, true, FIRST_PIECE_ROWS, filter.frameRows);
  const keyReader = new PieceReader(context, true);
  let isDense = true;

  for (const part of entry.table.parts) {
    const candidates = await new IndexSearch(context, part).rowsFor(lookup, scan.top);
    for (let done = 0; done < (candidates?.length ?? part.segment.rowCount); ) {
      await context.pause();
      const positions: number[] = isDense ? both : tested;
      const piece = await reader.read(source, part, candidates, done, positions);
      const passed = sideOf(filter.apply(frameOf(source, sideFrom(entry, part, piece, positions))), source);
      done += piece.rows.length;
      isDense = passed.picks.length >= DENSE_SHARE * piece.rows.length;
      if (positions.length === both.length) {
        if (passed.picks.length > 0) yield frameOf(source, withFilledKeys(passed, keys));
        continue;
      }
      const rows = pick(piece.rows, passed.picks);
      for (let at = 0; at < rows.length; ) {
        const keyed = await keyReader.read(source, part, rows, at, keys);
        at += keyed.rows.length;
        yield frameOf(source, withFilledKeys(sideFrom(entry, part, keyed, keys), keys));
      }
    }
  }
}

function sideFrom(entry: Source, part: TablePart, piece: RowsRead, positions: readonly number[]): Side {
  const { segment, start } = part;
  const data: ColumnData[] = [];
  for (const [c, position] of positions.entries()) data[position] = piece.data[c];
  const requireFilled = (position: number, at: number): void => {
    if (data[position].states[at] !== UNFILLED) return;
    throw segment.unfilledError(piece.rows[at], descriptorOf(entry, part, position));
  };
  return {
    rows: start === 0 ? piece.rows : piece.rows.map((row) => row + start),
    data,
    picks: IN_ORDER.subarray(0, piece.rows.length),
    requireFilled: piece.data.some((column) => column.firstRowIn(UNFILLED) >= 0) ? requireFilled : undefined,
  };
}

/** Later steps do not look for unfilled entries, so they get only the keys of such a side, and those are checked. */
function withFilledKeys(side: Side, keys: readonly number[]): Side {
  const { rows, data, picks, requireFilled } = side;
  if (!requireFilled) return side;
  for (const position of keys) for (const at of picks) requireFilled(position, at);
  const kept = data.map((column, position) => (keys.includes(position) ? column : undefined));
  return { rows, data: kept, picks, requireFilled: undefined };
}
