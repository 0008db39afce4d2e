// Finds the lines above the rows of a table that may name its columns.
import type { Line } from './head.js';
import { isBlank, isComment, isRule, isSentence, uncommented, wordsOf } from './words.js';

export interface Header {
  /** The line with the names. */
  readonly names: Line;
  /** A line of units below it. */
  readonly units?: Line;
  /** The lines just above it, the nearest first. They may hold the first words of names. */
  readonly upper: readonly Line[];
  readonly rule?: Line;
}

const UNITS =
  'deg|rad|arcsec|mas|mag|au|pc|[kcmun]?m|[mun]?s|sec|min|hr?|d|days?|yr|k?g|[km]?[VAWK]|[kMG]?Hz|m?Jy|nT|Pa|dB|UTC|TDB|TT';
const UNIT = new RegExp(String.raw`^(?:[-/%]|(?:${UNITS})(?:/\w+)?|[([][A-Za-z%°µ][^)\]]{0,30}[)\]])$`);
const MAX_UPPER_LINES = 2;

/** The text of a header, with blanks for a comment mark and a label such as `Columns:`. */
export function headerText({ text }: Line): string {
  return uncommented(text).replace(/^\s*(?:col(?:umn)?s?|fields|names) ?:/i, (label) => ' '.repeat(label.length));
}

export const isUnit = (word: string): boolean => UNIT.test(word);

function isUnits(line: Line): boolean {
  return wordsOf(headerText(line).replace(/[([][^)\]]{0,30}[)\]]/g, '-')).every(({ text }) => isUnit(text));
}

/** `given` is the line that the user names. Otherwise the header is the last line with words, or the one above units. */
export function findHeader(above: readonly Line[], given: number | undefined): Header | undefined {
  const hasWords = ({ text }: Line): boolean => !isBlank(uncommented(text)) && !isRule(text);
  const worded = above.filter(hasWords);
  // Comments between a header and its rows are not the header.
  const lastPlain = above.findLastIndex((line) => hasWords(line) && !isComment(line.text));
  const isPlainAdjacent = lastPlain >= 0 && isRule(above[lastPlain + 1]?.text ?? '');
  const last = given ? worded.find(({ line }) => line === given) : isPlainAdjacent ? above[lastPlain] : worded.at(-1);
  if (!last) return undefined;

  const at = above.indexOf(last);
  const upper: Line[] = [];
  const belongs = (line?: Line): boolean => !!line && hasWords(line) && isComment(line.text) === isComment(last.text);
  for (let i = at - 1; !given && belongs(above[i]); i--) upper.push(above[i]);
  const rule = above.slice(at + 1, at + 3).find(({ text }) => isRule(text));
  if (upper.length > 0 && isUnits(last) && wordsOf(headerText(upper[0])).length > 1) {
    return { names: upper[0], units: last, upper: upper.slice(1, 1 + MAX_UPPER_LINES), rule };
  }
  return { names: last, upper: upper.slice(0, MAX_UPPER_LINES), rule };
}

/** Whether a line is a comment that reads as a sentence, or as a setting such as `dt = 0.5`. */
export function isRemark(line: Line): boolean {
  const text = headerText(line);
  return isComment(line.text) && (isSentence(text) || /\s=\s|^\s*\w+=|^[\w ]+:\s/.test(text));
}

/** Comments that number the columns, one on each line, as `# 1 NUMBER` and `# Column 1: time` do. */
export function numberedNames(above: readonly Line[]): Line[] {
  const found: Line[] = [];
  for (const { line, text } of above.filter(({ text }) => isComment(text))) {
    const [, number, name] = /^\s*(?:col(?:umn)?\.? ?)?(\d+)[:.)]? +(\S+(?: \S+)*)/i.exec(uncommented(text)) ?? [];
    if (Number(number) === found.length + 1) found.push({ line, text: name });
  }
  return found;
}

/** The ways to cut a header into names, the likeliest first. A unit or a time scale goes with the name before it. */
export function nameLists(line: Line): string[][] {
  const text = headerText(line).trim();
  const words = wordsOf(text).map((word) => word.text);
  if (text.includes('"')) return [words];
  const withUnits = text.match(/\S+(?: [([][^)\]]{0,30}[)\]]| (?:UTC|TDB|TD?T)(?!\S))?/g) ?? [];
  if (isRemark(line)) return [];
  const isList = isComment(line.text) && text.includes(',');
  return [...(isList ? [text.split(/, ?/)] : []), text.split(/\s\s+|\t/), withUnits, words];
}
