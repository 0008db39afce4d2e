// Finds the columns of a fixed-width table that has no rule: the places where all of its rows are blank.
import { isTime, isValue, type Span, type Word } from './words.js';

export interface NamedSpan extends Span {
  /** The words of the header that stand over it. */
  readonly names: readonly Word[];
}

interface Column extends NamedSpan {
  /** The words of the rows. */
  readonly words: readonly Word[];
}

/** Several for each column that a table may have. */
const MAX_STRETCHES = 600;

export const overlap = (a: Span, b: Span): number => Math.min(a.end, b.end) - Math.max(a.start, b.start);

/** Judges by some twenty words, from all over the column. */
function mostly(words: readonly Word[], test: (text: string) => boolean): boolean {
  const count = Math.min(words.length, 21);
  const some = Array.from({ length: count }, (_, i) => words[Math.floor((i * words.length) / count)]);
  return 2 * some.filter(({ text }) => test(text)).length > count;
}

/** Joins each column to the one before it wherever `belongs` says so. */
function joined(columns: readonly Column[], belongs: (left: Column, right: Column) => boolean): Column[] {
  const result: Column[] = [];
  for (const right of columns) {
    const left = result.at(-1);
    if (!left || !belongs(left, right)) result.push(right);
    else {
      const [names, words] = [left.names.concat(right.names), left.words.concat(right.words)];
      result[result.length - 1] = { start: left.start, end: Math.max(left.end, right.end), names, words };
    }
  }
  return result;
}

/** The stretches that words cover without a gap. */
function covered(rows: readonly (readonly Word[])[], names: readonly Word[]): Column[] {
  const columns: { start: number; end: number; names: Word[]; words: Word[] }[] = [];
  const isName = new Set(names);
  for (const word of [...names, ...rows.flat()].sort((a, b) => a.start - b.start)) {
    if (word.start > (columns.at(-1)?.end ?? -1)) columns.push({ start: word.start, end: 0, names: [], words: [] });
    const column = columns[columns.length - 1];
    column.end = Math.max(column.end, word.end);
    (isName.has(word) ? column.names : column.words).push(word);
  }
  return columns;
}

const gap = (left: Span | undefined, right: Span | undefined): number =>
  left && right ? right.start - left.end : Number.POSITIVE_INFINITY;

/** `names` are the words of the header, if there is one. */
export function findSpans(rows: readonly (readonly Word[])[], names: readonly Word[]): NamedSpan[] {
  const isText = ({ words }: Column): boolean => !mostly(words, isValue);
  const isTimes = ({ words }: Column): boolean => mostly(words, isTime);
  const isEmpty = ({ words }: Column): boolean => words.length === 0;
  const isUnnamed = (column: Column | undefined): boolean => names.length > 0 && column?.names.length === 0;
  let columns = covered(rows, names);
  if (columns.length > MAX_STRETCHES) return [];

  // A word of the header over no data is part of the name next to it, or stands a little aside of its data.
  const isPart = (a: Column, b: Column): boolean => gap(a.names.at(-1), b.names[0]) === 1;
  columns = joined(columns, (a, b) => (isEmpty(a) || isEmpty(b)) && isPart(a, b));
  columns = joined(columns, (a, b) => (isEmpty(a) && isUnnamed(b)) || (isUnnamed(a) && isEmpty(b)));

  // Data under no name go with a neighbour one blank away, as the parts of an angle do. Prose may have wider gaps.
  const touch = (a: Column, b: Column): boolean => gap(a, b) === 1 && !isTimes(a) && !isTimes(b);
  // R and pandas print the names of the rows at the margin, and only the longest touches the numbers.
  const areRowNames = (a: Column, b: Column): boolean =>
    a.start === 0 &&
    !isText(b) &&
    rows.some((row) =>
      row.some((word, i) => i > 0 && overlap(word, b) > 0 && row[i - 1].end <= a.end && gap(row[i - 1], word) > 2),
    );
  columns = joined(columns, (a, b) => isUnnamed(b) && touch(a, b));
  columns = joined(columns, (a, b) => isUnnamed(a) && touch(a, b) && !areRowNames(a, b));
  columns = joined(columns, (a, b) => isUnnamed(b) && isText(a) && isText(b));

  // Where other columns stand further apart, one blank between texts is a blank within them.
  const hasWideGaps = columns.some((column, i) => i > 0 && gap(columns[i - 1], column) > 1);
  const isPhrase = (a: Column, b: Column): boolean =>
    gap(a, b) === 1 && isText(a) && isText(b) && (names.length === 0 || isPart(a, b));
  return hasWideGaps ? joined(columns, isPhrase) : columns;
}
