// Splits a line of a text kernel into words.
export type Word =
  | { readonly kind: '(' | ')' | '=' | '+=' | 'bare'; readonly text: string }
  /** `text` is what lies between the quotes, with doubled quotes made single. */
  | { readonly kind: 'string'; readonly text: string };

/** Splits a line of data at spaces, commas, parentheses, operators and quotes. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  const boundary = /[ ,()=']|\+=/g;
  for (let at = 0; at < line.length; ) {
    boundary.lastIndex = at;
    const match = boundary.exec(line);
    const end = match?.index ?? line.length;
    if (end > at) words.push({ kind: 'bare', text: line.slice(at, end) });
    if (!match) break;

    const mark = match[0];
    at = end + mark.length;
    if (mark === "'") {
      const close = closingQuote(line, at);
      words.push({ kind: 'string', text: line.slice(at, close).replaceAll("''", "'") });
      at = close + 1;
    } else if (mark === '(' || mark === ')' || mark === '=' || mark === '+=') {
      words.push({ kind: mark, text: mark });
    }
  }
  return words;
}

/** The end of the line closes a string that was left open. */
function closingQuote(line: string, from: number): number {
  let at = line.indexOf("'", from);
  while (at >= 0 && line[at + 1] === "'") at = line.indexOf("'", at + 2);
  return at < 0 ? line.length : at;
}
