// Chooses how to read a text without delimiters: as fixed-width columns, as cells between blanks, or as one column.
import { formatOfName } from '../../formats.js';
import { ambiguous, badInput } from '../faults.js';
import { legalName } from '../names.js';
import { numeral } from '../numbers.js';
import { forcedBlankTable, namedBlankTable, unnamedBlankTable } from './blanks.js';
import { type Body, BodyFinder, hasContent } from './body.js';
import { alignedTable, ruledTable, tableOfWidths, widthCutter } from './fixed.js';
import type { Line } from './head.js';
import { findHeader, type Header, headerText } from './header.js';
import { type LineTable, readLineTable, valueColumns } from './line-table.js';
import { type Reading, type ReadingJob, ROW_NAME, rowNameNote } from './reading.js';
import { isBlank, isComment, isProse, isValue, wordsOf } from './words.js';

export interface PlainTable extends LineTable {
  readonly body: Body;
  readonly isRuled?: boolean;
  /** The fixed-width reading, where that is as good as this one. */
  readonly rival?: LineTable;
}

/** A header such as "Total mass" reads as one name. */
const PHRASE = /^[A-Z][a-z]+(?: [a-z]{2,})+$/;
const WIDE_GAP = /\S(?:\s\s+|\t)\S/;

const topLine = ({ header, firstLine }: LineTable): number => header[0]?.line ?? firstLine;
const hasWideGaps = (lines: readonly Line[]): boolean => lines.some(({ text }) => WIDE_GAP.test(text));

/** Chooses between two readings of the same lines by what the fixed-width one keeps together. */
function better(blanks: LineTable, fixed: LineTable): LineTable & Pick<PlainTable, 'rival'> {
  const hasUnnamed = fixed.header.length > 0 && fixed.fields.some(({ header }) => header === '');
  if (hasUnnamed || !hasWideGaps([...fixed.header, ...fixed.sample])) return blanks;
  const rows = fixed.sample.map(({ text }) => fixed.cut(text).cells);
  const joined = rows.flat().map((cell) => wordsOf(cell, true).map(({ text }) => text));
  const phrases = joined.filter(({ length }) => length > 1);
  const hasGaps = rows.some((cells) => cells.includes(''));
  if (phrases.some((words) => words.every(isValue)) || blanks.sample[0].text.includes('"')) return blanks;
  if (blanks.fields.length <= fixed.fields.length)
    return phrases.length > 0 || hasGaps || fixed.header.length > blanks.header.length ? fixed : blanks;
  return hasGaps || phrases.every((words) => words.every(isProse)) ? fixed : { ...blanks, rival: fixed };
}

function tableUnder(body: Body, header: Header | undefined, { options }: ReadingJob): PlainTable | undefined {
  const { format, widths, names } = options;
  if (widths) return { ...tableOfWidths(body, header, widths), body };
  const ruled = header && format !== 'blanks' ? ruledTable(body, header) : undefined;
  if (ruled) return { ...ruled, body, isRuled: true };
  const blanks =
    format === 'fixed' ? undefined : header ? namedBlankTable(body, header) : unnamedBlankTable(body, names?.length);
  const fixed = format === 'blanks' || body.rows.length === 0 ? undefined : alignedTable(body, header);
  const fitting = [blanks, fixed].filter((table) => table && table.fields.length === (names ?? table.fields).length);
  const table = fitting.length === 1 ? fitting[0] : blanks && fixed ? better(blanks, fixed) : (blanks ?? fixed);
  if (!table || (table.fields.length < 2 && !format)) return undefined;
  // A header that leaves most columns of numbers unnamed is a title.
  const named = table.fields.filter((field) => field.header !== '').length;
  return header && 3 * named < 2 * table.fields.length ? undefined : { ...table, body };
}

/** The lines above the table that are neither comments nor blank. */
function preamble(table: PlainTable): Line[] {
  return table.body.above.filter((line) => line.line < topLine(table) && hasContent(line));
}

