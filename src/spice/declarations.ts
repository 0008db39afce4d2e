// SPICE's column declarations, such as `DATATYPE = CHARACTER*(16), INDEXED = TRUE`.

import { badDeclaration, checkAttributes } from '../ek/schema/check-columns.js';
import { type Column, type ColumnType, VARIABLE } from '../ek/schema/schema.js';
import type { ErrorPlace } from '../errors.js';
import { describe, EkError } from '../errors.js';
import { trimBlanks } from '../io/text.js';
import { prsint } from '../math/parse.js';

const MAX_PIECES = 20;
const MAX_PIECE_LENGTH = 32;

const NUMERIC_TYPES = new Map<string, ColumnType>([
  ['INTEGER', 'integer'],
  ['DOUBLEPRECISION', 'double'],
  ['TIME', 'time'],
]);

export function parseDeclaration(where: ErrorPlace, name: string, declaration: string): Column {
  const refuse = (what: string): never => {
    throw badDeclaration(where, name, `${what} in the declaration ${describe(declaration)}`);
  };
  const pieces = declaration
    .split(/[,=]/, MAX_PIECES)
    .map((piece) => trimBlanks(piece.replace(/^ +/, '').slice(0, MAX_PIECE_LENGTH)).toUpperCase());
  const setting = (keyword: string): string | undefined => {
    const at = pieces.lastIndexOf(keyword);
    return at < 0 ? undefined : (pieces[at + 1] ?? refuse(`${keyword} has no value`));
  };
  const flag = (keyword: string): boolean => {
    const value = setting(keyword) ?? 'FALSE';
    return value === 'TRUE' || (value !== 'FALSE' && refuse(`${keyword} is neither TRUE nor FALSE`));
  };
  const count = (text: string, variable: string): number => {
    try {
      return text === variable ? VARIABLE : prsint(text);
    } catch {
      return refuse(`${describe(text)} is not a number`);
    }
  };

  const dataType = setting('DATATYPE');
  if (dataType === undefined) {
    // SPICE spells this one code without the N.
    throw new EkError('SPICE(BADCOLUMDECL)', `${describe(declaration)} gives no DATATYPE`, { ...where, column: name });
  }
  const text = dataType.startsWith('CHARACTER') ? /^CHARACTER\*(.+)$/.exec(dataType.replace(/[ ()]/g, '')) : null;
  const numeric = NUMERIC_TYPES.get(dataType.replaceAll(' ', ''));
  const isKnown = text !== null || (numeric !== undefined && (numeric !== 'integer' || dataType === 'INTEGER'));
  if (!isKnown) refuse(`${describe(dataType)} is no data type`);
  return checkAttributes(where, {
    name,
    type: numeric ?? 'character',
    length: text ? count(text[1], '*') : 1,
    size: count(setting('SIZE') ?? '1', 'VARIABLE'),
    indexed: flag('INDEXED'),
    nullable: flag('NULLS_OK'),
    fixedCount: flag('FIXED_COUNT'),
  });
}
