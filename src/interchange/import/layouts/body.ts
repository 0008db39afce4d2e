// Finds where the rows of a table start and end among titles, comments and footers.
import { isPlaceholder } from '../numbers.js';
import type { Line } from './head.js';
import { hasWideGap, isBlank, isComment, isRule, isSentence, isValue } from './words.js';

export interface Body {
  /** All lines before the rows. */
  readonly above: readonly Line[];
  /** The first rows. Lines that are unlike the others are left out. */
  readonly rows: readonly Line[];
  readonly firstLine: number;
}

/** Gives the cells of a line, as well as they can be told before the layout is known. */
export type Splitter = (text: string) => readonly string[];

/** A line as letters: `v` for each value, `n` for each word for null, and `p` for each stretch of prose. */
type Shape = string;

/** A line such as `Samples: 100`, of which preambles are made. */
const SETTING = /^\s*[a-z][^:=\d]{0,60}(?::\s|=)/i;

export const hasContent = ({ text }: Line): boolean => !isBlank(text) && !isComment(text) && !isRule(text);

const count = (shape: Shape, letter: string): number => shape.split(letter).length - 1;

function shapeOf(cells: readonly string[]): Shape {
  // Na is sodium.
  const letter = (cell: string): string => (isValue(cell) ? 'v' : isPlaceholder(cell) && cell !== 'Na' ? 'n' : 'p');
  return cells.filter(Boolean).map(letter).join('').replace(/p+/g, 'p');
}

function isLike(shape: Shape, usual: Shape): boolean {
  const [values, wanted] = [count(shape, 'v'), count(usual, 'v') / 2];
  const extra = count(shape, 'p') - count(usual, 'p');
  return extra <= 0 ? values + count(shape, 'n') >= wanted : values >= wanted && values > extra;
}

/** The shape that holds the most values. Those in a sentence count for little. */
function usualShape(lines: readonly Line[], shapes: readonly Shape[]): Shape | undefined {
  const weights = new Map<Shape, number>();
  for (const [i, shape] of shapes.entries()) {
    const weight = count(shape, 'v') * (isSentence(lines[i].text) ? 0.1 : 1);
    if (weight > 0) weights.set(shape, (weights.get(shape) ?? 0) + weight);
  }
  // Of equals the later one wins, since a table follows its preamble.
  return [...weights].reverse().sort((a, b) => b[1] - a[1])[0]?.[0];
}

export class BodyFinder {
  readonly #lines: readonly Line[];
  readonly #shapes: readonly Shape[];
  readonly #usual: Shape | undefined;
  /** For each line, whether it has about the values that most rows have. */
  readonly #isRowLike: readonly boolean[];

  constructor(lines: readonly Line[], split: Splitter) {
    this.#lines = lines;
    this.#shapes = lines.map((line) => (hasContent(line) && !SETTING.test(line.text) ? shapeOf(split(line.text)) : ''));
    const usual = usualShape(lines, this.#shapes);
    this.#usual = usual;
    this.#isRowLike = this.#shapes.map((shape) => usual !== undefined && isLike(shape, usual));
  }

  /** The rows from a line on. They end at a gap that is not followed by more of them. */
  from(line: number): Body {
    const start = this.#lines.findIndex((next) => next.line >= line && hasContent(next));
    if (start < 0) return { above: this.#lines, rows: [], firstLine: (this.#lines.at(-1)?.line ?? 0) + 1 };
    const above = this.#lines.slice(0, start);
    const seen = new Set(above.map(({ text }) => text));
    const found: number[] = [];
    for (let i = start, isApart = false; i < this.#lines.length; i++) {
      const { text } = this.#lines[i];
      if (isBlank(text) || isRule(text)) isApart = true;
      if (!hasContent(this.#lines[i]) || (seen.has(text) && i > start)) continue;
      if (isApart && this.#shapes[i] !== this.#usual) break;
      isApart = false;
      found.push(i);
    }
    const alike = found.filter((i) => this.#isRowLike[i]);
    const rows = (2 * alike.length >= found.length ? alike : found).map((i) => this.#lines[i]);
    return { above, rows, firstLine: this.#lines[start].line };
  }

  /** The rows around the first line of the usual shape. One that stands alone may be part of a preamble. */
  byValues(): Body | undefined {
    const lines = this.#lines;
    const content = [...lines.keys()].filter((i) => hasContent(lines[i]));
    const usual = this.#usual;
    if (usual === undefined) return undefined;
    const shape = (k: number): Shape => this.#shapes[content[k]] ?? '';
    const isRow = (k: number): boolean => this.#isRowLike[content[k]];
    const touchesNext = (k: number): boolean => content[k] + 1 === content[k + 1];
    const isWordy = (k: number): boolean => isSentence(lines[content[k]].text);
    const isUsual = (k: number): boolean => shape(k) === usual && (touchesNext(k) || !isWordy(k));
    // A row with gaps has fewer values, but no more prose.
    const isSparse = (k: number): boolean => shape(k).includes('v') && count(shape(k), 'p') <= count(usual, 'p');
    const joinsNext = (k: number): boolean =>
      isUsual(k) || ((isRow(k) || isSparse(k)) && touchesNext(k) && !isWordy(k));
    let start = content.findIndex((_, k) => isUsual(k) && (isRow(k + 1) || joinsNext(k - 1)));
    if (start < 0) start = content.findLastIndex((_, k) => shape(k) === usual);
    while (joinsNext(start - 1)) start--;
    return start < 0 ? undefined : this.from(lines[content[start]].line);
  }

  /** The rows below the first rule that underlines a header. A table may also have a rule above its header. */
  belowRule(): Body | undefined {
    const lines = this.#lines;
    const isHeader = (i: number): boolean =>
      i >= 0 && !isBlank(lines[i].text) && !isRule(lines[i].text) && !this.#isRowLike[i];
    const rules = [...lines.keys()].filter((i) => isRule(lines[i].text) && isHeader(i - 1));
    // A rule in several parts is more telling than one that may underline a title.
    const first = rules.find((i) => /\S\s+[-=─]/.test(lines[i].text.replace(/^[#%]/, ''))) ?? rules[0];
    if (first === undefined) return undefined;
    const isTitle = !hasWideGap(lines[first - 1].text);
    const repeat = [first + 2, first + 3].find(
      (i) =>
        isTitle && lines[i]?.text === lines[first].text && !this.#shapes[i - 1].includes('v') && lines[i + 1]?.text,
    );
    return this.from(lines[repeat ?? first].line);
  }

  /** The rows below the first line that is no comment. */
  belowFirstLine(): Body | undefined {
    const first = this.#lines.findIndex(hasContent);
    const isHeader = first >= 0 && this.#shapes[first] !== '' && !this.#isRowLike[first];
    return isHeader ? this.from(this.#lines[first].line + 1) : undefined;
  }
}
