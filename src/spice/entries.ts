// What the record routines and the fast loader share: finding a column, and taking a caller's values for it.

import { ARRAY_NAMES, type ArrayCode, CHAR } from '../das/format/records.js';
import type { ColumnData } from '../ek/column/column-data.js';
import { type EntryEncoder, isList } from '../ek/input/entry-encoder.js';
import { findColumn } from '../ek/schema/find.js';
import { arrayOf } from '../ek/schema/schema.js';
import type { ColumnDescriptor, SegmentDescriptor } from '../ek/segment/descriptor.js';
import type { ErrorPlace } from '../errors.js';
import { EkError } from '../errors.js';

/** An array, one value, or null. */
export type EntryArgument<T> = T | ArrayLike<T> | null;
export type IntegerEntry = EntryArgument<number>;
/** Time columns also take time strings and Dates. */
export type DoubleEntry = EntryArgument<number | string | Date>;
/** Bytes are a string that is stored as it is. */
export type CharacterEntry = EntryArgument<string | Uint8Array>;

export function placeOf(file: string, { table, position }: SegmentDescriptor): ErrorPlace {
  return { file, table, segment: position };
}

/** SPICE ignores case and all blanks in the name. */
export function columnFor(file: string, segment: SegmentDescriptor, name: string, type: ArrayCode): ColumnDescriptor {
  const { columns } = segment;
  let position = 0;
  while (position < columns.length && columns[position].name !== name) position++;
  const column = columns[position] ?? columns[findColumn(placeOf(file, segment), columns, name.replaceAll(' ', ''))];
  if (arrayOf(column.type) === type) return column;
  const message = `column ${column.name} is of type ${column.type}, not ${ARRAY_NAMES[type]}`;
  throw new EkError('SPICE(WRONGDATATYPE)', message, placeOf(file, segment));
}

/** As in SPICE, a scalar column takes the first of several values. */
export function addEntry(encoder: EntryEncoder, entry: unknown, out: ColumnData): void {
  const isMany = typeof entry === 'object' && isList(entry) && !(out.type === CHAR && entry instanceof Uint8Array);
  if (isMany && entry.length === 0) throw new EkError('SPICE(INVALIDCOUNT)', 'expected at least one value');
  if (entry === null || isMany === out.isArray) encoder.add(entry, out);
  else encoder.add(isMany ? entry[0] : [entry], out);
}
