export interface List {
  readonly elements: readonly string[];
  /** All elements were written as strings. */
  readonly isText: boolean;
}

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

/** The elements of a flat JSON array. Those that are not strings come as written, and are yet to be checked. */
export function readList(trimmed: string): List | undefined {
  if (trimmed[0] !== '[' || trimmed.at(-1) !== ']') return undefined;
  if (!trimmed.includes('"')) {
    const inside = trimmed.slice(1, -1).trim();
    return { elements: inside === '' ? [] : inside.split(',').map((element) => element.trim()), isText: false };
  }
  let values: unknown[];
  try {
    values = parseJson(trimmed) as unknown[];
  } catch {
    return undefined;
  }
  if (!values.every((value) => typeof value === 'string' || typeof value === 'number')) return undefined;
  return {
    elements: values.map((value) => (Object.is(value, -0) ? '-0' : String(value))),
    isText: values.every((value) => typeof value === 'string'),
  };
}
