// Checks of the arguments that many routines share.
import { describe, EkError, invalidArgument } from '../errors.js';

/** As in CSPICE, an empty string is refused before anything else is looked at. */
export function checkText(what: string, text: string): string {
  if (typeof text !== 'string') throw invalidArgument(`${what} must be a string, not ${describe(text)}`);
  if (text === '') throw new EkError('SPICE(EMPTYSTRING)', `${what} is empty`);
  return text;
}

export function checkInteger(what: string, value: number): number {
  if (typeof value === 'number' && (value | 0) === value) return value;
  throw invalidArgument(`${what} must be a 32-bit integer, not ${describe(value)}`);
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

/** A string, or its bytes. */
export type Text = string | Uint8Array;
