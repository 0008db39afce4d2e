// Compares the JSON that another reader has written with what a case's calls put in its file.
import { describe } from '../errors.js';
import { decodeText, encodeText, trimBlanks } from '../io/text.js';
import type { Case, CaseVerdict } from './case.js';
import { json, sameBytes } from './json.js';
import { contentsAfter, type ExpectedCell, type ExpectedDas, type ExpectedEk, withoutTrailingBlanks } from './model.js';

const SPECIAL_NUMBERS = ['NaN', 'Infinity', '-Infinity', '-0'];

type Mismatch = string | undefined;

function contrast(place: string, expected: unknown, found: unknown): string {
  const shown = (value: unknown): string => {
    const text = value === undefined ? 'nothing' : json(value);
    return text.length > 70 ? `${text.slice(0, 67)}...` : text;
  };
  return `${place}: expected ${shown(expected)}, found ${shown(found)}`;
}

function member(value: unknown, key: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[key];
}

/** Compares the items in order, and then the lengths. */
function listDifference<T>(
  place: string,
  expected: ArrayLike<T>,
  found: unknown,
  item: (expected: T, found: unknown, i: number) => Mismatch,
): Mismatch {
  if (!Array.isArray(found))
    return `${place}: expected a list, found ${found === undefined ? 'nothing' : describe(found)}`;
  for (let i = 0; i < Math.min(expected.length, found.length); i++) {
    const difference = item(expected[i], found[i], i);
    if (difference) return difference;
  }
  return expected.length === found.length ? undefined : `${place}: expected ${expected.length}, found ${found.length}`;
}

/** A string that is not UTF-8 may also be given as its Latin-1 text. */
function isSameString(expected: Uint8Array, found: unknown): boolean {
  if (typeof found === 'string') return trimBlanks(found) === decodeText(expected);
  const bytes = member(found, 'bytes');
  return (
    Array.isArray(bytes) && sameBytes(bytes.slice(0, withoutTrailingBlanks(Uint8Array.from(bytes)).length), expected)
  );
}

function cellDifference(place: string, expected: ExpectedCell, found: unknown): Mismatch {
  if (Array.isArray(expected) && Array.isArray(found)) {
    return listDifference(`${place}, elements`, expected, found, (ours, theirs, e) =>
      cellDifference(`${place}, element ${e}`, ours, theirs),
    );
  }
  const isSame =
    expected instanceof Uint8Array
      ? isSameString(expected, found)
      : Object.is(expected, SPECIAL_NUMBERS.includes(found as string) ? Number(found) : found);
  return isSame ? undefined : contrast(place, expected, found);
}

function rowDifference(place: string, expected: Record<string, ExpectedCell>, found: unknown): Mismatch {
  if (typeof found !== 'object' || found === null || Array.isArray(found)) return contrast(place, expected, found);
  for (const name of new Set([...Object.keys(expected), ...Object.keys(found)])) {
    const difference = Object.hasOwn(expected, name)
      ? cellDifference(`${place}, column ${name}`, expected[name], member(found, name))
      : contrast(`${place}, column ${name}`, undefined, member(found, name));
    if (difference) return difference;
  }
  return undefined;
}

function segmentsDifference({ segments }: ExpectedEk, found: unknown): Mismatch {
  return listDifference('segments', segments, member(found, 'segments'), ({ table, rows }, theirs, s) => {
    if (member(theirs, 'table') !== table) return contrast(`segment ${s}, table`, table, member(theirs, 'table'));
    return listDifference(`segment ${s}, rows`, rows, member(theirs, 'rows'), (row, other, r) =>
      rowDifference(`segment ${s}, row ${r}`, row, other),
    );
  });
}

function arraysDifference(expected: ExpectedDas, found: unknown): Mismatch {
  const text = member(found, 'characters');
  const array = (name: string, ours: ArrayLike<number>, theirs: unknown): Mismatch =>
    listDifference(`${name}s`, ours, theirs, (unit, other, i) =>
      cellDifference(`${name} address ${i + 1}`, unit, other),
    );
  const characters =
    text === decodeText(expected.characters)
      ? undefined
      : array(
          'character',
          expected.characters,
          typeof text === 'string' ? [...encodeText(text)] : member(text, 'bytes'),
        );
  return (
    characters ??
    array('double', expected.doubles, member(found, 'doubles')) ??
    array('integer', expected.integers, member(found, 'integers'))
  );
}

/** Names the first cell, unit or comment in which a reader's parsed JSON differs from the contents. */
function firstDifference(expected: ExpectedEk | ExpectedDas, found: unknown): Mismatch {
  const comment = (line: Uint8Array, theirs: unknown, i: number): Mismatch =>
    cellDifference(`comment line ${i + 1}`, line, theirs);
  return (
    ('segments' in expected ? segmentsDifference(expected, found) : arraysDifference(expected, found)) ??
    listDifference('comments', expected.comments, member(found, 'comments') ?? [], comment)
  );
}

export function judgeReader({ calls }: Case, file: Uint8Array): CaseVerdict {
  let found: unknown;
  try {
    found = JSON.parse(decodeText(file).replace(/^\ufeff/, ''));
  } catch (error) {
    return { passed: false, reason: `this is not JSON: ${(error as Error).message}` };
  }
  const reason = firstDifference(contentsAfter(calls()), found);
  return reason ? { passed: false, reason } : { passed: true };
}
