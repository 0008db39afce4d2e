// Decides which files the viewer's server offers.
import { BodyRegistry } from '../ids/registry.js';
import { isRemote } from '../io/location.js';
import { openSource } from '../io/source.js';
import { DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES, FilePool } from '../kernels/file-pool.js';
import { findKernels } from '../kernels/find-kernels.js';
import { KernelList } from '../kernels/kernel-list.js';

/** The page cannot reach the paths in a meta-kernel, so it is given their files instead. */
async function filesOf(input: string): Promise<string[]> {
  // A file that cannot be read at all is an error now. One that is damaged is for the page to show.
  await (await openSource(input)).close();
  const pool = new FilePool(DEFAULT_OPEN_FILES, DEFAULT_SHARED_CACHE_BYTES);
  const list = new KernelList(pool, new BodyRegistry(), undefined, 'wider');
  await list.load(input, 'kernel').catch(() => {});
  const [first, ...listed] = list.entries;
  await list.unload((entries) => entries);
  if (first?.type !== 'META') return [input];
  const usable = listed.filter(({ type }) => type === 'EK' || type === 'TEXT');
  // The name of a URL lacks its query, which may hold the signature that the server asks for.
  return usable.map(({ name, origin }) => (isRemote(origin) ? String(origin) : name));
}

/** The paths and URLs that folders, meta-kernels and plain files stand for, each once. */
export async function servedFiles(
  inputs: readonly (string | URL)[],
  onNote?: (note: string) => void,
): Promise<string[]> {
  const files = new Set<string>();
  for (const input of await findKernels(inputs, { onNote })) for (const file of await filesOf(input)) files.add(file);
  return [...files];
}
