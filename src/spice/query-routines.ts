// SPICE's routines that describe and query the loaded tables.
import { type ArrayCode, CHAR, DOUBLE, INT } from '../das/format/records.js';
import type { TableParts } from '../ek/read/table-parts.js';
import { COLUMN_TYPES, foldName } from '../ek/schema/schema.js';
import { describe, EkError } from '../errors.js';
import type { KernelList } from '../kernels/kernel-list.js';
import { requireString } from '../math/arguments.js';
import { type CheckedQuery, check } from '../query/language/checker.js';
import { parse } from '../query/language/parser.js';
import { copyParameters } from '../query/options.js';
import type { QueryParameters } from '../query/result.js';
import { checkText } from './arguments.js';
import { attributesOf, type ColumnAttributes } from './ek-files.js';
import { FoundRows } from './found-rows.js';

/** The SELECT clause of a query. Each list has an entry for each selected column. */
export interface SelectSummary {
  n: number;
  /** The positions in the query of each item's first and last character. */
  xbegs: number[];
  xends: number[];
  /** `SPICE_CHR` (0), `SPICE_DP` (1), `SPICE_INT` (2) or `SPICE_TIME` (3). */
  xtypes: number[];
  /** 0 for a column, 1 for a function such as `COUNT(*)`. */
  xclass: number[];
  tabs: string[];
  cols: string[];
}

/** Gives the value, `null` for a null entry, or `undefined` past the end of an array. */
type Fetch<T> = (selidx: number, row: number, elment?: number) => T | null | undefined;

export interface QueryRoutines {
  /** The number of loaded tables. */
  ekntab(): number;
  /** The name of loaded table number `n`. */
  ektnam(n: number): string;
  /** The number of columns of a loaded table. */
  ekccnt(table: string): number;
  /** The name and attributes of a column of a loaded table. */
  ekcii(table: string, cindex: number): { column: string; attdsc: ColumnAttributes };
  /** Checks a query, and describes what it selects. */
  ekpsel(query: string, parameters?: QueryParameters): SelectSummary;
  /** Resolves to the number of rows, which replace the current result. A faulty query throws and leaves that alone. */
  ekfind(query: string, parameters?: QueryParameters): Promise<number>;
  /** The number of elements of an entry of the result. */
  eknelt(selidx: number, row: number): number;
  /** An element of a character column of the result. */
  ekgc: Fetch<string>;
  /** An element of a double or time column of the result. */
  ekgd: Fetch<number>;
  /** An element of an integer column of the result. */
  ekgi: Fetch<number>;
}

function itemAt<T>(items: readonly T[], index: number, what: string): T {
  if (Number.isInteger(index) && index >= 0 && index < items.length) return items[index];
  throw new EkError('SPICE(INVALIDINDEX)', `there is no ${what} ${describe(index)}; there are ${items.length}`);
}

export function queryRoutines(kernels: KernelList): QueryRoutines {
  let found: FoundRows | undefined;

  const requireLoaded = (): void => {
    if (!kernels.hasTables) throw new EkError('SPICE(NOLOADEDFILES)', 'no EK is loaded');
  };
  /** SPICE ignores case and all blanks in the name. */
  const tableNamed = (name: string): TableParts => kernels.table(foldName(name.replaceAll(' ', '')));
  const checked = (query: string, parameters?: QueryParameters): CheckedQuery =>
    check(parse(checkText('the query', query)), kernels, parameters);
  const result = (): FoundRows => {
    requireLoaded();
    if (found) return found;
    throw new EkError('SPICE(INVALIDINDEX)', 'there is no result yet; await ekfind first');
  };
  const fetcher =
    <T>(type: ArrayCode): Fetch<T> =>
    (selidx, row, elment = 0) =>
      result().element(type, selidx, row, elment) as T | null | undefined;

  return {
    ekntab: () => kernels.tableNames().length,
    ektnam(n) {
      requireLoaded();
      return itemAt(kernels.tableNames(), n, 'table');
    },
    ekccnt: (table) => tableNamed(checkText('the table name', table)).columns.length,
    ekcii(table, cindex) {
      requireString(table, 'the table name');
      const column = itemAt(tableNamed(table).columns, cindex, 'column');
      return { column: column.name, attdsc: attributesOf(column) };
    },
    ekpsel(query, parameters) {
      const { columns, places } = checked(query, parameters);
      return {
        n: columns.length,
        xbegs: places.map(({ start }) => start),
        xends: places.map(({ end }) => end - 1),
        xtypes: columns.map(({ type }) => COLUMN_TYPES.indexOf(type)),
        xclass: columns.map(({ column }) => (column === undefined ? 1 : 0)),
        tabs: columns.map(({ table }) => table ?? ''),
        cols: columns.map(({ column }) => column ?? ''),
      };
    },
    async ekfind(query, parameters) {
      const own = copyParameters(parameters);
      return kernels.inTurn(async () => {
        found = await FoundRows.of(checked(query, own));
        return found.rowCount;
      });
    },
    eknelt: (selidx, row) => result().elementCount(selidx, row),
    ekgc: fetcher(CHAR),
    ekgd: fetcher(DOUBLE),
    ekgi: fetcher(INT),
  };
}
