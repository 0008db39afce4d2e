// The public names of `ekernel/das`.

export { EkError } from '../errors.js';
export type { ByteSource } from '../io/byte-source.js';
export type { FileLocation } from '../io/location.js';
export { MemoryFile } from '../io/memory-file.js';
export type { Input } from '../io/source.js';
export { type ConvertOptions, convertDas } from './convert.js';
export type { ByteOrder } from './format/byte-order.js';
export { type DasArrayName, type DasArrays, type DasReader, openDas } from './open-das.js';
export type { OpenOptions } from './stored/stored-file.js';
export { type CreateDasOptions, createDas, type DasWriter, editDas } from './write-das.js';
