// Finds the line at which a text stops being JSON, which `JSON.parse` tells only in words that differ between engines.

const TOKEN =
  /[ \t\n]*(?:([{}[\],:])|("(?:[^"\\\n\t]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;

/** Lines end in line feeds, and count from 1. */
export function faultyLine(text: string): number {
  const closers: string[] = [];
  // The tokens that may come next: punctuation, k for a key, and v for any value.
  let expected = 'v';
  let end = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [, mark, string] = match;
    const opens = mark === '{' || mark === '[';
    const token = mark && !opens ? mark : string && expected.includes('k') ? 'k' : 'v';
    if (!expected.includes(token)) break;
    end = TOKEN.lastIndex;
    if (opens) closers.push(mark === '{' ? '}' : ']');
    else if (token === '}' || token === ']') closers.pop();
    const item = closers.at(-1) === '}' ? 'k' : 'v';
    if (opens) expected = item + closers.at(-1);
    else if (token === ',') expected = item;
    else if (token === 'k' || token === ':') expected = token === 'k' ? ':' : 'v';
    else expected = closers.length > 0 ? `,${closers.at(-1)}` : '';
  }
  return text.slice(0, end + Math.max(text.slice(end).search(/\S/), 0)).split('\n').length;
}
