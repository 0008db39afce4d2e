// The `import` command.
import { COLUMN_TYPES, type ColumnType } from '../../ek/schema/schema.js';
import { describe } from '../../errors.js';
import { badInput } from '../../interchange/import/faults.js';
import { type ImportSchema, isDelimiter } from '../../interchange/import/options.js';
import { tablesOfSchema } from '../../interchange/import/schemas.js';
import { type ImportReport, importFile } from '../../interchange/import.js';
import { columnCells } from '../columns.js';
import { defineCommand, FORCE, nameList, UsageError, wholeNumber } from '../command.js';
import type { Stdio } from '../stdio.js';
import { aligned, counted, oneLine } from '../text.js';
import { locate, readText } from '../text-input.js';

async function readSchema(file: string, stdio: Stdio): Promise<ImportSchema> {
  const { name, text } = await readText(file, stdio);
  let schema: ImportSchema;
  try {
    schema = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = / at position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? '' : `: line ${text.slice(0, Number(position)).split('\n').length}`;
    throw badInput(name + line, `the schema is not JSON: ${oneLine(message)}`);
  }
  // Only here can a fault in it be given with the name of its file.
  tablesOfSchema(name, schema);
  return schema;
}

function readType(pair: string): [string, ColumnType] {
  const [, name, written] = /^(.+)=(\w+)$/.exec(pair) ?? [];
  const type = COLUMN_TYPES.find((type) => type === written?.toLowerCase());
  if (type) return [name, type];
  throw new UsageError(`--type takes COLUMN=${COLUMN_TYPES.join('|')}, not ${describe(pair)}`);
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
  purpose: 'Make an EK table of CSV, TSV or JSON Lines',
  details: 'INPUT is a file, an http(s) URL, or - for standard input. Without a schema, the columns are inferred.',
  operands: ['INPUT'],
  options: {
    output: { short: 'o', value: 'FILE', help: 'the EK to write (required)' },
    table: { value: 'NAME', help: 'default: the table that fits the input, or the name of INPUT' },
    schema: { value: 'FILE', help: 'the columns as JSON, such as `summary --json` prints' },
    type: {
      value: 'COLUMN=TYPE',
      repeats: true,
      help: 'instead of the inferred type: character, double, integer or time',
    },
    index: { value: 'A,B', repeats: true, help: 'index these columns' },
    append: { help: 'add rows, or a new table, to an existing EK' },
    force: FORCE,
    'internal-name': { value: 'TEXT', help: 'the name that a new EK has inside' },
    format: { choices: ['csv', 'tsv', 'jsonl'], help: 'default: by the content and the extension' },
    encoding: { value: 'NAME', help: 'needed for others than UTF-8, UTF-16 and Windows-1252' },
    delimiter: { value: 'CHAR', help: 'needed for others than comma, tab, semicolon and |' },
    header: { value: 'LINE', help: 'the line with the column names, or 0 for none' },
    skip: { value: 'N,M', repeats: true, help: 'leave out these lines, such as a row of units or totals' },
    decimal: { choices: ['point', 'comma'], help: 'how to read numbers such as 1,234' },
    dates: { choices: ['dmy', 'mdy', 'ymd'], help: 'how to read dates such as 03/04/2020' },
    null: { value: 'TEXT', repeats: true, help: 'a text that means null in any column' },
    ragged: { help: 'allow rows that lack their last cells' },
    'no-guard': { help: "keep the ' before text that looks like a formula" },
    quiet: { short: 'q', help: 'report only notes and errors' },
  },
  examples: [
    'ekernel import samples/events.csv -o events.bdb --index ET --force',
    'ekernel import samples/passes.jsonl -o events.bdb --schema samples/cruise.schema.json --append',
  ],
  async run([file], values, stdio) {
    const { output, table, append, force, format, encoding, decimal, dates, ragged } = values;
    if (output === undefined || output === '-') throw new UsageError('-o FILE is missing: an EK is written to a file');
    if (append && force) throw new UsageError('give --append or --force, not both');
    if (file === '-' && values.schema === '-') throw new UsageError('only one of INPUT and --schema can be -');
    const parsed = {
      types: Object.fromEntries(values.type?.map(readType) ?? []),
      delimiter: readDelimiter(values.delimiter),
      header: wholeNumber('header', values.header),
      skip: nameList(values.skip)?.map((line) => wholeNumber('skip', line) as number),
      schema: values.schema === undefined ? undefined : await readSchema(values.schema, stdio),
    };
    const { name, input } = await locate(file, stdio);
    const bars = { reading: stdio.progress('Reading'), writing: stdio.progress('Writing') };
    const report = await importFile(input, output, {
      ...{ name, table, append, format, encoding, decimal, dates, ragged, ...parsed },
      overwrite: force,
      internalName: values['internal-name'],
      index: nameList(values.index),
      nulls: values.null,
      guard: !values['no-guard'],
      onProgress: (done, total, stage) => bars[stage](done, total),
    });
    if (!values.quiet) stdio.tell(reportText(report, output));
    else for (const note of report.notes) stdio.tell(`Note: ${note}`);
    return true;
  },
});
