// Opens an input, and chooses the reader for its layout.
import { invalidArgument } from '../../../errors.js';
import { closeOnError } from '../../../io/source.js';
import { formatOfName } from '../../formats.js';
import type { InputTable } from '../cells.js';
import { openBytes, type TextInput } from '../containers/byte-stream.js';
import { isParquet } from '../containers/signatures.js';
import { LINE_END } from '../csv-rows.js';
import { badInput, type Notes } from '../faults.js';
import { readJson } from '../json.js';
import type { ImportOptions } from '../options.js';
import { textOf } from '../text-source.js';
import { scaleOfHeader, scaleOfPreamble, unknownScale } from '../times-scale.js';
import { readBoxed } from './boxed.js';
import { readByteRanges } from './byte-ranges.js';
import { dialectOf, readDelimited, readSingleBlanks } from './delimited-table.js';
import { readEcsv } from './ecsv.js';
import { Head } from './head.js';
import { readHorizons } from './horizons.js';
import { readIpac } from './ipac.js';
import { evidentTable, readDeclaredTable, readIfTable, readPlainTable } from './plain-table.js';
import type { Reading, ReadingJob } from './reading.js';

function isJson({ name, head: { text }, options: { format, widths } }: ReadingJob): boolean {
  if (format || widths) return format === 'jsonl';
  const named = formatOfName(name.replace(/\.gz$/i, ''));
  // An empty export as JSON Lines is no text at all.
  return /^\s*((\[\s*)?\{\s*["}]|\[\s*\]\s*$)/.test(text) || named === 'jsonl' || (named === undefined && text === '');
}

/** Delimited text comes first, unless it has one column, or its header is a row of a table that starts above it. */
function readUnmarked(job: ReadingJob): Reading {
  const dialect = dialectOf(job);
  const { format, delimiter } = job.options;
  if (format || delimiter !== undefined) return readDelimited(job, dialect);
  if (!dialect.isTable) return readSingleBlanks(job) ?? readIfTable(job) ?? readDelimited(job, dialect);
  const table = dialect.first.line > 1 ? evidentTable(job) : undefined;
  const header = table?.header.at(-1);
  const isAbove = header && header.line < dialect.first.line && !header.text.includes(dialect.delimiter);
  const isSplit = table?.sample.some(({ text }) =>
    table.cut(text).cells.some((cell) => cell.endsWith(dialect.delimiter)),
  );
  return table && isAbove && !isSplit && dialect.delimiter !== '\t'
    ? readPlainTable(job, table)
    : readDelimited(job, dialect);
}

function readLayout(job: ReadingJob): Reading {
  const { options } = job;
  if (options.widths) return readDeclaredTable(job);
  const marked =
    options.delimiter === undefined && options.header !== 0
      ? (readHorizons(job) ?? readEcsv(job) ?? readIpac(job) ?? readByteRanges(job) ?? readBoxed(job))
      : undefined;
  if (marked) return marked;
  return options.format === 'blanks' || options.format === 'fixed' ? readDeclaredTable(job) : readUnmarked(job);
}

/** A time scale that is stated above the rows counts for each column that names none of its own. */
function withStatedScale(reading: Reading, text: string): Reading {
  const scale = scaleOfPreamble(text.split(LINE_END, (reading.firstLine ?? 1) - 1));
  if (!scale) return reading;
  const fields = reading.fields.map((field) =>
    field.scale || scaleOfHeader(field.header) || unknownScale(field.header) ? field : { ...field, scale },
  );
  return { ...reading, fields };
}

function readText(job: ReadingJob): Reading {
  const { name, head, options, notes } = job;
  if (isJson(job)) {
    if (options.names) throw invalidArgument('JSON names its own columns, so --names does not apply', { file: name });
    return {
      format: 'jsonl',
      ...readJson(name, head.text, head.bytesFrom(1), { ...options, known: job.known }, notes),
    };
  }
  if (head.text.slice(0, 8).includes('\0')) throw badInput({ file: name }, 'this is not a text file');
  if (/^\s*<(!doctype|html|\?xml)/i.test(head.text)) throw badInput({ file: name }, 'this is HTML or XML, not CSV');
  return withStatedScale(readLayout(job), head.text);
}

/** `known` has the column names that a schema expects. */
export async function openTable(
  input: TextInput,
  known: ReadonlySet<string>,
  options: ImportOptions,
  notes: Notes,
): Promise<InputTable> {
  return closeOnError(await openBytes(input, options.name), async (bytes) => {
    const { name, size, close } = bytes;
    const job = { name, options, notes, known };
    if (options.format === 'parquet' && !isParquet(bytes.start))
      throw badInput({ file: name }, 'this is not a Parquet file');
    // Parquet is not read from start to end, so its rows stand for its bytes.
    let share: number | undefined;
    const onProgress = (done: number): void => {
      share = done;
    };
    const reading = isParquet(bytes.start)
      ? await (await import('../containers/parquet.js')).readParquet(job, bytes, onProgress)
      : readText({ ...job, head: await Head.read(textOf(bytes, options, notes), options.skip) });
    return {
      ...reading,
      name,
      size,
      get bytesRead() {
        return share !== undefined && size ? Math.min(Math.round(share * size), size) : bytes.bytesRead;
      },
      close,
    };
  });
}
