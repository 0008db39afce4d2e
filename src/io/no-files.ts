// Stands in for the Node file adapter in browser bundles.
import { EkError } from '../errors.js';

function unavailable(): never {
  throw new EkError('EKERNEL(UNSUPPORTED)', 'there is no file system here: read from a Blob, bytes or a full URL');
}

export {
  unavailable as beginAtomicFile,
  unavailable as beginScratch,
  unavailable as fileHandleSource,
  unavailable as openFileSource,
  unavailable as realPath,
  unavailable as writableInto,
};
