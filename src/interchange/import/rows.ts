// The rules for the rows of any text table: which lines are skipped, how wide a row must be, and what is null.
import { describe, type ErrorPlace } from '../../errors.js';
import { encodeText } from '../../io/text.js';
import { unguardFormula } from '../guard.js';
import { hasBytes, MAY_BE_SPACE } from './bytes.js';
import { CellBlock } from './cells.js';
import { badInput, type Notes } from './faults.js';
import { type ImportOptions, skipsLine } from './options.js';

export interface TextRow {
  readonly line: number;
  /** As written, without its line end. */
  readonly text: string;
  readonly cells: readonly string[];
  /** For each cell, whether it stood between quotes. */
  readonly quoted: readonly boolean[];
}

export interface RowLayout {
  /** One for each field, and empty where it has no name. */
  readonly headers: readonly string[];
  /** The header as it was written. It is no row of the table, and nor are its repeats. */
  readonly header?: { readonly line: number; readonly text: string };
  /** Every cell is quoted, so `""` says no more than an empty cell. */
  readonly quotesAll?: boolean;
  /** What separates the cells. */
  readonly delimiter: string;
}

/** Excel's way to keep a cell such as 007 as text. */
const TEXT_FORMULA = /^="([^"]*)"$/;
const TOTAL = /^\s*(grand )?(totals?|sum)\W*$/i;
const COMMENT_MARK = '#'.charCodeAt(0);
const BYTE_ORDER_MARK = encodeText('\ufeff');

/** Checks rows against the header, and tells null from blank. */
export class RowReader {
  readonly #name: string;
  readonly #layout: RowLayout;
  readonly #options: ImportOptions;
  readonly #notes: Notes;
  /** Cells up to the last that has a name. */
  readonly #needed: number;
  readonly #header: Uint8Array | undefined;
  /** 1 for each byte that shows a row not to be empty. */
  readonly #fills: Uint8Array;
  /** The line of the last row so far, if that looks like a total. */
  #total: number | undefined;

  constructor(name: string, layout: RowLayout, options: ImportOptions, notes: Notes) {
    this.#name = name;
    this.#layout = layout;
    this.#options = options;
    this.#notes = notes;
    this.#needed = layout.headers.findLastIndex((header) => header !== '') + 1 || layout.headers.length;
    this.#header = layout.header && encodeText(layout.header.text);
    this.#fills = MAY_BE_SPACE.map((maybe, byte) => Number(!maybe && (byte < 0x80 || byte >= 0xc0)));
    for (const byte of encodeText(`"'${layout.delimiter}`)) this.#fills[byte] = 0;
  }

  /**
   * Whether `add` would just take the cells of the row from `start` up to `end`, so that the caller may do so itself. The
   * row has no stray quote, and no text beyond the table's width.
   */
  isPlain(bytes: Uint8Array, start: number, end: number, cellCount: number, line: number): boolean {
    const { skip, ragged } = this.#options;
    const header = this.#header;
    if (cellCount !== this.#layout.headers.length) {
      if (bytes[start] === COMMENT_MARK || (cellCount < this.#needed && !ragged)) return false;
    }
    if (header?.length === end - start && hasBytes(bytes, start, header)) return false;
    if (hasBytes(bytes, start, BYTE_ORDER_MARK) || (skip && skipsLine(skip, line))) return false;
    for (let at = start; at < end; at++) if (this.#fills[bytes[at]]) return true;
    return false;
  }

  /** Adds the row to the block, unless it is no row of the table. */
  add(row: TextRow, block: CellBlock): void {
    const { line, text, cells, quoted } = row;
    const { header, quotesAll } = this.#layout;
    const { width } = block;
    if (skipsLine(this.#options.skip, line)) return;
    if (header && (text === header.text || text === `\ufeff${header.text}`)) {
      if (line === header.line) return;
      if (width > 1) return void this.#notes.add('a repeat of the header was skipped', line);
    }
    this.#checkBreaks(row);
    const values = cells.map((cell, c) => (cell === '' ? (quoted[c] && !quotesAll ? '' : null) : this.unguarded(cell)));
    if (values.every((value) => value === null || (value.trim() === '' && !text.includes('"')))) {
      if (cells.length > 1 || width === 1) block.endEmptyRow(line);
      return;
    }
    if (cells.length !== width) {
      if (text.startsWith('#') && !/^#\w/.test(text)) return void this.#notes.add('a comment was skipped', line);
      this.#checkWidth(row);
    }
    for (let c = 0; c < Math.min(width, values.length); c++) {
      const value = values[c];
      if (value !== null) block.setText(c, value, quoted[c]);
    }
    block.endRow(line);
  }

  /** Passes the blocks on, and remarks on a last row that looks like a total. */
  async *watch(blocks: AsyncIterable<CellBlock>): AsyncGenerator<CellBlock> {
    for await (const block of blocks) {
      const row = block.empties.subarray(0, block.length).lastIndexOf(0);
      if (row >= 0) this.#total = TOTAL.test(firstText(block, row)) ? block.lines[row] : undefined;
      yield block;
    }
    const line = this.#total;
    if (line) this.#notes.add(`this row looks like a total, but was imported; --skip ${line} leaves it out`, line);
  }

  /** A cell's text without what keeps a spreadsheet from running it or taking it for a number. */
  unguarded(cell: string): string {
    if (this.#options.guard === false) return cell;
    return cell[0] === '=' ? cell.replace(TEXT_FORMULA, '$1') : unguardFormula(cell);
  }

  /** A stray quote would otherwise swallow the rows up to the next one. */
  #checkBreaks({ line, cells, quoted }: TextRow): void {
    const c = cells.findIndex((cell, c) => !quoted[c] && /[\r\n]/.test(cell));
    if (c >= 0) throw badInput(this.#place(line, c), 'a quote is never closed');
  }

  #checkWidth({ line, cells }: TextRow): void {
    const { headers, delimiter } = this.#layout;
    const counts = `the row has ${cells.length} cell${cells.length === 1 ? '' : 's'}, but the header has ${headers.length}`;
    const extra = cells.findIndex((cell, c) => c >= headers.length && cell.trim() !== '');
    if (extra >= 0) {
      throw badInput(this.#place(line, extra), `${counts}; text with ${describe(delimiter)} in it needs quotes`);
    }
    if (cells.length < this.#needed && !this.#options.ragged) {
      throw badInput(this.#place(line, cells.length), `${counts}; --ragged takes the missing ones for empty`);
    }
  }

  #place(line: number, c: number): ErrorPlace {
    return { file: this.#name, line, column: this.#layout.headers[c] || String(c + 1) };
  }
}

function firstText(block: CellBlock, row: number): string {
  for (let cell = row * block.width; cell < (row + 1) * block.width; cell++) {
    if (block.marks[cell] && block.ends[cell] > block.starts[cell]) return block.text(cell);
  }
  return '';
}

/** Blocks of the rows that a layout's reader has cut into cells. */
export function rowBlocks(
  name: string,
  groups: AsyncIterable<Iterable<TextRow>>,
  layout: RowLayout,
  options: ImportOptions,
  notes: Notes,
): AsyncGenerator<CellBlock> {
  const reader = new RowReader(name, layout, options, notes);
  async function* blocks(): AsyncGenerator<CellBlock> {
    let block = new CellBlock(layout.headers.length);
    for await (const rows of groups) {
      for (const row of rows) {
        reader.add(row, block);
        if (!block.isFull) continue;
        yield block;
        block = new CellBlock(layout.headers.length);
      }
    }
    yield block;
  }
  return reader.watch(blocks());
}
