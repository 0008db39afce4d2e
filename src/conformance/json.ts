// Writes calls and contents as JSON that any language can read.
import { decodeText, encodeText } from '../io/text.js';
import type { ExpectedDas, ExpectedEk } from './model.js';

export function sameBytes(a: ArrayLike<unknown>, b: Uint8Array): boolean {
  return a.length === b.length && b.every((byte, i) => byte === a[i]);
}

/** A replacer for `JSON.stringify`, which would otherwise lose NaN, the infinities, the sign of zero, and bytes. */
export function portable(_key: string, value: unknown): unknown {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value);
  if (!(value instanceof Uint8Array)) return value;
  const text = decodeText(value);
  return sameBytes(encodeText(text), value) ? text : { bytes: [...value] };
}

/** On one line, and in ASCII. */
export function json(value: unknown): string {
  return JSON.stringify(value, portable).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Puts each item on a line of its own. */
export function jsonList<T>(items: readonly T[], write: (item: T) => string = json): string {
  return items.length === 0 ? '[]' : `[\n${items.map((item) => write(item)).join(',\n')}\n]`;
}

export function contentsJson(contents: ExpectedEk | ExpectedDas): string {
  const segment = ({ table, rows }: ExpectedEk['segments'][number]): string =>
    `{"table":${json(table)},"rows":${jsonList(rows)}}`;
  const members = Object.entries(contents).map(
    ([key, value]) => `"${key}":${key === 'segments' ? jsonList(value, segment) : json(value)}`,
  );
  return `{${members.join(',\n')}}`;
}
