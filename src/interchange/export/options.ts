// The options of an export.
import { checkChoice, EXPORT_FORMATS, type ExportFormat } from '../formats.js';
import { TIME_FORMATS, type TimeFormatOptions } from '../time-format.js';

export const ARRAY_FORMS = ['json', 'text'] as const;

/** The options of `exportRows`. */
export interface ExportOptions extends TimeFormatOptions {
  /** The default goes by the extension of the file, and is otherwise CSV. */
  format?: ExportFormat;
  /** Compress the output. The default is true only for a file whose name ends in `.gz`. */
  gzip?: boolean;
  /** CSV and TSV: `text` joins the strings of an array with blanks. The default is a JSON array in the cell. */
  arrays?: (typeof ARRAY_FORMS)[number];
  /** CSV and TSV: put an apostrophe before text that a spreadsheet would run. The default is true. */
  guard?: boolean;
  /** EK: the name of the new table. The default is that of the source, or of a query's first table. */
  table?: string;
  /** EK: the name that the file has inside. */
  internalName?: string;
  /** EK: lines of printable ASCII for the comment area. */
  comments?: readonly string[];
  signal?: AbortSignal;
  /** Counted in rows. A query's total is unknown. */
  onProgress?: (done: number, total?: number) => void;
  /** Told of values and names that the format cannot hold, and of options that it has no use for. */
  onNote?: (note: string) => void;
}

/** A copy that later changes to the caller's object do not reach. */
export function takeOptions<O extends ExportOptions>(options: O): O {
  const { comments } = options;
  return { ...options, comments: Array.isArray(comments) ? [...comments] : comments };
}

export function checkOptions({ format = 'csv', time, arrays, onNote }: ExportOptions): void {
  checkChoice('format', format, EXPORT_FORMATS);
  checkChoice('time', time, TIME_FORMATS);
  checkChoice('arrays', arrays, ARRAY_FORMS);
  if (arrays === 'text' && format !== 'csv' && format !== 'tsv') {
    onNote?.(`the format ${format} keeps arrays as arrays; --arrays text is for CSV and TSV`);
  }
  if (format === 'ek' && time !== undefined && time !== 'et') {
    onNote?.(`an EK stores times as ET, so --time ${time} has no effect`);
  }
}
