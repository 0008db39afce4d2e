// Starts the writing of a file, on disk or in memory.

import { beginPath, beginScratch as beginSystemScratch } from '#file-output';
import { EkError } from '../errors.js';
import type { OpenSource } from './byte-source.js';
import type { FileLocation } from './location.js';
import { beginMemoryFile, beginMemoryScratch, MemoryFile } from './memory-file.js';
import type { Intent, OutputTarget } from './output-target.js';
import { closeOnError } from './source.js';

export interface OutputOptions {
  overwrite?: boolean;
  /** What the output is made from, which may be the very file that it replaces. */
  source?: OpenSource;
}

async function begin(location: FileLocation, intent: Intent): Promise<OutputTarget> {
  return location instanceof MemoryFile ? beginMemoryFile(location, intent) : beginPath(location, intent);
}

/** Takes the lock for a file that is written afresh. */
export async function beginOutput(
  location: FileLocation,
  { overwrite, source }: OutputOptions = {},
): Promise<OutputTarget> {
  return closeOnError(await begin(location, overwrite ? 'overwrite' : 'create'), async (target) => {
    // The source was opened before the lock was taken. Had a writer finished in between, its work would be undone.
    if (!(await source?.isStale?.(target.origin))) return target;
    throw new EkError('SPICE(FILEOPENCONFLICT)', 'another writer has just changed the file', { file: target.name });
  });
}

/** Takes the lock for a file that must exist. */
export function beginEdit(location: FileLocation): Promise<OutputTarget> {
  return begin(location, 'edit');
}

/** Working space that is never published. It is in memory if the job's `output` is, or if there is no disk. */
export function beginScratch(output?: FileLocation): Promise<OutputTarget> {
  return output instanceof MemoryFile ? beginMemoryScratch() : beginSystemScratch();
}
