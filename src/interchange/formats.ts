// The formats that rows are imported from and exported to, and the extensions that name them.
import { describe, invalidArgument } from '../errors.js';
import { type FileLocation, shownName } from '../io/location.js';

export const EXPORT_FORMATS = ['csv', 'tsv', 'jsonl', 'json', 'parquet', 'ek'] as const;
/** A format that `exportRows` and `exportFile` write. `json` is one array, and `jsonl` one object to a line. */
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const EXTENSIONS: readonly (readonly [Exclude<ExportFormat, 'json'>, string])[] = [
  ['csv', 'csv'],
  ['tsv', 'tsv tab'],
  ['jsonl', 'jsonl ndjson json'],
  ['parquet', 'parquet parq pq'],
  ['ek', 'bdb bes bep ben bpe bek ek'],
];

/** Extensions that promise a compression or a format that is not written here. */
const FOREIGN_PACKINGS = 'zip bz2 xz zst zstd lz4 lzma br 7z rar z tar tgz';
const FOREIGN_FORMATS = `xlsx xlsm xlsb xls ods doc docx odt rtf pdf html htm xml vot yaml yml toml sql png jpg jpeg svg
  sqlite sqlite3 db duckdb dbf arrow feather avro orc fits fit fts h5 hdf hdf5 nc cdf npy npz mat pkl rds sav ecsv
  bsp bc bpc bds das tls tsc tpc tf ti tm ten xdb xes xep xfr`;

const lists = (words: string, word: string): boolean => words.split(/\s+/).includes(word);

function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
}

export function formatOfName(file: FileLocation): Exclude<ExportFormat, 'json'> | undefined {
  const extension = extensionOf(shownName(file));
  return EXTENSIONS.find(([, extensions]) => lists(extensions, extension))?.[0];
}

/** What the name of an output file calls for. */
export interface NamedOutput {
  readonly format?: ExportFormat;
  readonly gzip: boolean;
  readonly note?: string;
  /** Why no file of this name can be written. */
  readonly refusal?: string;
}

/** With `hasFormat`, the caller has chosen a format, and the name decides only the compression. */
export function namedOutput(file: FileLocation, hasFormat: boolean): NamedOutput {
  const name = shownName(file);
  const gzip = ['gz', 'gzip'].includes(extensionOf(name));
  const inner = gzip ? name.slice(0, name.lastIndexOf('.')) : name;
  const extension = extensionOf(inner);
  if (lists(FOREIGN_PACKINGS, extension)) {
    return { gzip, refusal: `ekernel does not write .${extension} files; for compression, end the name in .gz` };
  }
  if (hasFormat) return { gzip };
  if (lists(FOREIGN_FORMATS, extension)) {
    return {
      gzip,
      refusal: `ekernel does not write .${extension} files; it writes .csv, .tsv, .jsonl, .parquet and .bdb`,
    };
  }
  const note = `${name} holds JSON Lines, one object to a line; --format json writes one JSON array`;
  return { format: formatOfName(inner), gzip, ...(extension === 'json' && { note }) };
}

/** Refuses an option that is given, but is none of its choices. */
export function checkChoice(option: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw invalidArgument(`the option ${option} is one of ${choices.join(', ')}, not ${describe(value)}`);
}
