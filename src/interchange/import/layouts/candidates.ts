// The ways in which a text without delimiters could be a table, and how sure each is.
import { legalName } from '../names.js';
import { forcedBlankTable, namedBlankTable, unnamedBlankTable } from './blanks.js';
import { type Body, BodyFinder, hasContent } from './body.js';
import { alignedTable, ruledTable, tableOfWidths, widthCutter } from './fixed.js';
import type { Line } from './head.js';
import { findHeader, type Header, headerText, numberedNames } from './header.js';
import { type LineTable, valueColumns } from './line-table.js';
import { hasDelimitedName, type ReadingJob } from './reading.js';
import { hasWideGap, isBlank, isComment, isProse, isValue, wordsOf } from './words.js';

export interface Candidate extends LineTable {
  readonly body: Body;
  readonly isRuled?: boolean;
  /** The fixed-width reading, where that is as good as this one. */
  readonly rival?: LineTable;
}

/** A header such as "Total mass" reads as one name. */
export const isPhrase = (text: string): boolean => /^[A-Z][a-z]+(?: [a-z]{2,})+$/.test(text.trim());

export const topLine = ({ header, firstLine }: LineTable): number => header[0]?.line ?? firstLine;

const hasWideGaps = (lines: readonly Line[]): boolean => lines.some(({ text }) => hasWideGap(text));

/** Chooses between two readings of the same lines by what the fixed-width one keeps together. */
function better(blanks: LineTable, fixed: LineTable): Omit<Candidate, 'body'> {
  const hasUnnamed = fixed.header.length > 0 && fixed.fields.some(({ header }) => header === '');
  const hasQuotes = blanks.sample.some(({ text }) => blanks.cut(text).quoted.includes(true));
  if (hasUnnamed || hasQuotes || !hasWideGaps([...fixed.header, ...fixed.sample])) return blanks;
  const cells = fixed.sample.flatMap(({ text }) => fixed.cut(text).cells);
  const phrases = cells.map((cell) => wordsOf(cell, true).map(({ text }) => text)).filter(({ length }) => length > 1);
  if (phrases.some((words) => words.every(isValue))) return blanks;
  // Where the two agree, the fixed-width reading also takes later rows with gaps.
  const isRegular = blanks.sample.every(({ text }) => blanks.cut(text).cells.length === blanks.fields.length);
  if (!isRegular || blanks.fields.length < fixed.fields.length) return fixed;
  // A header that is out of line with its rows puts two of their cells under one name, and none under the next.
  const hasGaps = cells.includes('');
  if (hasGaps && cells.some(hasWideGap)) return blanks;
  // A number before a word may be a column of its own, or part of a name.
  const isOpen = hasGaps ? blanks.fields.length === fixed.fields.length : blanks.fields.length > fixed.fields.length;
  return isOpen && phrases.some(([first]) => isValue(first)) ? { ...blanks, rival: fixed } : fixed;
}

function tableUnder({ options }: ReadingJob, body: Body, header?: Header): Candidate | undefined {
  const { format, widths, names } = options;
  if (widths) return { ...tableOfWidths(body, header, widths), body };
  const ruled = header && format !== 'blanks' ? ruledTable(body, header) : undefined;
  if (ruled) return { ...ruled, body, isRuled: true };

  const byBlanks = () => (header ? namedBlankTable(body, header) : unnamedBlankTable(body, names?.length));
  const blanks = format === 'fixed' ? undefined : byBlanks();
  const fixed = format === 'blanks' || body.rows.length === 0 ? undefined : alignedTable(body, header);
  const fitting = [blanks, fixed].filter((table) => table && table.fields.length === (names ?? table.fields).length);
  const table = fitting.length === 1 ? fitting[0] : blanks && fixed ? better(blanks, fixed) : (blanks ?? fixed);
  if (!table || (table.fields.length < 2 && !format)) return undefined;
  // A header that leaves many columns unnamed is a title.
  const named = table.fields.filter((field) => field.header !== '').length;
  return header && 3 * named < 2 * table.fields.length ? undefined : { ...table, body };
}

function namedTable(job: ReadingJob, body: Body | undefined): Candidate | undefined {
  const { header: given, widths = [] } = job.options;
  const header = body && findHeader(body.above, given);
  if (!header) return undefined;
  // Any line fits --widths, but a comment with too few words names no columns.
  const isShort = isComment(header.names.text) && wordsOf(headerText(header.names)).length < widths.length;
  return isShort && !given ? undefined : tableUnder(job, body, header);
}

/** The table whose names are in comments further up: one for each column, or all in the first, as astropy has them. */
function commentedTable(job: ReadingJob, body: Body): Candidate | undefined {
  const names = numberedNames(body.above);
  const numbered = names.length > 1 && !job.options.widths ? unnamedBlankTable(body, names.length) : undefined;
  if (numbered?.fields.length === names.length) {
    const header = body.above.filter(({ line }) => names.some((name) => name.line === line));
    return { ...numbered, header, fields: names.map(({ text }) => ({ header: text })), body };
  }
  const named = namedTable(job, body);
  const [first] = body.above;
  if (named || !first || job.options.format === 'fixed' || job.options.widths) return named;
  const mayName = !body.above.some(hasContent) && /^#/.test(first.text) && !isPhrase(headerText(first));
  const table = mayName ? namedBlankTable(body, { names: first, upper: [] }) : undefined;
  return table?.fields.length === unnamedBlankTable(body)?.fields.length && table ? { ...table, body } : undefined;
}

