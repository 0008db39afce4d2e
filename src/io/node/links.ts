// Follows symbolic links as the system does, also to a file that does not exist yet.

import { promises as fs } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { orAbsent, toPath } from './failures.js';
import { inFolder } from './folders.js';

const MAX_LINKS = 40;

/** The file that a path finally names. Replacing it leaves the links alone. */
export async function followLinks(path: string): Promise<string> {
  let next = path;
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    if (next.endsWith('/') || next.endsWith(sep)) return fs.realpath(next);
    const target = join(await fs.realpath(dirname(next)), basename(next));
    const stats = await fs.lstat(target).catch(orAbsent);
    if (!stats) return target;
    // Where letter case is ignored, this gives the name as it is stored.
    if (!stats.isSymbolicLink()) return fs.realpath(target);
    const link = await fs.readlink(target);
    next = isAbsolute(link) ? link : inFolder(dirname(target), link);
  }
  throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
}

/** One spelling for all the paths of a file, as far as it can be found. */
export function realPath(location: string): Promise<string> {
  const path = toPath(location);
  return followLinks(path).catch(() => (isAbsolute(path) ? path : inFolder(resolve(), path)));
}
