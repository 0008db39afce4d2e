// Loads the kernels that a command line names.
import { KernelSet } from '../kernels/kernel-set.js';
import type { Stdio } from './stdio.js';

/** Loads files and folders into a set, and shows progress if there are many. */
export async function loadKernels(kernels: KernelSet, files: readonly string[], stdio: Stdio): Promise<void> {
  const onProgress = stdio.progress('Loading');
  for (const [i, file] of files.entries()) {
    onProgress(i, files.length);
    await kernels.load(file, { onNote: (note) => stdio.note(note) });
  }
  stdio.endProgress();
}

/** Hands `use` a set with the files loaded, and closes it afterwards. */
export async function withKernels<T>(
  files: readonly string[] | undefined,
  stdio: Stdio,
  use: (kernels: KernelSet) => Promise<T>,
): Promise<T> {
  const kernels = new KernelSet();
  try {
    await loadKernels(kernels, files ?? [], stdio);
    return await use(kernels);
  } finally {
    await kernels.close();
  }
}
