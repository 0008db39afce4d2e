// Values as the page shows them.
import type { ColumnInfo, KernelSet, Value } from 'ekernel';

export type TimeFormat = 'utc' | 'doy' | 'et';

/** The text of a value, or null for a null. */
export type Cell = string | null;

export function timeText(set: KernelSet, et: number, format: TimeFormat): string {
  if (format === 'et') return String(et);
  try {
    return set.et2utc(et, format === 'doy' ? 'ISOD' : 'ISOC', 6).replace(/000$/, '');
  } catch {
    // NaN, or a time beyond any calendar.
    return String(et);
  }
}

/** Missions wrap prose over the strings of an array, so those are joined by a blank. An empty one ends a paragraph. */
export function cellOf(set: KernelSet, { type }: Pick<ColumnInfo, 'type'>, value: Value, format: TimeFormat): Cell {
  if (value === null) return null;
  const text = (element: string | number): string =>
    type === 'time' ? timeText(set, element as number, format) : Object.is(element, -0) ? '-0' : String(element);
  if (!Array.isArray(value)) return text(value as string | number);
  return type === 'character'
    ? value
        .map((line) => line || '\n')
        .join(' ')
        .replace(/ ?(\n ?)+/g, '\n')
        .trimEnd()
    : `[${value.map(text).join(', ')}]`;
}
