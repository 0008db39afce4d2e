// Reads JSON objects as the rows of a table.
import { MAX_COLUMNS } from '../../ek/schema/limits.js';
import { describe } from '../../errors.js';
import { CellBlock, type InputCells, type InputField } from './cells.js';
import { badInput, type Notes } from './faults.js';
import { cutterFor, type JsonText } from './json-objects.js';
import { parseJson } from './lists.js';
import type { ImportOptions } from './options.js';
import type { Cell, InputRecord } from './records.js';

/** The position of the quote that ends the string which opens at `start`. */
function stringEnd(json: string, start: number): number {
  let at = start + 1;
  while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * The keys and values of a valid object, in turn and as written. Parsed, `5.0` would pass for an integer, long
 * integers would lose digits, and of a repeated key only the last would be left.
 */
function members(json: string): string[] {
  const parts: string[] = [];
  let start = 1;
  for (let at = 1, depth = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = stringEnd(json, at);
    else if (character === '[' || character === '{') depth++;
    else if (depth > 0) depth -= Number(character === ']' || character === '}');
    else if (character === ':' || character === ',' || character === '}') {
      parts.push(json.slice(start, at).trim());
      start = at + 1;
    }
  }
  return parts;
}

function unquoted(json: string): string {
  return json.includes('\\') ? JSON.parse(json) : json.slice(1, -1);
}

class ObjectReader {
  readonly fields: InputField[] = [];
  readonly #name: string;
  /** By key as written. */
  readonly #positions = new Map<string, number>();

  constructor(name: string) {
    this.#name = name;
  }

  read(json: string, line: number): InputRecord {
    this.#check(json, line);
    const parts = members(json);
    const cells: Cell[] = [];
    for (let i = 0; i + 1 < parts.length; i += 2) {
      const c = this.#positions.get(parts[i]) ?? this.#addKey(parts, i, line);
      const value = parts[i + 1];
      if (cells[c] !== undefined) throw badInput(this.#place(line), `the key ${parts[i]} occurs twice`);
      cells[c] = value === 'null' ? null : value[0] === '"' ? unquoted(value) : value;
      if (value !== 'null' && value[0] !== '"') this.fields[c].isText = false;
    }
    return { line, cells };
  }

  #place(line: number): string {
    return `${this.#name}: line ${line}`;
  }

  #check(json: string, line: number): void {
    try {
      parseJson(json);
    } catch (error) {
      throw badInput(this.#place(line), `this is not JSON: ${(error as Error).message}`);
    }
    if (json[0] !== '{') throw badInput(this.#place(line), `expected an object, not ${describe(json)}`);
  }

  /** Keys that differ only in case are one field, unless an object has both. */
  #addKey(parts: readonly string[], i: number, line: number): number {
    const header = unquoted(parts[i]).trim();
    const used = parts.flatMap((key, k) => (k % 2 === 0 ? (this.#positions.get(key) ?? []) : []));
    let c = this.fields.findIndex(
      (field, c) => field.header.toUpperCase() === header.toUpperCase() && !used.includes(c),
    );
    if (c < 0) c = this.fields.push({ header, isText: true }) - 1;
    if (c >= MAX_COLUMNS) throw badInput(this.#place(line), `a table has at most ${MAX_COLUMNS} columns`);
    this.#positions.set(parts[i], c);
    return c;
  }
}

/** `chunks` are the whole text as valid UTF-8, cut anywhere, and `head` is its start. */
export function readJson(
  name: string,
  head: string,
  chunks: AsyncIterable<Uint8Array>,
  { skip = [] }: ImportOptions,
  notes: Notes,
): InputCells {
  const reader = new ObjectReader(name);
  const cutter = cutterFor(name, head, notes);
  function* read(objects: JsonText[]): Generator<CellBlock> {
    const records = objects.filter(({ line }) => !skip.includes(line)).map(({ json, line }) => reader.read(json, line));
    let block = new CellBlock(reader.fields.length);
    for (const { line, cells = [] } of records) {
      for (const [c, cell] of cells.entries()) if (typeof cell === 'string') block.setText(c, cell);
      block.endRow(line);
      if (!block.isFull) continue;
      yield block;
      block = new CellBlock(reader.fields.length);
    }
    yield block;
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    for await (const chunk of chunks) yield* read(cutter.cut(decoder.decode(chunk, { stream: true })));
    yield* read(cutter.end());
  }
  return { isTyped: true, fields: reader.fields, blocks: blocks() };
}
