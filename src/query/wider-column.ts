// The rule by which two declarations of a column become one, for queries over many files and for appending.
import { type Column, VARIABLE } from '../ek/schema/schema.js';

const isNumeric = ({ type }: Column): boolean => type === 'integer' || type === 'double';

/**
 * The narrowest column that holds the values of both, or undefined if their types do not allow one. It has the name,
 * index and storage of `a`.
 */
export function widerColumn(a: Column, b: Column): Column | undefined {
  if (a.type !== b.type && !(isNumeric(a) && isNumeric(b))) return undefined;
  if ((a.size === 1) !== (b.size === 1)) return undefined;
  return {
    name: a.name,
    type: a.type === b.type ? a.type : 'double',
    length: a.length === VARIABLE || b.length === VARIABLE ? VARIABLE : Math.max(a.length, b.length),
    size: a.size === b.size ? a.size : VARIABLE,
    indexed: a.indexed,
    nullable: a.nullable || b.nullable,
    fixedCount: a.fixedCount,
  };
}
