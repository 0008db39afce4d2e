import { beginReplacement, type Replacement } from '#file-output';
import { EkError } from '../errors.js';
import { closeOnError, type OpenSource } from './source.js';

export interface OutputOptions {
  overwrite?: boolean;
  /** What the output is made from, which may be the very file that it replaces. */
  source?: OpenSource;
}

/** Takes the lock for a file that is written afresh. */
export async function beginOutput(path: string | URL, { overwrite, source }: OutputOptions = {}): Promise<Replacement> {
  return closeOnError(await beginReplacement(path, overwrite ? 'overwrite' : 'create'), async (replacement) => {
    // The source was opened before the lock was taken. Had a writer finished in between, its work would be undone.
    if (!(await source?.isStale?.(replacement.target))) return replacement;
    throw new EkError('SPICE(FILEOPENCONFLICT)', `${replacement.name}: another writer has just changed the file`);
  });
}
