// Decides which files the viewer's server offers.
import { openSource } from '../io/source.js';
import { findKernels } from '../kernels/find-kernels.js';
import { KernelSet } from '../kernels/kernel-set.js';

/** The page cannot reach the paths in a meta-kernel, so it is given their files instead. */
async function filesOf(input: string): Promise<string[]> {
  // A file that cannot be read at all is an error now. One that is damaged is for the page to show.
  await (await openSource(input)).close();
  const set = new KernelSet();
  await set.load(input).catch(() => {});
  const [first, ...listed] = set.kernels;
  await set.close();
  if (first?.type !== 'META') return [input];
  return listed.filter(({ type }) => type === 'EK' || type === 'TEXT').map(({ name }) => name);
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
