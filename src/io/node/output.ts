// Node's side of writing: what the rest of the library may use. Browsers get ../no-files.ts instead.

/// <reference types="node" preserve="true" />
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Intent, OutputTarget } from '../output-target.js';
import { beginAtomicFile } from './atomic-file.js';
import { beginDevice } from './device.js';
import { toPath } from './failures.js';

export type { Writable } from 'node:stream';
export { realPath } from './links.js';
export { writableInto } from './writable.js';

/** Takes the right to write at a path. A pipe or device holds nothing to lose, so it needs no leave to overwrite. */
export async function beginPath(location: string | URL, intent: Intent): Promise<OutputTarget> {
  const path = toPath(location);
  return (intent !== 'edit' && (await beginDevice(path, beginScratch))) || beginAtomicFile(path, intent);
}

/** Working space in the system's temporary folder, for data that are never published. */
export function beginScratch(): Promise<OutputTarget> {
  return beginAtomicFile(join(tmpdir(), `ekernel-scratch-${Math.random().toString(36).slice(2)}`), 'create');
}
