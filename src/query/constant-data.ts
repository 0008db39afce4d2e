// Turns the constants of a query into a column, so that they compare just as stored values do.
import { ColumnData, NULL } from '../ek/column/column-data.js';
import { COMPARED_BYTES } from '../ek/schema/limits.js';
import type { Column } from '../ek/schema/schema.js';
import { encodeText } from '../io/text.js';
import type { Constant } from './plan.js';

/** Constants as a column that can be compared with `column`. Numbers stay doubles, even beside integers. */
export function constantData({ type }: Pick<Column, 'type'>, values: readonly Constant[]): ColumnData {
  const data = new ColumnData({ type: type === 'character' ? type : 'double', size: 1 }, values.length);
  for (const value of values) {
    if (value === null) {
      data.addAbsent(NULL);
      continue;
    }
    if (typeof value === 'number') {
      data.addNumber(value);
    } else {
      const bytes = typeof value === 'string' ? encodeText(value.slice(0, COMPARED_BYTES + 1)) : value;
      data.addBytes(bytes, 0, Math.min(bytes.length, COMPARED_BYTES));
      data.endString();
    }
    data.endRow();
  }
  return data;
}
