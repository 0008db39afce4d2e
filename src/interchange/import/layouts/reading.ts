// What the reader of every layout is given, and what it gives back.
import { MAX_COLUMNS } from '../../../ek/schema/limits.js';
import type { InputCells, InputField } from '../cells.js';
import { badInput, type Notes } from '../faults.js';
import type { ImportFormat, ImportOptions } from '../options.js';
import type { Head } from './head.js';

export interface InputJob {
  /** Names the input. */
  readonly name: string;
  readonly options: ImportOptions;
  readonly notes: Notes;
}

export interface ReadingJob extends InputJob {
  readonly head: Head;
  /** The column names that a schema expects. */
  readonly known: ReadonlySet<string>;
}

export interface Reading extends InputCells {
  readonly format: ImportFormat;
  /** The lines above this one are no rows, and may say something about them. */
  readonly firstLine?: number;
}

/** The extension of a file's name in lower case, apart from that of gzip. */
export function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

export const hasDelimitedName = (name: string): boolean => ['csv', 'tsv'].includes(extensionOf(name));

/** Gives the fields the names of the option `names`, and refuses too many of them. */
export function namedFields({ name, options }: InputJob, fields: readonly InputField[]): readonly InputField[] {
  const { names, drop = [] } = options;
  const kept = fields.filter(({ isOmitted }) => !isOmitted);
  if (kept.findLastIndex(({ header }) => header !== '') - drop.length >= MAX_COLUMNS) {
    throw badInput(
      { file: name },
      `a table has at most ${MAX_COLUMNS} columns, not ${kept.length}; --drop leaves some out`,
    );
  }
  if (!names) return fields;
  if (names.length !== kept.length) {
    throw badInput(
      { file: name },
      `the table has ${kept.length} column${kept.length === 1 ? '' : 's'}, but --names has ${names.length}`,
    );
  }
  return fields.map((field) => ({ ...field, header: names[kept.indexOf(field)] ?? field.header }));
}

export const ROW_NAME = 'ROW_NAME';

/** R and pandas give each row a name, in a first column that has no header. Mere row numbers are left out. */
export function rowNameField(firstCells: readonly string[]): InputField {
  const first = Number(firstCells[0]);
  const areNumbers = first <= 1 && firstCells.every((cell, row) => cell === String(first + row));
  return { header: ROW_NAME, isOmitted: areNumbers };
}

/** What to say about a field of `rowNameField`. */
export function rowNameNote({ isOmitted }: InputField): string {
  return `the header has no name for the first column, which was ${isOmitted ? 'left out as row numbers' : 'named ROW_NAME'}`;
}
