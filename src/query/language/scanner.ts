// Splits a query's text into tokens.
import { foldName } from '../../ek/schema/schema.js';
import { describe } from '../../errors.js';
import { RESERVED_WORDS } from './keywords.js';
import { faultIn, type QueryPlace } from './place.js';

export interface QueryToken extends QueryPlace {
  /** A `reserved` token is a keyword or a symbol. */
  readonly kind: 'name' | 'bracketed' | 'reserved' | 'number' | 'string' | 'parameter' | 'end';
  /** Words and names are in upper case. Strings are without their quotes, and names without their brackets. */
  readonly text: string;
}

const SPACE = /[ \t\r\n]*/y;
const FORMS: readonly [QueryToken['kind'], RegExp][] = [
  ['name', /[A-Za-z][\w$]*/y],
  ['number', /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[EeDd][+-]?\d+)?/y],
  ['reserved', /[!^<>]=|<>|[=<>(),.*;]/y],
  ['parameter', /\?|:[A-Za-z_]\w*/y],
];

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** What stands between the character at `start` and `mark`, which is doubled to include it. */
function enclosed(text: string, start: number, mark: string, what: string): Omit<QueryToken, 'kind'> {
  let close = text.indexOf(mark, start + 1);
  while (close >= 0 && text[close + 1] === mark) close = text.indexOf(mark, close + 2);
  if (close < 0) throw faultIn(text, { start, end: text.length }, `this ${what} has no closing ${mark}`);
  return { text: text.slice(start + 1, close).replaceAll(mark + mark, mark), start, end: close + 1 };
}

function bracketed(text: string, start: number): QueryToken {
  const token = enclosed(text, start, ']', 'name');
  const name = foldName(token.text);
  if (name === '' || /[\r\n]/.test(name)) throw faultIn(text, token, 'brackets must hold a name, on one line');
  return { ...token, kind: 'bracketed', text: name };
}

/** The first token at or after `from`. */
export function tokenAt(text: string, from: number): QueryToken {
  const start = from + (matchAt(SPACE, text, from) as string).length;
  if (start === text.length) return { kind: 'end', text: '', start, end: start };
  if (text[start] === "'" || text[start] === '"')
    return { kind: 'string', ...enclosed(text, start, text[start], 'string') };
  if (text[start] === '[') return bracketed(text, start);
  for (const [kind, pattern] of FORMS) {
    const found = matchAt(pattern, text, start);
    if (found === undefined) continue;
    const spelling = kind === 'name' ? found.toUpperCase() : found;
    return { kind: RESERVED_WORDS.has(spelling) ? 'reserved' : kind, text: spelling, start, end: start + found.length };
  }
  const character = String.fromCodePoint(text.codePointAt(start) as number);
  const hint = '+-/'.includes(character) ? '; queries have no arithmetic, and a sign must touch its number' : '';
  throw faultIn(text, { start, end: start + 1 }, `the character ${describe(character)} has no meaning here${hint}`);
}