/** The table without a header, unless its first row has words above several columns of values, as `YEAR DOY 1 2` has. */
function unnamedTable(job: ReadingJob, body: Body, finder: BodyFinder): Candidate | undefined {
  const table = tableUnder(job, body);
  const [first = [], ...rows] = table?.sample.map(({ text }) => table.cut(text).cells) ?? [];
  const names = first.filter(
    (cell, c) => isProse(cell) && rows.length > 0 && rows.every((row) => isValue(row[c] ?? '')),
  );
  const isHeader = names.length > 1 && isProse(first[0]) && new Set(names).size === names.length;
  return (isHeader && namedTable(job, finder.from(body.firstLine + 1))) || table;
}

function forcedTable({ options: { format, header } }: ReadingJob, body: Body): Candidate | undefined {
  if (format !== 'blanks') return undefined;
  return { ...forcedBlankTable(body, header === 0 ? undefined : findHeader(body.above, header)), body };
}

/** Whether the line below the header is a row, rather than the true header below a title. */
function startsWithRow({ head }: ReadingJob, table: Candidate): boolean {
  const { cells, fault } = table.cut(head.lines.find(({ line }) => line === table.firstLine)?.text ?? '');
  const values = valueColumns(table).map((c) => cells[c] ?? '');
  const isPlausible = values.length > 0 && values.filter(isValue).length >= values.filter(isProse).length;
  return isPlausible && !fault && cells.length === table.fields.length;
}

/** The readings of the text for each place where its rows may start, the likeliest first. */
export function candidates(job: ReadingJob): Candidate[] {
  const { header: given, widths } = job.options;
  const cut = widths && widthCutter(widths);
  const split = (text: string): readonly string[] => cut?.(text).cells ?? wordsOf(text, true).map((word) => word.text);
  const finder = new BodyFinder(job.head.lines, split);
  if (given !== undefined) {
    const body = finder.from(given + 1);
    const table = (given === 0 ? tableUnder(job, body) : namedTable(job, body)) ?? forcedTable(job, body);
    return table ? [table] : [];
  }

  const [byValues, belowFirst] = [finder.byValues(), finder.belowFirstLine()];
  const valued = byValues && commentedTable(job, byValues);
  const isBetter = (table: Candidate): boolean => {
    if (!valued || table.isRuled || startsWithRow(job, table)) return true;
    // A line above the values may be a title that happens to fit. More that line up are rows that have no values.
    const between = valued.body.above.filter(({ line }) => line >= table.firstLine && line < topLine(valued));
    return table.format === 'fixed' && between.length > 0 && between.every(hasContent) && hasWideGaps(table.header);
  };
  const earlier = [finder.belowRule(), belowFirst]
    .map((body) => (body?.firstLine === byValues?.firstLine ? undefined : namedTable(job, body)))
    .filter((table) => table && isBetter(table));
  const all = [...earlier, valued ?? (byValues && unnamedTable(job, byValues, finder))].filter(
    (table) => table !== undefined,
  );
  const forced = all.length === 0 && forcedTable(job, belowFirst ?? finder.from(1));
  return forced ? [forced] : all;
}

/** Whether the lines can hardly be anything but this table. */
export function isEvident({ name, known, options }: ReadingJob, table: Candidate): boolean {
  const { header, sample, fields, body } = table;
  const isKnown =
    fields.every((field) => known.has(legalName(field.header))) || fields.length === options.names?.length;
  if (table.isRuled || isKnown || header.at(-1)?.text.trimStart().startsWith('"')) return true;
  if (sample.length === 0) return false;

  const values = valueColumns(table).filter((c) => !fields[c].isOmitted).length;
  const title = body.above.findLast((line) => line.line < topLine(table) && hasContent(line));
  const isAligned = hasWideGaps(sample) && (header.length === 0 || hasWideGaps(header));
  if (values === 0) return isAligned && header.length > 0 && (!title || body.firstLine > topLine(table) + 1);
  if (header.length === 0) return title?.line !== topLine(table) - 1 && (values > 1 || isAligned);
  if (isAligned || values > 2 || isComment(header[0].text)) return true;
  if (isPhrase(header[0].text)) return false;
  // A spreadsheet saves one column of names such as `M 31` just so.
  if (hasDelimitedName(name) && fields.length === 2 && values === 1) return false;
  // A title of one word may be the name of a column of prose.
  const enough = title?.text.trim().includes(' ') ? 2 : 5;
  return !title || values > 1 || sample.length >= enough || body.above.some(({ text }) => isBlank(text));
}
