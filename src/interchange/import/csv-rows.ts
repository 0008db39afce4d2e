// Cuts delimited text into rows and cells, working on its bytes.
import { BLANK, encodeText } from '../../io/text.js';
import { CR, findByte, fourOf, hasBytes, LF, QUOTE, spaceAt, textOf, trimmedEnd } from './bytes.js';
import type { TextRow } from './rows.js';
import { TextWindow } from './text-window.js';

export interface Syntax {
  readonly delimiter: string;
  /** Blanks around cells are there for looks. */
  readonly isPadded: boolean;
}

export type CsvRow = TextRow;

export const LINE_END = /\r\r?\n|\r|\n/g;

/** How a cell is written. The span of a quoted one leaves out the quotes around it. */
export const BARE_CELL = 0;
export const QUOTED_CELL = 1;
/** Quoted, with doubled quotes inside. */
export const ESCAPED_CELL = 2;
/** It starts with quoted text and goes on after it, so those quotes are part of the cell. */
const STRAY_CELL = 3;

const QUOTES = fourOf(QUOTE);
const BELOW_LINE_ENDS = fourOf(CR + 1);
/** A line end or a character has at most this many bytes. */
const LOOK_AHEAD = 3;

export const UNCLOSED_QUOTE = 'a quote is never closed';

function lineEndLength(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at] === LF || at + 1 >= end) return 1;
  if (bytes[at + 1] === LF) return 2;
  return bytes[at + 1] === CR && at + 2 < end && bytes[at + 2] === LF ? 3 : 1;
}

const unescaped = (text: string): string => text.replaceAll('""', '"');

/** Finds the cells of one row after another. Its fields describe the row that was cut last. */
export class RowCutter {
  /** For each cell: its start, its end, and how it is written. */
  spans = new Int32Array(3 * 64);
  cellCount = 0;
  /** The row as written, without its line end. */
  start = 0;
  end = 0;
  line = 0;
  hasStrayQuote = false;
  /** Why the row cannot be read. */
  fault: string | undefined;
  nextLine: number;
  readonly #window: TextWindow;
  readonly #delimiter: Uint8Array;
  readonly #isPadded: boolean;
  /** The line ends within quotes, in the row that is being cut. */
  #breaks = 0;

  constructor(window: TextWindow, { delimiter, isPadded }: Syntax, firstLine: number) {
    this.#window = window;
    this.#delimiter = encodeText(delimiter);
    this.#isPadded = isPadded;
    this.nextLine = firstLine;
  }

  /** Takes the next row from the window. Gives false if the window does not hold all of one. */
  cut(): boolean {
    const window = this.#window;
    const { bytes, end, isLast } = window;
    if (window.at >= end) return false;
    this.cellCount = 0;
    this.#breaks = 0;
    this.hasStrayQuote = false;
    this.fault = undefined;
    let at = window.at;
    for (;;) {
      if (this.#isPadded) at = this.#skipPadding(at);
      at = bytes[at] === QUOTE ? this.#cutQuoted(at) : this.#cutBare(at, at, BARE_CELL);
      if (bytes[at] === LF || bytes[at] === CR) break;
      at += this.#delimiter.length;
    }
    if (!isLast && at + LOOK_AHEAD > end) return false;
    this.start = window.at;
    this.end = at;
    this.line = this.nextLine;
    this.nextLine += 1 + this.#breaks;
    window.at = Math.min(end, at + lineEndLength(bytes, at, end));
    return true;
  }

  /** The row in strings. */
  get row(): TextRow {
    const { bytes } = this.#window;
    const { spans, start, end, line } = this;
    const text = textOf(bytes, start, end);
    const isAscii = text.length === end - start;
    const cells: string[] = [];
    const quoted: boolean[] = [];
    for (let i = 0; i < 3 * this.cellCount; i += 3) {
      const form = spans[i + 2];
      let cell = isAscii ? text.slice(spans[i] - start, spans[i + 1] - start) : textOf(bytes, spans[i], spans[i + 1]);
      if (form === ESCAPED_CELL) cell = unescaped(cell);
      if (form === STRAY_CELL) cell = cell.replace(/^"([^"]*(?:""[^"]*)*)"/, (_, inside) => `"${unescaped(inside)}"`);
      cells.push(cell);
      quoted.push(form === QUOTED_CELL || form === ESCAPED_CELL);
    }
    return { line, text, cells, quoted };
  }

  #endsCell(at: number): boolean {
    const { bytes } = this.#window;
    const delimiter = this.#delimiter;
    const byte = bytes[at];
    if (byte === delimiter[0]) return delimiter.length === 1 || hasBytes(bytes, at, delimiter);
    return byte === LF || byte === CR;
  }

  #skipPadding(start: number): number {
    const { bytes } = this.#window;
    let at = start;
    while (!this.#endsCell(at) && spaceAt(bytes, at) > 0) at += spaceAt(bytes, at);
    return at;
  }

  /** Adds the cell that starts at `start` and ends at the first delimiter after `from`. Gives the place of that. */
  #cutBare(start: number, from: number, form: number): number {
    const { bytes, view } = this.#window;
    const delimiters = fourOf(this.#delimiter[0]);
    let at = from - 1;
    do at = findByte(view, at + 1, delimiters, delimiters, BELOW_LINE_ENDS);
    while (!this.#endsCell(at));
    this.#addCell(start, this.#isPadded ? trimmedEnd(bytes, start, at) : at, form);
    return at;
  }

  #cutQuoted(open: number): number {
    const { bytes, view, end } = this.#window;
    let form = QUOTED_CELL;
    let close = open + 1;
    for (;;) {
      close = findByte(view, close, QUOTES, QUOTES, BELOW_LINE_ENDS);
      const byte = bytes[close];
      if (close >= end) {
        this.fault ??= UNCLOSED_QUOTE;
        return end;
      }
      if (byte === LF || byte === CR) {
        this.#breaks++;
        close += lineEndLength(bytes, close, end);
      } else if (byte !== QUOTE) {
        close++;
      } else if (bytes[close + 1] === QUOTE) {
        form = ESCAPED_CELL;
        close += 2;
      } else {
        break;
      }
    }
    // Archives pad a quoted cell to the width of its column, even where no other cell has blanks before it.
    let after = this.#isPadded ? this.#skipPadding(close + 1) : close + 1;
    while (bytes[after] === BLANK && !this.#endsCell(after)) after++;
    if (this.#endsCell(after)) {
      this.#addCell(open + 1, close, form);
      return after;
    }
    if (this.#isPadded) this.fault ??= 'text follows a closing quote';
    this.hasStrayQuote = true;
    return this.#cutBare(open, after, STRAY_CELL);
  }

  #addCell(start: number, end: number, form: number): void {
    const i = 3 * this.cellCount++;
    if (i === this.spans.length) {
      const larger = new Int32Array(2 * i);
      larger.set(this.spans);
      this.spans = larger;
    }
    this.spans[i] = start;
    this.spans[i + 1] = end;
    this.spans[i + 2] = form;
  }
}

/** The first rows of a text that may break off anywhere. Rows that cannot be read are left out. */
export function sampleRows(text: string, syntax: Syntax, count: number): TextRow[] {
  const cutter = new RowCutter(TextWindow.of(encodeText(text)), syntax, 1);
  const rows: TextRow[] = [];
  while (rows.length < count && cutter.cut()) if (!cutter.fault) rows.push(cutter.row);
  return rows;
}

/** For each cell, whether it stood between quotes. */
export function quotedCells({ quoted }: TextRow, _: Syntax): readonly boolean[] {
  return quoted;
}
