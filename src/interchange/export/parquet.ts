// Writes rows as a Parquet file.
import type { ColumnSource, SchemaElement } from 'hyparquet-writer';
import type { BatchColumn } from '../../ek/read/values.js';
import type { ColumnType } from '../../ek/schema/schema.js';
import { etToUnixMicros } from '../../time/unix.js';
import { type Converter, cellsOf, showsUtc } from './cells.js';
import { batchesOf, type ExportOptions, type RowSet, type RowSetColumn } from './row-set.js';

/** A row group is held in memory until it is written. */
const GROUP_ROWS = 65_536;
const GROUP_BYTES = 2 ** 24;
/** Some 285,000 years: what a 64-bit count of microseconds holds on either side of J2000. */
const MAX_ET = 9e12;

type Leaf = Omit<SchemaElement, 'name'>;

const LEAVES: Record<ColumnType, Leaf> = {
  character: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  double: { type: 'DOUBLE' },
  integer: { type: 'INT32' },
  time: { type: 'DOUBLE' },
};
const TIMESTAMP: Leaf = {
  type: 'INT64',
  converted_type: 'TIMESTAMP_MICROS',
  logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
};

function schemaOf(column: RowSetColumn, isTimestamp: boolean): SchemaElement[] {
  const { name, type, size = 1, nullable = false } = column;
  const leaf = isTimestamp ? TIMESTAMP : LEAVES[type];
  const repetition = (mayBeNull: boolean): Leaf => ({ repetition_type: mayBeNull ? 'OPTIONAL' : 'REQUIRED' });
  if (size === 1) return [{ name, ...leaf, ...repetition(nullable || isTimestamp) }];
  return [
    { name, converted_type: 'LIST', logical_type: { type: 'LIST' }, num_children: 1, ...repetition(nullable) },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', ...leaf, ...repetition(isTimestamp) },
  ];
}

/** The cells of one column of a row group. */
class GroupColumn {
  /** Times that no timestamp can hold. */
  lostTimes = 0;
  readonly name: string;
  readonly #convert: Converter<unknown>;
  #parts: unknown[][] = [];
  #hasNegativeZero = false;

  constructor(column: RowSetColumn, options: ExportOptions) {
    const timestamp = (et: number): bigint | null => {
      if (Math.abs(et) <= MAX_ET) return etToUnixMicros(et, options.kernels?.leapSeconds);
      this.lostTimes++;
      return null;
    };
    this.name = column.name;
    this.#convert = showsUtc(column, options) ? timestamp : (value) => value;
  }

  /** Returns roughly the bytes added. */
  add(data: BatchColumn): number {
    const { values } = data;
    this.#parts.push(cellsOf(data, this.#convert, (elements) => elements));
    if (Array.isArray(values)) return values.reduce((sum, text) => sum + text.length + 16, 0);
    this.#hasNegativeZero ||= values.some((value) => Object.is(value, -0));
    return 8 * values.length;
  }

  take(): ColumnSource {
    // The writer's dictionaries would merge -0 with 0.
    const encoding = this.#hasNegativeZero ? 'PLAIN' : undefined;
    const data = ([] as unknown[]).concat(...this.#parts);
    this.#parts = [];
    this.#hasNegativeZero = false;
    return { name: this.name, data, encoding };
  }
}

export async function* parquet(rows: RowSet, options: ExportOptions): AsyncGenerator<Uint8Array> {
  const leaves = rows.columns.flatMap((column) => schemaOf(column, showsUtc(column, options)));
  const schema = [{ name: 'root', num_children: rows.columns.length }, ...leaves];
  const columns = rows.columns.map((column) => new GroupColumn(column, options));
  // The bundled command is CommonJS, which can load this package in no other way.
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const bytes = new ByteWriter();
  const file = new ParquetWriter({ writer: bytes, schema });
  const drain = (): Uint8Array => {
    const written = bytes.getBytes().slice();
    bytes.index = 0;
    return written;
  };
  let [length, weight] = [0, 0];
  const writeGroup = async (): Promise<void> => {
    await file.write({ columnData: columns.map((column) => column.take()), rowGroupSize: length });
    [length, weight] = [0, 0];
  };

  for await (const batch of batchesOf(rows, options)) {
    for (const column of columns) weight += column.add(batch.columns[column.name]);
    length += batch.length;
    if (length < GROUP_ROWS && weight < GROUP_BYTES) continue;
    await writeGroup();
    yield drain();
  }
  if (length > 0) await writeGroup();
  await file.finish();
  yield drain();
  for (const { name, lostTimes } of columns) {
    if (lostTimes === 0) continue;
    options.onNote?.(
      `column ${name}: no timestamp can hold ${lostTimes} of its times, so they are null; --time et keeps them`,
    );
  }
}
