// The file and table that an import writes to.
import { rewriteEk } from '../../ek/compact.js';
import { createEk, type EkWriter } from '../../ek/create.js';
import { type EkEditor, editEk } from '../../ek/edit.js';
import { checkName, tableFromSchema } from '../../ek/schema/check-columns.js';
import { type Column, columnInfo, matchColumns, type TableSchema } from '../../ek/schema/schema.js';
import type { TableWriter } from '../../ek/write/table-writer.js';
import { describe, EkError } from '../../errors.js';
import { type FileLocation, shownName } from '../../io/location.js';
import { quoteName } from '../../query/language/keywords.js';
import type { Notes } from './faults.js';
import { nameFields } from './fields.js';
import type { InputProfile } from './input-profile.js';
import { tableNameOf } from './names.js';
import type { ImportOptions } from './options.js';
import type { PlannedColumn } from './plan.js';
import { distinct, fittingTable, type KnownTable, tableNames, tablesNamed, tablesOfSchema } from './schemas.js';
import { widenings, widerColumns } from './widen.js';

const SCHEMA = 'the schema';

export interface Choice {
  readonly table: string;
  /** Absent if the columns are to be inferred. */
  readonly declared?: KnownTable;
  /** The columns are those of a table in the file, which `--widen` could widen. */
  readonly isExisting: boolean;
}

/** What the caller asks for. */
interface Request {
  readonly path: FileLocation;
  readonly options: ImportOptions;
  readonly notes: Notes;
  readonly table: string | undefined;
  readonly offered: readonly KnownTable[];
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

async function openFile(path: FileLocation, options: ImportOptions, notes: Notes): Promise<EkWriter | EkEditor> {
  const { append, overwrite, internalName, kernels } = options;
  if (append) {
    try {
      return await editEk(path, { kernels });
    } catch (error) {
      if ((error as EkError).code !== 'SPICE(FILENOTFOUND)') throw error;
      notes.add(`there was no ${shownName(path)} to append to, so it was created`);
    }
  }
  return createEk(path, { overwrite, internalName, kernels });
}

export class Target {
  /** Another object once the table has been widened. */
  file: EkWriter | EkEditor;
  readonly #path: FileLocation;
  readonly #options: ImportOptions;
  readonly #notes: Notes;
  readonly #table: string | undefined;
  readonly #offered: readonly KnownTable[];
  readonly #existing: readonly KnownTable[];

  private constructor(file: EkWriter | EkEditor, { path, options, notes, table, offered }: Request) {
    this.file = file;
    this.#path = path;
    this.#options = options;
    this.#notes = notes;
    this.#table = table;
    this.#offered = offered;
    const segments = 'segments' in file ? file.segments : [];
    this.#existing = distinct(segments.map(({ table, columns }) => ({ name: table, columns })));
  }

  /** Comes before the input is read, so that a mistake in the options or the path shows at once. */
  static async open(path: FileLocation, options: ImportOptions, notes: Notes): Promise<Target> {
    const table =
      options.table === undefined ? undefined : checkName({ file: shownName(path) }, 'table', options.table);
    const offered = schemaTables(options);
    return new Target(await openFile(path, options, notes), { path, options, notes, table, offered });
  }

  /** The names that a header is likely to have. */
  get knownColumns(): Set<string> {
    const existing = this.#table === undefined ? this.#existing : tablesNamed(this.#existing, this.#table);
    return new Set([...this.#offered, ...existing].flatMap(({ columns }) => columns.map(({ name }) => name)));
  }

  choose(inputProfile: InputProfile): Choice {
    const names = nameFields(inputProfile).flatMap(({ name, header }) => (header === '' ? [] : name));
    const offered = this.#offered.length > 1 ? fittingTable(SCHEMA, this.#offered, names) : this.#offered[0];
    const named = this.#table ?? offered?.name;
    const present = named === undefined ? this.#existing : tablesNamed(this.#existing, named);
    // An input that is to widen a table may have columns that none of the tables has yet.
    const isKnown = (name: string): boolean => this.knownColumns.has(name);
    const telling = this.#options.widen && names.some(isKnown) ? names.filter(isKnown) : names;
    const existing = present.length > 1 ? fittingTable(this.file.name, present, telling) : present[0];
    const fallback = (inputProfile.isFile && tableNameOf(inputProfile.name)) || tableNameOf(this.file.name) || 'DATA';
    return {
      table: named ?? existing?.name ?? fallback,
      declared: offered ?? existing,
      isExisting: !offered && !!existing,
    };
  }

  /** The columns of a table in the file, made as wide as the new rows need. The file changes only with `writer`. */
  fit(table: string, declared: KnownTable, needed: TableSchema): KnownTable {
    const columns = widerColumns(this.#columnsOf(table, declared.columns), this.#columnsOf(table, needed));
    return { ...declared, columns: columns.map(columnInfo) };
  }

  /** Gives the writer for the new rows, after rewriting the table if they need wider columns. */
  async writer(table: string, planned: readonly PlannedColumn[]): Promise<TableWriter> {
    const { file } = this;
    const schema = planned.map(({ name, schema }) => ({ name, ...schema }));
    const writer = 'tables' in file && file.tables.includes(table) ? file.table(table) : undefined;
    const [present, wanted] = [writer ? this.#columnsOf(table, writer.columns) : [], this.#columnsOf(table, schema)];
    const added = wanted.filter(({ name }) => !present.some((column) => column.name === name));
    for (const name of [...(writer ? [] : [table]), ...added.map(({ name }) => name)]) {
      if (quoteName(name) !== name)
        this.#notes.add(`${name} is a reserved word, so a query names it ${quoteName(name)}`);
    }
    if (!writer) return file.addTable(table, schema);

    const changes = widenings(present, wanted);
    if (!changes?.length) {
      matchColumns(table, { columns: present, origin: file.name }, { columns: wanted, origin: 'this import' });
      return writer;
    }
    if (!this.#options.widen) {
      const what = `the schema is wider than the table; with --widen, ${changes.join('; ')}`;
      throw new EkError(added.length > 0 ? 'SPICE(EKCOLNUMMISMATCH)' : 'SPICE(BADATTRIBUTES)', what, {
        file: file.name,
        table,
      });
    }
    await file.abort();
    const { kernels, signal } = this.#options;
    const rewritten = await rewriteEk(this.#path, table, schema, { kernels, signal });
    this.file = rewritten.writer;
    this.#notes.add(`table ${table} was widened: ${changes.join('; ')}`);
    return rewritten.table;
  }

  #columnsOf(table: string, schema: TableSchema): Column[] {
    return tableFromSchema(this.file.name, table, schema).columns;
  }
}
