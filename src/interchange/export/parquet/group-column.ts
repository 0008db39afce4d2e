// One column of a Parquet row group: its values, and the levels that say where nulls and arrays are.
import type { SchemaElement } from 'hyparquet-writer';
import { type ColumnData, NULL, PRESENT } from '../../../ek/column/column-data.js';
import { invalidArgument } from '../../../errors.js';
import { ByteBuffer } from '../byte-buffer.js';
import type { ExportOptions } from '../options.js';
import { isArray, type RowSetColumn } from '../row-set.js';
import { DoubleValues, type GroupValues, IntegerValues, StringValues, TimestampValues } from './values.js';

/** Some 285,000 years: what a 64-bit count of microseconds holds on either side of J2000. */
const MAX_ET = 9e12;

function valuesFor({ type }: RowSetColumn, { time, kernels }: ExportOptions): GroupValues {
  if (type === 'character') return new StringValues();
  if (type === 'integer') return new IntegerValues();
  return type === 'double' || time === 'et' ? new DoubleValues() : new TimestampValues(kernels?.leapSeconds);
}

const repetition = (mayBeNull: boolean) => ({ repetition_type: mayBeNull ? 'OPTIONAL' : 'REQUIRED' }) as const;

export class GroupColumn {
  readonly name: string;
  /** The elements from the column down to its values. */
  readonly schema: readonly SchemaElement[];
  readonly values: GroupValues;
  /** For each value, null or empty array: how many of the parts of `schema` that may be absent are present. */
  readonly definitions = new ByteBuffer();
  readonly maxDefinition: number;
  /** Arrays only: 0 where a row starts, and 1 for its further elements. */
  readonly repetitions = new ByteBuffer();
  /** Times that no timestamp can hold, which become nulls. */
  lostTimes = 0;
  readonly #isTimestamp: boolean;

  constructor(column: RowSetColumn, options: ExportOptions) {
    const { name, nullable = false } = column;
    this.name = name;
    this.values = valuesFor(column, options);
    this.#isTimestamp = this.values instanceof TimestampValues;
    const { leaf } = this.values;
    this.schema = isArray(column)
      ? [
          { name, converted_type: 'LIST', logical_type: { type: 'LIST' }, num_children: 1, ...repetition(nullable) },
          { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
          { name: 'element', ...leaf, ...repetition(this.#isTimestamp) },
        ]
      : [{ name, ...leaf, ...repetition(nullable || this.#isTimestamp) }];
    this.maxDefinition = this.schema.filter((part) => part.repetition_type !== 'REQUIRED').length;
  }

  /** The memory in use. */
  get weight(): number {
    return this.values.buffer.length + this.definitions.length + this.repetitions.length;
  }

  add(data: ColumnData): void {
    if (this.schema[0].repetition_type === 'REQUIRED' && data.firstRowIn(NULL) >= 0) {
      throw invalidArgument('there is a null, but the column is not nullable', { column: this.name });
    }
    const { length, isArray, states } = data;
    const { maxDefinition } = this;
    const room = length + data.firstElement(length);
    const [definitions, repetitions] = [this.definitions.reserve(room), this.repetitions.reserve(isArray ? room : 0)];
    const emptyArray = maxDefinition - 1 - Number(this.#isTimestamp);
    let at = this.definitions.length;
    // Values are added in runs, from `pending` up to the next element that is left out.
    let pending = 0;
    for (let row = 0; row < length; row++) {
      const first = data.firstElement(row);
      const end = data.firstElement(row + 1);
      if (states[row] !== PRESENT || first === end) {
        this.values.add(data, pending, first);
        pending = end;
        if (isArray) repetitions[at] = 0;
        definitions[at++] = states[row] === PRESENT ? emptyArray : 0;
        continue;
      }
      for (let e = first; e < end; e++) {
        const isLost = this.#isTimestamp && !(Math.abs(data.numbers[e]) <= MAX_ET);
        if (isLost) {
          this.values.add(data, pending, e);
          pending = e + 1;
          this.lostTimes++;
        }
        if (isArray) repetitions[at] = e === first ? 0 : 1;
        definitions[at++] = isLost ? maxDefinition - 1 : maxDefinition;
      }
    }
    this.values.add(data, pending, data.firstElement(length));
    this.definitions.length = at;
    if (isArray) this.repetitions.length = at;
  }

  clear(): void {
    this.values.clear();
    this.definitions.length = 0;
    this.repetitions.length = 0;
  }
}
