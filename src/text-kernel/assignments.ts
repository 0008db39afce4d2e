// Reads the assignments of a text kernel.
import { describe, EkError } from '../errors.js';
import { parseDecimal } from '../math/decimal.js';
import { type Assignment, faultAt, type VariableValues } from './kernel.js';
import { splitWords, type Word } from './words.js';

/** Turns the text after an `@` into a number, or throws an EkError. The time grammar lives a layer above. */
export type DateParser = (text: string) => number;

export const BEGIN_DATA = '\\begindata';
export const BEGIN_TEXT = '\\begintext';
const MAX_NAME_LENGTH = 32;
/** A line is split whole, into words that take many times its size. */
const MAX_LINE_LENGTH = 2 ** 20;

interface OpenAssignment extends Omit<Assignment, 'values'> {
  readonly values: (number | string)[];
}

/** The assignments in the data sections of a kernel. */
export function readAssignments(lines: readonly string[], file: string, parseDate: DateParser): Assignment[] {
  const reader = new DataReader(parseDate);
  let inData = false;
  for (const [index, line] of lines.entries()) {
    const content = line.trim();
    if (content === BEGIN_DATA || content === BEGIN_TEXT) inData = content === BEGIN_DATA;
    else if (inData && content !== '') located(file, index + 1, () => reader.read(content, index + 1));
  }
  located(file, reader.drafts.at(-1)?.line ?? 0, () => reader.closeList());
  return reader.drafts.map((draft) => ({ ...draft, values: draft.values as VariableValues }));
}

function located(file: string, line: number, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw error instanceof EkError ? faultAt(file, line, error.code, error.message) : error;
  }
}

class DataReader {
  readonly drafts: OpenAssignment[] = [];
  readonly #parseDate: DateParser;
  /** The assignment that is still taking values. */
  #open: OpenAssignment | undefined;

  constructor(parseDate: DateParser) {
    this.#parseDate = parseDate;
  }

  read(line: string, number: number): void {
    if (line.length > MAX_LINE_LENGTH)
      throw new EkError('EKERNEL(LIMIT)', `a line of data has at most ${MAX_LINE_LENGTH} characters`);
    const words = splitWords(line);
    if (this.#open) {
      this.#readList(this.#open, words);
      return;
    }

    const draft = startAssignment(words, line, number);
    this.drafts.push(draft);
    const isBracketed = words[2].kind === '(';
    this.#open = draft;
    this.#readList(draft, words.slice(isBracketed ? 3 : 2));
    if (!isBracketed) this.closeList();
  }

  closeList(): void {
    if (this.#open?.values.length === 0) throw badAssignment(`${this.#open.name} is given no value`);
    this.#open = undefined;
  }

  #readList(draft: OpenAssignment, words: readonly Word[]): void {
    const close = words.findIndex(({ kind }) => kind === ')');
    for (const word of close < 0 ? words : words.slice(0, close)) this.#add(draft, word);
    if (close >= 0) this.closeList();
  }

  #add({ name, values, line }: OpenAssignment, word: Word): void {
    const isString = word.kind === 'string';
    const isValue = isString || word.kind === 'bare';
    if (values.length === 0 && !isValue) throw badAssignment(`${name} has "${word.text}" in place of its first value`);
    if (!isValue || (values.length > 0 && isString !== (typeof values[0] === 'string'))) {
      const list = `the ${typeof values[0]}s that ${name} is given from line ${line}`;
      throw new EkError('SPICE(TYPEMISMATCH)', `${describe(word.text)} cannot be among ${list}`);
    }
    if (isString && word.text === '') {
      throw new EkError('SPICE(TYPEMISMATCH)', `${name}: a string cannot be empty; write ' ' for a blank one`);
    }
    values.push(isString ? word.text.trimEnd() : this.#number(name, word.text));
  }

  #number(name: string, text: string): number {
    if (text.startsWith('@')) return this.#parseDate(text.slice(1));
    const value = parseDecimal(text);
    if (value !== undefined) return value;
    throw new EkError(
      'SPICE(NUMBEREXPECTED)',
      `${name}: ${describe(text)} is not a number; strings go in single quotes`,
    );
  }
}

function startAssignment(words: readonly Word[], line: string, number: number): OpenAssignment {
  const [target, operator] = words;
  if (words.length < 3 || target.kind !== 'bare' || (operator.kind !== '=' && operator.kind !== '+=')) {
    throw badAssignment(`expected NAME = VALUE, or ${BEGIN_TEXT} on a line of its own, but found ${describe(line)}`);
  }
  const name = target.text;
  if (/[^ -~]/.test(name)) {
    throw new EkError(
      'SPICE(NONPRINTINGCHAR)',
      `the name ${describe(name)} has a character that is not printable ASCII`,
    );
  }
  if (name.length > MAX_NAME_LENGTH) {
    throw new EkError('SPICE(BADVARNAME)', `the name ${describe(name)} is longer than ${MAX_NAME_LENGTH} characters`);
  }
  return { name, appends: operator.kind === '+=', values: [], line: number };
}

function badAssignment(what: string): EkError {
  return new EkError('SPICE(BADVARASSIGN)', what);
}
