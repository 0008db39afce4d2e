// Resolves the names of tables and columns in a query.
import type { TableParts } from '../../ek/read/table-parts.js';
import type { Column } from '../../ek/schema/schema.js';
import type { EkError } from '../../errors.js';
import type { Catalog } from '../catalog.js';
import type { ColumnRef } from '../plan.js';
import { faultIn, OVER_LIMIT, type QueryPlace } from './place.js';
import { suggestion } from './suggest.js';
import type { ColumnSyntax, Name, QuerySyntax } from './syntax.js';

/** An entry of FROM. */
export interface Source {
  readonly table: TableParts;
  /** Its alias, or else the table's name. */
  readonly label: string;
}

const shown = ({ text }: Name): string => (text.length > 70 ? `${text.slice(0, 67)}...` : text);

/** The tables of one query, and the names that lead to their columns. */
export class Scope {
  readonly sources: readonly Source[];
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
      return { table, label: (alias ?? name).text };
    });
  }

  fault(place: QueryPlace, what: string, code?: string): EkError {
    return faultIn(this.#text, place, what, code);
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

  resolve({ qualifier, name }: ColumnSyntax): ColumnRef {
    const candidates = this.sourcesFor(qualifier);
    const found = candidates.flatMap((source) => {
      const position = this.sources[source].table.columns.findIndex((column) => column.name === name.text);
      return position < 0 ? [] : [this.reference(source, position)];
    });
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw this.fault(name, `column ${name.text} is ambiguous; write ${found.map((ref) => ref.name).join(' or ')}`);
    }
    const tables = candidates.map((source) => this.sources[source].table);
    const known = tables.flatMap(({ columns }) => columns.map((column) => column.name));
    const where = [...new Set(tables.map((table) => table.name))].join(' or ');
    throw this.fault(name, `there is no column ${shown(name)} in ${where}; ${suggestion(name.text, known, 'columns')}`);
  }

  /** A column that is to be compared or sorted. */
  resolveScalar(syntax: ColumnSyntax): ColumnRef {
    const ref = this.resolve(syntax);
    if (columnOf(this.sources, ref).size === 1) return ref;
    throw this.fault(syntax, `${ref.name} holds arrays, which can be selected but not compared or sorted`);
  }

  reference(source: number, position: number): ColumnRef {
    const { table, label } = this.sources[source];
    const { name } = table.columns[position];
    return { source, position, name: this.sources.length > 1 ? `${label}.${name}` : name };
  }
}

export function columnOf(sources: readonly Source[], { source, position }: ColumnRef): Column {
  return sources[source].table.columns[position];
}
