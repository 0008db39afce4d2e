// The rows that the grid is showing, of which there is one set at a time.
import { exportRows } from 'ekernel/interchange';
import { type Cell, cellOf, type TimeFormat } from './cells.js';
import type { FileStore } from './files.js';
import {
  type GridColumn,
  querySource,
  type RowProgress,
  type RowSource,
  searchSource,
  tableSource,
} from './row-sources.js';

/** Which rows are wanted. A search comes before a query, and a query before a table. */
export interface RowSpec {
  file: string;
  table: string;
  query?: string;
  search?: string;
}

export interface FullRow {
  /** Where the row of a search's hit is. */
  origin?: { file: string; table: string; row: number };
  fields: { name: string; cell: Cell }[];
}

/** A cell of the grid has room for far fewer characters. */
const GRID_CHARACTERS = 400;

export class Results {
  readonly #store: FileStore;
  #current: { key: string; controller: AbortController; source: Promise<RowSource> } | undefined;

  constructor(store: FileStore) {
    this.#store = store;
  }

  /** Begins to find the rows, and gives up those before. */
  readonly start = async (spec: RowSpec): Promise<{ columns: readonly GridColumn[] } & RowProgress> => {
    this.#current?.controller.abort();
    const controller = new AbortController();
    this.#current = { key: JSON.stringify(spec), controller, source: this.#open(spec, controller.signal) };
    const { columns, progress } = await this.#current.source;
    return { columns, ...progress };
  };

  readonly progress = async (spec: RowSpec): Promise<RowProgress> => (await this.#source(spec)).progress;

  readonly cancel = (spec: RowSpec): void => {
    if (this.#current?.key === JSON.stringify(spec)) this.#current.controller.abort();
  };

  readonly rows = async (wanted: {
    spec: RowSpec;
    start: number;
    limit: number;
    time: TimeFormat;
  }): Promise<Cell[][]> => {
    const { spec, start, limit, time } = wanted;
    const [set, source] = [this.#store.set(spec.file), await this.#source(spec)];
    return (await source.rows(start, limit)).map((row) =>
      source.columns.map(
        (column) =>
          cellOf(set, column, row[column.name], time)
            ?.slice(0, GRID_CHARACTERS)
            .replace(/[\t\n\r]/g, ' ') ?? null,
      ),
    );
  };

  /** One row in full. For a hit of a search, that is the row in which it was found. */
  readonly row = async ({
    spec,
    index,
    time,
  }: {
    spec: RowSpec;
    index: number;
    time: TimeFormat;
  }): Promise<FullRow> => {
    const source = await this.#source(spec);
    let [{ columns }, [row]] = [source, await source.rows(index, 1)];
    if (!row) throw new Error(`There is no row ${index}.`);
    const origin = spec.search ? { file: String(row.FILE), table: String(row.TABLE), row: Number(row.ROW) } : undefined;
    if (origin) {
      const table = this.#store.set(origin.file).table(origin.table);
      [columns, row] = [table.columns, await table.row(origin.row)];
    }
    const set = this.#store.set(spec.file);
    return {
      origin,
      fields: columns.map((column) => ({ name: column.name, cell: cellOf(set, column, row[column.name], time) })),
    };
  };

  readonly download = async (
    { spec, format, time }: { spec: RowSpec; format: 'csv' | 'ek'; time: TimeFormat },
    signal: AbortSignal,
  ): Promise<{ blob: Blob; table: string; notes: string[] }> => {
    const kernels = this.#store.set(spec.file);
    const rows = spec.query ? await kernels.query(spec.query, { signal }) : kernels.table(spec.table);
    const [parts, notes]: [Blob[], string[]] = [[], []];
    const options = {
      format,
      kernels,
      signal,
      onNote: (note: string) => notes.push(note),
      ...(format === 'csv' && { time }),
    };
    for await (const chunk of exportRows(rows, options)) parts.push(new Blob([chunk as BlobPart]));
    return { blob: new Blob(parts), table: rows.name, notes };
  };

  async #open({ file, table, query, search }: RowSpec, signal: AbortSignal): Promise<RowSource> {
    const set = this.#store.set(file);
    if (search) return searchSource(set, search, signal);
    return query ? querySource(await set.query(query, { signal }), signal) : tableSource(set.table(table));
  }

  #source(spec: RowSpec): Promise<RowSource> {
    if (this.#current?.key !== JSON.stringify(spec)) throw new Error('These rows are no longer shown.');
    return this.#current.source;
  }
}
