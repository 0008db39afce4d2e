// The public names of `ekernel/interchange`.
export { type RowSet, selectRows } from './export/row-set.js';
export { type ExportFileOptions, type ExportOptions, exportFile, exportRows } from './export.js';
export type { ExportFormat } from './formats.js';
export type { ImportFormat, ImportOptions, ImportSchema, ImportType, LineRange } from './import/options.js';
export type { TextInput } from './import/text-source.js';
export { type ImportReport, importFile } from './import.js';
export { type EkSummary, type SummaryOptions, summarizeEk } from './summary.js';
export type { TimeFormat } from './time-format.js';
