// Adds to the end of a file, as the shell does with each result after the first.
import { promises as fs } from 'node:fs';
import { fileError } from '../io/node/failures.js';

/** Adds all of the chunks or, after a failure or an abort, none. */
export async function appendChunks(chunks: AsyncIterable<Uint8Array>, path: string): Promise<void> {
  const fail = (cause: unknown): never => {
    throw fileError('SPICE(FILEWRITEFAILED)', path, 'writing failed', cause);
  };
  const { size } = await fs.stat(path).catch(fail);
  const handle = await fs.open(path, 'a').catch(fail);
  try {
    for await (const chunk of chunks) await handle.appendFile(chunk).catch(fail);
    await handle.close().catch(fail);
  } catch (error) {
    await handle.close().catch(() => {});
    // A pipe or device cannot take anything back.
    await fs.truncate(path, size).catch(() => {});
    throw error;
  }
}
