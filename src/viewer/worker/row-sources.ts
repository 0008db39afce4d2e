// The three things that the grid shows: a table, the result of a query, and the hits of a search.
import type { Batch, ColumnInfo, KernelSet, QueryResult, Row, SearchHit, Table, Value } from 'ekernel';

export type GridColumn = Pick<ColumnInfo, 'name' | 'type' | 'size'>;

export interface RowProgress {
  /** The rows found so far. */
  count: number;
  isDone: boolean;
  notes: readonly string[];
  error?: string;
}

export interface RowSource {
  readonly columns: readonly GridColumn[];
  readonly progress: RowProgress;
  /** Some of the rows found so far. */
  rows(start: number, limit: number): Promise<Row[]>;
}

/** Results are kept in memory, up to about this size. */
const MOST_BYTES = 2 ** 29;
const MOST_HITS = 100_000;
/** Characters shown before the first match in a hit. */
const LEAD = 20;

/** Reads only the rows that are asked for. */
export function tableSource(table: Table): RowSource {
  return {
    columns: table.columns,
    progress: { count: table.rowCount, isDone: true, notes: [] },
    async rows(start, limit) {
      const rows: Row[] = [];
      for await (const row of table.rows({ start, limit })) rows.push(row);
      return rows;
    },
  };
}

/** Gathers rows in the background. `fill` counts them in the progress, and resolves to its notes. */
function gathering(fill: (progress: RowProgress) => Promise<readonly string[]>, signal: AbortSignal): RowProgress {
  const progress: RowProgress = { count: 0, isDone: false, notes: [] };
  fill(progress).then(
    (notes) => Object.assign(progress, { notes, isDone: true }),
    (error) => {
      const outcome = signal.aborted ? { notes: ['Cancelled: these are not all the rows.'] } : { error: error.message };
      Object.assign(progress, outcome, { isDone: true });
    },
  );
  return progress;
}

function rowOf({ columns }: Batch, row: number): Row {
  const entries = Object.entries(columns).map(([name, { values, nulls, offsets }]) => {
    const value = offsets ? [...values.slice(offsets[row], offsets[row + 1])] : values[row];
    return [name, nulls[row] ? null : (value as Value)];
  });
  return Object.fromEntries(entries);
}

function bytesIn({ columns }: Batch): number {
  let bytes = 0;
  for (const { values } of Object.values(columns)) {
    bytes += Array.isArray(values) ? values.reduce((sum, text) => sum + 32 + text.length, 0) : values.byteLength;
  }
  return bytes;
}

export function querySource(result: QueryResult, signal: AbortSignal): RowSource {
  const batches: { start: number; batch: Batch }[] = [];
  const progress = gathering(async (found) => {
    let bytes = 0;
    for await (const batch of result.batches()) {
      if (bytes > MOST_BYTES) return ['There are more rows than the page can hold. A download has them all.'];
      batches.push({ start: found.count, batch });
      found.count += batch.length;
      bytes += bytesIn(batch);
    }
    return result.notes;
  }, signal);
  const rows = async (first: number, limit: number): Promise<Row[]> =>
    batches.flatMap(({ start, batch }) => {
      const [from, to] = [Math.max(first - start, 0), Math.min(first + limit - start, batch.length)];
      return Array.from({ length: to - from }, (_, i) => rowOf(batch, from + i));
    });
  return { columns: result.columns, progress, rows };
}

/** A hit's row has the keys of its columns, and FILE. */
export function searchSource(set: KernelSet, text: string, signal: AbortSignal): RowSource {
  const hits: SearchHit[] = [];
  const progress = gathering(async (found) => {
    for await (const hit of set.search(text, { signal })) {
      if (hits.length === MOST_HITS) return ['There are more hits than the page lists. Search for a longer text.'];
      found.count = hits.push(hit);
    }
    return [];
  }, signal);
  const hasFiles = set.kernels.filter(({ type }) => type === 'EK').length > 1;
  const hasTimes = set.tables.length !== 1 || set.table(set.tables[0]).columns.some(({ type }) => type === 'time');
  const columns: (readonly [string, ColumnInfo['type'], boolean])[] = [
    ['FILE', 'character', hasFiles],
    ['TABLE', 'character', set.tables.length > 1],
    ['ROW', 'integer', true],
    ['COLUMN', 'character', true],
    ['TIME', 'time', hasTimes],
    ['TEXT', 'character', true],
  ];
  const rows = async (start: number, limit: number): Promise<Row[]> =>
    hits.slice(start, start + limit).map(({ file, table, row, column, time, text, matches: [[at]] }) => {
      const excerpt = at > LEAD ? `…${text.slice(at - LEAD)}` : text;
      return { FILE: file, TABLE: table, ROW: row, COLUMN: column, TIME: time, TEXT: excerpt };
    });
  return {
    columns: columns.flatMap(([name, type, isShown]) => (isShown ? { name, type, size: 1 } : [])),
    progress,
    rows,
  };
}
