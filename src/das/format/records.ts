// The three arrays of a DAS file, their records, and the interfaces through which those are read.

import { damaged, type EkError } from '../../errors.js';
import { BLANK } from '../../io/text.js';

export const RECORD_BYTES = 1024;
export const MAX_ADDRESS = 2 ** 31 - 1;

export const CHAR = 0;
export const DOUBLE = 1;
export const INT = 2;

/** One of the three arrays of a DAS file. */
export type ArrayCode = typeof CHAR | typeof DOUBLE | typeof INT;
export type Units<T extends ArrayCode = ArrayCode> = [Uint8Array, Float64Array, Int32Array][T];
export type PerArray<T> = [T, T, T];

export const ARRAYS: readonly ArrayCode[] = [CHAR, DOUBLE, INT];
export const ARRAY_NAMES = ['character', 'double', 'integer'] as const;
export const UNITS_PER_RECORD: Readonly<PerArray<number>> = [1024, 128, 256];
/** Base 2 logarithms of the above. */
export const RECORD_SHIFT: Readonly<PerArray<number>> = [10, 7, 8];

export function perArray<T>(make: (type: ArrayCode) => T): PerArray<T> {
  return [make(CHAR), make(DOUBLE), make(INT)];
}

/** Synchronous access to data records, in the machine's byte order. A record's index counts from 0 within its array. */
export interface Records {
  /** The file, for messages. */
  readonly name: string;
  recordCount(type: ArrayCode): number;
  get<T extends ArrayCode>(type: T, index: number): Units<T>;
}

/** Whole, consecutive records in one array. Its first unit has the address after `base`. */
export interface Span<T extends ArrayCode = ArrayCode> {
  readonly units: Units<T>;
  readonly base: number;
}

export function singleSpan<T extends ArrayCode>(records: Records, type: T, index: number): Span<T> {
  return { units: records.get(type, index), base: index * UNITS_PER_RECORD[type] };
}

/** The records that one piece of work has at hand. */
export interface RecordWindow extends Records {
  /** Whether absent records are read on the spot, so that nothing is gained by `load`. */
  readonly isImmediate: boolean;
  /** The most records from `first` on that `span` can supply. At least 1. */
  longestSpan(type: ArrayCode, first: number): number;
  /** At least these records, in memory that is only lent: it is good until the next span of its type, or an `await`. */
  span<T extends ArrayCode>(type: T, first: number, count: number): Span<T>;
  /** A span with this record, which must exist. For scattered reads: it is cached, and quicker to find than a record. */
  around<T extends ArrayCode>(type: T, index: number): Span<T>;
  /** Fetches records that are about to be used, neighbours in one read. */
  load(type: ArrayCode, indexes: readonly number[]): Promise<void>;
  /**
   * Runs synchronous work. If it asks for a record that only an asynchronous read can supply, it is interrupted by
   * an exception and called again once the record is here, so it must be safe to repeat.
   */
  run<T>(work: () => T): T | Promise<T>;
}

/** The three arrays of a file, as stored or as edited so far. */
export interface RecordStore {
  readonly name: string;
  lastAddress(type: ArrayCode): number;
  window(): RecordWindow;
  /** Fills `target` with whole consecutive records, past the cache. */
  copyRecords(type: ArrayCode, first: number, target: Uint8Array): Promise<void>;
  commentBytes(): Promise<Uint8Array>;
}

/** Views `count` records at a byte offset as units of their array. */
export function viewRecords<T extends ArrayCode>(type: T, buffer: ArrayBufferLike, at: number, count = 1): Units<T> {
  if (type === INT) return new Int32Array(buffer, at, count * UNITS_PER_RECORD[INT]) as Units<T>;
  if (type === DOUBLE) return new Float64Array(buffer, at, count * UNITS_PER_RECORD[DOUBLE]) as Units<T>;
  return new Uint8Array(buffer, at, count * UNITS_PER_RECORD[CHAR]) as Units<T>;
}

/** What a new record is filled with. */
export function blankOf(type: ArrayCode): number {
  return type === CHAR ? BLANK : 0;
}

export function bytesOf(units: Units): Uint8Array {
  return new Uint8Array(units.buffer, units.byteOffset, units.byteLength);
}

/** One small integer for a record of any array, as a key for maps. Keys sort by array, then by index. */
export function recordKey(type: ArrayCode, index: number): number {
  return (type << 24) | index;
}

export function typeOfKey(key: number): ArrayCode {
  return (key >> 24) as ArrayCode;
}

export function indexOfKey(key: number): number {
  return key & 0xffffff;
}

export function recordsFor(type: ArrayCode, units: number): number {
  return Math.ceil(units / UNITS_PER_RECORD[type]);
}

export function noSuchRecord(file: string, type: ArrayCode, index: number): EkError {
  const address = index * UNITS_PER_RECORD[type] + 1;
  return damaged(file, `a pointer leads to ${ARRAY_NAMES[type]} address ${address}, which does not exist`);
}

/** Copies `count` units from address `first` on. The caller bounds `count`. */
export function readUnits<T extends ArrayCode>(records: Records, type: T, first: number, count: number): Units<T> {
  const width = UNITS_PER_RECORD[type];
  const units = new [Uint8Array, Float64Array, Int32Array][type](count) as Units<T>;
  for (let done = 0; done < count; ) {
    const at = first - 1 + done;
    const record = records.get(type, Math.floor(at / width));
    const piece = record.subarray(at % width, (at % width) + count - done);
    units.set(piece, done);
    done += piece.length;
  }
  return units;
}
