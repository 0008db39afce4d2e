// Splits a time string into tokens.
import { describe, EkError } from '../errors.js';
import { MONTH_NAMES } from './calendar.js';

/**
 * A piece of a time string. Its kind is one character, so that a run of tokens can be matched as a string:
 *
 *     i integer   n decimal   Y year      m month    w weekday   e era     N AM or PM   s time system
 *     Z zone      O UTC+/-    j JD        t T        x Z         d // ::   b blanks     or the punctuation itself
 */
export interface Token {
  readonly kind: string;
  /** In upper case. */
  readonly text: string;
}

const MAX_TOKENS = 64;

const WEEKDAY_NAMES = 'SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY'.split(' ');

/** A pattern for any of the names, cut anywhere after the third letter. */
function abbreviations(names: readonly string[]): string {
  const prefixes = (name: string) =>
    Array.from({ length: name.length - 2 }, (_, cut) => name.slice(0, name.length - cut));
  return names.flatMap(prefixes).join('|');
}

/** In order of precedence. An empty kind stands for the text itself. */
const LEXICON: readonly (readonly [kind: string, pattern: string])[] = [
  ['i', '\\d+'],
  ['b', '[ \\t]+'],
  ['d', '//|::'],
  ['', "[-,./:'()]"],
  ['m', abbreviations(MONTH_NAMES)],
  ['w', abbreviations(WEEKDAY_NAMES)],
  ['O', 'UTC[+-]'],
  ['s', 'UTC|TDB|TDT'],
  ['Z', '[ECMP][SD]T'],
  ['e', 'AD|BC|A\\.D\\.|B\\.C\\.'],
  ['N', '[AP](?:M|\\.M\\.)'],
  ['j', 'JD'],
  ['t', 'T'],
  ['x', 'Z'],
];
const TOKEN = new RegExp(LEXICON.map(([, pattern]) => `(${pattern})`).join('|'), 'iy');

export function unparsedTime(text: string, why: string): EkError {
  return new EkError('SPICE(UNPARSEDTIME)', `${describe(text)} is not a time: ${why}`);
}

/** The tokens of a time string, with the edits that the grammar makes to them. */
export class Tokens {
  readonly list: Token[] = [];
  /** The kinds of `list`, in order. */
  shape = '';

  constructor(text: string) {
    const source = text.slice(Math.max(text.search(/[^ ]/), 0));
    for (let at = 0; at < source.length; ) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(source);
      if (!match) throw unparsedTime(text, `${describe(source.slice(at))} is not understood`);
      if (this.list.length === MAX_TOKENS) throw unparsedTime(text, `it has more than ${MAX_TOKENS} parts`);
      const kind = LEXICON[match.indexOf(match[0], 1) - 1][0] || match[0];
      this.list.push({ kind, text: match[0].toUpperCase() });
      this.shape += kind;
      at += match[0].length;
    }
  }

  /** Joins the first (or last) run of this shape into one token. */
  merge(shape: string, kind: string, which: 'first' | 'last' = 'first'): boolean {
    const at = which === 'first' ? this.shape.indexOf(shape) : this.shape.lastIndexOf(shape);
    if (at < 0) return false;
    const text = this.list.slice(at, at + shape.length).map((token) => token.text);
    this.#replace(at, shape.length, { kind, text: text.join('') });
    return true;
  }

  /** Gives the tokens from `at` the `kinds`, one each; `_` removes a token. */
  relabel(at: number, kinds: string): void {
    const relabelled = [...kinds].map((kind, i) => ({ kind, text: this.list[at + i].text }));
    this.#replace(at, kinds.length, ...relabelled.filter(({ kind }) => kind !== '_'));
  }

  /** Relabels the first (or last) run of this shape. */
  rewrite(shape: string, kinds: string, which: 'first' | 'last' = 'first'): boolean {
    const at = which === 'first' ? this.shape.indexOf(shape) : this.shape.lastIndexOf(shape);
    if (at >= 0) this.relabel(at, kinds);
    return at >= 0;
  }

  /** Removes the first token of this kind and returns its text. */
  take(kind: string): string | undefined {
    const text = this.textOf(kind);
    this.rewrite(kind, '_');
    return text;
  }

  dropAll(kind: string): void {
    for (let at = this.shape.lastIndexOf(kind); at >= 0; at = this.shape.lastIndexOf(kind)) this.#replace(at, 1);
  }

  /** The text of the first token of this kind. */
  textOf(kind: string): string | undefined {
    const at = this.shape.indexOf(kind);
    return at < 0 ? undefined : this.list[at].text;
  }

  #replace(at: number, count: number, ...tokens: Token[]): void {
    this.list.splice(at, count, ...tokens);
    this.shape = this.shape.slice(0, at) + tokens.map(({ kind }) => kind).join('') + this.shape.slice(at + count);
  }
}
