// Compares two files by their bytes and by their contents.
import { type OpenOptions, StoredFile } from '../das/stored/stored-file.js';
import { fixed } from '../io/location.js';
import { type LongJobOptions, Progress } from '../io/progress.js';
import { copyOptions, type Input } from '../io/source.js';
import { explainByte, firstDifferingByte } from './diff/bytes.js';
import { firstDifferingContent } from './diff/contents.js';

/** Options of `diffEk`. */
export interface DiffOptions extends Omit<OpenOptions, 'name'>, LongJobOptions {}

/** How two files differ. */
export interface EkDiff {
  readonly sameBytes: boolean;
  /** The same segments, columns, cells, internal name and comments, however they are stored. */
  readonly sameContents: boolean;
  /** The offset counts from 0; the description names the structure there, and both values. */
  readonly firstByte?: { readonly offset: number; readonly description: string };
  /** The description names the first cell, column, comment or other content that differs, and both values. */
  readonly firstContent?: { readonly description: string };
}

/** Compares two EKs, or two other DAS files, by bytes and by contents. Progress is counted in bytes. */
export async function diffEk(a: Input, b: Input, given: DiffOptions = {}): Promise<EkDiff> {
  const [other, options] = [fixed(b), copyOptions(given)];
  const progress = new Progress(options);
  const first = await StoredFile.open(a, options);
  let second: StoredFile | undefined;
  try {
    second = await StoredFile.open(other, options);
    progress.total = Math.min(first.source.size, second.source.size);
    const offset = await firstDifferingByte(first, second, progress);
    if (offset === undefined) return { sameBytes: true, sameContents: true };
    const firstByte = { offset, description: await explainByte(first, second, offset) };
    const description = await firstDifferingContent(first, second, progress);
    if (description === undefined) return { sameBytes: false, sameContents: true, firstByte };
    return { sameBytes: false, sameContents: false, firstByte, firstContent: { description } };
  } finally {
    await first.close();
    await second?.close();
  }
}
