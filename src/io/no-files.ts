// Stands in for the Node file adapter in browser bundles.
import { EkError } from '../errors.js';

function unavailable(): never {
  throw new EkError('EKERNEL(UNSUPPORTED)', 'there is no file system here: use a MemoryFile, a Blob or a full URL');
}

export async function isFolder(): Promise<boolean> {
  return false;
}

export async function expandPatterns<T>(operands: readonly T[]): Promise<T[]> {
  return [...operands];
}

export { beginMemoryScratch as beginScratch } from './memory-file.js';
export {
  unavailable as beginPath,
  unavailable as fileHandleSource,
  unavailable as fileId,
  unavailable as filesBelow,
  unavailable as openFileSource,
  unavailable as realPath,
  unavailable as writableInto,
};
