// Makes an EK table of tables in other formats, in two passes: one reads and profiles the input, and one writes it.
import type { ColumnInfo } from '../ek/schema/schema.js';
import { invalidArgument } from '../errors.js';
import type { FileLocation } from '../io/location.js';
import { Notes } from './import/faults.js';
import { profileInputs } from './import/input-profile.js';
import { checkOptions, type ImportFormat, type ImportOptions } from './import/options.js';
import { neededColumns, planColumns } from './import/plan.js';
import { Spool } from './import/spool.js';
import { Target } from './import/target.js';
import type { TextInput } from './import/text-source.js';
import { writeRows } from './import/write-rows.js';

/** What an import did. */
export interface ImportReport {
  /** Of the first input. */
  readonly format: ImportFormat;
  readonly table: string;
  /** The rows that were added. */
  readonly rowCount: number;
  readonly columns: readonly ColumnInfo[];
  /** Whether the columns come from the data, rather than from a schema or the table appended to. */
  readonly inferred: boolean;
  /** Headers whose column has another name, letter case aside. */
  readonly renamed: readonly { header: string; name: string }[];
  /** Choices made in reading, and lines that were skipped. */
  readonly notes: readonly string[];
}

/** A copy of the plain data in an argument, which the caller may change as soon as the call has returned. */
function snapshot<T>(value: T, depth = 0): T {
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  if (value instanceof ArrayBuffer) return value.slice(0) as T;
  if (value instanceof URL) return new URL(value) as T;
  // A summary, the deepest of the options, is not this deep. An object that holds itself is.
  if (typeof value !== 'object' || value === null || depth > 8) return value;
  if (Array.isArray(value)) return value.map((item) => snapshot(item, depth + 1)) as T;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, snapshot(item, depth + 1)])) as T;
}

function snapshotOptions(options: ImportOptions): ImportOptions {
  const copy: Record<string, unknown> = {};
  for (const key in options) copy[key] = snapshot(options[key as keyof ImportOptions]);
  return { ...copy, kernels: options.kernels, signal: options.signal };
}

/** A stream or a source is the caller's own object, whose state changes as it is read. */
function snapshotInput(input: TextInput): TextInput {
  return input instanceof Uint8Array || input instanceof ArrayBuffer || input instanceof URL ? snapshot(input) : input;
}

async function importInto(
  target: Target,
  inputs: readonly TextInput[],
  spool: Spool,
  options: ImportOptions,
  notes: Notes,
): Promise<ImportReport> {
  const inputProfile = await profileInputs(inputs, spool, target.knownColumns, options, notes);
  const { table, declared: chosen, isExisting = false } = target.choose(inputProfile);
  const widens = chosen && isExisting && options.widen;
  const declared = widens ? target.fit(table, chosen, neededColumns(inputProfile, chosen, options, notes)) : chosen;
  const columns = planColumns(inputProfile, { declared, isExisting }, options, notes);
  const writer = await target.writer(table, columns);

  // Export writes a row of nulls just as a spreadsheet writes an unused row, so only a schema can tell them apart.
  const keepsEmptyRows = declared?.columns.every(({ nullable }) => nullable) ?? false;
  const { emptyRows } = inputProfile;
  if (emptyRows > 0) {
    const rows = emptyRows === 1 ? '1 empty row was' : `${emptyRows} empty rows were`;
    notes.add(`${rows} ${keepsEmptyRows ? 'kept, since every column allows nulls' : 'skipped'}`);
  }
  const rowCount = inputProfile.rowCount + (keepsEmptyRows ? emptyRows : 0);
  const couldWiden = isExisting && !options.widen;
  await writeRows(
    spool,
    writer,
    { inputs: inputProfile.inputs, columns, rowCount, keepsEmptyRows, couldWiden },
    options,
  );
  await Promise.all([target.file.close(), spool.close()]);
  const renamed = columns.filter(({ header, name }) => header !== '' && header.toUpperCase() !== name);
  return {
    format: inputProfile.inputs[0].format,
    table,
    rowCount,
    columns: writer.columns,
    inferred: !declared,
    renamed: renamed.map(({ header, name }) => ({ header, name })),
    notes: notes.all,
  };
}

/**
 * Makes an EK table of CSV, JSON, Parquet or another kind of table. Several inputs make one table, with their columns
 * matched by name. After a failure there is no output, and no change to an old file.
 */
export async function importFile(
  input: TextInput | readonly TextInput[],
  output: FileLocation,
  options: ImportOptions = {},
): Promise<ImportReport> {
  const settings = snapshotOptions(options);
  checkOptions(settings);
  const inputs = (Array.isArray(input) ? input : [input]).map(snapshotInput);
  if (inputs.length === 0) throw invalidArgument('there is no input to import');
  const location = snapshot(output);
  const notes = new Notes();
  const spool = new Spool(location);
  const target = await Target.open(location, settings, notes);
  try {
    return await importInto(target, inputs, spool, settings, notes);
  } finally {
    await target.file.abort();
    await spool.close();
  }
}
