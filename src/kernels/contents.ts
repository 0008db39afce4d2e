// Tells what a kernel is from its bytes; its name plays no part.

import { checkIdentity, hasDasIdWord, impostorOf } from '../das/format/identify.js';
import { RECORD_BYTES } from '../das/format/records.js';
import { EkError } from '../errors.js';
import type { OpenSource } from '../io/byte-source.js';
import { readBytes } from '../io/source.js';
import { decodeLatin1 } from '../io/text.js';
import type { TextKernel } from '../text-kernel/index.js';
import { readTextKernel } from '../time/index.js';

/** SPK, CK, PCK and DSK files are listed, so that a mission's meta-kernel loads as it is, but are not read. */
export type KernelType = 'EK' | 'TEXT' | 'META' | 'SPK' | 'CK' | 'PCK' | 'DSK';

export interface Contents {
  readonly type: KernelType;
  readonly text?: TextKernel;
}

const MAX_TEXT_BYTES = 2 ** 26;

const BINARY_TYPES: Readonly<Record<string, KernelType>> = {
  'DAS/EK': 'EK',
  'NAIF/DAS': 'EK',
  'DAS/DSK': 'DSK',
  'DAF/SPK': 'SPK',
  'NAIF/DAF': 'SPK',
  'DAF/CK': 'CK',
  'DAF/PCK': 'PCK',
};

/**
 * What passes as a text kernel. SPICE takes any file, as one without variables. A meta-kernel may list plain text, as
 * a text EK is, but not a failed download. A file that a user names must show some sign of being a kernel.
 */
export type Leniency = 'any-text' | 'plain-text' | 'kernel';

function idWordOf(head: Uint8Array): string {
  return decodeLatin1(head.subarray(0, 8)).trimEnd();
}

/** The type that a binary kernel's first bytes declare. */
export function binaryTypeOf(head: Uint8Array): KernelType | undefined {
  const idWord = idWordOf(head);
  return Object.hasOwn(BINARY_TYPES, idWord) ? BINARY_TYPES[idWord] : undefined;
}

export async function readContents(source: OpenSource, leniency: Leniency): Promise<Contents> {
  const { name, size } = source;
  const head = await readBytes(source, 0, Math.min(size, RECORD_BYTES));
  const start = decodeLatin1(head);
  if (hasDasIdWord(head) || /^(DASETF |DAFETF |'NAIF\/DAF')/.test(start)) checkIdentity(name, head);
  if (/^(DA[SF]\/|NAIF\/DA[SF])/.test(start)) {
    const type = binaryTypeOf(head);
    if (type) return { type };
    throw new EkError('SPICE(UNKNOWNKERNELTYPE)', `${JSON.stringify(idWordOf(head))} is not a known kind of kernel`, {
      file: name,
    });
  }
  if (size > MAX_TEXT_BYTES) {
    throw new EkError('EKERNEL(LIMIT)', 'this is not a binary kernel, and is too large to be a text kernel', {
      file: name,
    });
  }
  const text = readTextKernel(await readBytes(source, 0, size), name);
  const isKernel =
    text.assignments.length > 0 || text.kernelsToLoad || /KPL\/|\\begin(data|text)|^\s*\\header\b/.test(start);
  const isTolerated = leniency === 'any-text' || (leniency === 'plain-text' && !head.includes(0) && !impostorOf(head));
  // This fails, with the best guess at what the file is instead.
  if (!isKernel && !isTolerated) checkIdentity(name, head);
  return { type: text.kernelsToLoad ? 'META' : 'TEXT', text };
}
