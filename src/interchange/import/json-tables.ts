// Finds the table in an input that is one JSON object, as pandas and web services write them.
import { describe } from '../../errors.js';
import { CLOSE_BRACKET, countLineFeeds, OPEN_BRACE, OPEN_BRACKET, QUOTE, textOf } from './bytes.js';
import { ambiguous, badInput, type Notes } from './faults.js';
import { INVALID, JsonScanner } from './json-scanner.js';
import { legalName } from './names.js';
import type { TextWindow } from './text-window.js';

/** A row, written as a JSON object. */
export interface JsonRow {
  readonly json: string;
  readonly line: number;
}

export interface JsonTable {
  /** What the object was taken for. */
  readonly reading: string;
  readonly rows: Iterable<JsonRow>;
}

/** A value in the text, and its key if it is a member. */
interface Part {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const ROW_KEYS = /^(data|rows|records|results?|items|values?|features|entries)$/i;
const NAME_KEYS = /^(columns|fields|headers?|metadata|meta)$/i;
/** The labels that pandas gives its rows: numbers, or the times of an index. */
const ROW_LABEL = /^(-?\d+|\d{4}-\d\d-\d\dT[\d:.]+Z?)$/;
/** How deep in an object its rows are looked for. */
const MAX_DEPTH = 3;

class LoneObject {
  readonly #name: string;
  readonly #bytes: Uint8Array;
  readonly #scanner: JsonScanner;
  #counted = 0;
  #line = 1;

  constructor(name: string, window: TextWindow) {
    this.#name = name;
    this.#bytes = window.bytes;
    this.#scanner = new JsonScanner(window);
  }

