// The options of an import, and the checks on them.
import type { TimeOptions } from '../../ek/create.js';
import { COLUMN_TYPES, type ColumnType, type TableSchema } from '../../ek/schema/schema.js';
import { describe, invalidArgument } from '../../errors.js';
import { checkChoice } from '../formats.js';
import type { EkSummary } from '../summary.js';
import type { TextOptions } from './text-source.js';
import { DATE_ORDERS, type DateOrder } from './times.js';

/** The columns of a table, a segment or table that has them, or what `summarizeEk` gives for one or more files. */
export type ImportSchema = TableSchema | { readonly columns: TableSchema } | EkSummary | readonly EkSummary[];

/** `blanks` has runs of blanks between its cells, and `fixed` has each column at the same place in every line. */
export const IMPORT_FORMATS = ['csv', 'tsv', 'jsonl', 'blanks', 'fixed', 'parquet'] as const;
/** A format that `importFile` reads. */
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

/** The ways to declare how a column writes its times, as `time:unix`. */
export const TIME_FORMS = ['unix', 'unixms', 'jd', 'mjd', 'jdtdb', 'utc', 'tdb', 'tt', 'tai', 'sclk'] as const;
export type TimeForm = (typeof TIME_FORMS)[number];

/** A column's type, and for times perhaps how they are written. */
export type ImportType = ColumnType | `time:${TimeForm}`;
export const IMPORT_TYPES: readonly ImportType[] = [
  ...COLUMN_TYPES,
  ...TIME_FORMS.map((form) => `time:${form}` as const),
];

/** A line, or a first and a last line. Lines count from 1. */
export type LineRange = number | readonly [first: number, last: number];

/** Messages name these options as the command line spells them, such as `--dates`. */
export interface ImportOptions extends TextOptions, TimeOptions {
  /** The default goes by the content and the extension. */
  format?: ImportFormat;
  /** The default is the table of the schema that fits the input, or else the name of the input file. */
  table?: string;
  /** Without one, the columns are inferred from the whole input. */
  schema?: ImportSchema;
  /** Types for some columns, instead of the inferred ones. */
  types?: Readonly<Record<string, ImportType>>;
  /** The columns to index. */
  index?: readonly string[];
  /** Add to the file if it exists: rows to a table that it has, or a new table. */
  append?: boolean;
  /** With `append`: rewrite the table with wider columns, if the new rows need them. */
  widen?: boolean;
  /** Replace a file that is there already. */
  overwrite?: boolean;
  /** For a new file. */
  internalName?: string;
  /** The character between cells. */
  delimiter?: string;
  /** The characters in each column of a fixed-width table. */
  widths?: readonly number[];
  /** Column names, for a file that has no header, or in place of those in the line `header`. */
  names?: readonly string[];
  /** Columns to leave out. */
  drop?: readonly string[];
  /** The spacecraft whose clock `time:sclk` means, by name or code. The default is the only clock in `kernels`. */
  clock?: string | number;
  /** The line that has the column names, counted from 1, or 0 for none. */
  header?: number;
  /** Lines to leave out, such as a row of units or totals. */
  skip?: readonly LineRange[];
  /** The decimal mark of numbers such as 1,234. */
  decimal?: 'point' | 'comma';
  /** The order of day, month and year in dates such as 03/04/2020. */
  dates?: DateOrder;
  /** Texts that mean null in any column. */
  nulls?: readonly string[];
  /** Take the cells that a row lacks at its end for empty. */
  ragged?: boolean;
  /** Undo the guard that export puts on formulas. The default is true. */
  guard?: boolean;
  signal?: AbortSignal;
  /** Reading is counted in bytes, and writing in rows. The size of a stream is unknown. */
  onProgress?: (done: number, total: number | undefined, stage: 'reading' | 'writing') => void;
}

/** The type of the column that an import makes for a declared type. */
export function baseType(type: ImportType): ColumnType {
  return type.split(':')[0] as ColumnType;
}

/** Whether the option `skip` leaves out a line. */
export function skipsLine(skip: readonly LineRange[] | undefined, line: number): boolean {
  return skip?.some((item) => (typeof item === 'number' ? item === line : item[0] <= line && line <= item[1])) ?? false;
}

const isPositive = (value: number): boolean => Number.isSafeInteger(value) && value > 0;

function isLineRange(item: LineRange): boolean {
  return Array.isArray(item) ? item.length === 2 && isPositive(item[0]) && item[1] >= item[0] : Number.isInteger(item);
}

/** Says which options do not go together, if any. */
export function conflictOf({ format, delimiter, widths, widen, append, names }: ImportOptions): string | undefined {
  if (widen && !append) return '--widen goes with --append';
  if (widths && delimiter !== undefined) return 'give --widths or --delimiter, not both';
  if (widths && format !== undefined && format !== 'fixed') return `--widths does not go with --format ${format}`;
  if (delimiter !== undefined && (format === 'blanks' || format === 'fixed')) {
    return `--delimiter does not go with --format ${format}`;
  }
  if (widths && names && widths.length !== names.length) {
    return `--widths has ${widths.length} columns, but --names has ${names.length}`;
  }
  return undefined;
}

/** Refuses options of the wrong type, and options that contradict each other. */
export function checkOptions(options: ImportOptions): void {
  const { delimiter, header, index = [], nulls = [], names = [], drop = [], skip = [], widths } = options;
  checkChoice('format', options.format, IMPORT_FORMATS);
  checkChoice('decimal', options.decimal, ['point', 'comma']);
  checkChoice('dates', options.dates, DATE_ORDERS);
  for (const [name, type] of Object.entries(options.types ?? {})) checkChoice(`types.${name}`, type, IMPORT_TYPES);
  for (const [option, list] of Object.entries({ index, nulls, names, drop })) {
    if (Array.isArray(list) && list.every((item) => typeof item === 'string')) continue;
    throw invalidArgument(`the option ${option} is an array of strings, not ${describe(list)}`);
  }
  if (delimiter !== undefined && !isDelimiter(delimiter)) {
    throw invalidArgument(`the delimiter is one character other than a quote or line end, not ${describe(delimiter)}`);
  }
  if (header !== undefined && !(Number.isInteger(header) && header >= 0)) {
    throw invalidArgument(`the option header is a line number, or 0 for none, not ${describe(header)}`);
  }
  if (!(Array.isArray(skip) && skip.every(isLineRange))) {
    throw invalidArgument(`the option skip is an array of line numbers and [first, last] pairs, not ${describe(skip)}`);
  }
  if (widths !== undefined && !(Array.isArray(widths) && widths.length > 0 && widths.every(isPositive))) {
    throw invalidArgument(`the option widths is an array of positive integers, not ${describe(widths)}`);
  }
  const conflict = conflictOf(options);
  if (conflict) throw invalidArgument(conflict);
  if (options.append && options.overwrite) throw invalidArgument('give append or overwrite, not both');
}

export function isDelimiter(text: string): boolean {
  return typeof text === 'string' && /^[^"\r\n]$/.test(text);
}
