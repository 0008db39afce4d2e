// Writes rows as CSV, TSV, JSON Lines or a JSON array.
import { type ColumnData, PRESENT } from '../../ek/column/column-data.js';
import { encodeText } from '../../io/text.js';
import { guardFormula } from '../guard.js';
import { ByteBuffer, type Literal, literal } from './byte-buffer.js';
import { delimitedWriter, jsonWriter } from './cells.js';
import { convertedRows } from './conversions.js';
import type { ExportOptions } from './options.js';
import type { ExportPiece, RowSet } from './row-set.js';
import { type CellWriter, quoteIfNeeded } from './string-text.js';

/** How a row is written. */
interface LineLayout {
  /** What comes before each cell. */
  readonly prefixes: readonly Literal[];
  readonly writers: readonly CellWriter[];
  readonly nullText: Literal;
  readonly end: Literal;
}

/** The characters that call for quotes. In CSV they include the other delimiters that readers look for. */
const SPECIALS = { ',': '",;|\t\r\n', '\t': '"\t\r\n' };

function addLines(out: ByteBuffer, data: readonly ColumnData[], length: number, layout: LineLayout): void {
  const { prefixes, writers, nullText, end } = layout;
  const fields = data.map((column, c) => ({ column, states: column.states, prefix: prefixes[c], write: writers[c] }));
  for (let row = 0; row < length; row++) {
    for (let c = 0; c < fields.length; c++) {
      const { column, states, prefix, write } = fields[c];
      out.addLiteral(prefix);
      if (states[row] === PRESENT) write(out, column, row);
      else out.addLiteral(nullText);
    }
    out.addLiteral(end);
  }
}

async function* lines(pieces: AsyncIterable<ExportPiece>, layout: LineLayout): AsyncGenerator<Uint8Array> {
  const out = new ByteBuffer();
  for await (const { data, length } of pieces) {
    addLines(out, data, length, layout);
    if (length > 0) yield out.take();
  }
}

export async function* delimited(
  rows: RowSet,
  delimiter: ',' | '\t',
  options: ExportOptions,
): AsyncGenerator<Uint8Array> {
  const { columns, pieces } = convertedRows(rows, options);
  // A lone column has no delimiter by which a reader could tell the format.
  const specials = SPECIALS[columns.length === 1 ? ',' : delimiter];
  const names = columns.map(({ name }) => quoteIfNeeded(options.guard === false ? name : guardFormula(name), specials));
  yield encodeText(`${names.join(delimiter)}\n`);
  yield* lines(pieces, {
    prefixes: columns.map((_, c) => literal(c === 0 ? '' : delimiter)),
    writers: columns.map((column) => delimitedWriter(column, specials, options)),
    nullText: literal(''),
    end: literal('\n'),
  });
}

function jsonObjects(rows: RowSet, before: string, after: string, options: ExportOptions): AsyncGenerator<Uint8Array> {
  const { columns, pieces } = convertedRows(rows, options);
  return lines(pieces, {
    prefixes: columns.map(({ name }, c) => literal(`${c === 0 ? `${before}{` : ','}${JSON.stringify(name)}:`)),
    writers: columns.map((column) => jsonWriter(column, options)),
    nullText: literal('null'),
    end: literal(`}${after}`),
  });
}

export function jsonLines(rows: RowSet, options: ExportOptions): AsyncGenerator<Uint8Array> {
  return jsonObjects(rows, '', '\n', options);
}

/** One object to a line. The bracket opens in the place of the first row's comma. */
export async function* jsonArray(rows: RowSet, options: ExportOptions): AsyncGenerator<Uint8Array> {
  let isEmpty = true;
  for await (const chunk of jsonObjects(rows, ',\n', '', options)) {
    if (isEmpty) chunk.set(encodeText('['));
    isEmpty = false;
    yield chunk;
  }
  yield encodeText(isEmpty ? '[]\n' : '\n]\n');
}
