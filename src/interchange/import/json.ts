// Reads JSON objects as the rows of a table.
import { encodeText } from '../../io/text.js';
import { OPEN_BRACE, trimmedStart } from './bytes.js';
import { CellBlock, type InputCells } from './cells.js';
import { badInput, type Notes } from './faults.js';
import { JsonFields } from './json-fields.js';
import { type CutterContext, DocumentCutter, LineCutter, type ObjectCutter } from './json-objects.js';
import { bracedEnd, INVALID, JsonScanner } from './json-scanner.js';
import { findJsonTable, type JsonRow } from './json-tables.js';
import { type ImportOptions, skipsLine } from './options.js';
import { TextWindow } from './text-window.js';

/** Characters of rewritten rows that are read at a time. */
const GROUP_LENGTH = 2 ** 18;

/** The blocks of the objects that are whole in the window. */
function* blocksOf(cutter: ObjectCutter, window: TextWindow, fields: JsonFields): Generator<CellBlock> {
  let block = new CellBlock(fields.fields.length, window.bytes);
  while (cutter.cut()) {
    fields.matchKeys(cutter.scanner, window.bytes, cutter.line);
    if (block.isFull || block.width < fields.fields.length) {
      if (block.length > 0) yield block;
      block = new CellBlock(fields.fields.length, window.bytes);
    }
    fields.addRow(cutter.scanner, cutter.line, block);
  }
  if (block.length > 0) yield block;
}

function blocksOfGroup(rows: readonly JsonRow[], fields: JsonFields): Generator<CellBlock> {
  const window = TextWindow.of(encodeText(rows.map(({ json }) => json).join('')));
  let next = 0;
  const cutter = {
    scanner: new JsonScanner(window),
    line: 0,
    cut(): boolean {
      if (next === rows.length) return false;
      this.line = rows[next++].line;
      window.at = this.scanner.scan(window.at);
      return true;
    },
  };
  return blocksOf(cutter, window, fields);
}

function* blocksOfRows(rows: Iterable<JsonRow>, { skips }: CutterContext, fields: JsonFields): Generator<CellBlock> {
  let group: JsonRow[] = [];
  let length = 0;
  for (const row of rows) {
    if (skips(row.line)) continue;
    group.push(row);
    length += row.json.length;
    if (length < GROUP_LENGTH) continue;
    yield* blocksOfGroup(group, fields);
    [group, length] = [[], 0];
  }
  yield* blocksOfGroup(group, fields);
}

/** Reads on until it is clear whether the text is one object and no more. Gives the start of that, or INVALID. */
async function loneObject(window: TextWindow, chunks: AsyncIterator<Uint8Array>): Promise<number> {
  while (!window.isOverlong) {
    await window.extend(chunks);
    const start = trimmedStart(window.bytes, 0, window.end);
    if (start < window.end && window.bytes[start] !== OPEN_BRACE) break;
    const end = bracedEnd(window, start);
    if (end !== INVALID && trimmedStart(window.bytes, end, window.end) < window.end) break;
    if (window.isLast) return end === INVALID ? INVALID : start;
  }
  return INVALID;
}

/**
 * `chunks` are the whole text as valid UTF-8, cut anywhere, and `head` is its start. `options.known` has the column names
 * that a schema expects.
 */
export function readJson(
  name: string,
  head: string,
  chunks: AsyncIterable<Uint8Array>,
  { skip, drop = [], format, known = new Set() }: ImportOptions & { known?: ReadonlySet<string> },
  notes: Notes,
): InputCells {
  const window = new TextWindow();
  const fields = new JsonFields(name, drop.length);
  const context: CutterContext = { name, window, notes, skips: (line) => skipsLine(skip, line) };

  async function* blocks(): AsyncGenerator<CellBlock> {
    const source = chunks[Symbol.asyncIterator]();
    const start = format === 'jsonl' ? INVALID : await loneObject(window, source);
    const table = start === INVALID ? undefined : findJsonTable(name, window, start, known, notes);
    if (table) {
      notes.add(`${table.reading}; --format jsonl reads the whole object as one row`);
      return yield* blocksOfRows(table.rows, context, fields);
    }
    const isDocument = /^\s*(\[|\{[ \t]*[\r\n])/.test(head);
    const cutter = isDocument ? new DocumentCutter(context) : new LineCutter(context, head);
    for (;;) {
      yield* blocksOf(cutter, window, fields);
      if (window.isLast) return;
      if (window.isOverlong) throw badInput({ file: name, line: cutter.line }, 'the object is too long');
      await window.extend(source);
    }
  }
  return { isTyped: true, fields: fields.fields, blocks: blocks() };
}
