// The first pass: reads the whole input, profiles its fields and spools its records.

import type { CellBlock, InputTable } from './cells.js';
import { FieldProfile } from './column-profile.js';
import type { ImportOptions } from './options.js';
import type { Cell, InputRecord } from './records.js';
import type { Spool } from './spool.js';

export interface InputProfile extends Omit<InputTable, 'blocks'> {
  /** The name is a file's, and can name the table. */
  readonly isFile: boolean;
  /** One for each field. */
  readonly profiles: readonly FieldProfile[];
  readonly rowCount: number;
  /** Rows with nothing filled in, which `rowCount` leaves out. */
  readonly emptyRows: number;
}

function recordsOf(block: CellBlock): InputRecord[] {
  const { length, width, lines, empties, marks } = block;
  const cell = (at: number): Cell => (marks[at] ? block.text(at) : null);
  return Array.from({ length }, (_, row) => ({
    line: lines[row],
    cells: empties[row] ? undefined : Array.from({ length: width }, (_, c) => cell(row * width + c)),
  }));
}

export async function profileInput(source: InputTable, spool: Spool, options: ImportOptions): Promise<InputProfile> {
  const { blocks, ...layout } = source;
  const nulls = new Set(options.nulls);
  const mark = layout.isTyped ? 'plain' : options.decimal;
  const profiles: FieldProfile[] = [];
  let [rowCount, emptyRows] = [0, 0];
  const addRow = (cells: Cell[], line: number): void => {
    rowCount++;
    for (let c = 0; c < cells.length; c++) {
      const cell = cells[c] ?? null;
      if (cell !== null && nulls.size > 0 && nulls.has(cell.trim())) cells[c] = null;
      else if (cell !== null) profiles[c].add(cell, line);
    }
  };
  for await (const block of blocks) {
    const group = recordsOf(block);
    while (profiles.length < layout.fields.length) profiles.push(new FieldProfile(mark, options.dates));
    for (const { cells, line } of group) {
      if (cells) addRow(cells, line);
      else emptyRows++;
    }
    await spool.add(group);
    options.onProgress?.(source.bytesRead, source.size, 'reading');
    options.signal?.throwIfAborted();
  }
  return { ...layout, name: source.name, isFile: /\.\w+($|\?)/.test(source.name), profiles, rowCount, emptyRows };
}
