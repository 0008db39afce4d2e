// Writes strings as CSV, TSV or JSON. They stay bytes, which are UTF-8 by now.
import type { ColumnData } from '../../ek/column/column-data.js';
import { decodeText, encodeText } from '../../io/text.js';
import { guardFormula } from '../guard.js';
import { type ByteBuffer, type Literal, literal } from './byte-buffer.js';

/** Writes the element, or in an array column the row, that has this index. */
export type CellWriter = (out: ByteBuffer, data: ColumnData, index: number) => void;

/** What stands for each byte within quotes. Most stand for themselves, and have no entry. */
type Escapes = readonly (Literal | undefined)[];

/** The kinds of bytes, as flags: those that call for quotes or an escape, and those that call for a look at the text. */
const SPECIAL = 1;
const UNUSUAL = 2;
/** The first bytes, in UTF-8, of the blanks, controls and formula signs that lie beyond ASCII. */
const UNUSUAL_LEADS = '\xc2\xe1\xe2\xe3\xef';

function byteTable<T>(entry: (character: string) => T): T[] {
  return Array.from({ length: 256 }, (_, byte) => entry(String.fromCharCode(byte)));
}

function escapesOf(escaped: (character: string) => string): Escapes {
  return byteTable((character) => (escaped(character) === character ? undefined : literal(escaped(character))));
}

function addEscaped(out: ByteBuffer, source: Uint8Array, from: number, to: number, escapes: Escapes): void {
  let bytes = out.reserve(to - from);
  let at = out.length;
  for (let i = from; i < to; i++) {
    const replacement = escapes[source[i]];
    if (replacement === undefined) {
      bytes[at++] = source[i];
      continue;
    }
    out.length = at;
    out.addLiteral(replacement);
    bytes = out.reserve(to - i);
    at = out.length;
  }
  out.length = at;
}

/** Copies strings four bytes at a time, and tells what kinds of bytes they hold. */
class Copier {
  /** The kinds in each pair of bytes. A lone byte is looked up as a pair of itself. */
  readonly #kinds = new Uint8Array(2 ** 16);
  #source: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(this.#source.buffer);

  constructor(kindOf: (character: string) => number) {
    const kinds = Uint8Array.from(byteTable(kindOf));
    const rows = [0, SPECIAL, UNUSUAL].map((high) => kinds.map((low) => low | high));
    for (const [byte, kind] of kinds.entries()) this.#kinds.set(rows[kind], 256 * byte);
  }

  /** Puts the bytes at the end of `out` without counting them in, and returns all the kinds among them. */
  copy(out: ByteBuffer, source: Uint8Array, from: number, to: number): number {
    if (source !== this.#source) {
      this.#source = source;
      this.#view = new DataView(source.buffer, source.byteOffset, source.length);
    }
    const bytes = out.reserve(to - from);
    const target = out.view;
    const view = this.#view;
    const kinds = this.#kinds;
    const shift = out.length - from;
    let found = 0;
    let i = from;
    for (; i + 4 <= to; i += 4) {
      const word = view.getInt32(i, true);
      found |= kinds[word & 0xffff] | kinds[word >>> 16];
      target.setInt32(i + shift, word, true);
    }
    for (; i < to; i++) {
      found |= kinds[source[i] * 0x101];
      bytes[i + shift] = source[i];
    }
    return found;
  }
}

export function doubleQuotes(text: string): string {
  return text.replaceAll('"', '""');
}

/** Within a cell of CSV, `requote` doubles JSON's quotes. */
export function jsonString(requote: (text: string) => string): CellWriter {
  const quote = literal(requote('"'));
  const escapes = escapesOf((character) => requote(JSON.stringify(character).slice(1, -1)));
  const copier = new Copier((character) => (escapes[character.charCodeAt(0)] ? SPECIAL : 0));
  return (out, { bytes, bounds }, e) => {
    const from = bounds[e];
    const to = bounds[e + 1];
    out.addLiteral(quote);
    if (copier.copy(out, bytes, from, to) === 0) out.length += to - from;
    else addEscaped(out, bytes, from, to, escapes);
    out.addLiteral(quote);
  };
}

/** Quotes a text that holds one of `specials`, is blank (which is not null), or might be trimmed or taken for a comment. */
export function quoteIfNeeded(text: string, specials: string): string {
  let needsQuotes = /^[\s#]|[\s\p{Cc}]$|^$/u.test(text);
  for (const special of specials) needsQuotes ||= text.includes(special);
  return needsQuotes ? `"${doubleQuotes(text)}"` : text;
}

function isEqual(source: Uint8Array, from: number, to: number, other: Uint8Array): boolean {
  if (to - from !== other.length) return false;
  for (let i = from; i < to; i++) if (source[i] !== other[i - from]) return false;
  return true;
}

/** `name` is that of the column, and `specials` are the characters that call for quotes. */
export function delimitedString(name: string, specials: string, isGuarded: boolean): CellWriter {
  const copier = new Copier((c) => (specials.includes(c) ? SPECIAL : UNUSUAL_LEADS.includes(c) ? UNUSUAL : 0));
  const isPlainStart = Uint8Array.from(byteTable((c) => Number(c > ' ' && !"#'=+-@".includes(c))));
  const isPlainEnd = Uint8Array.from(byteTable((c) => Number(c > ' ' && c !== '\x7f')));
  const [quote, escapes, nameBytes] = [literal('"'), escapesOf(doubleQuotes), encodeText(name)];
  // Unquoted, a row of the column names would pass for a repeated header.
  const cellOf = (text: string): string =>
    text === name ? `"${doubleQuotes(text)}"` : quoteIfNeeded(isGuarded ? guardFormula(text) : text, specials);
  return (out, data, e) => {
    const { bytes } = data;
    const from = data.bounds[e];
    const to = data.bounds[e + 1];
    let found = SPECIAL;
    if (from < to) {
      const isUsual = isPlainStart[bytes[from]] && isPlainEnd[bytes[to - 1]] && !isEqual(bytes, from, to, nameBytes);
      found = isUsual ? copier.copy(out, bytes, from, to) : UNUSUAL;
    }
    if (found === 0) {
      out.length += to - from;
    } else if (found === SPECIAL) {
      out.addLiteral(quote);
      addEscaped(out, bytes, from, to, escapes);
      out.addLiteral(quote);
    } else {
      out.addText(cellOf(decodeText(data.string(e))));
    }
  };
}
