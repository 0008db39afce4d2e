// How a column's declaration is shown in listings.
import type { ColumnInfo } from '../ek/schema/schema.js';

/** A column's name, type and flags, as cells of a listing. */
export function columnCells({ name, type, length, size, indexed, nullable }: ColumnInfo): string[] {
  const shape = `${typeof length === 'number' ? `(${length})` : ''}${size === 1 ? '' : size === 'variable' ? '[]' : `[${size}]`}`;
  return [name, type + shape, [indexed && 'indexed', nullable && 'nullable'].filter(Boolean).join(', ')];
}
