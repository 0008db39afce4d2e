// Finds tables and columns by the names that a caller gives.
import type { ErrorPlace } from '../../errors.js';
import { describe, EkError, invalidArgument } from '../../errors.js';
import { type Column, foldName } from './schema.js';

function listed(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.length === 0 ? 'none' : all.slice(0, 12).join(', ') + (all.length > 12 ? ', ...' : '');
}

/** Those of a file's segments that make up a table. */
export function segmentsNamed<S extends { table: string }>(file: string, segments: readonly S[], name: string): S[] {
  if (typeof name !== 'string') throw invalidArgument(`expected a table name, not ${describe(name)}`, { file });
  const folded = foldName(name);
  const found = segments.filter(({ table }) => table === folded);
  if (found.length > 0) return found;
  const tables = listed(segments.map(({ table }) => table));
  throw new EkError('SPICE(TABLENOTLOADED)', `there is no table ${describe(name)}; the tables are: ${tables}`, {
    file,
  });
}

/** The position of a column, named in any letter case. `where` names the file and table. */
export function findColumn(where: ErrorPlace, columns: readonly Column[], name: string): number {
  const folded = typeof name === 'string' ? foldName(name) : undefined;
  const position = columns.findIndex((column) => column.name === folded);
  if (position >= 0) return position;
  const known = listed(columns.map((column) => column.name));
  throw new EkError('SPICE(NOCOLUMN)', `there is no column ${describe(name)}; the columns are: ${known}`, where);
}

/** For each column, the key under which an object has it; the other columns are holes. Refuses any other key. */
export function matchKeys(where: ErrorPlace, columns: readonly Column[], fields: object): string[] {
  const keys: string[] = [];
  for (const key in fields) {
    const c = findColumn(where, columns, key);
    if (keys[c] !== undefined) throw invalidArgument(`${keys[c]} and ${key} are the same column`, where);
    keys[c] = key;
  }
  return keys;
}
