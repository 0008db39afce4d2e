// The layout of a record pointer, which holds the address of each of a row's entries.
import { INT, type Records } from '../../das/format/records.js';
import { damaged, type EkError } from '../../errors.js';
import { CAPACITY, getPage, pageOfAddress, positionOfAddress } from '../page/pages.js';

/** A record pointer is a status, an unused word, and the address of each column's entry. */
export const POINTER_HEADER = 2;
export const STATUS_WRITTEN = 1;
export const STATUS_UPDATED = 2;

export const UNFILLED_ENTRY = -1;
export const NULL_ENTRY = -2;
/** Reserved for a feature that SPICE never finished; read as unfilled. */
export const SHADOWED_ENTRY = -3;

export function pointersPerPage(columnCount: number): number {
  return Math.floor(CAPACITY[INT] / (POINTER_HEADER + columnCount));
}

export function pointerPage(base: number): number {
  return pageOfAddress(INT, base + 1);
}

/** Where in its page the record pointer holds the address for the first column. */
export function firstEntryWord(base: number): number {
  return positionOfAddress(INT, base + 1) + POINTER_HEADER;
}

export function noPointer(records: Records, base: number): EkError {
  return damaged(records.name, `there is no record pointer at integer address ${base + 1}`);
}

/** The page of a record pointer, once it is known that one fits there. */
export function openPointer(records: Records, base: number, columnCount: number): Int32Array {
  const page = getPage(records, INT, pointerPage(base));
  const at = firstEntryWord(base);
  // The unused word is always -1, which few other things in an integer page are.
  if (at + columnCount > CAPACITY[INT] || page[at - 1] !== -1) throw noPointer(records, base);
  return page;
}

/** Replaces row numbers by the bases of their record pointers. */
export function toBases(rows: Int32Array, bases: Int32Array): Int32Array {
  for (let i = 0; i < rows.length; i++) rows[i] = bases[rows[i]];
  return rows;
}
