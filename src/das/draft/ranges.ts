// Reads, appends and updates a range of addresses in one of the three arrays.

import { describe, EkError, invalidArgument } from '../../errors.js';
import { encodeText } from '../../io/text.js';
import {
  ARRAY_NAMES,
  type ArrayCode,
  bytesOf,
  CHAR,
  DOUBLE,
  INT,
  RECORD_BYTES,
  type RecordStore,
  readUnits,
  recordsFor,
  UNITS_PER_RECORD,
  type Units,
  viewRecords,
} from '../format/records.js';
import type { Draft } from './draft.js';

/** A range of fewer records than this goes through the cache. */
const SHORT_RANGE = 16;
/** Units written between two chances to move records to disk. */
const STEP = 2 ** 18;

export function checkRange(store: RecordStore, type: ArrayCode, first: number, last: number, code: string): void {
  const end = store.lastAddress(type);
  if (Number.isInteger(first) && Number.isInteger(last) && (first > last || (first >= 1 && last <= end))) return;
  const range = `${ARRAY_NAMES[type]} addresses ${describe(first)} to ${describe(last)}`;
  throw new EkError(code, `${range} are not all in use; ${end ? `1 to ${end} are` : 'none is'}`, { file: store.name });
}

/** Both ends are included. */
export async function readRange<T extends ArrayCode>(
  store: RecordStore,
  type: T,
  first: number,
  last: number,
): Promise<Units<T>> {
  const window = store.window();
  checkRange(store, type, first, last, 'SPICE(DASNOSUCHADDRESS)');
  if (first > last) return readUnits(window, type, 1, 0);
  const from = recordsFor(type, first) - 1;
  const count = recordsFor(type, last) - from;
  if (count < SHORT_RANGE) return window.run(() => readUnits(window, type, first, last - first + 1));
  const units = viewRecords(type, new ArrayBuffer(count * RECORD_BYTES), 0, count);
  await store.copyRecords(type, from, bytesOf(units));
  const skipped = from * UNITS_PER_RECORD[type];
  return units.copyWithin(0, first - 1 - skipped).subarray(0, last - first + 1) as Units<T>;
}

/** Converts a caller's values, refusing any that would change. */
export function toUnits(file: string, type: ArrayCode, values: ArrayLike<number> | string): Units {
  if (type === CHAR && typeof values === 'string') return encodeText(values);
  const Target = type === INT ? Int32Array : type === DOUBLE ? Float64Array : Uint8Array;
  if (values instanceof Target) return values;
  if (!Array.isArray(values) && !(ArrayBuffer.isView(values) && 'length' in values)) {
    throw invalidArgument(`expected an array of ${ARRAY_NAMES[type]}s, not ${describe(values)}`, { file });
  }
  const units = new Target(values.length);
  for (let i = 0; i < units.length; i++) {
    const value: unknown = values[i];
    if (typeof value === 'number') units[i] = value;
    if (typeof value === 'number' && (type === DOUBLE || units[i] === value)) continue;
    throw invalidArgument(`element ${i}, ${describe(value)}, does not fit the ${ARRAY_NAMES[type]} array`, { file });
  }
  return units;
}

async function writeInSteps(draft: Draft, type: ArrayCode, first: number, given: Units): Promise<void> {
  // Only the first step is done before the caller can change its array. A Buffer's own `slice` would not copy.
  const units: Units = given.length > STEP ? Uint8Array.prototype.slice.call(given) : given;
  for (let done = 0; done < units.length; done += STEP) {
    draft.checkOpen();
    const piece = units.subarray(done, done + STEP);
    const beyond = first + done + piece.length - 1 - draft.lastAddress(type);
    if (beyond > 0) draft.records.extend(type, beyond);
    draft.records.write(type, first + done, piece);
    await draft.records.drain();
  }
}

/** Returns the address of the first new unit. */
export async function appendRange(draft: Draft, type: ArrayCode, units: Units): Promise<number> {
  const first = draft.lastAddress(type) + 1;
  await draft.records.atomically(() => writeInSteps(draft, type, first, units));
  return first;
}

export async function updateRange(draft: Draft, type: ArrayCode, first: number, units: Units): Promise<void> {
  checkRange(draft, type, first, first + units.length - 1, 'SPICE(INVALIDADDRESS)');
  await draft.records.atomically(() => writeInSteps(draft, type, first, units));
}
