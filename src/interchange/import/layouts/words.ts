// The words of a line, and the kinds of words and lines that give a table away.
import { isPlaceholder } from '../numbers.js';
import { writtenTime } from '../times.js';

/** A stretch of a line, without its end. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Word extends Span {
  /** Without its quotes. */
  readonly text: string;
  readonly isQuoted: boolean;
}

const [TAB, BLANK, QUOTE, NO_BREAK_SPACE] = [9, 32, 34, 160];
const TAB_WIDTH = 8;
/** Far more than a table has columns. The rest of a line is one word. */
const MAX_WORDS = 10_000;

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
const DATES = [
  String.raw`\d{4} ${MONTH} {1,2}\d\d?`,
  String.raw`\d\d? ${MONTH} \d{4}`,
  String.raw`${MONTH} {1,2}\d\d?,? \d{4}`,
  String.raw`\d{1,4}[-/.](?:\d\d?|${MONTH})[-/.]\d{1,4}`,
  String.raw`\d{4}[-/:]\d{3}(?: //)?`,
];
const CLOCK = String.raw`[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?Z?(?: [AP]M)?(?: (?:UTC?|GMT|TDB|TD?T|[+-]\d\d:\d\d))?`;
/** A date that has blanks in it, or between it and its clock. */
const TIME = new RegExp(String.raw`(?:A\.D\. )?(?:${DATES.join('|')})(?:${CLOCK})?(?!\S)`, 'iy');

/** A number, an ISO time, a time of day or a clock reading. */
const NUMERIC = /^[+−-]?\.?\d(?:[\d.,:/+edt-]*[\dz%])?$|^[+-]?(?:nan|inf|infinity)$/i;

/** Text from a web page may have no-break spaces for blanks. Between digits, one groups thousands. */
function isBlankAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code === BLANK || code === TAB || (code === NO_BREAK_SPACE && !/\d.\d/.test(text.slice(at - 1, at + 2)));
}

/** The position of the quote that ends a word, or -1. R writes a quote in a word as \", and others as "". */
function closingQuote(text: string, start: number): number {
  let escaped = -1;
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    const endsWord = at + 1 === text.length || isBlankAt(text, at + 1);
    if (text[at - 1] === '\\') escaped = endsWord && escaped < 0 ? at : escaped;
    else if (endsWord) return at;
    else if (text[at + 1] === '"') at++;
    else break;
  }
  // The word ended in a backslash.
  return escaped;
}

/** Cuts a line at blanks and tabs. Text in quotes is one word, and with `joinsTimes` so is a date with its clock. */
export function wordsOf(text: string, joinsTimes = false): Word[] {
  const words: Word[] = [];
  for (let start = 0; start < text.length; start++) {
    if (isBlankAt(text, start)) continue;
    const quote = text.charCodeAt(start) === QUOTE ? closingQuote(text, start) : -1;
    let end = quote >= 0 ? quote + 1 : words.length < MAX_WORDS ? start : text.length;
    TIME.lastIndex = start;
    if (joinsTimes && end === start && TIME.test(text)) end = TIME.lastIndex;
    while (end < text.length && !isBlankAt(text, end)) end++;
    const written = quote >= 0 ? text.slice(start + 1, quote).replace(/["\\]"/g, '"') : text.slice(start, end);
    words.push({ start, end, text: written, isQuoted: quote >= 0 });
    start = end;
  }
  return words;
}

/** The line as a terminal shows it. */
export function withoutTabs(text: string): string {
  let added = 0;
  return text.replace(/\t/g, (_, at: number) => {
    const blanks = TAB_WIDTH - ((at + added) % TAB_WIDTH);
    added += blanks - 1;
    return ' '.repeat(blanks);
  });
}

export function isTime(cell: string): boolean {
  return /\d/.test(cell) && Number.isNaN(Number(cell)) && writtenTime(cell) !== undefined;
}

/** Whether a cell is data for certain, and no name or prose. */
export function isValue(cell: string): boolean {
  return NUMERIC.test(cell) || isTime(cell);
}

/** Whether a cell is neither a value nor a way to say that there is none. */
export function isProse(cell: string): boolean {
  return !isValue(cell) && !isPlaceholder(cell);
}

export const isBlank = (text: string): boolean => !/\S/.test(text);

export const hasWideGap = (text: string): boolean => /\S(?:\s\s+|\t)\S/.test(text);

/** Whether a line reads as a sentence, such as `Made by a script`. */
export const isSentence = (text: string): boolean =>
  /\S (?:by|of|on|the|from|with|for|is|are|and) /.test(text) && !hasWideGap(text);

const COMMENT_MARK = /^\s*(?:#+|%+|!|;+|\/\/)/;

export const isComment = (text: string): boolean => COMMENT_MARK.test(text);

/** A comment with blanks in place of its mark, so that its words stay where they are. */
export function uncommented(text: string): string {
  return text.replace(COMMENT_MARK, (mark) => ' '.repeat(mark.length));
}

/** A line of dashes or the like, which may be commented. A row of nulls has only short dashes. */
export function isRule(text: string): boolean {
  return !/[^\s#%+*=_~─-]/.test(text) && /[-=_*~─]{3}|==/.test(text);
}

/** A rule that may have bars and corners in it. */
export function isBorder(text: string): boolean {
  return isRule(text) || (!/[^\s|:+=─┌┬┐├┼┤└┴┘═-╬-]/.test(text) && /[-=─═]{3}|--[:+|]/.test(text));
}
