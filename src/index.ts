export type { ByteOrder } from './das/byte-order.js';
export type { ByteSource, Input } from './das/source.js';
export type { OpenOptions } from './das/stored-file.js';
export { type CompactOptions, type CompactReport, compactEk } from './ek/compact.js';
export { type CreateEkOptions, createEk, type EkWriter } from './ek/create.js';
export { type DiffOptions, diffEk, type EkDiff } from './ek/diff.js';
export type { TableEditor } from './ek/edit/table-editor.js';
export { type EkEditor, editEk } from './ek/edit.js';
export { formatPlan } from './ek/query/format-plan.js';
export type { QueryPlan } from './ek/query/plan.js';
export type { QueryOptions, QueryParameter, QueryParameters, QueryResult, ResultColumn } from './ek/query/result.js';
export type { RowOptions, RowsOptions, Table } from './ek/read/table.js';
export type { Batch, BatchColumn } from './ek/read/values.js';
export { type Ek, openEk } from './ek/reader.js';
export type {
  ColumnInfo,
  ColumnSchema,
  ColumnType,
  InputRow,
  InputValue,
  Row,
  RowOf,
  SegmentInfo,
  TableSchema,
  Value,
} from './ek/schema.js';
export type { Finding } from './ek/verify/findings.js';
export { type VerifyOptions, type VerifyReport, verifyEk } from './ek/verify.js';
export type { TableWriter } from './ek/write/table-writer.js';
export { EkError } from './errors.js';
export type { KernelType } from './kernels/contents.js';
export { KernelSet, type KernelSetOptions, type LoadedKernel } from './kernels/kernel-set.js';
export type { LeapSeconds } from './time/index.js';
