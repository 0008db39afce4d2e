// Checks on new tables, from a schema or from SPICE declarations.

import { MAX_ADDRESS } from '../../das/format/records.js';
import type { ErrorPlace } from '../../errors.js';
import { describe, EkError, invalidArgument } from '../../errors.js';
import { trimBlanks } from '../../io/text.js';
import { MAX_COLUMNS, MAX_NAME_LENGTH } from './limits.js';
import { COLUMN_TYPES, type Column, type ColumnSchema, foldName, type TableSchema, VARIABLE } from './schema.js';

/** `name` and `class` come with the columns of an open file. */
const SCHEMA_KEYS = ['type', 'length', 'size', 'indexed', 'nullable', 'name', 'class'];

/** Returns the name as it is stored. */
export function checkName(where: ErrorPlace, kind: 'table' | 'column', name: string): string {
  if (typeof name !== 'string') throw invalidArgument(`expected a ${kind} name, not ${describe(name)}`, where);
  const refuse = (code: string, what: string): never => {
    throw new EkError(`SPICE(${code})`, `the ${kind} name ${describe(name)} ${what}`, where);
  };
  const trimmed = trimBlanks(name);
  if (trimmed.length > MAX_NAME_LENGTH) refuse('IDSTRINGTOOLONG', `is longer than ${MAX_NAME_LENGTH} characters`);
  if (/[^ -~]/.test(trimmed)) refuse('NONPRINTABLECHARS', 'has characters other than printable ASCII');
  if (!/^[A-Za-z][\w$]*$/.test(trimmed)) refuse('INVALIDNAME', 'must be a letter followed by letters, digits, _ or $');
  return foldName(trimmed);
}

export function checkColumnCount(where: ErrorPlace, count: number): void {
  if (count >= 1 && count <= MAX_COLUMNS) return;
  throw new EkError('SPICE(INVALIDCOUNT)', `a table has 1 to ${MAX_COLUMNS} columns, not ${count}`, where);
}

export function badDeclaration(where: ErrorPlace, name: string, what: string): EkError {
  return new EkError('SPICE(BADCOLUMNDECL)', what, { ...where, column: name });
}

/** Refuses attributes under which nothing could be stored. CSPICE accepts some of them (D13, R7). */
export function checkAttributes(where: ErrorPlace, column: Column): Column {
  const { name, length, size, indexed, fixedCount } = column;
  const refuse = (what: string): never => {
    throw badDeclaration(where, name, what);
  };
  if (length < 1 && length !== VARIABLE) refuse(`the string length must be at least 1, not ${length}`);
  if (size < 1 && size !== VARIABLE) refuse(`the size must be at least 1, not ${size}`);
  if (length === VARIABLE && size !== 1) refuse('an array of strings needs a fixed string length');
  if (length === VARIABLE && fixedCount) refuse('FIXED_COUNT needs a fixed string length');
  if (indexed && size !== 1) refuse('an array column cannot be indexed');
  if (fixedCount && size !== 1) refuse('an array column cannot be FIXED_COUNT');
  return column;
}

function columnFromSchema(where: ErrorPlace, name: string, schema: ColumnSchema): Column {
  const refuse = (what: string): never => {
    throw badDeclaration(where, name, what);
  };
  if (typeof schema !== 'object' || schema === null) refuse(`expected an object with a type, not ${describe(schema)}`);
  const unknown = Object.keys(schema).find((key) => !SCHEMA_KEYS.includes(key));
  if (unknown) refuse(`unknown attribute ${describe(unknown)}; there are type, length, size, indexed and nullable`);
  const { type, length = 'variable', size = 1, indexed = false, nullable = false } = schema;
  if (!COLUMN_TYPES.includes(type)) refuse(`the type is one of ${COLUMN_TYPES.join(', ')}, not ${describe(type)}`);
  if (type !== 'character' && schema.length !== undefined) refuse('only character columns have a length');
  if (typeof indexed !== 'boolean' || typeof nullable !== 'boolean') refuse('indexed and nullable are true or false');
  const count = (what: string, value: number | 'variable'): number => {
    if (value === 'variable') return VARIABLE;
    if (Number.isInteger(value) && value >= 1 && value <= MAX_ADDRESS) return value;
    return refuse(`the ${what} is a positive integer or "variable", not ${describe(value)}`);
  };
  const counts = { length: type === 'character' ? count('length', length) : 1, size: count('size', size) };
  return checkAttributes(where, { name, type, ...counts, indexed, nullable, fixedCount: false });
}

export interface NewTable {
  name: string;
  columns: Column[];
  /** The column names as the caller spells them, which rows are likely to use. */
  keys: string[];
}

export function tableFromSchema(file: string, table: string, schema: TableSchema): NewTable {
  const name = checkName({ file }, 'table', table);
  const where = { file, table: name };
  if (typeof schema !== 'object' || schema === null) {
    throw invalidArgument(`expected its columns, not ${describe(schema)}`, where);
  }
  const entries: [string, ColumnSchema][] = Array.isArray(schema)
    ? Array.from(schema, (column) => [column?.name, column])
    : Object.entries(schema);
  checkColumnCount(where, entries.length);
  const columns = entries.map(([key, column]) => columnFromSchema(where, checkName(where, 'column', key), column));
  return { name, columns, keys: entries.map(([key]) => key) };
}
