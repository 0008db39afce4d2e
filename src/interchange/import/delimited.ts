// Reads CSV, TSV and their like into blocks of cells. A plain row stays bytes, and only an odd one becomes strings.
import { byteSet, QUOTE } from './bytes.js';
import { CellBlock } from './cells.js';
import { BARE_CELL, ESCAPED_CELL, RowCutter, type Syntax, UNCLOSED_QUOTE } from './csv-rows.js';
import { badInput, type Notes } from './faults.js';
import type { ImportOptions } from './options.js';
import { type RowLayout, RowReader } from './rows.js';
import { TextWindow } from './text-window.js';

export interface DelimitedLayout extends RowLayout, Syntax {
  /** The line of the input at which the bytes start. */
  readonly firstLine: number;
}

/** A cell that starts with one of these may be guarded against a spreadsheet. */
const GUARDS = byteSet("'=");

/** Halves the doubled quotes in place, and gives the new end. */
function undouble(bytes: Uint8Array, start: number, end: number): number {
  let to = start;
  for (let from = start; from < end; from += bytes[from] === QUOTE ? 2 : 1) bytes[to++] = bytes[from];
  return to;
}

/** Whether the cells beyond the table's width are all empty. */
function fitsWidth({ spans, cellCount }: RowCutter, width: number): boolean {
  for (let i = 3 * width; i < 3 * cellCount; i += 3) if (spans[i] !== spans[i + 1]) return false;
  return true;
}

function addPlainRow(cutter: RowCutter, reader: RowReader, keepsBlanks: boolean, block: CellBlock): void {
  const { spans } = cutter;
  const count = Math.min(cutter.cellCount, block.width);
  for (let c = 0; c < count; c++) {
    const start = spans[3 * c];
    const form = spans[3 * c + 2];
    const end = form === ESCAPED_CELL ? undouble(block.bytes, start, spans[3 * c + 1]) : spans[3 * c + 1];
    const isQuoted = form !== BARE_CELL;
    if (start < end || (isQuoted && keepsBlanks)) block.set(c, start, end, isQuoted);
    if (start < end && GUARDS[block.bytes[start]]) {
      block.setText(c, reader.unguarded(block.text(block.length * block.width + c)), isQuoted);
    }
  }
  block.endRow(cutter.line);
}

/** `chunks` are valid UTF-8, cut anywhere. */
export function delimitedBlocks(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  layout: DelimitedLayout,
  options: ImportOptions,
  notes: Notes,
): AsyncGenerator<CellBlock> {
  const reader = new RowReader(name, layout, options, notes);
  const window = new TextWindow();
  const cutter = new RowCutter(window, layout, layout.firstLine);
  const width = layout.headers.length;

  function fill(block: CellBlock): void {
    while (!block.isFull && cutter.cut()) {
      const { start, end, cellCount, line, fault } = cutter;
      if (fault) throw badInput({ file: name, line }, fault);
      const isPlain =
        !cutter.hasStrayQuote && fitsWidth(cutter, width) && reader.isPlain(window.bytes, start, end, cellCount, line);
      if (isPlain) addPlainRow(cutter, reader, !layout.quotesAll, block);
      else reader.add(cutter.row, block);
    }
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const source = chunks[Symbol.asyncIterator]();
    for (;;) {
      const block = new CellBlock(width, window.bytes);
      fill(block);
      if (block.length > 0) yield block;
      if (block.isFull) continue;
      if (window.isLast) return;
      if (window.isOverlong) throw badInput({ file: name, line: cutter.nextLine }, UNCLOSED_QUOTE);
      await window.extend(source);
    }
  }
  return reader.watch(blocks());
}
