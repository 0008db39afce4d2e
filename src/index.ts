export type { ByteOrder } from './das/byte-order.js';
export type { ByteSource, Input } from './das/source.js';
export type { OpenOptions } from './das/stored-file.js';
export { type CompactOptions, compactEk } from './ek/compact.js';
export { type CreateEkOptions, createEk, type EkWriter } from './ek/create.js';
export type { TableEditor } from './ek/edit/table-editor.js';
export { type EkEditor, editEk } from './ek/edit.js';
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
