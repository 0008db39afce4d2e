// Arrays in cells, written as JSON.
import { numeral, overflows } from './numbers.js';

export interface List {
  readonly elements: readonly string[];
  /** All elements were written as strings. */
  readonly isText: boolean;
  /** All were strings or numbers. Bare words between brackets are text, not an array. */
  readonly isJson: boolean;
}

/** The strings of JSON text, and the numbers and words between them. */
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s,[\]]+/g;

/** Python writes NaN and infinities bare, which JSON forbids. This throws what `JSON.parse` throws. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/NaN|Infinity/.test(text)) throw error;
    return JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g, (all, word) => (word ? `"${word}"` : all)),
    );
  }
}

/** A number among strings, in its shortest form unless a double may have lost some of it. */
function numberText(value: number, written: string): string {
  if (written.length > 15 || overflows(written)) return written;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** The elements of a flat JSON array. */
export function readList(trimmed: string): List | undefined {
  if (trimmed[0] !== '[' || trimmed.at(-1) !== ']') return undefined;
  if (!trimmed.includes('"')) {
    const inside = trimmed.slice(1, -1).trim();
    const elements = inside === '' ? [] : inside.split(',').map((element) => element.trim());
    return { elements, isText: false, isJson: elements.every((element) => numeral(element, 'plain') !== undefined) };
  }
  let values: unknown[];
  try {
    values = parseJson(trimmed) as unknown[];
  } catch {
    return undefined;
  }
  if (values.every((value) => typeof value === 'string')) return { elements: values, isText: true, isJson: true };
  if (!values.every((value) => typeof value === 'string' || typeof value === 'number')) return undefined;
  const written = trimmed.match(TOKENS) as string[];
  const elements = values.map((value, e) => (typeof value === 'string' ? value : numberText(value, written[e])));
  return { elements, isText: false, isJson: true };
}
