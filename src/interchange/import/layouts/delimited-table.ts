// CSV, TSV and their like: where the header is, and what it names.
import { describe } from '../../../errors.js';
import { unguardFormula } from '../../guard.js';
import type { InputField } from '../cells.js';
import { sampleRows } from '../csv-rows.js';
import { delimitedBlocks } from '../delimited.js';
import { ambiguous, badInput } from '../faults.js';
import { legalName } from '../names.js';
import { scaleOfHeader } from '../times-scale.js';
import { hasContent } from './body.js';
import { findCaptions } from './captions.js';
import { type Dialect, findDialect } from './dialect.js';
import { nameLists } from './header.js';
import { extensionOf, namedFields, type Reading, type ReadingJob, rowNameField, rowNameNote } from './reading.js';
import { isComment, isValue } from './words.js';

/** Excel's way to state the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])/i;

/** How the text would be read as delimited. */
export function dialectOf({ name, head, options, known }: ReadingJob): Dialect {
  const { format, header, names, skip } = options;
  const isTabbed =
    format === 'tsv' || (!format && ['tsv', 'tab'].includes(extensionOf(name)) && head.text.includes('\t'));
  const delimiter = options.delimiter ?? (isTabbed ? '\t' : SEPARATOR_LINE.exec(head.text)?.[1]);
  const hints = { delimiter, header: header ?? (names && 0), skip, known };
  const dialect = findDialect(head.text.replace(SEPARATOR_LINE, ''), hints);
  if (!dialect) throw badInput({ file: name }, header ? `there is no line ${header}` : 'the input is empty');
  if (header && dialect.first.line !== header) throw badInput({ file: name, line: header }, 'the header is empty');
  return dialect;
}

/** The names in a comment above rows that have no header, as numpy writes them whatever the delimiter is. */
function namesInComment({ head }: ReadingJob, { first }: Dialect): string[] | undefined {
  const above = head.lines.find(({ line }) => line === first.line - 1);
  return above && isComment(above.text)
    ? nameLists(above).find(({ length }) => length === first.cells.length)
    : undefined;
}

/** The fields, and whether the first row names them. */
function fieldsOf(job: ReadingJob, dialect: Dialect): { fields: InputField[]; hasHeader: boolean } {
  const { name, options, notes, head } = job;
  const { first, datum, rows } = dialect;
  const unnamed = { fields: first.cells.map(() => ({ header: '' })), hasHeader: false };
  if (options.header === 0) return unnamed;
  if (options.names && options.header === undefined) {
    const repeatsNames = options.names.every((given, c) => legalName(given) === legalName(first.cells[c] ?? ''));
    if (!repeatsNames && !datum)
      notes.add(`line ${first.line} was taken for a row; if it is a header, give --header ${first.line}`);
    return { ...unnamed, hasHeader: repeatsNames };
  }
  if (datum !== undefined && options.header === undefined) {
    const names = namesInComment(job, dialect);
    if (names) {
      notes.add(
        `the comment in line ${first.line - 1} was taken for the header; --header names another line, or 0 for none`,
      );
      return { fields: names.map((header) => ({ header })), hasHeader: false };
    }
    const advice = `give --header ${first.line} if these are the column names, or --header 0 or --names if there are none`;
    throw ambiguous(
      { file: name, line: first.line },
      `${describe(datum)} looks like data, not like a column name; ${advice}`,
    );
  }
  const hasTitle =
    first.line > 1 &&
    head.lines.some(
      ({ line, text }) => line < first.line && /[^\s,;|"]/.test(text) && !SEPARATOR_LINE.test(`${text}\n`),
    );
  if (options.header === undefined && hasTitle) {
    notes.add(
      `line ${first.line} was taken for the header, and what is above it was skipped; --header names another line`,
    );
  }
  const fields = first.cells.map((cell) => ({ header: unguardFormula(cell).trim() }));
  const hasRowNames =
    first.quoted.every(Boolean) &&
    rows.length > 0 &&
    rows.every(({ cells, quoted }) => quoted[0] && cells.length === fields.length + 1 && cells.at(-1) !== '');
  if (!hasRowNames) return { fields, hasHeader: true };
  const rowNames = rowNameField(rows.map(({ cells }) => cells[0]));
  notes.add(rowNameNote(rowNames));
  return { fields: [rowNames, ...fields], hasHeader: true };
}

export function readDelimited(job: ReadingJob, dialect: Dialect): Reading {
  const { name, head, options, notes } = job;
  const { first, delimiter, isPadded, quotesAll } = dialect;
  const { hasHeader, ...found } = fieldsOf(job, dialect);
  const captions = hasHeader ? findCaptions(dialect.rows) : [];
  for (const { line } of captions) notes.add('units, types or a rule below the header were skipped', line);
  const skip = captions.length > 0 ? [...(options.skip ?? []), ...captions.map(({ line }) => line)] : options.skip;
  const fields = namedFields(job, found.fields).map((field, c) => {
    const unit = captions[0]?.cells[c] ?? '';
    return scaleOfHeader(unit) ? { ...field, scale: unit } : field;
  });
  const headers = fields.map(({ header }) => header);
  const layout = {
    delimiter,
    isPadded,
    quotesAll,
    headers,
    header: hasHeader ? first : undefined,
    firstLine: first.line,
  };
  return {
    format: delimiter === '\t' ? 'tsv' : 'csv',
    firstLine: first.line,
    // Semicolons separate cells where commas are taken for decimals.
    customaryMark: delimiter === ';' ? 'comma' : 'point',
    fields,
    blocks: delimitedBlocks(name, head.bytesFrom(first.line), layout, { ...options, skip }, notes),
  };
}

/** Gives `undefined` unless each blank is a delimiter, so that two enclose an empty cell, as pandas writes them. */
export function readSingleBlanks(job: ReadingJob): Reading | undefined {
  const lines = job.head.lines.filter(hasContent).map(({ text }) => text);
  const [names = [], ...rows] = sampleRows(lines.join('\n'), { delimiter: ' ', isPadded: false }, lines.length).map(
    ({ cells, quoted }) => cells.map((cell, c) => (cell || quoted[c] ? cell : undefined)),
  );
  const isHeader = names.length > 2 && names.every((name, c) => (name ? !isValue(name) : c === 0));
  if (!isHeader || rows.some(({ length }) => length !== names.length)) return undefined;
  const hasGap = rows.some((cells) => cells.includes(undefined, names[0] ? 0 : 1));
  // A blank at the same end of every row is a margin.
  const hasMargin = [0, names.length - 1].some((c) => rows.every((cells) => cells[c] === undefined));
  if (!hasGap || hasMargin || !rows.some((cells) => cells.some((cell) => cell && isValue(cell)))) return undefined;
  job.notes.add('each blank was read as a delimiter; --format blanks reads a run of them as one');
  const spaced = { ...job, options: { ...job.options, delimiter: ' ' } };
  return readDelimited(spaced, dialectOf(spaced));
}
