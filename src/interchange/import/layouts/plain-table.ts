// Reads a text without delimiters as the table that it most likely is, or leaves it as one column, and says which.
import { ambiguous, badInput } from '../faults.js';
import { legalName } from '../names.js';
import { numeral } from '../numbers.js';
import { hasContent } from './body.js';
import { type Candidate, candidates, isEvident, isPhrase, topLine } from './candidates.js';
import type { Line } from './head.js';
import { type Cutter, readLineTable, valueColumns } from './line-table.js';
import { hasDelimitedName, type Reading, type ReadingJob, ROW_NAME, rowNameNote } from './reading.js';
import { hasWideGap, isBlank, isComment, isProse, isTime, isValue, wordsOf } from './words.js';

const END_COMMENT = /(?<=\d\s{1,80})#\s[^"]*$/;

/** The table that the text evidently is, if any. */
export function evidentTable(job: ReadingJob): Candidate | undefined {
  return candidates(job).find((table) => isEvident(job, table));
}

function noteHeader({ notes, options }: ReadingJob, table: Candidate): void {
  const { header, firstLine, body } = table;
  const top = topLine(table);
  const isSkipping = body.above.some(({ line, text }) => line < top && !isBlank(text));
  const skipped = isSkipping ? ', and what is above it was skipped' : '';
  if (header.length === 0) {
    const advice = options.names ? '' : '; --names or --header gives the columns names';
    if (advice || skipped) notes.add(`line ${firstLine} was taken for the first row${skipped}${advice}`);
  } else if (isSkipping || header.length > 1 || isComment(header[0].text) || options.names) {
    const lines = header.length > 1 ? `lines ${top} to ${header.at(-1)?.line} were` : `line ${top} was`;
    notes.add(`${lines} taken for the header${skipped}; --header names another line, or 0 for none`);
  }
}

/** pandas prints the name of its index on a line of its own, below the other names. */
function withIndexName({ head }: ReadingJob, table: Candidate): Candidate {
  const { header, fields, firstLine, sample } = table;
  const line = head.lines.find(({ line }) => line === firstLine);
  if (!line || header.length === 0 || fields[0].header !== '') return table;
  const [name, ...others] = table.cut(line.text).cells;
  if (!isProse(name) || others.some(Boolean)) return table;
  return {
    ...table,
    header: [...header, line],
    fields: fields.with(0, { header: name }),
    firstLine: firstLine + 1,
    sample: sample.filter((row) => row !== line),
  };
}

/** A comment may follow the last number of a row. After text, `#` may be part of the cell. */
function withoutEndComments({ notes }: ReadingJob, table: Candidate): Candidate {
  const cut: Cutter = (text) => table.cut(text.includes('#') ? text.replace(END_COMMENT, '') : text);
  if (!valueColumns({ ...table, cut }).includes(table.fields.length - 1)) return table;
  if (table.sample.some(({ text }) => END_COMMENT.test(text))) notes.add('comments at the ends of rows were skipped');
  return { ...table, cut };
}

/** Reads a table that was found, and says what was assumed. */
export function readPlainTable(job: ReadingJob, found: Candidate): Reading {
  const { name, notes, options } = job;
  const table = withoutEndComments(job, withIndexName(job, found));
  const { header, fields, firstLine, rival } = table;
  if (rival) {
    const readings = `${fields.length} cells between blanks, or ${rival.fields.length} fixed-width columns`;
    throw ambiguous({ file: name, line: firstLine }, `this may be ${readings}; give --format blanks or --format fixed`);
  }
  if (!options.format && !options.widths) {
    const [kind, other] =
      table.format === 'fixed' ? ['fixed-width columns', 'blanks'] : ['columns separated by blanks', 'csv'];
    notes.add(`the text was read as ${fields.length} ${kind}; --widths or --format ${other} reads it otherwise`);
  }
  if (options.header === undefined) noteHeader(job, table);
  if (fields[0]?.header === ROW_NAME && !header[0]?.text.includes(ROW_NAME)) notes.add(rowNameNote(fields[0]));
  return readLineTable(job, table);
}

/** Reads a text that the options say is blank-separated or of fixed widths. */
export function readDeclaredTable(job: ReadingJob): Reading {
  const { name: file, head, options } = job;
  const filled = head.lines.filter(({ text }) => !isBlank(text));
  if (filled.length === 0) throw badInput({ file }, 'the input is empty');
  if (options.header && !filled.some(({ line }) => line === options.header)) {
    throw badInput({ file }, `there is no line ${options.header} with column names`);
  }
  const all = candidates(job);
  const table = all.find((table) => isEvident(job, table)) ?? all[0];
  if (!table) throw badInput({ file }, 'the columns do not line up; give --widths, or --format blanks');
  return readPlainTable(job, table);
}

/** Whether the first line names the only column, as in what export writes of one column. */
function isOneColumn({ name, known, options }: ReadingJob, [first, ...rows]: readonly Line[]): boolean {
  if (!first || options.names?.length === 1) return true;
  if (known.size === 1 && known.has(legalName(first.text))) return true;
  if (rows.length === 0) return false;
  if (rows.every(({ text }) => wordsOf(text, true).length === 1)) return true;
  return hasDelimitedName(name) && /^\w+$/.test(first.text) && rows[0].line === 2 && !hasWideGap(rows[0].text);
}

/** On a day without rows, only the comment that names the columns is left. */
function knownComment(job: ReadingJob): Candidate | undefined {
  const last = job.head.lines.findLast(({ text }) => isComment(text));
  return last && evidentTable({ ...job, options: { ...job.options, header: job.options.header ?? last.line } });
}

function looksLikeRow({ text }: Line): boolean {
  const words = wordsOf(text, true).map((word) => word.text);
  return (
    words.length > (hasWideGap(text) ? 2 : 3) &&
    2 * words.filter(isValue).length >= words.length &&
    !isTime(text.trim())
  );
}

/** Reads a text without delimiters as a table. Gives `undefined` if it is one column. */
export function readIfTable(job: ReadingJob): Reading | undefined {
  const lines = job.head.lines.filter(hasContent);
  const headerOnly = lines.length === 0 ? knownComment(job) : undefined;
  if (headerOnly) return readPlainTable(job, headerOnly);
  if (isOneColumn(job, lines)) return undefined;
  const all = candidates(job);
  const evident = all.find((table) => isEvident(job, table));
  if (evident) return readPlainTable(job, evident);

  // The lines of prose have the same number of words only by chance.
  const isRegular = ({ sample, fields }: Candidate): boolean =>
    sample.length >= Math.max(lines.length - 1, 1) &&
    sample.every(({ text }) => wordsOf(text, true).length === fields.length);
  const table = all.find(isRegular);
  if (!table) {
    if (2 * lines.filter(looksLikeRow).length >= lines.length) {
      job.notes.add(
        'the text was read as one column, since no columns were found; --widths or --format blanks cuts it',
      );
    }
    return undefined;
  }

  const width = table.fields.length;
  const areGrouped = table.sample.every(({ text }) => numeral(text.trim(), 'point') !== undefined);
  const areValues = valueColumns(table).length === width && !areGrouped;
  const heading = lines[0].text.trim();
  if (!hasDelimitedName(job.name) && heading.includes(' ') && (areValues || !isPhrase(heading))) {
    const what = `this may be one column, or ${width} columns separated by blanks`;
    throw ambiguous({ file: job.name, line: table.firstLine }, `${what}; give --format csv or --format blanks`);
  }
  if (table.header.length > 0 || areValues) {
    job.notes.add(`the text was read as one column; --format blanks reads it as ${width} columns`);
  }
  return undefined;
}
