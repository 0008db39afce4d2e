// Cuts CSV, TSV and their like into blocks of cells.
import type { CellBlock } from './cells.js';
import { csvRows, type Syntax } from './csv-rows.js';
import type { Notes } from './faults.js';
import type { ImportOptions } from './options.js';
import { type RowLayout, rowBlocks } from './rows.js';

export interface DelimitedLayout extends RowLayout, Syntax {
  /** The line of the input at which the bytes start. */
  readonly firstLine: number;
}

/** `chunks` are valid UTF-8, cut anywhere. */
export function delimitedBlocks(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  layout: DelimitedLayout,
  options: ImportOptions,
  notes: Notes,
): AsyncGenerator<CellBlock> {
  return rowBlocks(name, csvRows(name, chunks, layout, layout.firstLine), layout, options, notes);
}
