// The formats that rows are imported from and exported to, and the extensions that name them.
import { describe, invalidArgument } from '../errors.js';

/** A text format that `importFile` can be told to read. */
export type ImportFormat = 'csv' | 'tsv' | 'jsonl';
/** A format that `exportRows` and `exportFile` write. */
export type ExportFormat = ImportFormat | 'parquet';

const EXTENSIONS = new Map<string, ExportFormat>([
  ['csv', 'csv'],
  ['tsv', 'tsv'],
  ['tab', 'tsv'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'jsonl'],
  ['parquet', 'parquet'],
]);

export function formatOfName(file: string | URL): ExportFormat | undefined {
  return EXTENSIONS.get(/\.(\w+)$/.exec(String(file))?.[1].toLowerCase() ?? '');
}

/** Refuses an option that is given, but is none of its choices. */
export function checkChoice(option: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw invalidArgument(`the option ${option} is one of ${choices.join(', ')}, not ${describe(value)}`);
}
