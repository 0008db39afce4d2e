// Sorts cells by how they are written, and reads the plain numbers, times and arrays among them straight from their bytes.
// The rules of inference treat all cells of one form alike, so they need to see only one of each.

import { BLANK } from '../../io/text.js';
import type { LeapSeconds } from '../../time/leap-seconds.js';
import { isoBytesToEt } from '../../time/plain-iso.js';
import { CLOSE_BRACKET, COMMA, isDigit, LOWER_CASE, MINUS, OPEN_BRACKET } from './bytes.js';
import { MAX_WORD_LENGTH, VALUE_WORDS } from './numbers.js';
import {
  HAS_COMMA,
  HAS_LEADING_ZERO,
  HAS_POINT,
  NOT_A_NUMBER,
  NOT_INTEGER,
  NUMBER_FORMS,
  NumberReader,
} from './plain-number.js';

// What the first pass found in a cell. Each kind after TEXT has put its value among the field's values.
export const NO_CELL = 0;
export const TEXT = 1;
export const INTEGER = 2;
/** Any other number without a decimal mark. */
export const UNMARKED_NUMBER = 3;
export const POINT_NUMBER = 4;
export const COMMA_NUMBER = 5;
/** Its value is its ET, if it is UTC. */
export const ISO_TIME = 6;
/** The values of an array are its length and then its elements. */
export const INTEGER_ARRAY = 7;
export const NUMBER_ARRAY = 8;

// The forms that follow those of numbers.
/** Text that is surely no number, time, array or null. */
export const WORDS = NUMBER_FORMS;
const TIME_FORM = WORDS + 1;
const INTEGER_ARRAY_FORM = WORDS + 2;
const NUMBER_ARRAY_FORM = WORDS + 3;
/** A cell that the rules must see for themselves. */
export const ODD = WORDS + 4;
export const FORM_COUNT = ODD + 1;

function kindOfNumber(form: number): number {
  if (form & HAS_POINT) return POINT_NUMBER;
  if (form & HAS_COMMA) return COMMA_NUMBER;
  return form & NOT_INTEGER ? UNMARKED_NUMBER : INTEGER;
}

export const KIND_OF_FORM = Uint8Array.of(
  ...Array.from({ length: NUMBER_FORMS }, (_, form) => kindOfNumber(form)),
  ...[TEXT, ISO_TIME, INTEGER_ARRAY, NUMBER_ARRAY, TEXT],
);

/** The letters with which a time can start. */
const TIME_WORDS = 'jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun'.split(' ');

const isLetter = (byte: number): boolean => (byte | LOWER_CASE) >= 0x61 && (byte | LOWER_CASE) <= 0x7a;
/** Numbers the letters from 1 in either case, and gives 0 for anything else. */
const letterAt = (bytes: Uint8Array, at: number, end: number): number =>
  at < end && isLetter(bytes[at]) ? bytes[at] & 31 : 0;

const MAY_BE_TIME = 1;
const MAY_BE_VALUE = 2;

/** What text may be, by its first three characters. */
const STARTS = new Uint8Array(32 ** 3);
function markStart(word: string, flag: number): void {
  const [a, b = 0, c = 0] = Array.from(word, (letter) => (/[a-z]/i.test(letter) ? letter.charCodeAt(0) & 31 : 0));
  STARTS[(a << 10) | (b << 5) | c] |= flag;
}
for (const word of [...TIME_WORDS, 'a.d', ...Array.from(' abcdefghijklmnopqrstuvwxyz', (next) => `jd${next}`)])
  markStart(word, MAY_BE_TIME);
for (const word of VALUE_WORDS) markStart(word, MAY_BE_VALUE);

/** Whether a character with this first byte is none of the digits, signs, dashes and spaces that Unicode has. */
const startsLetter = (byte: number): boolean => (byte >= 0xc3 && byte <= 0xdf) || (byte >= 0xe4 && byte <= 0xed);

function isWords(bytes: Uint8Array, start: number, end: number): boolean {
  if (!isLetter(bytes[start])) return startsLetter(bytes[start]);
  const flags =
    STARTS[((bytes[start] & 31) << 10) | (letterAt(bytes, start + 1, end) << 5) | letterAt(bytes, start + 2, end)];
  if (flags === 0) return true;
  if (flags & MAY_BE_VALUE && end - start <= MAX_WORD_LENGTH) return false;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte < BLANK || byte >= 0x80 || (flags & MAY_BE_TIME && isDigit(byte))) return false;
  }
  return true;
}

/** Gives the form of one cell after another, and gathers their values. */
export class FormReader {
  values = new Float64Array(0);
  valueCount = 0;
  /** In the array that was read last. */
  elementCount = 0;
  longestElement = 0;
  readonly #numbers = new NumberReader();
  readonly #leapSeconds: LeapSeconds | undefined;

  constructor(leapSeconds: LeapSeconds | undefined) {
    this.#leapSeconds = leapSeconds;
  }

  /** Starts on cells that have this many bytes in all. No cell has more values than bytes. */
  begin(byteCount: number): void {
    if (byteCount > this.values.length) this.values = new Float64Array(byteCount + (byteCount >> 2));
    this.valueCount = 0;
  }

  /** The cell has no blanks at its end. */
  read(bytes: Uint8Array, from: number, end: number): number {
    let start = from;
    while (start < end && bytes[start] === BLANK) start++;
    if (start === end) return ODD;
    if (bytes[start] === OPEN_BRACKET) return this.#readArray(bytes, start, end);
    if (bytes[start] > OPEN_BRACKET || isLetter(bytes[start])) return isWords(bytes, start, end) ? WORDS : ODD;

    if (end - start > 4 && bytes[start + 4] === MINUS) {
      const et = isoBytesToEt(bytes, start, end, this.#leapSeconds);
      if (!Number.isNaN(et)) {
        this.values[this.valueCount++] = et;
        return TIME_FORM;
      }
    }
    const numbers = this.#numbers;
    const form = numbers.read(bytes, start, end, true);
    if (form === NOT_A_NUMBER || numbers.end < end) return ODD;
    this.values[this.valueCount++] = numbers.value;
    return form;
  }

  #readArray(bytes: Uint8Array, open: number, end: number): number {
    const { values, valueCount } = this;
    const numbers = this.#numbers;
    const close = end - 1;
    if (bytes[close] !== CLOSE_BRACKET) return ODD;
    let count = 0;
    let longest = 0;
    let forms = 0;
    for (let at = open; at < close; ) {
      if (count > 0 && bytes[at] !== COMMA) return ODD;
      do at++;
      while (bytes[at] === BLANK);
      const form = numbers.read(bytes, at, close, false);
      if (form === NOT_A_NUMBER || form & HAS_LEADING_ZERO) return ODD;
      forms |= form;
      values[valueCount + ++count] = numbers.value;
      longest = Math.max(longest, numbers.end - at);
      at = numbers.end;
      while (bytes[at] === BLANK) at++;
    }
    values[valueCount] = count;
    this.valueCount += 1 + count;
    this.elementCount = count;
    this.longestElement = longest;
    return forms & NOT_INTEGER ? NUMBER_ARRAY_FORM : INTEGER_ARRAY_FORM;
  }
}
