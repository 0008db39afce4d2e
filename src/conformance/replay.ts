// Makes a case's file from its calls, and proves by the hash that it is the one that CSPICE writes.
import { convertDas } from '../das/convert.js';
import { EkError } from '../errors.js';
import { MemoryFile } from '../io/memory-file.js';
import { createSpice } from '../spice/index.js';
import type { Call, Case } from './case.js';
import { HASHES } from './hashes.js';

type Routines = Record<string, (...args: unknown[]) => unknown>;

const OPENING = ['ekopn', 'ekopw', 'dasonw'];

/** Runs calls with any set of routines that have the signatures of `ekernel/spice`. */
export async function play(routines: object, file: unknown, calls: readonly Call[]): Promise<void> {
  let handle: unknown;
  for (const [name, ...args] of calls) {
    const routine = (routines as Routines)[name];
    if (OPENING.includes(name)) handle = await routine(file, ...args);
    else await routine(handle, ...args);
  }
}

export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Whether these are the bytes that CSPICE writes for a case, on a little-endian machine. */
export async function isCspiceFile({ name }: Case, bytes: Uint8Array<ArrayBuffer>): Promise<boolean> {
  return (await sha256(bytes)) === HASHES[name];
}

export async function expectedFile(testCase: Case, isBigEndian: boolean): Promise<Uint8Array<ArrayBuffer>> {
  const file = new MemoryFile();
  await play(createSpice(), file, testCase.calls());
  if (!(await isCspiceFile(testCase, file.bytes()))) {
    const reason = "ekernel did not write CSPICE's bytes, which is a fault in ekernel";
    throw new EkError('SPICE(BUG)', reason, { subject: `case ${testCase.name}` });
  }
  if (isBigEndian) await convertDas(file, file, { to: 'big', overwrite: true });
  return file.bytes();
}
