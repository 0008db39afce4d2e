import { beginAtomicFile } from '#file-output';
import { EkError } from '../errors.js';
import type { OpenSource } from './byte-source.js';
import type { OutputTarget } from './output-target.js';
import { closeOnError } from './source.js';

export interface OutputOptions {
  overwrite?: boolean;
  /** What the output is made from, which may be the very file that it replaces. */
  source?: OpenSource;
}

/** Takes the lock for a file that is written afresh. */
export async function beginOutput(
  path: string | URL,
  { overwrite, source }: OutputOptions = {},
): Promise<OutputTarget> {
  return closeOnError(await beginAtomicFile(path, overwrite ? 'overwrite' : 'create'), async (target) => {
    // The source was opened before the lock was taken. Had a writer finished in between, its work would be undone.
    if (!(await source?.isStale?.(target.location))) return target;
    throw new EkError('SPICE(FILEOPENCONFLICT)', 'another writer has just changed the file', { file: target.name });
  });
}
