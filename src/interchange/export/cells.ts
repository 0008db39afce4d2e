// From batches to the cells that the formats write.
import type { BatchColumn } from '../../ek/read/values.js';
import { doubleText, hasUtcText, utcText } from '../value-text.js';
import type { ExportOptions, RowSetColumn } from './row-set.js';

/** Takes a number or a string, whichever its column holds. */
export type Converter<T> = (value: never) => T;

/** One cell for each row: null, a converted value, or the converted elements of an array, joined. */
export function cellsOf<T, A>(
  { values, nulls, offsets }: BatchColumn,
  convert: Converter<T>,
  join: (elements: T[]) => A,
): (T | A | null)[] {
  const cells = new Array<T | A | null>(nulls.length);
  for (let row = 0; row < cells.length; row++) {
    if (nulls[row] !== 0) cells[row] = null;
    else if (!offsets) cells[row] = convert(values[row] as never);
    else {
      const elements: T[] = [];
      for (let e = offsets[row]; e < offsets[row + 1]; e++) elements.push(convert(values[e] as never));
      cells[row] = join(elements);
    }
  }
  return cells;
}

export function showsUtc({ type }: RowSetColumn, { time }: ExportOptions): boolean {
  return type === 'time' && time !== 'et';
}

export function elementWriter(column: RowSetColumn, options: ExportOptions): Converter<string> {
  const leapSeconds = options.kernels?.leapSeconds;
  if (showsUtc(column, options)) return (et: number) => utcText(et, leapSeconds);
  return column.type === 'character' || column.type === 'integer' ? String : doubleText;
}

/** JSON has no NaN or infinities, so those are strings. */
export function jsonWriter(column: RowSetColumn, options: ExportOptions): Converter<string> {
  if (column.type === 'character') return (text: string) => JSON.stringify(text);
  const write = elementWriter(column, options) as (value: number) => string;
  const isUtc = showsUtc(column, options);
  return (value: number) =>
    !Number.isFinite(value) || (isUtc && hasUtcText(value)) ? `"${write(value)}"` : write(value);
}
