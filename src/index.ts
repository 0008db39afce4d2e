// The public names of `ekernel`.
export type { ByteOrder } from './das/format/byte-order.js';
export type { OpenOptions } from './das/stored/stored-file.js';
export { type CompactOptions, type CompactReport, compactEk } from './ek/compact.js';
export { type CreateEkOptions, createEk, type EkWriter } from './ek/create.js';
export { type DiffOptions, diffEk, type EkDiff } from './ek/diff.js';
export type { TableEditor } from './ek/edit/table-editor.js';
export { type EkEditor, editEk } from './ek/edit.js';
export type { InputBatch, InputBatchColumn } from './ek/input/batch-input.js';
export type { ByteReport } from './ek/inspect/byte-report.js';
export type { ColumnReport, SegmentReport } from './ek/inspect/ek-fields.js';
export type { Field, Structure } from './ek/inspect/fields.js';
export type { Region, RegionKind } from './ek/inspect/file-map.js';
export type { MapReport, SpaceUse } from './ek/inspect/overview.js';
export type { EntryPart, EntryReport, PointerReport, RowReport } from './ek/inspect/row-report.js';
export type { NodeReport, TreeReport } from './ek/inspect/tree-fields.js';
export { type InspectOptions, type Inspector, inspectEk } from './ek/inspect.js';
export type { RowOptions, RowsOptions, Table } from './ek/read/table.js';
export type { Batch, BatchColumn } from './ek/read/values.js';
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
} from './ek/schema/schema.js';
export type { Finding } from './ek/verify/findings.js';
export { type VerifyOptions, type VerifyReport, verifyEk } from './ek/verify.js';
export type { TableWriter } from './ek/write/table-writer.js';
export { EkError, type ErrorPlace } from './errors.js';
export type { ByteSource } from './io/byte-source.js';
export type { FileLocation } from './io/location.js';
export { MemoryFile } from './io/memory-file.js';
export type { Input } from './io/source.js';
export type { KernelType } from './kernels/contents.js';
export { type FindOptions, findKernels, type KernelKind } from './kernels/find-kernels.js';
export { KernelSet, type KernelSetOptions, type LoadedKernel } from './kernels/kernel-set.js';
export type { LoadOptions } from './kernels/load.js';
export { formatPlan } from './query/format-plan.js';
export { quoteName } from './query/language/keywords.js';
export { type Ek, openEk } from './query/open-ek.js';
export type { QueryPlan } from './query/plan.js';
export type {
  QueryOptions,
  QueryParameter,
  QueryParameters,
  QueryResult,
  ResultColumn,
  SearchHit,
  SearchOptions,
} from './query/result.js';
export type { LeapSeconds } from './time/index.js';
