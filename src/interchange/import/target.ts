// The file and table that an import writes to.
import { createEk, type EkWriter } from '../../ek/create.js';
import { type EkEditor, editEk } from '../../ek/edit.js';
import { checkName, tableFromSchema } from '../../ek/schema/check-columns.js';
import { type Column, matchColumns, type TableSchema } from '../../ek/schema/schema.js';
import type { TableWriter } from '../../ek/write/table-writer.js';
import { describe, EkError } from '../../errors.js';
import type { Notes } from './faults.js';
import type { InputProfile } from './input-profile.js';
import { tableNameOf } from './names.js';
import type { ImportOptions } from './options.js';
import { nameFields, type PlannedColumn } from './plan.js';
import { distinct, fittingTable, type KnownTable, tableNames, tablesNamed, tablesOfSchema } from './schemas.js';

const SCHEMA = 'the schema';

export interface Choice {
  readonly table: string;
  /** Absent if the columns are to be inferred. */
  readonly declared?: KnownTable;
  /** The columns are those of a table in the file, which `--widen` could widen. */
  readonly isExisting: boolean;
}

function schemaTables({ schema, table }: ImportOptions): KnownTable[] {
  if (schema === undefined) return [];
  const all = distinct(tablesOfSchema(SCHEMA, schema));
  const named = table === undefined ? all : tablesNamed(all, table);
  if (named.length > 0) return named;
  // With one table there is nothing to choose, so --table renames it.
  if (all.length === 1) return all;
  const what = all.length === 0 ? 'no tables' : `no table ${describe(table)}, but ${tableNames(all)}`;
  throw new EkError('SPICE(TABLENOTLOADED)', `${SCHEMA} has ${what}`);
}

async function openFile(path: string | URL, options: ImportOptions, notes: Notes): Promise<EkWriter | EkEditor> {
  const { append, overwrite, internalName, kernels } = options;
  if (append) {
    try {
      return await editEk(path, { kernels });
    } catch (error) {
      if ((error as EkError).code !== 'SPICE(FILENOTFOUND)') throw error;
      notes.add(`there was no ${path} to append to, so it was created`);
    }
  }
  return createEk(path, { overwrite, internalName, kernels });
}

export class Target {
  readonly file: EkWriter | EkEditor;
  readonly #table: string | undefined;
  readonly #offered: readonly KnownTable[];
  readonly #existing: readonly KnownTable[];

  private constructor(file: EkWriter | EkEditor, table: string | undefined, offered: readonly KnownTable[]) {
    this.file = file;
    this.#table = table;
    this.#offered = offered;
    const segments = 'segments' in file ? file.segments : [];
    this.#existing = distinct(segments.map(({ table, columns }) => ({ name: table, columns })));
  }

  /** Comes before the input is read, so that a mistake in the options or the path shows at once. */
  static async open(path: string | URL, options: ImportOptions, notes: Notes): Promise<Target> {
    const table = options.table === undefined ? undefined : checkName({ file: String(path) }, 'table', options.table);
    const offered = schemaTables(options);
    return new Target(await openFile(path, options, notes), table, offered);
  }

  /** The names that a header is likely to have. */
  get knownColumns(): Set<string> {
    const existing = this.#table === undefined ? this.#existing : tablesNamed(this.#existing, this.#table);
    return new Set([...this.#offered, ...existing].flatMap(({ columns }) => columns.map(({ name }) => name)));
  }

  choose(inputProfile: InputProfile): Choice {
    const names = nameFields(inputProfile).flatMap(({ name, header }) => (header === '' ? [] : name));
    const choose = (where: string, tables: readonly KnownTable[]): KnownTable | undefined =>
      tables.length > 1 ? fittingTable(where, tables, names) : tables[0];
    const offered = choose(SCHEMA, this.#offered);
    const named = this.#table ?? offered?.name;
    const existing = choose(this.file.name, named === undefined ? this.#existing : tablesNamed(this.#existing, named));
    const fallback = (inputProfile.isFile && tableNameOf(inputProfile.name)) || tableNameOf(this.file.name) || 'DATA';
    return {
      table: named ?? existing?.name ?? fallback,
      declared: offered ?? existing,
      isExisting: !offered && !!existing,
    };
  }

  writer(table: string, columns: readonly PlannedColumn[]): TableWriter {
    const { file } = this;
    const schema = columns.map(({ name, schema }) => ({ name, ...schema }));
    if (!('tables' in file && file.tables.includes(table))) return file.addTable(table, schema);
    const writer = file.table(table);
    const columnsOf = (list: TableSchema): Column[] => tableFromSchema(file.name, table, list).columns;
    matchColumns(
      table,
      { columns: columnsOf(writer.columns), origin: file.name },
      { columns: columnsOf(schema), origin: 'this import' },
    );
    return writer;
  }
}
