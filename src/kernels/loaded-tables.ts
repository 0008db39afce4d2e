// Gathers the segments of loaded EKs into tables.
import type { EkFile } from '../ek/read/ek-file.js';
import { TableParts } from '../ek/read/table-parts.js';
import { type Column, matchColumns } from '../ek/schema/schema.js';
import type { Segment } from '../ek/segment/segment.js';
import { WidenedParts } from '../query/widened-parts.js';
import { holdsOnlyNulls, type TableColumns, withSegment } from './table-columns.js';

/** Whether the segments of a table must have the same columns, as in SPICE, or may differ in width. */
export type ColumnRule = 'same' | 'wider';

interface LoadedTable {
  readonly segments: Segment[];
  readonly columns: TableColumns;
  /** Made when it is first asked for. */
  parts?: TableParts;
}

const NO_COLUMNS: TableColumns = new Map();
const ATTRIBUTES = ['type', 'length', 'size', 'indexed', 'nullable', 'fixedCount'] as const;

const isText = ({ type, size }: Column): boolean => type === 'character' && size === 1;

function hasJust({ columns }: Segment, table: TableColumns): boolean {
  const isSame = (own: Column): boolean => ATTRIBUTES.every((key) => own[key] === table.get(own.name)?.column[key]);
  return columns.length === table.size && columns.every(isSame);
}

function byTable(eks: readonly EkFile[]): Map<string, Segment[]> {
  const tables = new Map<string, Segment[]>();
  for (const segment of eks.flatMap(({ segments }) => segments)) {
    if (tables.has(segment.table)) tables.get(segment.table)?.push(segment);
    else tables.set(segment.table, [segment]);
  }
  return tables;
}

/** The tables of some EKs: all segments of one name, with files in load order. */
export class LoadedTables {
  readonly #rule: ColumnRule;
  #tables = new Map<string, LoadedTable>();
  readonly #blanks = new WeakSet<Column>();

  constructor(rule: ColumnRule) {
    this.#rule = rule;
  }

  /** In order of first appearance. */
  names(): string[] {
    return [...this.#tables.keys()];
  }

  /** Later loads do not alter what this returns. */
  get(name: string): TableParts | undefined {
    const table = this.#tables.get(name);
    if (!table) return undefined;
    const { segments, columns } = table;
    const wide = [...columns.values()].map(({ column }) => column);
    table.parts ??= segments.every((segment) => hasJust(segment, columns))
      ? new TableParts(segments)
      : new WidenedParts(segments, wide);
    return table.parts;
  }

  /** To be awaited before `add` or `replace`. Where a column is text in some segments only, looks whether it is blank. */
  async prepare(eks: readonly EkFile[]): Promise<void> {
    if (this.#rule === 'same') return;
    for (const [name, added] of byTable(eks)) {
      const known = this.#tables.get(name);
      const declared = [...(known?.columns.values() ?? [])].map(({ column }) => column);
      const columns = [...declared, ...added.flatMap((segment) => segment.columns)];
      const typed = new Set(columns.filter((column) => !isText(column)).map((column) => column.name));
      const isDoubtful = (column: Column): boolean => isText(column) && typed.has(column.name);
      const isKnownDoubtful = known && declared.some(isDoubtful);
      for (const segment of isKnownDoubtful ? [...known.segments, ...added] : added) {
        for (const column of segment.columns.filter(isDoubtful)) {
          if (await holdsOnlyNulls(segment, column)) this.#blanks.add(column);
        }
      }
      if (isKnownDoubtful) this.#tables.set(name, this.#tableOf(known.segments));
    }
  }

  /** Adds all the segments or, if the columns of any conflict with those of its table, none. */
  add(eks: readonly EkFile[]): void {
    const changes = [...byTable(eks)].map(([name, added]) => {
      const known = this.#tables.get(name);
      return { name, added, segments: known?.segments ?? [], columns: this.#checked(known, added) };
    });
    for (const { name, added, segments, columns } of changes) {
      for (const segment of added) segments.push(segment);
      this.#tables.set(name, { segments, columns });
    }
  }

  /** Like `add`, but these take the place of all that were there. */
  replace(eks: readonly EkFile[]): void {
    const tables = [...byTable(eks)];
    this.#tables = new Map(
      tables.map(([name, segments]) => [name, { segments, columns: this.#checked(undefined, segments) }]),
    );
  }

  /** A table goes with its last segment. */
  remove(eks: readonly EkFile[]): void {
    for (const [name, removed] of byTable(eks)) {
      const gone = new Set(removed);
      const left = (this.#tables.get(name)?.segments ?? []).filter((segment) => !gone.has(segment));
      if (left.length > 0) this.#tables.set(name, this.#tableOf(left));
      else this.#tables.delete(name);
    }
  }

  /** Of segments that are known to fit together. */
  #tableOf(segments: Segment[]): LoadedTable {
    return { segments, columns: segments.reduce((known, segment) => this.#with(known, segment), NO_COLUMNS) };
  }

  #checked(table: LoadedTable | undefined, added: readonly Segment[]): TableColumns {
    const first = table?.segments[0] ?? added[0];
    return added.reduce((known, segment) => {
      // A segment that shares no column with the table is no wider version of it. Matched with itself, a segment is
      // still refused for a name that occurs twice.
      const mayDiffer = this.#rule === 'wider' && segment.columns.some(({ name }) => known.has(name));
      matchColumns(segment.table, mayDiffer ? segment : first, segment);
      return this.#with(known, segment);
    }, table?.columns ?? NO_COLUMNS);
  }

  #with(known: TableColumns, segment: Segment): TableColumns {
    const isSettled = hasJust(segment, known) && ![...known.values()].some(({ isBlank }) => isBlank);
    return isSettled ? known : withSegment(known, segment, this.#blanks);
  }
}
