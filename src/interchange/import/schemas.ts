// The tables that a schema or an existing file offers, and the choice among them.
import { tableFromSchema } from '../../ek/schema/check-columns.js';
import { type ColumnInfo, columnInfo, foldName, type TableSchema } from '../../ek/schema/schema.js';
import { describe, EkError } from '../../errors.js';
import { ambiguous } from './faults.js';

export interface KnownTable {
  /** A bare list of columns has none. */
  readonly name?: string;
  readonly columns: readonly ColumnInfo[];
}

type SchemaFields = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is SchemaFields => typeof value === 'object' && value !== null;
/** A column may be called COLUMNS or SEGMENTS, in any case. */
const isColumn = (value: unknown): boolean => isObject(value) && typeof value.type === 'string';

function lowerKeys(value: SchemaFields): SchemaFields {
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.trim().toLowerCase(), item]));
}

/** Allows for typing by hand, and drops what only a summary has. The engine judges the rest. */
function tidyColumn(column: unknown): unknown {
  if (typeof column === 'string') return tidyColumn({ type: column });
  if (!isObject(column)) return column;
  const attributes = Object.entries(lowerKeys(column)).filter(([key, value]) => key !== 'coverage' && value !== null);
  const tidy = (key: string, value: string): string | number =>
    key === 'name' ? value.trim() : /^\d+$/.test(value) ? Number(value) : value.trim().toLowerCase();
  return Object.fromEntries(
    attributes.map(([key, value]) => [key, typeof value === 'string' ? tidy(key, value) : value]),
  );
}

function knownTable(where: string, name: unknown, columns: unknown): KnownTable {
  const tidy = Array.isArray(columns)
    ? columns.map(tidyColumn)
    : Object.fromEntries(Object.entries(columns as SchemaFields).map(([key, column]) => [key, tidyColumn(column)]));
  const given = typeof name === 'string' ? name.trim() : undefined;
  const table = tableFromSchema(where, given ?? 'DATA', tidy as TableSchema);
  return { name: given && table.name, columns: table.columns.map(columnInfo) };
}

/** `where` names the schema. */
export function tablesOfSchema(where: string, schema: unknown): KnownTable[] {
  if (!isObject(schema)) {
    throw new EkError('SPICE(BADCOLUMNDECL)', `${where}: expected columns or a summary, not ${describe(schema)}`);
  }
  const isContainer = (value: unknown): boolean => isObject(value) && !isColumn(value);
  const holdsTables = (item: unknown): boolean =>
    isObject(item) && ['segments', 'columns'].some((key) => key in lowerKeys(item));
  if (Array.isArray(schema) && schema.some(holdsTables)) return schema.flatMap((item) => tablesOfSchema(where, item));
  const { segments, columns, table, name } = lowerKeys(schema);
  if (Array.isArray(segments)) return segments.flatMap((segment) => tablesOfSchema(where, segment));
  return [isContainer(columns) ? knownTable(where, table ?? name, columns) : knownTable(where, undefined, schema)];
}

export function tableNames(tables: readonly KnownTable[]): string {
  return [...new Set(tables.map(({ name }) => name))].join(', ');
}

export function tablesNamed(tables: readonly KnownTable[], name: string): KnownTable[] {
  return tables.filter((table) => table.name === foldName(name));
}

/** Namesakes with the same columns, in any order, are one table. */
export function distinct(tables: readonly KnownTable[]): KnownTable[] {
  const key = ({ name, columns }: KnownTable): string =>
    `${name} ${columns.map((column) => JSON.stringify({ ...column, class: 0 })).sort()}`;
  const keys = tables.map(key);
  return tables.filter((_, i) => keys.indexOf(keys[i]) === i);
}

/** The one table that has all of these columns, and the fewest others. `where` names what offers the tables. */
export function fittingTable(where: string, tables: readonly KnownTable[], names: readonly string[]): KnownTable {
  const fitting = tables.filter(({ columns }) => names.every((name) => columns.some((column) => column.name === name)));
  const fewest = Math.min(...fitting.map(({ columns }) => columns.length));
  const best = fitting.filter(({ columns }) => columns.length === fewest);
  if (best.length === 1) return best[0];
  if (best.length === 0) {
    throw ambiguous(
      where,
      `none of its tables (${tableNames(tables)}) has the columns of the input; name one with --table`,
    );
  }
  if (best.some(({ name }) => name !== best[0].name)) {
    throw ambiguous(where, `the input fits several of its tables (${tableNames(best)}); choose with --table`);
  }
  throw ambiguous(
    where,
    `it declares table ${best[0].name} in ${best.length} ways that fit the input; give a --schema with one`,
  );
}