/** Whether the lines can hardly be anything but this table. */
function isEvident(table: PlainTable): boolean {
  const { header, sample, fields, body } = table;
  if (table.isRuled || (header.at(-1)?.text.startsWith('"') && fields.length > 1)) return true;
  if (sample.length === 0) return false;
  const values = valueColumns(table).filter((c) => !fields[c].isOmitted).length;
  const title = preamble(table).at(-1);
  const isAligned = hasWideGaps(sample) && (header.length === 0 || hasWideGaps(header));
  if (values === 0) return isAligned && header.length > 0 && (!title || body.firstLine > topLine(table) + 1);
  const isUnderTitle = title?.line === topLine(table) - 1;
  if (header.length === 0) return !isUnderTitle && (values > 1 || isAligned);
  if (isAligned || values > 2 || isComment(header[0].text)) return true;
  if (PHRASE.test(header[0].text.trim())) return false;
  return !title || values > 1 || sample.length > 4 || body.above.some(({ text }) => isBlank(text));
}

/** The readings of the text, for each place where its rows may start. */
function candidates(job: ReadingJob): PlainTable[] {
  const { header: given, widths, format } = job.options;
  const cut = widths && widthCutter(widths);
  const split = (text: string): readonly string[] => cut?.(text).cells ?? wordsOf(text, true).map((word) => word.text);
  const finder = new BodyFinder(job.head.lines, split);
  const named = (body: Body | undefined): PlainTable | undefined => {
    const header = body && findHeader(body.above, given);
    // With --widths any line fits, but a comment that has too few words names no columns.
    const isRemark =
      widths &&
      header &&
      !given &&
      wordsOf(headerText(header.names)).length < widths.length &&
      isComment(header.names.text);
    return header && !isRemark ? tableUnder(body, header, job) : undefined;
  };
  const forced = (body: Body): PlainTable | undefined =>
    format === 'blanks'
      ? { ...forcedBlankTable(body, given === 0 ? undefined : findHeader(body.above, given)), body }
      : undefined;
  if (given !== undefined) {
    const body = finder.from(given + 1);
    return [(given ? named(body) : tableUnder(body, undefined, job)) ?? forced(body) ?? []].flat();
  }
  const [byValues, belowFirst] = [finder.byValues(), finder.belowFirstLine()];
  const valued = named(byValues);
  const bodies = [finder.belowRule(), belowFirst];
  const early = bodies.map((body) => (body?.firstLine === byValues?.firstLine ? undefined : named(body)));
  // A line or two above may be a title that happens to fit. More of them are rows that have no values.
  const isBetter = (table: PlainTable): boolean => !valued || !!table.isRuled || topLine(table) < topLine(valued) - 1;
  const found = early.filter((table) => table !== undefined);
  const unnamed = valued || !byValues ? undefined : tableUnder(byValues, undefined, job);
  const all = [...found.filter(isBetter), valued, unnamed].filter((table) => table !== undefined);
  return all.length > 0 ? all : [forced(belowFirst ?? finder.from(1)) ?? []].flat();
}

/** The table that the text evidently is, if any. */
export function evidentTable(job: ReadingJob): PlainTable | undefined {
  return candidates(job).find(isEvident);
}

