// Resolves the names of tables and columns in a query.
import type { TableParts } from '../../ek/read/table-parts.js';
import type { Column } from '../../ek/schema/schema.js';
import type { EkError } from '../../errors.js';
import type { Catalog } from '../catalog.js';
import type { ColumnRef } from '../plan.js';
import type { TimeUnit } from '../time-units.js';
import { faultIn, OVER_LIMIT, type QueryPlace } from './place.js';
import { suggestion } from './suggest.js';
import type { ColumnSyntax, Name, QuerySyntax } from './syntax.js';

/** A `DATE_TRUNC` of the stored column at `position`. */
export interface Truncation {
  readonly position: number;
  readonly unit: TimeUnit;
}

/** An entry of FROM. */
export interface Source {
  readonly table: TableParts;
  /** Its alias, or else the table's name. */
  readonly label: string;
  /** The query treats each as one more column of the table. They go by the positions that they get. */
  readonly truncations: Map<number, Truncation>;
}

/** The columns of each entry of FROM, with its truncations, and then those of the groups. */
export type Schemas = readonly (readonly Column[])[];

export function columnOf(schemas: Schemas, { source, position }: ColumnRef): Column {
  return schemas[source][position];
}

const shown = ({ text }: Name): string => (text.length > 70 ? `${text.slice(0, 67)}...` : text);

/** The tables of one query, and the names that lead to their columns. */
export class Scope {
  readonly sources: readonly Source[];
  readonly schemas: Column[][];
  readonly #text: string;

  constructor({ text, from }: QuerySyntax, catalog: Catalog) {
    this.#text = text;
    const known = catalog.tableNames();
    this.sources = from.map(({ table: name, alias }, position) => {
      if (!known.includes(name.text)) {
        throw this.fault(name, `there is no table ${shown(name)}; ${suggestion(name.text, known, 'tables')}`);
      }
      const others = from.filter((_, other) => other !== position);
      if (alias && others.some((other) => other.alias?.text === alias.text || other.table.text === alias.text)) {
        throw this.fault(alias, `the alias ${shown(alias)} also names another table of this query`);
      }
      const table = catalog.table(name.text);
      if (table.rowCount >= 2 ** 31) throw this.fault(name, `${name.text} has 2^31 rows or more`, OVER_LIMIT);
      return { table, label: (alias ?? name).text, truncations: new Map() };
    });
    this.schemas = this.sources.map(({ table }) => [...table.columns]);
  }

  fault(place: QueryPlace, what: string, code?: string): EkError {
    return faultIn(this.#text, place, what, code);
  }

  column(ref: ColumnRef): Column {
    return columnOf(this.schemas, ref);
  }

  /** The entries that a qualifier allows. As in SPICE, a table answers to its name even if it has an alias. */
  sourcesFor(qualifier: Name | undefined): number[] {
    const { sources } = this;
    if (!qualifier) return [...sources.keys()];
    const names = [...sources.map(({ table }) => table.name), ...sources.map(({ label }) => label)];
    const found = names.indexOf(qualifier.text);
    if (found >= 0) return [found % sources.length];
    const advice = suggestion(qualifier.text, names, 'names in FROM');
    throw this.fault(qualifier, `${shown(qualifier)} is not a table or alias in FROM; ${advice}`);
  }

  /** All the stored columns that the name could mean. */
  find({ qualifier, name }: ColumnSyntax): ColumnRef[] {
    return this.sourcesFor(qualifier).flatMap((source) => {
      const position = this.sources[source].table.columns.findIndex((column) => column.name === name.text);
      return position < 0 ? [] : [this.reference(source, position)];
    });
  }

  resolve(syntax: ColumnSyntax): ColumnRef {
    const { qualifier, name } = syntax;
    const found = this.find(syntax);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw this.fault(name, `column ${name.text} is ambiguous; write ${found.map((ref) => ref.name).join(' or ')}`);
    }
    const tables = this.sourcesFor(qualifier).map((source) => this.sources[source].table);
    const known = tables.flatMap(({ columns }) => columns.map((column) => column.name));
    const where = [...new Set(tables.map((table) => table.name))].join(' or ');
    throw this.fault(name, `there is no column ${shown(name)} in ${where}; ${suggestion(name.text, known, 'columns')}`);
  }

  reference(source: number, position: number): ColumnRef {
    const { table, label } = this.sources[source];
    const { name } = table.columns[position];
    return { source, position, name: this.sources.length > 1 ? `${label}.${name}` : name };
  }

  /** The column that holds a stored column's truncated times. */
  truncated(stored: ColumnRef, unit: TimeUnit): ColumnRef {
    const { source } = stored;
    const { truncations } = this.sources[source];
    let [position] = [...truncations].find(([, it]) => it.position === stored.position && it.unit === unit) ?? [];
    if (position === undefined) {
      const column = this.column(stored);
      position = this.schemas[source].length;
      this.schemas[source].push({ ...column, name: `DATE_TRUNC_${column.name}`, indexed: false, fixedCount: false });
      truncations.set(position, { position: stored.position, unit });
    }
    return { source, position, name: `DATE_TRUNC('${unit}', ${stored.name})` };
  }

  /** The stored column of which this is a truncation, if it is one. */
  untruncated({ source, position }: ColumnRef): ColumnRef | undefined {
    const truncation = this.sources[source].truncations.get(position);
    return truncation && this.reference(source, truncation.position);
  }
}
