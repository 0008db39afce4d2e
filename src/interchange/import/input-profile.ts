// The first pass: reads the whole input, profiles its fields and spools its records.
import { formatOfName } from '../formats.js';
import { FieldProfile } from './column-profile.js';
import type { Notes } from './faults.js';
import { readJsonLines } from './json-lines.js';
import type { ImportOptions } from './options.js';
import type { Cell, InputRecords } from './records.js';
import type { Spool } from './spool.js';
import type { TextSource } from './text-source.js';

export interface InputProfile extends Omit<InputRecords, 'groups'> {
  readonly name: string;
  /** The name is a file's, and can name the table. */
  readonly isFile: boolean;
  /** One for each field. */
  readonly profiles: readonly FieldProfile[];
  readonly rowCount: number;
  /** Rows with nothing filled in, which `rowCount` leaves out. */
  readonly emptyRows: number;
}

/** Enough to judge the layout by. */
const HEAD_LENGTH = 2 ** 17;

async function openRecords(
  source: TextSource,
  known: ReadonlySet<string>,
  options: ImportOptions,
  notes: Notes,
): Promise<InputRecords> {
  const { name, pieces } = source;
  let head = '';
  while (head.length < HEAD_LENGTH) {
    const { done, value } = await pieces.next();
    if (done) break;
    head += value;
  }
  const looksLikeJson = /^\s*((\[\s*)?\{\s*["}]|\[\s*\]\s*$)/.test(head);
  const format = options.format ?? (looksLikeJson ? 'jsonl' : formatOfName(name));
  // An empty export as JSON Lines is no text at all.
  if (format === 'jsonl' || (format === undefined && head === ''))
    return readJsonLines(name, head, pieces, options, notes);
  const isTabbed = options.format === 'tsv' || (format === 'tsv' && head.includes('\t'));
  const delimiter = options.delimiter ?? (isTabbed ? '\t' : undefined);
  return (await import('./delimited.js')).readDelimited(name, head, pieces, { ...options, delimiter, known }, notes);
}

/** `known` has the column names that a schema expects. */
export async function profileInput(
  source: TextSource,
  spool: Spool,
  known: ReadonlySet<string>,
  options: ImportOptions,
  notes: Notes,
): Promise<InputProfile> {
  const { groups, ...layout } = await openRecords(source, known, options, notes);
  const nulls = new Set(options.nulls);
  const mark = layout.format === 'jsonl' ? 'plain' : options.decimal;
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
  for await (const group of groups) {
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
