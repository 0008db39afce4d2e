export type { ByteOrder } from './das/byte-order.js';
export type { ByteSource, Input } from './das/source.js';
export type { OpenOptions } from './das/stored-file.js';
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
export { EkError } from './errors.js';
