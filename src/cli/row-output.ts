// The output options that `dump` and `query` share.
import type { RowSet } from '../interchange/export/row-set.js';
import { type ExportOptions, exportRows, saveChunks } from '../interchange/export.js';
import { formatOfName } from '../interchange/formats.js';
import { FORCE, type OptionValues, UsageError } from './command.js';
import type { Stdio } from './stdio.js';
import { tableText } from './table.js';

export const OUTPUT_OPTIONS = {
  format: {
    choices: ['table', 'csv', 'tsv', 'jsonl', 'parquet'],
    help: 'default: by the extension of the output file, or else table',
  },
  time: { choices: ['utc', 'et'], help: 'times as UTC to the microsecond (default), or exactly as ET seconds' },
  'no-guard': { help: "in CSV and TSV, put no ' before text that a spreadsheet would run as a formula" },
  output: { short: 'o', value: 'FILE', help: 'write to a file instead of standard output' },
  force: FORCE,
} as const;

type OutputValues = OptionValues<typeof OUTPUT_OPTIONS>;

export function outputFormat(
  { format, output = '-' }: OutputValues,
  stdio: Stdio,
): NonNullable<OutputValues['format']> {
  if (format === 'parquet' && output === '-' && stdio.isTerminal) {
    throw new UsageError('Parquet is binary: give -o FILE, or redirect the output');
  }
  return format ?? formatOfName(output) ?? 'table';
}

/** Only the format `table` can show several sets of rows. */
export async function writeRows(
  sets: readonly RowSet[],
  values: OutputValues,
  stdio: Stdio,
  kernels?: ExportOptions['kernels'],
): Promise<void> {
  const { time, output = '-', force } = values;
  const format = outputFormat(values, stdio);
  const options: ExportOptions = {
    time,
    kernels,
    guard: !values['no-guard'],
    // With a pager at the other end of a pipe, a bar would be drawn over its text.
    onProgress: output !== '-' || stdio.isRedirectedToFile ? stdio.progress('Writing rows') : undefined,
    onNote: (note) => stdio.tell(`Note: ${note}`),
  };
  const width = output === '-' ? stdio.width : Number.POSITIVE_INFINITY;
  const chunks = format === 'table' ? tableText(sets, width, options) : exportRows(sets[0], { ...options, format });
  if (output !== '-') return saveChunks(chunks, output, force);
  for await (const chunk of chunks) if (!(await stdio.write(chunk))) return;
}
