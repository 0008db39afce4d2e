// The inner loops of `GroupTable`, which hash and compare whole entries.
import { CHAR } from '../../das/format/records.js';
import type { ColumnData } from '../../ek/column/column-data.js';
import type { Cells } from './frame.js';
import { hashBytes, hashNumber, mix } from './hashing.js';

/** Mixes each row's entry into its hash. A null scalar holds 0 or no bytes, and may share their hash. */
export function hashEntries({ data, picks }: Cells, hashes: Int32Array): void {
  if (data.isArray) hashArrays(data, picks, hashes);
  else if (data.type === CHAR) hashStrings(data, picks, hashes);
  else hashNumbers(data, picks, hashes);
}

function hashNumbers({ numbers }: ColumnData, picks: Int32Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = hashNumber(hashes[row], numbers[picks[row]]);
}

function hashStrings({ bytes, bounds }: ColumnData, picks: Int32Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = hashBytes(hashes[row], bytes, bounds[picks[row]], bounds[picks[row] + 1]);
  }
}

function hashArrays(
  { type, offsets, numbers, bytes, bounds }: ColumnData,
  picks: Int32Array,
  hashes: Int32Array,
): void {
  for (let row = 0; row < hashes.length; row++) {
    for (let e = offsets[picks[row]]; e < offsets[picks[row] + 1]; e++) {
      hashes[row] =
        type === CHAR ? hashBytes(hashes[row], bytes, bounds[e], bounds[e + 1]) : hashNumber(hashes[row], numbers[e]);
    }
  }
}

/** Sets for each row the first group that has its hash, or -1. That is nearly always the row's own. */
export function findByHash(slots: Int32Array, hashes: Int32Array, groups: Int32Array): void {
  const mask = slots.length - 2;
  for (let row = 0; row < hashes.length; row++) {
    let at = mix(hashes[row], 0) & mask;
    while (slots[at] !== 0 && slots[at + 1] !== hashes[row]) at = (at + 2) & mask;
    groups[row] = slots[at] - 1;
  }
}

/** Sets -1 for each row whose entry is not that of its group. */
export function dropMismatches(key: ColumnData, { data, picks }: Cells, groups: Int32Array): void {
  if (!data.isArray && data.type !== CHAR) {
    dropOtherNumbers(key, data, picks, groups);
    return;
  }
  for (let row = 0; row < groups.length; row++) {
    if (groups[row] >= 0 && !isSameEntry(key, groups[row], data, picks[row])) groups[row] = -1;
  }
}

function dropOtherNumbers(
  key: ColumnData,
  { numbers, states }: ColumnData,
  picks: Int32Array,
  groups: Int32Array,
): void {
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    if (group >= 0 && (key.numbers[group] !== numbers[picks[row]] || key.states[group] !== states[picks[row]]))
      groups[row] = -1;
  }
}

function isSameElement(a: ColumnData, i: number, b: ColumnData, j: number): boolean {
  if (a.type !== CHAR)
    return a.numbers[i] === b.numbers[j] || (Number.isNaN(a.numbers[i]) && Number.isNaN(b.numbers[j]));
  const from = a.bounds[i];
  const start = b.bounds[j];
  const length = a.bounds[i + 1] - from;
  if (length !== b.bounds[j + 1] - start) return false;
  for (let k = 0; k < length; k++) if (a.bytes[from + k] !== b.bytes[start + k]) return false;
  return true;
}

/** Unlike a test, this looks at all of a string, so that DISTINCT never drops a row that differs. */
export function isSameEntry(a: ColumnData, i: number, b: ColumnData, j: number): boolean {
  if (a.states[i] !== b.states[j]) return false;
  if (!a.isArray) return isSameElement(a, i, b, j);
  const count = a.offsets[i + 1] - a.offsets[i];
  if (count !== b.offsets[j + 1] - b.offsets[j]) return false;
  for (let e = 0; e < count; e++) if (!isSameElement(a, a.offsets[i] + e, b, b.offsets[j] + e)) return false;
  return true;
}
