// The `import` command.
import { describe } from '../../errors.js';
import { badInput } from '../../interchange/import/faults.js';
import { faultyLine } from '../../interchange/import/layouts/json-fault.js';
import {
  conflictOf,
  IMPORT_FORMATS,
  IMPORT_TYPES,
  type ImportOptions,
  type ImportSchema,
  type ImportType,
  isDelimiter,
  type LineRange,
} from '../../interchange/import/options.js';
import { tablesOfSchema } from '../../interchange/import/schemas.js';
import { type ImportReport, importFile } from '../../interchange/import.js';
import { expandPatterns } from '../../io/node/folders.js';
import { columnCells } from '../columns.js';
import { CLOCK, defineCommand, FORCE, KERNEL, nameList, UsageError, wholeNumber } from '../command.js';
import { withKernels } from '../kernels.js';
import type { Stdio } from '../stdio.js';
import { aligned, counted, oneLine } from '../text.js';
import { locate, readText } from '../text-input.js';

async function readSchema(file: string, stdio: Stdio): Promise<ImportSchema> {
  const { name, text } = await readText(file, stdio);
  let schema: ImportSchema;
  try {
    schema = JSON.parse(text);
  } catch (error) {
    const place = { file: name, line: faultyLine(text) };
    throw badInput(place, `the schema is not JSON: ${oneLine((error as Error).message)}`);
  }
  // Only here can a fault in it be given with the name of its file.
  tablesOfSchema(name, schema);
  return schema;
}

function readType(pair: string): [string, ImportType] {
  const [, name, written] = /^(.+)=([\w:]+)$/.exec(pair) ?? [];
  const type = IMPORT_TYPES.find((type) => type === written?.toLowerCase());
  if (type) return [name, type];
  throw new UsageError(`--type takes COLUMN=${IMPORT_TYPES.join('|')}, not ${describe(pair)}`);
}

function readLineRange(text: string): LineRange {
  const [, first, last] = /^(\d{1,15})-(\d{1,15})$/.exec(text) ?? [];
  if (!first) return wholeNumber('skip', text) as number;
  if (Number(first) > 0 && Number(first) <= Number(last)) return [Number(first), Number(last)];
  throw new UsageError(`--skip takes ranges of lines such as 2-4, not ${describe(text)}`);
}

function readWidth(text: string): number {
  const width = wholeNumber('widths', text);
  if (width) return width;
  throw new UsageError('--widths takes numbers of characters, of which none is 0');
}

function readDelimiter(text: string | undefined): string | undefined {
  if (text === 'tab' || text === '\\t') return '\t';
  if (text === undefined || isDelimiter(text)) return text;
  throw new UsageError(`--delimiter takes one character, or the word tab, not ${describe(text)}`);
}

function reportText({ table, rowCount, columns, inferred, renamed, notes }: ImportReport, output: string): string {
  const listed = columns.flatMap((column) => {
    const header = renamed.find(({ name }) => name === column.name)?.header;
    const [name, type, flags] = columnCells(column);
    const origin = header && `from "${oneLine(header)}"`;
    return inferred || origin ? [[name, type, [flags, origin].filter(Boolean).join(', ')]] : [];
  });
  return [
    `Wrote ${counted(rowCount, 'row')} to table ${table} of ${output}${inferred ? ', with these inferred columns:' : ''}`,
    ...aligned(listed, Number.POSITIVE_INFINITY),
    ...notes.map((note) => `Note: ${note}`),
  ].join('\n');
}

