// Makes rows of JSON objects: a field for each key, and a cell for each value as it was written.
import { MAX_COLUMNS } from '../../ek/schema/limits.js';
import { describe, EkError } from '../../errors.js';
import { BACKSLASH, hasBytes, QUOTE, textOf } from './bytes.js';
import type { CellBlock, InputField } from './cells.js';
import { badInput } from './faults.js';
import type { JsonScanner } from './json-scanner.js';

const LOWER_N = 'n'.charCodeAt(0);

interface Key {
  /** As written, with its quotes. */
  readonly bytes: Uint8Array;
  readonly field: number;
}

/** The fields of a JSON input, which grow as new keys turn up. */
export class JsonFields {
  readonly fields: InputField[] = [];
  readonly #name: string;
  readonly #mostFields: number;
  readonly #keys = new Map<string, Key>();
  /** The keys of the last object, which the next most likely has in the same order. */
  readonly #order: Key[] = [];
  /** For each field, the number of the last object that had it. */
  readonly #lastSeen: number[] = [];
  #objects = 0;

  /** `spare` is how many fields will be left out of the table. */
  constructor(name: string, spare: number) {
    this.#name = name;
    this.#mostFields = MAX_COLUMNS + spare;
  }

  /** Finds the field of each member of the object that was scanned in `bytes`. */
  matchKeys(scanner: JsonScanner, bytes: Uint8Array, line: number): void {
    const { spans, partCount } = scanner;
    const order = this.#order;
    const lastSeen = this.#lastSeen;
    const object = ++this.#objects;
    for (let m = 0; m < partCount; m++) {
      // A key ends at its only bare quote, so one that starts like another is the same.
      if (m === order.length || !hasBytes(bytes, spans[4 * m], order[m].bytes)) {
        order[m] = this.#findKey(scanner, bytes, m, line);
      }
      const { field } = order[m];
      if (lastSeen[field] === object) {
        const key = textOf(bytes, spans[4 * m], spans[4 * m + 1]);
        throw badInput({ file: this.#name, line }, `the key ${key} occurs twice`);
      }
      lastSeen[field] = object;
    }
  }

  /**
   * Adds the object whose keys were matched. Values keep their text: parsed, `5.0` would pass for an integer, and long
   * integers would lose digits.
   */
  addRow({ spans, partCount, hasEscapes }: JsonScanner, line: number, block: CellBlock): void {
    const { bytes } = block;
    for (let m = 0; m < partCount; m++) {
      const { field } = this.#order[m];
      const start = spans[4 * m + 2];
      const end = spans[4 * m + 3];
      if (bytes[start] === QUOTE) {
        if (hasEscapes && bytes.subarray(start, end).includes(BACKSLASH)) {
          block.setText(field, this.#unescaped(textOf(bytes, start, end), field, line), true);
        } else {
          block.set(field, start + 1, end - 1, true);
        }
      } else if (bytes[start] !== LOWER_N) {
        block.set(field, start, end);
        this.fields[field].isText = false;
      }
    }
    block.endRow(line);
  }

  #unescaped(json: string, field: number, line: number): string {
    const text: string = JSON.parse(json);
    if (!/\p{Surrogate}/u.test(text)) return text;
    const place = { file: this.#name, line, column: this.fields[field].header };
    throw new EkError('SPICE(WRONGDATATYPE)', `expected text that UTF-8 can hold, not ${describe(text)}`, place);
  }

  /** Keys that differ only in case are one field, unless an object has both. */
  #findKey({ spans, partCount }: JsonScanner, bytes: Uint8Array, member: number, line: number): Key {
    const written = (m: number): string => textOf(bytes, spans[4 * m], spans[4 * m + 1]);
    const text = written(member);
    const known = this.#keys.get(text);
    if (known) return known;

    const header: string = JSON.parse(text).trim();
    const used = new Set(Array.from({ length: partCount }, (_, m) => this.#keys.get(written(m))?.field));
    let field = this.fields.findIndex(
      (other, c) => other.header.toUpperCase() === header.toUpperCase() && !used.has(c),
    );
    if (field < 0) field = this.fields.push({ header, isText: true }) - 1;
    if (field >= this.#mostFields) {
      throw badInput({ file: this.#name, line }, `a table has at most ${MAX_COLUMNS} columns`);
    }
    const key = { bytes: bytes.slice(spans[4 * member], spans[4 * member + 1]), field };
    this.#keys.set(text, key);
    return key;
  }
}
