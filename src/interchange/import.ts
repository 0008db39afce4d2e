import type { ColumnInfo, InputRow, InputValue } from '../ek/schema/schema.js';
import type { TableWriter } from '../ek/write/table-writer.js';
import { EkError } from '../errors.js';
import type { ImportFormat } from './formats.js';
import type { InputTable } from './import/cells.js';
import { Notes } from './import/faults.js';
import { profileInput } from './import/input-profile.js';
import { openTable } from './import/open-table.js';
import { checkOptions, type ImportOptions } from './import/options.js';
import { type PlannedColumn, planColumns } from './import/plan.js';
import type { InputRecord } from './import/records.js';
import { Spool } from './import/spool.js';
import { Target } from './import/target.js';
import type { TextInput } from './import/text-source.js';

export interface ImportReport {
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

/** Writes records as rows, and puts a refusal in the terms of the input. */
async function writeRecords(
  input: string,
  records: readonly InputRecord[],
  columns: readonly PlannedColumn[],
  table: TableWriter,
): Promise<void> {
  const blank: InputRow = Object.fromEntries(columns.map(({ name }) => [name, null]));
  let line = 0;
  let converting: PlannedColumn | undefined;
  function* rows(): Generator<InputRow> {
    for (const record of records) {
      const row: Record<string, InputValue> = { ...blank };
      line = record.line;
      for (converting of columns) row[converting.name] = converting.convert(record.cells?.[converting.position]);
      converting = undefined;
      yield row;
    }
  }
  try {
    await table.write(rows());
  } catch (error) {
    if (!(error instanceof EkError)) throw error;
    const column = converting ?? columns.find(({ name }) => name === error.column && error.row !== undefined);
    if (!column) throw error;
    throw new EkError(error.code, error.reason, { file: input, line, column: column.header || column.name });
  }
}

async function importInto(
  target: Target,
  source: InputTable,
  spool: Spool,
  options: ImportOptions,
  notes: Notes,
): Promise<ImportReport> {
  const inputProfile = await profileInput(source, spool, options);
  // The input may be the very file that is replaced, and some systems cannot replace one that is open.
  await source.close();
  const { table, declared } = target.choose(inputProfile);
  const columns = planColumns(inputProfile, declared, options, notes);
  const writer = target.writer(table, columns);

  // Export writes a row of nulls just as a spreadsheet writes an unused row, so only a schema can tell them apart.
  const keepsEmptyRows = declared?.columns.every(({ nullable }) => nullable) ?? false;
  const { emptyRows } = inputProfile;
  if (emptyRows > 0) {
    const rows = emptyRows === 1 ? '1 empty row was' : `${emptyRows} empty rows were`;
    notes.add(`${rows} ${keepsEmptyRows ? 'kept, since every column allows nulls' : 'skipped'}`);
  }
  const rowCount = inputProfile.rowCount + (keepsEmptyRows ? emptyRows : 0);
  let done = 0;
  for await (const group of spool.groups()) {
    const records = keepsEmptyRows ? group : group.filter(({ cells }) => cells);
    if (records.length > 0) await writeRecords(source.name, records, columns, writer);
    done += records.length;
    options.onProgress?.(done, rowCount, 'writing');
    options.signal?.throwIfAborted();
  }
  await target.file.close();
  const renamed = columns.filter(({ header, name }) => header !== '' && header.toUpperCase() !== name);
  return {
    format: inputProfile.format,
    table,
    rowCount,
    columns: writer.columns,
    inferred: !declared,
    renamed: renamed.map(({ header, name }) => ({ header, name })),
    notes: notes.all,
  };
}

/** Makes an EK table of CSV, TSV or JSON Lines. After a failure there is no output, and no change to an old file. */
export async function importFile(
  input: TextInput,
  output: string | URL,
  options: ImportOptions = {},
): Promise<ImportReport> {
  checkOptions(options);
  const notes = new Notes();
  const spool = new Spool();
  const target = await Target.open(output, options, notes);
  let source: InputTable | undefined;
  try {
    source = await openTable(input, target.knownColumns, options, notes);
    return await importInto(target, source, spool, options, notes);
  } finally {
    await target.file.abort();
    await spool.close();
    await source?.close();
  }
}
