// How the columns of a table have to grow for new rows, and how to say so.
import { type Column, VARIABLE } from '../../ek/schema/schema.js';
import { widerColumn } from '../../query/wider-column.js';

const namesake = (columns: readonly Column[], name: string): Column | undefined =>
  columns.find((column) => column.name === name);

/** The columns that hold the rows of both. One that cannot be widened stays, and refuses the values that do not fit. */
export function widerColumns(present: readonly Column[], needed: readonly Column[]): Column[] {
  const kept = present.map((column) => widerColumn(column, namesake(needed, column.name) ?? column) ?? column);
  return [...kept, ...needed.filter(({ name }) => !namesake(present, name))];
}

function growth(from: Column, to: Column): string[] {
  return [
    from.type !== to.type && `changes from ${from.type} to ${to.type}`,
    from.length !== to.length &&
      `holds ${to.length === VARIABLE ? 'any number of' : to.length} bytes, not ${from.length}`,
    from.size !== to.size && `holds any number of elements, not ${from.size}`,
    from.nullable !== to.nullable && 'allows nulls',
  ].filter((change) => change !== false);
}

/** Says how `wanted` is wider than `present`. Gives `undefined` if it differs in some other way. */
export function widenings(present: readonly Column[], wanted: readonly Column[]): string[] | undefined {
  const changes: string[] = [];
  for (const from of present) {
    const to = namesake(wanted, from.name);
    const wider = to && widerColumn(from, to);
    if (!wider || wider.indexed !== to.indexed || growth(to, wider).length > 0) return undefined;
    const grown = growth(from, to);
    if (grown.length > 0) changes.push(`column ${from.name} ${grown.join(' and ')}`);
  }
  const added = wanted.filter(({ name }) => !namesake(present, name));
  if (added.some(({ nullable }) => !nullable)) return undefined;
  return [
    ...changes,
    ...added.map(({ name, type }) => `column ${name} (${type}) is added, and is null in the old rows`),
  ];
}
