// Node's side of reading: what the rest of the library may use. Browsers get ../no-files.ts instead.

export { fileHandleSource, openFileSource } from './file-source.js';
export { expandPatterns, fileId, filesBelow, isFolder } from './folders.js';
