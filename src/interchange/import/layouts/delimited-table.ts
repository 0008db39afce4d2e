// CSV, TSV and their like: where the header is, and what it names.
import { describe } from '../../../errors.js';
import { unguardFormula } from '../../guard.js';
import type { InputField } from '../cells.js';
import { delimitedBlocks } from '../delimited.js';
import { ambiguous, badInput } from '../faults.js';
import { legalName } from '../names.js';
import { type Dialect, findDialect } from './dialect.js';
import { nameLists } from './header.js';
import { extensionOf, namedFields, type Reading, type ReadingJob, rowNameField, rowNameNote } from './reading.js';
import { isComment } from './words.js';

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
  const fields = namedFields(job, found.fields);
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
    // Semicolons separate cells where commas are taken for decimals.
    customaryMark: delimiter === ';' ? 'comma' : 'point',
    fields,
    blocks: delimitedBlocks(name, head.bytesFrom(first.line), layout, options, notes),
  };
}
