export { EkError } from '../errors.js';
export type { ByteOrder } from './byte-order.js';
export { type ConvertOptions, convertDas } from './convert.js';
export { type DasArrayName, type DasArrays, type DasReader, openDas } from './reader.js';
export type { ByteSource, Input } from './source.js';
export type { OpenOptions } from './stored-file.js';
export { type CreateDasOptions, createDas, type DasWriter, editDas } from './writer.js';
