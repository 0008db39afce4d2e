// Finds the first thing that a reader would see differently in two files.

import { readRange } from '../../das/draft/ranges.js';
import { decodeComments } from '../../das/format/comments.js';
import { ARRAY_NAMES, ARRAYS, CHAR, type Units } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { describe, EkError } from '../../errors.js';
import type { Progress } from '../../io/progress.js';
import { sequence } from '../../math/sequence.js';
import { type ColumnData, UNFILLED } from '../column/column-data.js';
import { readSegments } from '../read/ek-file.js';
import { cellValue } from '../read/values.js';
import { type ColumnInfo, columnInfo } from '../schema/schema.js';
import type { Segment } from '../segment/segment.js';

const UNITS_AT_ONCE = 2 ** 18;
const ATTRIBUTES: readonly (keyof ColumnInfo)[] = ['name', 'type', 'length', 'size', 'indexed', 'nullable', 'class'];

type Difference = string | undefined;

function show(value: unknown): string {
  return Object.is(value, -0) ? '-0' : value === undefined ? 'nothing' : describe(value);
}

function contrast(what: string, a: unknown, b: unknown): Difference {
  return Object.is(a, b) ? undefined : `${what}: ${show(a)} against ${show(b)}`;
}

function firstUnequal(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  for (let i = 0; i < Math.max(a.length, b.length); i++) if (!Object.is(a[i], b[i])) return i;
  return -1;
}

function sameUnits(a: Units, from: number, to: number, b: Units, start: number, end: number): boolean {
  if (to - from !== end - start) return false;
  for (let i = 0; i < to - from; i++) if (!Object.is(a[from + i], b[start + i])) return false;
  return true;
}

function sameCell(a: ColumnData, b: ColumnData, row: number): boolean {
  const [from, to, start, end] = [
    a.firstElement(row),
    a.firstElement(row + 1),
    b.firstElement(row),
    b.firstElement(row + 1),
  ];
  if (a.states[row] !== b.states[row] || to - from !== end - start) return false;
  if (a.type !== CHAR) return sameUnits(a.numbers, from, to, b.numbers, start, end);
  for (let e = from, f = start; e < to; e++, f++) {
    if (!sameUnits(a.bytes, a.bounds[e], a.bounds[e + 1], b.bytes, b.bounds[f], b.bounds[f + 1])) return false;
  }
  return true;
}

function explainCell(where: string, a: ColumnData, b: ColumnData, row: number): string {
  const [ours, theirs] = [a, b].map((data) => (data.states[row] === UNFILLED ? undefined : cellValue(data, row)));
  const element = Array.isArray(ours) && Array.isArray(theirs) ? firstUnequal(ours, theirs) : undefined;
  const difference =
    element === undefined
      ? contrast(where, ours, theirs)
      : contrast(`${where}, element ${element}`, (ours as unknown[])[element], (theirs as unknown[])[element]);
  return difference ?? `${where}: the same text in different encodings`;
}

async function compareSegments(position: number, a: Segment, b: Segment, progress: Progress): Promise<Difference> {
  const where = `segment ${position} (table ${a.table})`;
  let difference = contrast(`segment ${position}, table name`, a.table, b.table);
  difference ??= contrast(`${where}, number of columns`, a.columns.length, b.columns.length);
  for (let c = 0; !difference && c < a.columns.length; c++) {
    const [ours, theirs] = [columnInfo(a.columns[c]), columnInfo(b.columns[c])];
    for (const key of ATTRIBUTES)
      difference ??= contrast(`${where}, column ${ours.name}, ${key}`, ours[key], theirs[key]);
  }
  if (difference) return difference;

  const end = Math.min(a.rowCount, b.rowCount);
  for await (const { start, length, data } of a.scan(a.columns, { end, keepUnfilled: true })) {
    const other = await b.read(sequence(start, length), b.columns, { keepUnfilled: true });
    for (let row = 0; row < length; row++) {
      const c = data.findIndex((column, i) => !sameCell(column, other[i], row));
      if (c >= 0)
        return explainCell(`${where}, row ${start + row}, column ${a.columns[c].name}`, data[c], other[c], row);
    }
    progress.advance(0);
  }
  return contrast(`${where}, number of rows`, a.rowCount, b.rowCount);
}

async function compareArrays(a: StoredFile, b: StoredFile): Promise<Difference> {
  for (const type of ARRAYS) {
    const last = Math.min(a.lastAddress(type), b.lastAddress(type));
    for (let first = 1; first <= last; first += UNITS_AT_ONCE) {
      const [ours, theirs] = await Promise.all(
        [a, b].map((file) => readRange(file, type, first, Math.min(last, first + UNITS_AT_ONCE - 1))),
      );
      const at = firstUnequal(ours, theirs);
      if (at >= 0) return contrast(`${ARRAY_NAMES[type]} address ${first + at}`, ours[at], theirs[at]);
    }
    const lengths = contrast(`last ${ARRAY_NAMES[type]} address`, a.lastAddress(type), b.lastAddress(type));
    if (lengths) return lengths;
  }
  return undefined;
}

function segmentsIfEk(file: StoredFile): Promise<Segment[] | undefined> {
  return readSegments(file).catch((error) =>
    error instanceof EkError && error.code === 'SPICE(WRONGARCHITECTURE)' ? undefined : Promise.reject(error),
  );
}

/** Compares the tables of EKs, or the arrays of other DAS files, and then the internal names and comments. */
export async function firstDifferingContent(a: StoredFile, b: StoredFile, progress: Progress): Promise<Difference> {
  const [ours, theirs] = [await segmentsIfEk(a), await segmentsIfEk(b)];
  let difference: Difference;
  if (ours && theirs) {
    for (let i = 0; i < Math.min(ours.length, theirs.length); i++) {
      difference ??= await compareSegments(i, ours[i], theirs[i], progress);
    }
    difference ??= contrast('number of segments', ours.length, theirs.length);
  } else {
    difference = contrast('id word', a.header.idWord, b.header.idWord) ?? (await compareArrays(a, b));
  }
  difference ??= contrast('internal name', a.header.internalName, b.header.internalName);
  if (difference) return difference;
  const [lines, otherLines] = [await a.commentBytes(), await b.commentBytes()].map(decodeComments);
  const line = firstUnequal(lines, otherLines);
  return contrast(`comment line ${line + 1}`, lines[line], otherLines[line]);
}