  /** The members or elements of a value that opens with `opener`, and none for any other. */
  parts({ start }: Pick<Part, 'start'>, opener: number): Part[] {
    if (this.#bytes[start] !== opener || this.#scanner.scan(start) === INVALID) return [];
    const { spans, partCount } = this.#scanner;
    return Array.from({ length: partCount }, (_, p) => ({
      key: opener === OPEN_BRACE ? JSON.parse(textOf(this.#bytes, spans[4 * p], spans[4 * p + 1])) : '',
      start: spans[4 * p + 2],
      end: spans[4 * p + 3],
    }));
  }

  /** pandas' default, `{"A": {"0": 1, "1": 2}}`. */
  byColumn(members: readonly Part[]): JsonTable | undefined {
    const columns = members.map((member) => this.parts(member, OPEN_BRACE));
    if (!columns.every((cells) => cells.length > 0 && cells.every(({ key }) => ROW_LABEL.test(key)))) return undefined;
    // A column may lack some rows, or have them in another order.
    const longest = columns.reduce((a, b) => (b.length > a.length ? b : a));
    const labels = new Set(longest.map(({ key }) => key));
    if (!columns.every((cells) => cells.every(({ key }) => labels.has(key)))) return undefined;
    const byLabel = columns.map((cells) => new Map(cells.map((cell) => [cell.key, cell])));
    const rows = this.#labelled(longest, (row) =>
      members.flatMap(({ key }, c) => {
        const cell = columns[c][row]?.key === longest[row].key ? columns[c][row] : byLabel[c].get(longest[row].key);
        return cell ? this.#member(key, cell) : [];
      }),
    );
    return { reading: 'each key of the object was read as a column, as pandas writes them', rows };
  }

  /** pandas' `index` form, `{"0": {"A": 1}, "1": {"A": 2}}`. */
  byRow(members: readonly Part[]): JsonTable | undefined {
    if (!members.every(({ key, start }) => ROW_LABEL.test(key) && this.#bytes[start] === OPEN_BRACE)) return undefined;
    const rows = this.#labelled(members, (row) =>
      this.parts(members[row], OPEN_BRACE).map((cell) => this.#member(cell.key, cell)),
    );
    return { reading: 'each key of the object was read as a row, as pandas writes them', rows };
  }

  /** Names apart from rows, `{"columns": ["A"], "data": [[1], [2]]}`. */
  byPosition(members: readonly Part[]): JsonTable | undefined {
    const data = members.find(({ key, start }) => ROW_KEYS.test(key) && this.#bytes[start] === OPEN_BRACKET);
    const names = members
      .map((member) => (NAME_KEYS.test(member.key) && this.#names(member)) || [])
      .find(({ length }) => length);
    const arrays = data && names ? this.parts(data, OPEN_BRACKET) : [];
    if (!data || !names || !arrays.every(({ start }) => this.#bytes[start] === OPEN_BRACKET)) return undefined;
    const index = members.flatMap((member) => (member.key === 'index' ? this.parts(member, OPEN_BRACKET) : []));
    const labelOf = (row: number): string => (index.length === arrays.length ? this.#label(index[row]) : `${row}`);
    const labels = arrays.map((array, row) => ({ ...array, key: labelOf(row) }));
    const rows = this.#labelled(labels, (row) => {
      const cells = this.parts(arrays[row], OPEN_BRACKET);
      if (cells.length === names.length) return cells.map((cell, c) => this.#member(names[c], cell));
      const what = `row ${row + 1} of ${describe(data.key)} has ${cells.length} values, but there are ${names.length} names`;
      throw badInput({ file: this.#name, line: this.#lineAt(arrays[row].start) }, what);
    });
    return { reading: `the rows were taken from ${describe(data.key)}`, rows };
  }

  /** An array of objects among other members, `{"count": 2, "data": [{"A": 1}, {"A": 2}]}`. */
  wrapped(members: readonly Part[], takesAnyKey: boolean): JsonTable | undefined {
    const all = this.#arraysOfObjects(members, 1);
    const customary = all.filter(({ key }) => ROW_KEYS.test(key));
    const arrays = customary.length > 0 || !takesAnyKey ? customary : all;
    if (arrays.length === 0) return undefined;
    if (arrays.length > 1) {
      const keys = arrays.map(({ key }) => describe(key)).join(' or ');
      const advice = 'take one out, as with `jq .KEY`, or give --format jsonl to read the object as one row';
      throw ambiguous({ file: this.#name }, `the rows may be those of ${keys}; ${advice}`);
    }
    return { reading: `the rows were taken from ${describe(arrays[0].key)}`, rows: this.#objects(arrays[0]) };
  }

  /** Whether there are several members, and most are arrays or objects of one size, as columns would be. */
  mayBeColumns(members: readonly Part[]): boolean {
    const sizes = members.map(
      (member) => this.parts(member, OPEN_BRACE).length || this.parts(member, OPEN_BRACKET).length,
    );
    const size = sizes.find((size) => size > 1);
    const count = sizes.filter((other) => other === size).length;
    return count > 1 && 2 * count > members.length;
  }

  /** An empty array counts only as `data`, where it is a service's answer with no rows. */
  #arraysOfObjects(members: readonly Part[], depth: number): Part[] {
    return members.flatMap((member) => {
      if (this.#bytes[member.start] === OPEN_BRACE) {
        return depth < MAX_DEPTH ? this.#arraysOfObjects(this.parts(member, OPEN_BRACE), depth + 1) : [];
      }
      if (this.#bytes[member.start] !== OPEN_BRACKET) return [];
      const first = this.#bytes[this.#scanner.skipSpace(member.start + 1)];
      if (first === CLOSE_BRACKET) return member.key === 'data' ? member : [];
      return this.parts(member, OPEN_BRACKET).every(({ start }) => this.#bytes[start] === OPEN_BRACE) ? member : [];
    });
  }

  *#objects(array: Part): Generator<JsonRow> {
    for (const object of this.parts(array, OPEN_BRACKET)) {
      yield { json: this.#text(object), line: this.#lineAt(object.start) };
    }
  }

  /** A row for each label. Labels that do more than count the rows become a column. */
  *#labelled(labels: readonly Part[], membersOf: (row: number) => string[]): Generator<JsonRow> {
    const areCounts = labels.every(({ key }, row) => key === String(row));
    for (const [row, { key, start }] of labels.entries()) {
      const members = membersOf(row);
      const name = members.some((member) => member.startsWith('"index":')) ? 'level_0' : 'index';
      if (!areCounts) members.unshift(`"${name}":${/^(0|-?[1-9]\d*)$/.test(key) ? key : JSON.stringify(key)}`);
      yield { json: `{${members.join(',')}}`, line: this.#lineAt(start) };
    }
  }

  /** The names in an array of strings, or of objects that each have a `name`. */
  #names(array: Part): string[] | undefined {
    const names = this.parts(array, OPEN_BRACKET).map(
      (item) => this.parts(item, OPEN_BRACE).find(({ key }) => key === 'name') ?? item,
    );
    if (names.some(({ start }) => this.#bytes[start] === OPEN_BRACE || this.#bytes[start] === OPEN_BRACKET))
      return undefined;
    return names.map((name) => this.#label(name));
  }

  #label(part: Part): string {
    return this.#bytes[part.start] === QUOTE ? JSON.parse(this.#text(part)) : this.#text(part);
  }

  #member(key: string, value: Part): string {
    return `${JSON.stringify(key)}:${this.#text(value)}`;
  }

  #text({ start, end }: Part): string {
    return textOf(this.#bytes, start, end);
  }

  /** Positions must come in order. */
  #lineAt(position: number): number {
    this.#line += countLineFeeds(this.#bytes, this.#counted, position);
    this.#counted = position;
    return this.#line;
  }
}

/**
 * The table in the object that opens at `start`, if it is more than one row. The window holds the whole input, and `known`
 * has the column names that a schema expects.
 */
export function findJsonTable(
  name: string,
  window: TextWindow,
  start: number,
  known: ReadonlySet<string>,
  notes: Notes,
): JsonTable | undefined {
  const object = new LoneObject(name, window);
  const members = object.parts({ start }, OPEN_BRACE);
  if (members.length === 0) return undefined;
  const labelled = object.byColumn(members) ?? object.byRow(members);
  if (labelled || members.every(({ key }) => known.has(legalName(key)))) return labelled;
  // A file of JSON Lines may well have just one row, with an array of objects in it.
  const isLines = /\.(jsonl|ndjson)(\.gz)?$/i.test(name);
  const table = object.byPosition(members) ?? object.wrapped(members, !isLines);
  if (!table && !isLines && object.mayBeColumns(members)) {
    notes.add(
      'the object was read as one row; if it holds a table, write that as an array with an object for each row',
    );
  }
  return table;
}
