// Characters and white space in UTF-8 bytes, for the readers that make no strings.

const codes = (characters: string): number[] => Array.from(characters, (character) => character.charCodeAt(0));

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const LOWER_E = 0x65;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
/** The bit that makes an ASCII letter a small one. */
export const LOWER_CASE = 0x20;

/** A table with 1 for each of these ASCII characters. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const code of codes(characters)) set[code] = 1;
  return set;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The bytes with which white space can start. */
export const MAY_BE_SPACE = byteSet(' \t\n\v\f\r\xc2\xe1\xe2\xe3\xef');

/** The length of the character at `at` if `String.trim` takes it for white space, and otherwise 0. */
export function spaceAt(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  if (!MAY_BE_SPACE[first]) return 0;
  if (first < 0x80) return 1;
  if (first === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  const code = ((first & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
  return /\s/.test(String.fromCharCode(code)) ? 3 : 0;
}

/** Where the text from `start` up to `end` starts without its leading white space. */
export function trimmedStart(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let length = 0; at < end; at += length) {
    length = spaceAt(bytes, at);
    if (length === 0) break;
  }
  return at;
}

/** Where the text from `start` up to `end` ends without its trailing white space. */
export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start) {
    let last = at - 1;
    while (last > start && (bytes[last] & 0xc0) === 0x80) last--;
    if (spaceAt(bytes, last) === 0) break;
    at = last;
  }
  return at;
}

/** Whether `expected` stands at `at`. */
export function hasBytes(bytes: Uint8Array, at: number, expected: Uint8Array): boolean {
  for (let i = 0; i < expected.length; i++) if (bytes[at + i] !== expected[i]) return false;
  return true;
}

export function countLineFeeds(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (bytes[at] === LF) count++;
  return count;
}

/** A byte four times over, for `findByte`. */
export function fourOf(byte: number): number {
  return Math.imul(byte, 0x01010101);
}

/**
 * The first position from `start` that holds `a` or `b`, or a byte less than `below`, each given by `fourOf`. There must be
 * one, and three more bytes after it, since four bytes are tested at a time.
 */
export function findByte(view: DataView, start: number, a: number, b: number, below: number): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const x = word ^ a;
    const y = word ^ b;
    // A subtraction borrows from the top bit of just those bytes that are too small, and of none before them.
    const hits = (((x - 0x01010101) & ~x) | ((y - 0x01010101) & ~y) | ((word - below) & ~word)) & (0x80808080 | 0);
    if (hits !== 0) return at + ((31 - Math.clz32(hits & -hits)) >> 3);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function textOf(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}
