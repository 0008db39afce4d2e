// Turns the operands of a command into files: a folder stands for the kernels in it and below it.

import { expandPatterns, fileId, filesBelow, isFolder } from '#file-input';
import { ftpString, hasDasIdWord, impostorOf } from '../das/format/identify.js';
import { RECORD_BYTES } from '../das/format/records.js';
import { describe, EkError, invalidArgument } from '../errors.js';
import type { OpenSource } from '../io/byte-source.js';
import { isRemote, shownName } from '../io/location.js';
import { openSource, readBytes } from '../io/source.js';
import { decodeLatin1 } from '../io/text.js';
import { binaryTypeOf, type KernelType, readContents } from './contents.js';

/** `DAS` is any binary DAS file, be it an EK, a DSK or something else. */
export type KernelKind = KernelType | 'DAS';

/** Options of `findKernels`. */
export interface FindOptions {
  /** The kinds to take from folders. The default is EKs, text kernels and meta-kernels. */
  kinds?: readonly KernelKind[];
  /** Told of each file that is passed over although it may have been meant. */
  onNote?: (note: string) => void;
}

const EK_NAME = /\.(bdb|bep|bes|bpe|ek)$/i;
const TEXT_KERNEL_NAME = /\.(tls|tsc|tf|ti|tpc|tm|mk)$/i;
/** How far into a text file with no other sign of being a kernel its first data must start. */
const HEAD_BYTES = 2 ** 16;

/** Whether the command can use a file, or else the note to give on it. */
type Usability = boolean | string;

async function judgeText(source: OpenSource, start: string, kinds: readonly KernelKind[]): Promise<Usability> {
  if (!kinds.includes('TEXT') && !kinds.includes('META')) return false;
  const isDeclared = /^(\xef\xbb\xbf)?KPL\//.test(start);
  const hasData = /^(\xef\xbb\xbf)?[ \t]*\\begindata[ \t]*$/m.test(start);
  const hasName = TEXT_KERNEL_NAME.test(source.name);
  if (!isDeclared && !hasData) return hasName && 'it is not a text kernel';
  const contents = await readContents(source, 'any-text').catch((error) => {
    // Manuals and labels quote kernels, and need not parse.
    if (isDeclared || hasName) throw error;
  });
  if (!contents || !kinds.includes(contents.type)) return false;
  // An archive's meta-kernels name their files for some other working directory.
  for (const listed of contents.text?.kernelsToLoad ?? []) {
    if (isRemote(listed)) return `it lists ${shownName(listed)}, which is on a server`;
    const file = await openSource(listed).catch(() => undefined);
    if (!file) return `it lists ${listed}, which cannot be opened from here`;
    await file.close();
  }
  return true;
}

/** A damaged EK counts as usable, so that opening it reports the damage. */
async function judgeContent(source: OpenSource, kinds: readonly KernelKind[]): Promise<Usability> {
  const bytes = await readBytes(source, 0, Math.min(source.size, HEAD_BYTES));
  const head = bytes.subarray(0, RECORD_BYTES);
  const type = binaryTypeOf(head);
  if (type && kinds.includes(type)) return true;
  if (hasDasIdWord(head) && kinds.includes('DAS')) return true;
  if (type) return false;

  const start = decodeLatin1(bytes);
  const wantsEks = kinds.includes('EK') || kinds.includes('DAS');
  if (start.startsWith('DASETF ')) return wantsEks && 'it is in transfer format; `ekernel convert` makes it binary';
  const hasLostIdWord = ftpString(head) !== undefined && !/^DA[SF]\/[!-~]/.test(start) && head.includes(0);
  if (hasLostIdWord) return wantsEks;
  if (!EK_NAME.test(source.name) || start.startsWith('KPL/')) {
    // The zeros go so that UTF-16 is recognised too.
    return judgeText(source, start.replace(/^(\xff\xfe|\xfe\xff)|\0/g, ''), kinds);
  }
  const isPlainText = !'DAS/EK'.startsWith(start) && !head.includes(0) && !impostorOf(head);
  return wantsEks && (!isPlainText || 'it is text, not an EK');
}

async function judge(path: string, kinds: readonly KernelKind[]): Promise<Usability> {
  let source: OpenSource;
  try {
    source = await openSource(path);
  } catch (error) {
    const wanted: KernelKind[] = EK_NAME.test(path) ? ['EK', 'DAS'] : TEXT_KERNEL_NAME.test(path) ? ['TEXT'] : [];
    return wanted.some((kind) => kinds.includes(kind)) || `it ${(error as EkError).reason}`;
  }
  try {
    return await judgeContent(source, kinds);
  } finally {
    await source.close();
  }
}

/** The usable kernels in and below a folder, each once, in name order. There must be some. */
export async function kernelsInFolder(folder: string | URL, options: FindOptions = {}): Promise<string[]> {
  const { kinds = ['EK', 'TEXT', 'META'], onNote } = options;
  const found = new Map<string, string>();
  for (const path of await filesBelow(folder)) {
    const id = await fileId(path);
    const verdict = !found.has(id) && (await judge(path, kinds));
    if (verdict === true) found.set(id, path);
    else if (verdict) onNote?.(`${path} was passed over: ${verdict}`);
  }
  if (found.size > 0) return [...found.values()];
  const what = `the folder holds no kernel that can be used here (${kinds.join(', ')})`;
  throw new EkError('SPICE(NOSUCHFILE)', what, { file: shownName(folder) });
}

/**
 * Replaces each folder with the kernels in it and below it, in name order, and on Windows expands `*` and `?`. Other
 * operands stay as they are. A file that a folder leads to is listed once, however else it is reached.
 */
export async function findKernels(operands: readonly (string | URL)[], options: FindOptions = {}): Promise<string[]> {
  if (!Array.isArray(operands)) throw invalidArgument(`expected an array of paths, not ${describe(operands)}`);
  const taken = { ...options, kinds: options.kinds?.slice() };
  const files: string[] = [];
  const seen = new Set<string>();
  const fromFolders = new Set<string>();
  for (const operand of await expandPatterns(operands.map(String))) {
    const isMany = await isFolder(operand);
    for (const path of isMany ? await kernelsInFolder(operand, taken) : [operand]) {
      const id = await fileId(path);
      if ((isMany ? seen : fromFolders).has(id)) continue;
      files.push(path);
      seen.add(id);
      if (isMany) fromFolders.add(id);
    }
  }
  return files;
}
