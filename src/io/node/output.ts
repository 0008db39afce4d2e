/// <reference types="node" preserve="true" />
export type { Writable } from 'node:stream';
export { beginReplacement, beginScratch, type Intent, type Replacement, realPath, type Sink } from './atomic-file.js';
export type { TemporaryFile } from './temporary-file.js';
export { writableInto } from './writable.js';
