// Checks of the arguments that many routines share.
import { describe, EkError, invalidArgument } from '../errors.js';
import type { FileLocation } from '../io/location.js';
import { MemoryFile } from '../io/memory-file.js';
import { isList, requireInt32, requireString } from '../math/arguments.js';

/** As in CSPICE, an empty string is refused before anything else is looked at. */
export function checkText(what: string, text: string): string {
  requireString(text, what);
  if (text === '') throw new EkError('SPICE(EMPTYSTRING)', `${what} is empty`);
  return text;
}

export function checkInteger(what: string, value: number): number {
  requireInt32(value, what);
  return value;
}

export function checkTexts(what: string, texts: readonly string[]): readonly string[] {
  if (Array.isArray(texts) && Array.from(texts).every((text) => typeof text === 'string')) return texts;
  throw invalidArgument(`${what} must be an array of strings, not ${describe(texts)}`);
}

/** SPICE ignores blanks around a file name. */
export function fileName(fname: string | URL): string {
  const name = fname instanceof URL ? fname.href : checkText('the file name', fname).trim();
  if (name === '') throw new EkError('SPICE(BLANKFILENAME)', 'the file name is blank');
  return name;
}

/** As `fileName`, for the routines that also take a `MemoryFile`. */
export function fileLocation(fname: FileLocation): string | MemoryFile {
  return fname instanceof MemoryFile ? fname : fileName(fname);
}

/** A copy of a value or of lists of them, for work that runs after the call has returned. */
export function copyOf<T>(value: T, depth = 2): T {
  if (typeof value !== 'object') return value;
  if (value instanceof Date) return new Date(value) as T;
  if (Array.isArray(value)) return depth > 0 ? (value.map((item) => copyOf(item, depth - 1)) as T) : value;
  // The `slice` of a Buffer makes no copy.
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  return isList(value) ? ((value as unknown as Int32Array).slice() as T) : value;
}

/** A string, or its bytes. */
export type Text = string | Uint8Array;
