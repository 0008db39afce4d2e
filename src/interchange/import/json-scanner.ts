// Checks JSON on its bytes, and finds the members of objects and the elements of arrays without parsing them.
import { BLANK, encodeText } from '../../io/text.js';
import {
  BACKSLASH,
  byteSet,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  CR,
  findByte,
  fourOf,
  hasBytes,
  isDigit,
  LF,
  LOWER_CASE,
  LOWER_E,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  TAB,
  ZERO,
} from './bytes.js';
import type { TextWindow } from './text-window.js';

/** What a scan gives in place of a position if the text is not JSON, or is not all in the window. */
export const INVALID = -1;

const [QUOTES, BACKSLASHES, BELOW_PRINTABLE] = [QUOTE, BACKSLASH, BLANK].map(fourOf);
const ESCAPES = byteSet('"\\/bfnrt');
const HEX_DIGITS = byteSet('0123456789abcdefABCDEF');
const LOWER_U = 'u'.charCodeAt(0);
/** Python writes NaN and infinities bare, which JSON forbids. */
const WORDS = ['null', 'true', 'false', 'NaN', 'Infinity', '-Infinity'].map(encodeText);

function digitsEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isDigit(bytes[at])) at++;
  return at > start ? at : INVALID;
}

function numberOrWordEnd(bytes: Uint8Array, start: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = bytes[first] === ZERO ? first + 1 : digitsEnd(bytes, first);
  if (at === INVALID) {
    for (const word of WORDS) if (hasBytes(bytes, start, word)) return start + word.length;
    return INVALID;
  }
  if (bytes[at] === POINT) at = digitsEnd(bytes, at + 1);
  if (at === INVALID || (bytes[at] | LOWER_CASE) !== LOWER_E) return at;
  return digitsEnd(bytes, bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
}

/** Finds the parts of one object or array after another. Its fields describe the one that was scanned last. */
export class JsonScanner {
  /** For each part: the start and end of its key, if it is a member, and of its value. Strings have their quotes. */
  spans = new Int32Array(4 * 64);
  partCount = 0;
  /** Some string has a backslash. */
  hasEscapes = false;
  readonly #window: TextWindow;
  readonly #spaces: Uint8Array;
  /** The closing marks of the objects and arrays that are open. */
  readonly #closers: number[] = [];

  /** `lineEnds` are the characters that end a value's line, and so are no white space within it. */
  constructor(window: TextWindow, lineEnds = '') {
    this.#window = window;
    this.#spaces = new Uint8Array(256);
    for (const byte of [BLANK, TAB, CR, LF]) this.#spaces[byte] = Number(!lineEnds.includes(String.fromCharCode(byte)));
  }

  skipSpace(start: number): number {
    const { bytes, end } = this.#window;
    let at = start;
    while (bytes[at] <= BLANK && this.#spaces[bytes[at]] && at < end) at++;
    return at;
  }

  /** Scans the object or array that opens at `start`, and gives its end. */
  scan(start: number): number {
    const { bytes } = this.#window;
    const closer = bytes[start] === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
    this.partCount = 0;
    this.hasEscapes = false;
    let at = this.skipSpace(start + 1);
    if (bytes[at] === closer) return at + 1;
    for (;;) {
      const keyEnd = closer === CLOSE_BRACE ? this.#keyEnd(at) : at;
      const value = closer === CLOSE_BRACE ? this.#afterColon(keyEnd) : at;
      const end = value === INVALID ? INVALID : this.#valueEnd(value);
      if (end === INVALID) return INVALID;
      this.#addPart(at, keyEnd, value, end);
      at = this.skipSpace(end);
      if (bytes[at] !== COMMA) return bytes[at] === closer ? at + 1 : INVALID;
      at = this.skipSpace(at + 1);
    }
  }

  #keyEnd(at: number): number {
    return this.#window.bytes[at] === QUOTE ? this.#stringEnd(at) : INVALID;
  }

  #afterColon(keyEnd: number): number {
    if (keyEnd === INVALID) return INVALID;
    const at = this.skipSpace(keyEnd);
    return this.#window.bytes[at] === COLON ? this.skipSpace(at + 1) : INVALID;
  }

  #valueEnd(at: number): number {
    const { bytes } = this.#window;
    const byte = bytes[at];
    if (byte === QUOTE) return this.#stringEnd(at);
    return byte === OPEN_BRACE || byte === OPEN_BRACKET ? this.#nestedEnd(at) : numberOrWordEnd(bytes, at);
  }

  #stringEnd(open: number): number {
    const { bytes, view } = this.#window;
    for (let at = open + 1; ; at += 2) {
      at = findByte(view, at, QUOTES, BACKSLASHES, BELOW_PRINTABLE);
      if (bytes[at] !== BACKSLASH) return bytes[at] === QUOTE ? at + 1 : INVALID;
      this.hasEscapes = true;
      if (bytes[at + 1] === LOWER_U) {
        for (let i = 2; i < 6; i++) if (!HEX_DIGITS[bytes[at + i]]) return INVALID;
      } else if (!ESCAPES[bytes[at + 1]]) {
        return INVALID;
      }
    }
  }

  /** Keeps its own stack, so that no depth of nesting exhausts the program's. */
  #nestedEnd(start: number): number {
    const { bytes } = this.#window;
    const closers = this.#closers;
    let depth = 0;
    for (let at = start; at !== INVALID; ) {
      const byte = bytes[at];
      const opens = byte === OPEN_BRACE || byte === OPEN_BRACKET;
      if (opens) closers[depth++] = byte === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
      at = opens ? at + 1 : byte === QUOTE ? this.#stringEnd(at) : numberOrWordEnd(bytes, at);
      if (at === INVALID) break;
      at = this.skipSpace(at);
      if (!opens || bytes[at] === closers[depth - 1]) {
        for (; bytes[at] === closers[depth - 1]; at = this.skipSpace(at + 1)) if (--depth === 0) return at + 1;
        if (bytes[at] !== COMMA) break;
        at = this.skipSpace(at + 1);
      }
      if (closers[depth - 1] === CLOSE_BRACE) at = this.#afterColon(this.#keyEnd(at));
    }
    return INVALID;
  }

  #addPart(keyStart: number, keyEnd: number, start: number, end: number): void {
    const i = 4 * this.partCount++;
    if (i === this.spans.length) {
      const larger = new Int32Array(2 * i);
      larger.set(this.spans);
      this.spans = larger;
    }
    const { spans } = this;
    spans[i] = keyStart;
    spans[i + 1] = keyEnd;
    spans[i + 2] = start;
    spans[i + 3] = end;
  }
}

/** The end of the object that opens at `start`, going by its braces and quotes alone; or INVALID if it is not all there. */
export function bracedEnd({ bytes, end }: TextWindow, start: number): number {
  for (let at = start, depth = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) for (at++; at < end && bytes[at] !== QUOTE; ) at += bytes[at] === BACKSLASH ? 2 : 1;
    else if (byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACE && --depth === 0) return at + 1;
  }
  return INVALID;
}
