// Columns and rows: the types that callers see, and the form that the engine uses.

import { type ArrayCode, CHAR, DOUBLE, INT } from '../../das/format/records.js';
import { EkError } from '../../errors.js';

/** A column's data type. A time is stored as ET: TDB seconds past J2000. */
export type ColumnType = 'character' | 'double' | 'integer' | 'time';

/** In the order of SPICE's type codes. */
export const COLUMN_TYPES: readonly ColumnType[] = ['character', 'double', 'integer', 'time'];

/** A column as `addTable` takes it. */
export interface ColumnSchema {
  readonly type: ColumnType;
  /** Character columns: the most bytes in a string. The default is `'variable'`, which arrays cannot have. */
  readonly length?: number | 'variable';
  /** Elements in an entry. With any but the default of 1, entries are arrays. */
  readonly size?: number | 'variable';
  readonly indexed?: boolean;
  readonly nullable?: boolean;
}

/** A column as a file describes it. */
export interface ColumnInfo extends ColumnSchema {
  readonly name: string;
  readonly size: number | 'variable';
  readonly indexed: boolean;
  readonly nullable: boolean;
  /** SPICE's storage class: 1 to 3 for scalars, 4 to 6 for arrays, 7 to 9 for `FIXED_COUNT`. */
  readonly class: number;
}

/** A segment as a file describes it. A table is all the segments of one name. */
export interface SegmentInfo {
  readonly table: string;
  readonly rowCount: number;
  readonly columns: readonly ColumnInfo[];
}

/** Columns by name, or a list such as a file's `columns`. */
export type TableSchema =
  Readonly<Record<string, ColumnSchema>> | readonly (ColumnSchema & { readonly name: string })[];

/** One entry as it is read. Times are ET. */
export type Value = number | string | number[] | string[] | null;
/** A row as it is read, by column names in upper case. */
export type Row = Record<string, Value>;

type Scalar<T> = T extends 'character' ? string | Uint8Array : T extends 'time' ? number | string | Date : number;
type Many<T> = readonly Scalar<T>[] | (T extends 'character' ? never : ArrayBufferView & ArrayLike<number>);
type Entry<T, Size> = Size extends 1 | undefined ? Scalar<T> : number extends Size ? Scalar<T> | Many<T> : Many<T>;
type Attribute<C, K extends keyof ColumnSchema> = K extends keyof C ? C[K] : undefined;

/** What a writer takes for a column. Bytes stand for a string that is to be stored as it is. */
export type InputValue<C extends ColumnSchema = ColumnSchema> =
  Entry<C['type'], Attribute<C, 'size'>> | (true extends Attribute<C, 'nullable'> ? null : never);

/** A row as a writer takes it, by column names in any letter case. */
export type InputRow = Readonly<Record<string, InputValue>>;

/** The row that a writer takes for a schema. */
export type RowOf<S extends TableSchema> =
  S extends Readonly<Record<string, ColumnSchema>> ? { readonly [K in keyof S]: InputValue<S[K]> } : InputRow;

/** Stands for a variable length or size, as it does in the file. */
export const VARIABLE = -1;

/** A column as the engine sees it. `length` is 1 for numbers. */
export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly length: number;
  readonly size: number;
  readonly indexed: boolean;
  readonly nullable: boolean;
  readonly fixedCount: boolean;
}

export function arrayOf(type: ColumnType): ArrayCode {
  return type === 'character' ? CHAR : type === 'integer' ? INT : DOUBLE;
}

export function classOf({ type, size, fixedCount }: Column): number {
  return (fixedCount ? 6 : size === 1 ? 0 : 3) + (type === 'integer' ? 1 : type === 'character' ? 3 : 2);
}

export function columnInfo(column: Column): ColumnInfo {
  const { name, type, length, size, indexed, nullable } = column;
  const shown = (count: number): number | 'variable' => (count === VARIABLE ? 'variable' : count);
  const text = type === 'character' ? { length: shown(length) } : {};
  return Object.freeze({ name, type, ...text, size: shown(size), indexed, nullable, class: classOf(column) });
}

/** The form in which names are stored and matched. */
export function foldName(name: string): string {
  return name.trim().replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** Columns, with the words by which a message says where they come from. */
export interface ColumnSet {
  readonly columns: readonly Column[];
  readonly origin: string;
}

const ATTRIBUTES = ['type', 'length', 'size', 'indexed', 'nullable'] as const;
const STORED_ATTRIBUTES = [...ATTRIBUTES, 'fixedCount'] as const;

/**
 * For each column of `table`, its position in `segment`. Throws unless the two can be parts of one table, by CSPICE's
 * rule: the same columns with the same attributes, in any order.
 */
export function matchColumns(name: string, table: ColumnSet, segment: ColumnSet): number[] {
  const refuse = (code: string, what: string): never => {
    throw new EkError(`SPICE(${code})`, what, { table: name });
  };
  const positions = new Map(segment.columns.map((column, i) => [column.name, i]));
  const twice = segment.columns.find((column, i) => positions.get(column.name) !== i);
  if (twice) refuse('EKCOLNUMMISMATCH', `column ${twice.name} occurs twice in ${segment.origin}`);

  const code = table.columns.length === segment.columns.length ? 'EKMISSINGCOLUMN' : 'EKCOLNUMMISMATCH';
  const [more, fewer] = segment.columns.length > table.columns.length ? [segment, table] : [table, segment];
  const names = new Set(fewer.columns.map((column) => column.name));
  const extra = more.columns.find((column) => !names.has(column.name));
  if (extra) refuse(code, `column ${extra.name} is in ${more.origin} but not in ${fewer.origin}`);

  return table.columns.map((column) => {
    const position = positions.get(column.name) as number;
    if (STORED_ATTRIBUTES.every((key) => column[key] === segment.columns[position][key])) return position;
    const [known, found] = [columnInfo(column), columnInfo(segment.columns[position])];
    const key = ATTRIBUTES.find((attribute) => known[attribute] !== found[attribute]) ?? 'class';
    const difference = `${key} ${known[key]} in ${table.origin} but ${found[key]} in ${segment.origin}`;
    return refuse('BADATTRIBUTES', `column ${column.name} has ${difference}`);
  });
}
