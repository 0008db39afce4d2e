// Opens any DAS file for reading.

import { describe, invalidArgument } from '../errors.js';
import type { Input } from '../io/source.js';
import { readRange } from './draft/ranges.js';
import type { ByteOrder } from './format/byte-order.js';
import { decodeComments } from './format/comments.js';
import type { FileRecord } from './format/file-record.js';
import { ARRAY_NAMES, type ArrayCode, type RecordStore } from './format/records.js';
import { type OpenOptions, StoredFile } from './stored/stored-file.js';

/** The three arrays, and the form in which each is read. */
export interface DasArrays {
  character: Uint8Array;
  double: Float64Array;
  integer: Int32Array;
}

/** Names one of the three arrays. */
export type DasArrayName = keyof DasArrays;

/** What readers and writers of DAS files have in common. Addresses count from 1. */
export interface DasContents {
  readonly name: string;
  /** Such as `DAS/EK`, or the older `NAIF/DAS`. */
  readonly idWord: string;
  readonly internalName: string;
  readonly byteOrder: ByteOrder;
  /** 0 for an empty array. */
  lastAddress(array: DasArrayName): number;
  /** Both ends are included. */
  read<A extends DasArrayName>(array: A, first: number, last: number): Promise<DasArrays[A]>;
  comments(): Promise<string[]>;
}

/** An open DAS file. Reads may overlap. */
export interface DasReader extends DasContents, AsyncDisposable {
  close(): Promise<void>;
}

export function arrayCode(array: DasArrayName): ArrayCode {
  const code = ARRAY_NAMES.indexOf(array);
  if (code < 0) throw invalidArgument(`the arrays are "character", "double" and "integer", not ${describe(array)}`);
  return code as ArrayCode;
}

export function contentsOf(store: RecordStore, { idWord, internalName, byteOrder }: FileRecord): DasContents {
  return {
    name: store.name,
    idWord,
    internalName,
    byteOrder,
    lastAddress: (array) => store.lastAddress(arrayCode(array)),
    read: async (array, first, last) => (await readRange(store, arrayCode(array), first, last)) as never,
    comments: async () => decodeComments(await store.commentBytes()),
  };
}

/** Opens any DAS file for reading. */
export async function openDas(input: Input, options?: OpenOptions): Promise<DasReader> {
  const file = await StoredFile.open(input, options);
  const close = (): Promise<void> => file.close();
  return { ...contentsOf(file, file.header), close, [Symbol.asyncDispose]: close };
}
