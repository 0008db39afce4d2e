// Finds the lines between the header and the rows of a delimited table: units, types and rules.
import { isPlaceholder } from '../numbers.js';
import type { TextRow } from '../rows.js';
import { isUnit } from './header.js';
import { isProse, isValue } from './words.js';

const MAX_CAPTIONS = 2;
/** A rule, or the width and type of a column in an RDB table. */
const RULE_OR_TYPE = /^(?:-{4,}|\d*[NS])$/;

const isCaption = (cell = ''): boolean => !isPlaceholder(cell) && (isUnit(cell) || RULE_OR_TYPE.test(cell));

/** `rows` are the first below the header. One stray word may be data, so a caption must head two columns of values. */
export function findCaptions(rows: readonly TextRow[]): TextRow[] {
  const cellsOf = ({ cells }: TextRow): string[] => cells.map((cell) => cell.trim());
  const count = rows.slice(0, MAX_CAPTIONS + 1).findIndex((row) => cellsOf(row).some(isValue));
  if (count < 1) return [];
  const body = rows.slice(count).map(cellsOf);
  const hasValues = (c: number): boolean =>
    body.some((cells) => isValue(cells[c] ?? '')) && !body.some((cells) => isProse(cells[c] ?? ''));
  return rows
    .slice(0, count)
    .filter((row) => cellsOf(row).filter((cell, c) => isCaption(cell) && hasValues(c)).length > 1);
}
