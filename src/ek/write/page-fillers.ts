// The inner loops of packing. Each adds entries to one page for as long as they fit there whole, and returns the first
// row that is left for the Packer.
import type { Units } from '../../das/records.js';
import { type ColumnData, NULL, PRESENT } from '../segment/column-data.js';
import { NULL_ENTRY, STATUS_WRITTEN } from '../segment/record-pointer.js';

/** The rest of a page. `links` counts the entries put there. */
export interface Room {
  readonly units: Units;
  readonly base: number;
  readonly capacity: number;
  readonly tip: { used: number };
  links: number;
}

/** The address of row r goes to `placed[r - first]`. */
type Filler = (room: Room, data: ColumnData, row: number, end: number, placed: Int32Array, first: number) => number;

export const fillNumbers: Filler = (room, { states, numbers, offsets, isArray }, from, end, placed, first) => {
  const { units, base, capacity } = room;
  let used = room.tip.used;
  let row = from;
  for (; row < end; row++) {
    if (states[row] === NULL) {
      placed[row - first] = NULL_ENTRY;
      continue;
    }
    const start = isArray ? offsets[row] : row;
    const count = isArray ? offsets[row + 1] - start : 1;
    if (states[row] !== PRESENT || used + count + (isArray ? 1 : 0) > capacity) break;
    placed[row - first] = base + used + 1;
    if (isArray) units[used++] = count;
    for (let k = 0; k < count; k++) units[used++] = numbers[start + k];
    room.links++;
  }
  room.tip.used = used;
  return row;
};

export const fillStrings: Filler = (room, { states, bytes, bounds }, from, end, placed, first) => {
  const { units, base, capacity } = room;
  let used = room.tip.used;
  let row = from;
  for (; row < end; row++) {
    if (states[row] === NULL) {
      placed[row - first] = NULL_ENTRY;
      continue;
    }
    const start = bounds[row];
    const length = bounds[row + 1] - start;
    if (length === 0 || used + 5 + length > capacity) break;
    placed[row - first] = base + used + 1;
    units[used++] = 0;
    units[used++] = 0;
    units[used++] = 0;
    units[used++] = length >> 7;
    units[used++] = length & 127;
    for (let k = 0; k < length; k++) units[used++] = bytes[start + k];
    room.links++;
  }
  room.tip.used = used;
  return row;
};

/** Writes the record pointers of some rows from word `start` on, and returns the word after them. */
export function fillPointers(
  units: Int32Array,
  start: number,
  addresses: readonly Int32Array[],
  from: number,
  to: number,
): number {
  let at = start;
  for (let row = from; row < to; row++) {
    units[at++] = STATUS_WRITTEN;
    units[at++] = -1;
    for (let c = 0; c < addresses.length; c++) units[at++] = addresses[c][row];
  }
  return at;
}
