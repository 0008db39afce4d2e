// Finds where the rows of a table start and end among titles, comments and footers.
import type { Line } from './head.js';
import { hasWideGap, isBlank, isComment, isProse, isRule, isValue } from './words.js';

export interface Body {
  /** All lines before the rows. */
  readonly above: readonly Line[];
  /** The first rows. Lines that are unlike the others are left out. */
  readonly rows: readonly Line[];
  readonly firstLine: number;
}

/** Gives the cells of a line, as well as they can be told before the layout is known. */
export type Splitter = (text: string) => readonly string[];

/** How many values a line has, how many words for null, and how many stretches of prose. */
interface Shape {
  readonly values: number;
  readonly nulls: number;
  readonly phrases: number;
}

/** A line such as `Samples: 100`, of which preambles are made. */
const SETTING = /^\s*[a-z][^:=\d]{0,60}(?::\s|=)/i;

export const hasContent = ({ text }: Line): boolean => !isBlank(text) && !isComment(text) && !isRule(text);

function shapeOf(cells: readonly string[]): Shape {
  // Na is sodium.
  const prose = cells.map((cell) => isProse(cell) || cell === 'Na');
  const values = cells.filter(isValue).length;
  const nulls = cells.filter((cell, c) => cell !== '' && !prose[c]).length - values;
  return { values, nulls, phrases: prose.filter((is, c) => is && !prose[c - 1]).length };
}

function isLike({ values, nulls, phrases }: Shape, usual: Shape): boolean {
  const extra = Math.max(phrases - usual.phrases, 0);
  return extra === 0 ? 2 * (values + nulls) >= usual.values : 2 * values >= usual.values && values > extra;
}

/** The shape that holds the most values. */
function usualShape(shapes: readonly Shape[]): Shape | undefined {
  const weights = new Map<string, [Shape, number]>();
  for (const shape of shapes.filter(({ values }) => values > 0)) {
    const key = `${shape.values} ${shape.phrases}`;
    weights.set(key, [shape, (weights.get(key)?.[1] ?? 0) + shape.values]);
  }
  // Of equals the later one wins, since a table follows its preamble.
  return [...weights.values()].reverse().sort((a, b) => b[1] - a[1])[0]?.[0];
}

export class BodyFinder {
  readonly #lines: readonly Line[];
  /** For each line, whether it has about the values that most rows have. */
  readonly #isRowLike: readonly boolean[];
  readonly #hasValues: readonly boolean[];

  constructor(lines: readonly Line[], split: Splitter) {
    const shapes = lines.map((line) => shapeOf(hasContent(line) && !SETTING.test(line.text) ? split(line.text) : []));
    const usual = usualShape(shapes);
    this.#lines = lines;
    this.#hasValues = shapes.map(({ values }) => values > 0);
    this.#isRowLike = shapes.map((shape) => usual !== undefined && isLike(shape, usual));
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
      if (isApart && !this.#isRowLike[i]) break;
      isApart = false;
      found.push(i);
    }
    const alike = found.filter((i) => this.#isRowLike[i]);
    const rows = (2 * alike.length >= found.length ? alike : found).map((i) => this.#lines[i]);
    return { above, rows, firstLine: this.#lines[start].line };
  }

  /** The rows from the first two in a row that hold values, or else from the last that does. */
  byValues(): Body | undefined {
    const content = [...this.#lines.keys()].filter((i) => hasContent(this.#lines[i]));
    const alike = content.map((i) => this.#isRowLike[i]);
    const pair = alike.findIndex((is, k) => is && alike[k + 1]);
    const start = pair >= 0 ? pair : alike.lastIndexOf(true);
    return start < 0 ? undefined : this.from(this.#lines[content[start]].line);
  }

  /** The rows below the first rule that underlines a header. A table may also have a rule above its header. */
  belowRule(): Body | undefined {
    const lines = this.#lines;
    const isHeader = (i: number): boolean =>
      i >= 0 && !isBlank(lines[i].text) && !isRule(lines[i].text) && !this.#isRowLike[i];
    const underlines = (i: number): boolean => isRule(lines[i]?.text ?? '') && isHeader(i - 1);
    // A rule in several parts is more telling than one that may underline a title.
    const rules = [...lines.keys()].filter(underlines);
    const first = rules.find((i) => /\S\s+[-=─]/.test(lines[i].text.replace(/^[#%]/, ''))) ?? rules[0];
    if (first === undefined) return undefined;
    const isTitle = !hasWideGap(lines[first - 1].text);
    const repeat = [first + 2, first + 3].find(
      (i) => isTitle && lines[i]?.text === lines[first].text && !this.#hasValues[i - 1] && lines[i + 1]?.text,
    );
    return this.from(lines[repeat ?? first].line);
  }

  /** The rows below the first line that is no comment. */
  belowFirstLine(): Body | undefined {
    const first = this.#lines.findIndex(hasContent);
    return first < 0 || this.#isRowLike[first] ? undefined : this.from(this.#lines[first].line + 1);
  }
}
