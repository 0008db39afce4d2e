/// <reference types="node" preserve="true" />
export type { Writable } from 'node:stream';
export { beginAtomicFile, beginScratch, realPath } from './atomic-file.js';
export { writableInto } from './writable.js';
