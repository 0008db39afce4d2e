import { MAX_COLUMNS } from '../../ek/limits.js';
import { describe } from '../../errors.js';
import { badInput } from './faults.js';
import { parseJson } from './lists.js';
import { type Cell, type Field, type InputRecord, MAX_RECORD_LENGTH, type Records } from './records.js';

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
  readonly fields: Field[] = [];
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
    if (json === '{' || /^\[\s*(\{|$)/.test(json)) {
      const advice = json === '{' ? 'jq -c .' : "jq -c '.[]'";
      throw badInput(this.#place(line), `JSON Lines has one whole object on each line; \`${advice}\` writes it so`);
    }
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

/** `head` is the start of the text, and `rest` gives all that follows. */
export function readJsonLines(name: string, head: string, rest: AsyncIterable<string>): Records {
  const reader = new ObjectReader(name);
  // Within a line a carriage return is white space, so it ends lines only where nothing else does.
  const lineEnd = head.includes('\r') && !head.includes('\n') ? /[\r\n]/ : '\n';
  let line = 0;
  let unfinished = '';

  function recordsIn(piece: string): InputRecord[] {
    const lines = piece.split(lineEnd);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    if (unfinished.length > MAX_RECORD_LENGTH) throw badInput(`${name}: line ${line + 1}`, 'the line is too long');
    const records: InputRecord[] = [];
    for (const text of lines) {
      const json = text.trim();
      line++;
      if (json !== '') records.push(reader.read(json, line));
    }
    return records;
  }

  async function* groups(): AsyncGenerator<InputRecord[]> {
    yield recordsIn(head);
    for await (const piece of rest) yield recordsIn(piece);
    yield recordsIn('\n');
  }
  return { format: 'jsonl', fields: reader.fields, groups: groups() };
}
