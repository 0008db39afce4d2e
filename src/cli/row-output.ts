// Where rows go and in what form: the output options of `dump`, `query`, `search` and `shell`.
import { realpathSync } from 'node:fs';
import { gzipped } from '../interchange/export/gzip.js';
import { ARRAY_FORMS, type ExportOptions } from '../interchange/export/options.js';
import type { RowSet } from '../interchange/export/row-set.js';
import { exportSets, saveChunks, saveSets } from '../interchange/export.js';
import { EXPORT_FORMATS, type ExportFormat, namedOutput } from '../interchange/formats.js';
import { shownName } from '../io/location.js';
import { appendChunks } from './append-file.js';
import { CLOCK, checkClock, FORCE, type OptionValues, TIME, UsageError } from './command.js';
import type { Stdio } from './stdio.js';
import { tableText } from './table.js';

export const OUTPUT_OPTIONS = {
  format: {
    choices: ['table', ...EXPORT_FORMATS],
    help: 'default: by the extension of the output file, or else table',
  },
  time: TIME,
  clock: CLOCK,
  arrays: { choices: ARRAY_FORMS, help: 'in CSV, TSV and tables, text joins an array of strings into prose' },
  'no-guard': { help: "in CSV and TSV, put no ' before text that a spreadsheet would run as a formula" },
  output: { short: 'o', value: 'FILE', help: 'write to a file, compressed if its name ends in .gz' },
  force: FORCE,
} as const;

export type OutputValues = OptionValues<typeof OUTPUT_OPTIONS>;

export interface RowOutput {
  readonly format: ExportFormat | 'table';
  /** Absent for standard output. */
  readonly file?: string;
  readonly overwrite?: boolean;
  /** Add to the file, instead of making it. */
  readonly appends?: boolean;
  readonly options: ExportOptions;
}

const STANDARD_OUTPUT = ['-', '/dev/stdout', '/dev/fd/1', '/proc/self/fd/1'];

function isTerminal(path: string): boolean {
  try {
    return /^\/dev\/(tty|pts\/|console)/.test(realpathSync(path));
  } catch {
    return false;
  }
}

/** Refuses wrong usage before any work is done. */
export function chooseOutput(values: OutputValues, stdio: Stdio): RowOutput {
  const { output = '-', time, clock, arrays } = values;
  checkClock({ time, clock });
  const { format: named = 'table', gzip, note, refusal } = namedOutput(output, values.format !== undefined);
  if (refusal) throw new UsageError(`${shownName(output)}: ${refusal}`);
  if (note) stdio.note(note);
  const format = values.format ?? named;
  const file = STANDARD_OUTPUT.includes(output) ? undefined : output;
  // Only on standard output are a kernel's control characters escaped.
  if (file !== undefined && format !== 'table' && isTerminal(file)) {
    throw new UsageError(`${file} is a terminal; leave out -o to see the rows`);
  }
  if ((format === 'parquet' || format === 'ek') && file === undefined && stdio.isTerminal) {
    throw new UsageError(`${format === 'ek' ? 'an EK' : 'Parquet'} is binary: give -o FILE, or redirect the output`);
  }
  return { format, file, overwrite: values.force, options: { time, clock, arrays, gzip, guard: !values['no-guard'] } };
}

/** Whether a progress bar is of use. A pager at the other end of a pipe would have it drawn over its text. */
export function goesToFile({ file }: RowOutput, stdio: Stdio): boolean {
  return file !== undefined || stdio.isRedirectedToFile;
}

/** Sends text that the command has laid out itself. */
export function writeText(chunks: AsyncIterable<Uint8Array>, output: RowOutput, stdio: Stdio): Promise<void> {
  return send(output.options.gzip ? gzipped(chunks) : chunks, output, stdio);
}

async function send(
  chunks: AsyncIterable<Uint8Array>,
  { file, overwrite, appends }: RowOutput,
  stdio: Stdio,
): Promise<void> {
  if (file !== undefined) return appends ? appendChunks(chunks, file) : saveChunks(chunks, file, overwrite);
  for await (const chunk of chunks) if (!(await stdio.write(chunk))) return;
}

/** Only the formats `table` and `ek` take several sets of rows. */
export async function writeRows(
  sets: readonly RowSet[],
  output: RowOutput,
  stdio: Stdio,
  more: ExportOptions,
): Promise<void> {
  const { format, file, overwrite } = output;
  const bar = goesToFile(output, stdio) ? stdio.progress('Writing rows') : undefined;
  const options: ExportOptions = {
    ...output.options,
    ...more,
    onProgress(done, total) {
      bar?.(done, total);
      more.onProgress?.(done, total);
    },
    onNote: (note) => stdio.note(note),
  };
  if (bar || stdio.isTerminal) stdio.showWaiting('Working');
  try {
    if (format === 'table') {
      await writeText(
        tableText(sets, file === undefined ? stdio.width : Number.POSITIVE_INFINITY, options),
        output,
        stdio,
      );
    } else if (file !== undefined && !output.appends) {
      await saveSets(sets, file, { ...options, format, overwrite });
    } else {
      await send(exportSets(sets, { ...options, format }), output, stdio);
    }
  } finally {
    stdio.endProgress();
  }
}
