// Tables whose cells are separated by runs of blanks, as numpy, R, astropy and gnuplot write them.

import type { InputField } from '../cells.js';
import type { Body } from './body.js';
import { usual } from './dialect.js';
import { type Header, nameLists } from './header.js';
import type { Cutter, LineTable } from './line-table.js';
import { rowNameField } from './reading.js';
import { isProse, isValue, wordsOf } from './words.js';

export interface BlankSyntax {
  /** A date and its clock are one cell. */
  readonly joinsTimes?: boolean;
  /** The column that takes the rest of the line. */
  readonly last?: number;
  /** What is null when it has no quotes. */
  readonly missing?: string;
}

export function blankCutter({ joinsTimes, last, missing }: BlankSyntax): Cutter {
  return (text) => {
    const words = wordsOf(text, joinsTimes);
    const cells = words.map((word) => (word.text === missing && !word.isQuoted ? '' : word.text));
    const quoted = words.map(({ isQuoted }) => isQuoted);
    if (last === undefined || words.length <= last + 1) return { cells, quoted };
    return { cells: [...cells.slice(0, last), text.slice(words[last].start).trimEnd()], quoted: quoted.slice(0, last) };
  };
}

/** How many words each row has. */
function counts({ rows }: Body, joinsTimes: boolean): number[] {
  return rows.map(({ text }) => wordsOf(text, joinsTimes).length);
}

/** The count that most rows have. Text may have any number of words, so rows of text alone must all agree. */
function widthOf(body: Body, joinsTimes: boolean): number | undefined {
  const all = counts(body, joinsTimes);
  const width = usual(all);
  const others = body.rows.filter((_, row) => all[row] !== width);
  const proseIn = (text: string): number => wordsOf(text, joinsTimes).filter((word) => isProse(word.text)).length;
  const isRegular = others.every(({ text }) => proseIn(text) <= proseIn(body.rows[all.indexOf(width)].text));
  return 2 * others.length < all.length && (isRegular || 10 * others.length < all.length) ? width : undefined;
}

function tableOf(body: Body, header: Header | undefined, fields: InputField[], syntax: BlankSyntax): LineTable {
  const lines = header ? [header.names, ...(header.units ? [header.units] : [])] : [];
  // R quotes its names and strings, so that NA without quotes is null.
  const missing = header?.names.text.startsWith('"') ? 'NA' : undefined;
  const cut = blankCutter({ ...syntax, missing });
  return { format: 'blanks', fields, cut, header: lines, firstLine: body.firstLine, sample: body.rows };
}

function fieldsOf(names: readonly string[], { units }: Header): InputField[] {
  const found = units && nameLists(units).find(({ length }) => length === names.length);
  return names.map((name, c) => ({ header: found && found[c] !== '-' ? `${name} ${found[c]}` : name }));
}

/** The rows have a name or a number in front, which the header lacks. */
function withRowNames(body: Body, header: Header, names: readonly string[]): LineTable | undefined {
  const joinsTimes = counts(body, false).some((count) => count !== names.length + 1);
  const rows = body.rows.map(({ text }) => wordsOf(text, joinsTimes));
  if (rows.some(({ length }) => length !== names.length + 1)) return undefined;
  const field = rowNameField(rows.map(([first]) => first.text));
  const isLikely = header.names.text.startsWith('"') || (field.isOmitted && names.length > 1);
  return isLikely ? tableOf(body, header, [field, ...fieldsOf(names, header)], { joinsTimes }) : undefined;
}

/** The last column is free text, as in a log. */
function withFreeText(body: Body, header: Header, names: readonly string[]): LineTable | undefined {
  const last = names.length - 1;
  const rows = body.rows.map(({ text }) => wordsOf(text, true).map((word) => word.text));
  const hasValues = names.some((_, c) => c < last && rows.every((row) => isValue(row[c] ?? '')));
  const endsInText = 2 * rows.filter((row) => isProse(row[last] ?? '')).length > rows.length;
  if (last < 2 || !hasValues || !endsInText || rows.some(({ length }) => length <= last)) return undefined;
  return tableOf(body, header, fieldsOf(names, header), { joinsTimes: true, last });
}

/** The table in which each row has a cell for each name of the header, if there is one. */
export function namedBlankTable(body: Body, header: Header): LineTable | undefined {
  const lists = nameLists(header.names);
  const words = lists.at(-1);
  if (!words) return undefined;
  if (body.rows.length === 0) return tableOf(body, header, fieldsOf(words, header), {});
  const widths = [widthOf(body, false), widthOf(body, true)];
  const names = lists.find(({ length }) => length > 1 && widths.includes(length));
  if (names) return tableOf(body, header, fieldsOf(names, header), { joinsTimes: names.length !== widths[0] });
  return withRowNames(body, header, words) ?? withFreeText(body, header, words);
}

/** The table without a header, if the rows agree on the number of cells. `wanted` is the number of names for it. */
export function unnamedBlankTable(body: Body, wanted?: number): LineTable | undefined {
  if (body.rows.length === 0) return undefined;
  const joinsTimes = wanted === undefined || widthOf(body, false) !== wanted;
  const width = widthOf(body, joinsTimes);
  if (width === undefined) return undefined;
  const fields = Array.from({ length: width }, () => ({ header: '' }));
  return tableOf(body, undefined, fields, { joinsTimes });
}

/** The table that the user says it is, whether or not the rows fit. Those that do not are refused as they come. */
export function forcedBlankTable(body: Body, header: Header | undefined): LineTable {
  const names = header && nameLists(header.names).at(-1);
  if (header && names) return tableOf(body, header, fieldsOf(names, header), {});
  const fields = wordsOf(body.rows[0]?.text ?? '').map(() => ({ header: '' }));
  return tableOf(body, undefined, fields, {});
}
