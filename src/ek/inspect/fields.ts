// Named fields, the form in which every structure is shown, and reading that outlives damage.
import {
  ARRAY_NAMES,
  type ArrayCode,
  INT,
  RECORD_BYTES,
  readUnits,
  UNITS_PER_RECORD,
} from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { baseOfPage, pageName } from '../page/pages.js';
import { isFaultOfFile } from '../verify/findings.js';

/** One field of a structure, as it is stored. */
export interface Field {
  /** The name that the format notes give it. */
  readonly name: string;
  /** Its first word within the structure, from 1, if the structure is made of words. */
  readonly word?: number;
  readonly offset: number;
  /** In bytes. */
  readonly length: number;
  readonly value: number | string | readonly number[];
  /** What a code stands for, or where a pointer leads. */
  readonly meaning?: string;
}

/** A part of a file, decoded into fields. */
export interface Structure {
  readonly name: string;
  readonly offset: number;
  readonly fields: readonly Field[];
  /** How it contradicts the format, if it does. */
  readonly fault?: string;
}

/** The name of a word, and how to explain its value. */
export type WordLabel = readonly [name: string, explain?: (value: number) => string | undefined];

export const WORD_BYTES = 4;

export function unitBytes(type: ArrayCode): number {
  return RECORD_BYTES / UNITS_PER_RECORD[type];
}

export function hasAddress(file: StoredFile, type: ArrayCode, address: number): boolean {
  return address >= 1 && address <= file.lastAddress(type);
}

/** The byte of the file at which an address lies. The address must exist. */
export function offsetOf(file: StoredFile, type: ArrayCode, address: number): number {
  const units = UNITS_PER_RECORD[type];
  return file.position(type, Math.floor((address - 1) / units)) + ((address - 1) % units) * unitBytes(type);
}

/** Says where an address leads. */
export function addressText(file: StoredFile, type: ArrayCode, address: number): string {
  const where = hasAddress(file, type, address) ? `at offset ${offsetOf(file, type, address)}` : 'which does not exist';
  return `${ARRAY_NAMES[type]} address ${address}, ${where}`;
}

/** Says where a page number leads. */
export function pageText(file: StoredFile, type: ArrayCode, page: number): string {
  if (page === 0) return 'none';
  const address = baseOfPage(type, page) + 1;
  const exists = Number.isInteger(page) && hasAddress(file, type, address);
  return `${pageName(type, page)}, ${exists ? `at offset ${offsetOf(file, type, address)}` : 'which does not exist'}`;
}

/** Reads `count` units from an address on, or as many of them as exist. */
export async function existingUnits<T extends ArrayCode>(file: StoredFile, type: T, address: number, count: number) {
  const window = file.window();
  const length = hasAddress(file, type, address) ? Math.min(count, file.lastAddress(type) - address + 1) : 0;
  return window.run(() => readUnits(window, type, address, length));
}

/** Labels words. `offsetOfWord` counts them from 0. */
export function labelWords(
  labels: readonly WordLabel[],
  words: Int32Array,
  offsetOfWord: (word: number) => number,
): Field[] {
  return labels.slice(0, words.length).map(([name, explain], i) => {
    const meaning = explain?.(words[i]);
    return {
      name,
      word: i + 1,
      offset: offsetOfWord(i),
      length: WORD_BYTES,
      value: words[i],
      ...(meaning && { meaning }),
    };
  });
}

/** The labelled words from an integer address on. */
export async function wordFields(file: StoredFile, address: number, labels: readonly WordLabel[]): Promise<Field[]> {
  const words = await existingUnits(file, INT, address, labels.length);
  return labelWords(labels, words, (word) => offsetOf(file, INT, address + word));
}

/** What an error says is wrong with the file. Any other error is thrown again. */
export function faultIn(error: unknown): string {
  if (isFaultOfFile(error)) return error.reason;
  throw error;
}

/** Runs a check, and returns what it finds wrong with the file. */
export function faultOf(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    return faultIn(error);
  }
}