/** Reads a table that was found, and says what was assumed. */
export function readPlainTable(job: ReadingJob, table: PlainTable): Reading {
  const { name, notes, options } = job;
  const { header, fields, firstLine, rival } = table;
  if (rival) {
    const readings = `${fields.length} cells between blanks, or ${rival.fields.length} fixed-width columns`;
    throw ambiguous({ file: name, line: firstLine }, `this may be ${readings}; give --format blanks or --format fixed`);
  }
  if (!options.format && !options.widths) {
    const kind = table.format === 'fixed' ? 'fixed-width columns' : 'columns separated by blanks';
    const others = table.format === 'fixed' ? '--widths or --format blanks' : '--widths or --format csv';
    notes.add(`the text was read as ${fields.length} ${kind}; ${others} reads it otherwise`);
  }
  const isSkipping = table.body.above.some((line) => line.line < topLine(table) && !isBlank(line.text));
  const skipped = isSkipping ? ', and what is above it was skipped' : '';
  if (options.header === undefined && header.length === 0) {
    const advice = options.names ? '' : '; --names or --header gives the columns names';
    if (advice || skipped) notes.add(`line ${firstLine} was taken for the first row${skipped}${advice}`);
  } else if (options.header === undefined && (isSkipping || header.length > 1 || options.names)) {
    const lines =
      header.length > 1 ? `lines ${topLine(table)} to ${header.at(-1)?.line} were` : `line ${topLine(table)} was`;
    notes.add(`${lines} taken for the header${skipped}; --header names another line, or 0 for none`);
  }
  if (fields[0]?.header === ROW_NAME && !header[0]?.text.includes(ROW_NAME)) notes.add(rowNameNote(fields[0]));
  return readLineTable(job, table);
}

/** Reads a text that the options say is blank-separated or of fixed widths. */
export function readDeclaredTable(job: ReadingJob): Reading {
  const { name, head, options } = job;
  if (options.header && !head.lines.some(({ line, text }) => line === options.header && !isBlank(text))) {
    throw badInput({ file: name }, `there is no line ${options.header} with column names`);
  }
  if (!head.lines.some(({ text }) => !isBlank(text))) throw badInput({ file: name }, 'the input is empty');
  const all = candidates(job);
  const table = all.find(isEvident) ?? all[0];
  if (!table) throw badInput({ file: name }, 'the columns do not line up; give --widths, or --format blanks');
  return readPlainTable(job, table);
}

/** Whether the first line is the one name of a column, as in what export writes of one column. */
function isOneColumn({ name, head, known }: ReadingJob): boolean {
  const [first, second] = head.lines;
  if (!first || !hasContent(first)) return false;
  if (known.size === 1 && known.has(legalName(first.text))) return true;
  return (
    hasDelimitedName(name) && /^\w+$/.test(first.text) && !!second && hasContent(second) && !WIDE_GAP.test(second.text)
  );
}

function hasDelimitedName(name: string): boolean {
  return formatOfName(name.replace(/\.gz$/i, '')) === 'csv' || /\.tsv(\.gz)?$/i.test(name);
}

/** Reads a text without delimiters as a table. Gives `undefined` if it is one column. */
export function readIfTable(job: ReadingJob): Reading | undefined {
  const lines = job.head.lines.filter(hasContent);
  const isOneValue = ({ text }: Line): boolean => wordsOf(text, true).length === 1;
  if (isOneColumn(job) || (lines.length > 1 && lines.slice(1).every(isOneValue))) return undefined;
  const all = candidates(job);
  const evident =
    all.find(isEvident) ?? (job.options.names && all.find(({ fields }) => fields.length === job.options.names?.length));
  if (evident) return readPlainTable(job, evident);

  // Prose has rows of the same length only by chance.
  const table = all.find(
    ({ sample, fields, format }) =>
      format === 'blanks' &&
      sample.length > 0 &&
      sample.length >= lines.length - 1 &&
      sample.every(({ text }) => wordsOf(text, true).length === fields.length),
  );
  if (!table) return undefined;
  const width = table.fields.length;
  const areAllValues =
    valueColumns(table).length === width && table.sample.some(({ text }) => !numeral(text.trim(), 'point'));
  const heading = lines[0].text.trim();
  const isOneName = PHRASE.test(heading) || !heading.includes(' ');
  if (hasDelimitedName(job.name) || (isOneName && !(areAllValues && heading.includes(' ')))) {
    if (table.header.length > 0 || areAllValues) {
      job.notes.add(`the text was read as one column; --format blanks reads it as ${width} columns`);
    }
    return undefined;
  }
  const what = `this may be one column, or ${width} columns separated by blanks`;
  throw ambiguous({ file: job.name, line: table.firstLine }, `${what}; give --format csv or --format blanks`);
}
