// The second pass: turns spooled blocks into the table's columns, and hands them to the writer.
import type { PieceData } from '../../ek/column/piece.js';
import { tableFromSchema } from '../../ek/schema/check-columns.js';
import { type TableWriter, writePieces } from '../../ek/write/table-writer.js';
import { EkError } from '../../errors.js';
import { ColumnFiller } from './column-filler.js';
import type { FieldCells } from './field-cells.js';
import type { ReadInput } from './input-profile.js';
import type { ImportOptions } from './options.js';
import type { PlannedColumn } from './plan.js';
import type { Spool, SpooledBlock } from './spool.js';

export interface WritePlan {
  readonly inputs: readonly ReadInput[];
  readonly columns: readonly PlannedColumn[];
  readonly rowCount: number;
  readonly keepsEmptyRows: boolean;
  /** The table exists, and `--widen` was not given. */
  readonly couldWiden: boolean;
}

/** What `--widen` would do about a refusal, by its code. */
const WIDENINGS: Readonly<Record<string, string>> = {
  'SPICE(BADATTRIBUTE)': 'allow them',
  'SPICE(NOTANINTEGER)': 'make the column double',
  'SPICE(INTOUTOFRANGE)': 'make the column double',
  'SPICE(INVALIDCOUNT)': 'allow arrays of any size',
  'SPICE(STRINGTOOLONG)': 'lengthen the column',
};

function noCells(rows: number): FieldCells {
  return {
    kinds: new Uint8Array(rows),
    bounds: new Int32Array(rows + 1),
    bytes: new Uint8Array(0),
    values: new Float64Array(0),
  };
}

/** Converts the blocks of one input. */
function blockConverter(
  input: ReadInput,
  table: TableWriter,
  { columns, keepsEmptyRows, couldWiden }: WritePlan,
  options: ImportOptions,
): (block: SpooledBlock) => PieceData {
  const parts = tableFromSchema(input.name, table.name, table.columns).columns.map((column) => {
    const planned = columns.find(({ name }) => name === column.name) as PlannedColumn;
    const field = input.positions.indexOf(planned.position);
    const filler = new ColumnFiller(column, planned.conventionsOf(input), options);
    return { field, filler, shownAs: input.fields[field]?.header || column.name };
  });
  return ({ lines, empties, fields }) => {
    const skipped = keepsEmptyRows ? new Uint8Array(lines.length) : empties;
    const refusals: { line: number; column: string; error: EkError }[] = [];
    for (const { field, filler, shownAs } of parts) {
      try {
        filler.fill(fields[field] ?? noCells(lines.length), skipped);
      } catch (error) {
        if (!(error instanceof EkError)) throw error;
        refusals.push({ line: lines[filler.row], column: shownAs, error });
      }
    }
    if (refusals.length === 0) return parts.map(({ filler }) => filler.data);
    const [{ line, column, error }] = refusals.sort((a, b) => a.line - b.line);
    const advice = couldWiden && WIDENINGS[error.code] ? `; give --widen to ${WIDENINGS[error.code]}` : '';
    throw new EkError(error.code, error.reason + advice, { file: input.name, line, column });
  };
}

/** Writes all rows or none. A refusal names the first line at fault. */
export function writeRows(spool: Spool, table: TableWriter, plan: WritePlan, options: ImportOptions): Promise<void> {
  async function* pieces(): AsyncGenerator<PieceData> {
    let current: { input: number; convert: (block: SpooledBlock) => PieceData } | undefined;
    let done = 0;
    for await (const block of spool.blocks()) {
      const { input } = block;
      if (current?.input !== input)
        current = { input, convert: blockConverter(plan.inputs[input], table, plan, options) };
      const piece = current.convert(block);
      if (piece[0].length > 0) yield piece;
      done += piece[0].length;
      options.onProgress?.(done, plan.rowCount, 'writing');
      options.signal?.throwIfAborted();
    }
    if (!current) options.onProgress?.(0, 0, 'writing');
  }
  return writePieces(table, pieces(), plan.rowCount);
}
