/// <reference types="node" preserve="true" />
export type { Writable } from 'node:stream';
export { type AtomicFile, beginAtomicFile, beginScratch, type Intent, realPath, type Sink } from './atomic-file.js';
export type { TemporaryFile } from './temporary-file.js';
export { writableInto } from './writable.js';
