// The DAS character routines move bytes to and from a range of positions in each of a list of strings.

import { describe, EkError, invalidArgument } from '../errors.js';
import { BLANK, decodeText, encodeText } from '../io/text.js';
import type { Text } from './arguments.js';
import { checkInteger } from './arguments.js';

function toBytes(data: readonly Text[]): Uint8Array[] {
  if (!Array.isArray(data)) throw invalidArgument(`expected an array of strings, not ${describe(data)}`);
  return Array.from(data, (text) => {
    if (text instanceof Uint8Array) return text;
    if (typeof text === 'string') return encodeText(text);
    throw invalidArgument(`expected a string, not ${describe(text)}`);
  });
}

/** Returns the number of positions. The longest string stands for C's `datlen`. */
function checkBounds(routine: string, bpos: number, epos: number, datlen: number): number {
  const isUpdate = routine === 'dasudc';
  const outside = [checkInteger('bpos', bpos), checkInteger('epos', epos)].some((at) => at < 0 || at >= datlen);
  if (!outside && bpos <= epos) return epos - bpos + 1;
  const code = !isUpdate ? 'BADSUBSTRINGBOUNDS' : outside ? 'INVALIDINDEX' : 'INDICESOUTOFORDER';
  throw new EkError(`SPICE(${code})`, `${routine}: positions ${bpos} to ${epos} are not a part of the strings`);
}

function widest(strings: Uint8Array[]): number {
  return strings.reduce((most, { length }) => Math.max(most, length), 0);
}

/** CSPICE makes this check before any other. */
export function checkHasData(routine: string, data: readonly Text[]): void {
  const isEmpty = Array.isArray(data) && data.every((text) => text?.length === 0);
  if (isEmpty) throw new EkError('SPICE(NODATA)', `${routine}: the strings are empty`);
}

/** Takes `count` bytes. Shorter strings count as padded with blanks. */
export function gather(routine: string, count: number, bpos: number, epos: number, data: readonly Text[]): Uint8Array {
  const strings = toBytes(data);
  const width = checkBounds(routine, bpos, epos, widest(strings));
  if (checkInteger('the count', count) > strings.length * width) {
    throw invalidArgument(`${routine}: ${strings.length} strings do not supply ${count} characters`);
  }
  const bytes = new Uint8Array(Math.max(0, count)).fill(BLANK);
  for (let i = 0; i * width < count; i++) {
    bytes.set(strings[i].subarray(bpos, bpos + Math.min(width, count - i * width)), i * width);
  }
  return bytes;
}

/** The widest blank strings that are made up for the caller. */
const MAX_WIDTH = 2 ** 16;

export function scatter(bytes: Uint8Array, bpos: number, epos: number, data?: readonly Text[]): string[] {
  const strings = toBytes(data ?? []);
  const datlen = data ? widest(strings) : Math.min(epos + 1, MAX_WIDTH);
  if (data && datlen < 1) throw new EkError('SPICE(NOROOMFORDATA)', 'dasrdc: the strings are empty');
  const width = checkBounds('dasrdc', bpos, epos, datlen);
  return Array.from({ length: Math.max(strings.length, Math.ceil(bytes.length / width)) }, (_, i) => {
    const string = new Uint8Array(datlen).fill(BLANK);
    string.set(strings[i] ?? []);
    string.set(bytes.subarray(i * width, (i + 1) * width), bpos);
    return decodeText(string);
  });
}