export const command = defineCommand({
  purpose: 'Make an EK table of CSV, JSON, Parquet or a text table',
  details:
    'INPUT is a file, an http(s) URL, or - for standard input. Several make one table, and each may be gzipped.\n' +
    'The layout is recognised by the content. Without a schema, the columns are inferred.',
  operands: ['INPUT...'],
  options: {
    output: { short: 'o', value: 'FILE', help: 'the EK to write (required)' },
    table: { value: 'NAME', help: 'default: the table that fits the input, or the name of INPUT' },
    schema: { value: 'FILE', help: 'the columns as JSON, such as `summary --json` prints' },
    type: {
      value: 'COLUMN=TYPE',
      repeats: true,
      help: 'character, double, integer, time, or time:unix|unixms|jd|mjd|jdtdb|utc|tdb|tt|tai|sclk',
    },
    index: { value: 'A,B', repeats: true, help: 'index these columns' },
    append: { help: 'add rows, or a new table, to an existing EK' },
    widen: { help: 'with --append: rewrite the table if the new rows need wider columns' },
    force: FORCE,
    'internal-name': { value: 'TEXT', help: 'the name that a new EK has inside' },
    format: { choices: IMPORT_FORMATS, help: 'default: by the content and the extension' },
    encoding: { value: 'NAME', help: 'needed for others than UTF-8, UTF-16 and Windows-1252' },
    delimiter: { value: 'CHAR', help: 'needed for others than comma, tab, semicolon and |' },
    widths: { value: 'N,M', help: 'the characters in each column of a fixed-width table' },
    header: { value: 'LINE', help: 'the line with the column names, or 0 for none' },
    names: { value: 'A,B', repeats: true, help: 'column names for a file that has no header' },
    drop: { value: 'A,B', repeats: true, help: 'leave out these columns' },
    skip: { value: 'N,M-K', repeats: true, help: 'leave out these lines, such as a row of units or totals' },
    decimal: { choices: ['point', 'comma'], help: 'how to read numbers such as 1,234' },
    dates: { choices: ['dmy', 'mdy', 'ymd'], help: 'how to read dates such as 03/04/2020' },
    kernel: KERNEL,
    clock: CLOCK,
    null: { value: 'TEXT', repeats: true, help: 'a text that means null in any column' },
    ragged: { help: 'allow rows that lack their last cells' },
    'no-guard': { help: "keep the ' before text that looks like a formula" },
    quiet: { short: 'q', help: 'report only notes and errors' },
  },
  examples: [
    'ekernel import samples/events.csv -o events.bdb --index ET --force',
    'ekernel import samples/passes.jsonl -o events.bdb --schema samples/cruise.schema.json --append',
  ],
  async run(operands, values, stdio) {
    const { output, table, append, widen, force, format, encoding, decimal, dates, ragged, clock } = values;
    if (output === undefined || output === '-') throw new UsageError('-o FILE is missing: an EK is written to a file');
    if (append && force) throw new UsageError('give --append or --force, not both');
    if ([...operands, values.schema].filter((file) => file === '-').length > 1) {
      throw new UsageError('only one of INPUT and --schema can be -');
    }
    const options: ImportOptions = {
      ...{ table, append, widen, format, encoding, decimal, dates, ragged, clock },
      overwrite: force,
      internalName: values['internal-name'],
      types: Object.fromEntries(values.type?.map(readType) ?? []),
      index: nameList(values.index),
      names: nameList(values.names),
      drop: nameList(values.drop),
      delimiter: readDelimiter(values.delimiter),
      widths: values.widths?.split(',').map((width) => readWidth(width.trim())),
      header: wholeNumber('header', values.header),
      skip: nameList(values.skip)?.map(readLineRange),
      nulls: values.null,
      guard: !values['no-guard'],
    };
    const conflict = conflictOf(options);
    if (conflict) throw new UsageError(conflict);
    const schema = values.schema === undefined ? undefined : await readSchema(values.schema, stdio);
    const inputs = await Promise.all((await expandPatterns(operands)).map((file) => locate(file, stdio)));
    const report = await withKernels(values.kernel, stdio, (kernels) => {
      const bars = { reading: stdio.progress('Reading'), writing: stdio.progress('Writing') };
      const onProgress: ImportOptions['onProgress'] = (done, total, stage) => bars[stage](done, total);
      return importFile(inputs, output, { ...options, schema, kernels, onProgress });
    });
    if (!values.quiet) stdio.tell(reportText(report, output));
    else for (const note of report.notes) stdio.note(note);
    return true;
  },
});
