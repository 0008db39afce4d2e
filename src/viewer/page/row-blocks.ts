// Fetches the rows that the grid shows, a block at a time.
import { useEffect, useState } from 'preact/hooks';
import type { Cell, TimeFormat } from '../worker/cells.js';
import type { RowSpec } from '../worker/results.js';
import { call } from './engine.js';

const BLOCK_ROWS = 64;
const KEPT_BLOCKS = 64;

interface Block {
  rows: Cell[][];
  error?: string;
}

export interface ShownRows {
  at(row: number): Cell[] | undefined;
  /** The first failure among the rows in view. */
  error?: string;
}

/** Only one block is asked for at a time, so a fast scroll reads nothing of what it passes over. */
export function useRows(spec: RowSpec, time: TimeFormat, first: number, end: number): ShownRows {
  const [blocks, setBlocks] = useState<ReadonlyMap<number, Block>>(new Map());
  const [isFetching, setFetching] = useState(false);
  const inView: number[] = [];
  for (let start = first - (first % BLOCK_ROWS); start < end; start += BLOCK_ROWS) inView.push(start);
  // A block that was fetched while the rows were still being found may have grown since.
  const missing = inView.find((start) => {
    const block = blocks.get(start);
    return !block || (!block.error && start + block.rows.length < Math.min(end, start + BLOCK_ROWS));
  });
  useEffect(() => {
    if (missing === undefined || isFetching) return;
    setFetching(true);
    void call('rows', { spec, time, start: missing, limit: BLOCK_ROWS })
      .then((rows): Block => ({ rows }))
      .catch(({ message }): Block => ({ rows: [], error: message }))
      .then((block) => {
        setBlocks((old) => new Map([...[...old].slice(-KEPT_BLOCKS), [missing, block]]));
        setFetching(false);
      });
  }, [missing, isFetching, spec, time]);
  return {
    at: (row) => blocks.get(row - (row % BLOCK_ROWS))?.rows[row % BLOCK_ROWS],
    error: inView.map((start) => blocks.get(start)?.error).find(Boolean),
  };
}
