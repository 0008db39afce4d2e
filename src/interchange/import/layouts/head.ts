// The start of a text, by which its layout is judged, and the whole text from any line of that start on.
import { encodeText } from '../../../io/text.js';
import { MAX_RECORD_LENGTH } from '../cells.js';
import { LINE_END } from '../csv-rows.js';
import { badInput } from '../faults.js';
import { type LineRange, skipsLine } from '../options.js';
import type { TextSource } from '../text-source.js';

export interface Line {
  /** From 1. */
  readonly line: number;
  readonly text: string;
}

/** Enough to judge the layout by. */
const HEAD_LENGTH = 2 ** 17;
const SAMPLE_LINES = 600;
/** A longer line is no row of a table that is laid out for the eye, so its start shows enough. */
const SAMPLE_LINE_LENGTH = 10_000;

const decode = (bytes: Uint8Array): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

export class Head {
  readonly name: string;
  /** It may break off within a line. */
  readonly text: string;
  readonly #isWhole: boolean;
  readonly #rest: AsyncIterable<Uint8Array>;
  readonly #skip: readonly LineRange[] | undefined;
  #lines: readonly Line[] | undefined;

  private constructor(source: TextSource, text: string, skip: readonly LineRange[] | undefined) {
    this.name = source.name;
    this.text = text;
    this.#isWhole = text.length < HEAD_LENGTH;
    this.#rest = source.chunks;
    this.#skip = skip;
  }

  static async read(source: TextSource, skip: readonly LineRange[] | undefined): Promise<Head> {
    let text = '';
    while (text.length < HEAD_LENGTH) {
      const { done, value } = await source.chunks.next();
      if (done) break;
      text += decode(value);
    }
    return new Head(source, text, skip);
  }

  /** The first lines that are not to be skipped. */
  get lines(): readonly Line[] {
    this.#lines ??= this.text
      .split(LINE_END)
      .slice(0, this.#isWhole ? undefined : -1)
      .flatMap((text, i) => (skipsLine(this.#skip, i + 1) ? [] : { line: i + 1, text }))
      .slice(0, SAMPLE_LINES)
      .map(({ line, text }) => ({ line, text: text.slice(0, SAMPLE_LINE_LENGTH) }));
    return this.#lines;
  }

  /** The whole text from a line on, as UTF-8. It can be read once. */
  async *bytesFrom(line: number): AsyncGenerator<Uint8Array> {
    let [at, start] = [1, 0];
    for (const end of this.text.matchAll(LINE_END)) {
      if (at === line) break;
      [at, start] = [at + 1, end.index + end[0].length];
    }
    if (at === line) yield encodeText(this.text.slice(start));
    yield* this.#rest;
  }

  /** The same in groups of lines, without those that are to be skipped. */
  async *linesFrom(first: number): AsyncGenerator<Line[]> {
    let line = first;
    const numbered = (texts: readonly string[]): Line[] =>
      texts.map((text) => ({ line: line++, text })).filter(({ line }) => !skipsLine(this.#skip, line));
    let unfinished = '';
    // A carriage return at the end of a chunk may be the start of a longer line end.
    let returns = '';
    for await (const chunk of this.bytesFrom(first)) {
      const text = returns + decode(chunk);
      returns = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
      const texts = text.slice(0, text.length - returns.length).split(LINE_END);
      if (unfinished.length + texts[0].length > MAX_RECORD_LENGTH) {
        throw badInput({ file: this.name, line }, `the line is longer than ${MAX_RECORD_LENGTH} characters`);
      }
      texts[0] = unfinished + texts[0];
      unfinished = texts.pop() as string;
      yield numbered(texts);
    }
    if (unfinished !== '') yield numbered([unfinished]);
  }
}
