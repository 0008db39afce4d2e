// Tests that need something that may be absent. They skip visibly, and in CI a skip fails.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import { hasCspice } from '../judge/library.js';

const kernels = process.env.EKERNEL_KERNELS ?? fileURLToPath(new URL('../../../shared/kernels', import.meta.url));

/** The path of a real mission file. */
export const kernel = (name) => join(kernels, name);

export const REAL_EKS = ['11A.bdb', 'S99_CIMSSSUPa.bep', 'C29_36noise_a.bes'];

/** Where a program is on the PATH, if it is. */
export const program = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

const present = {
  cspice: hasCspice,
  kernels: existsSync(kernels),
  linux: process.platform === 'linux',
  root: process.getuid?.() === 0,
};

/** `testWith('cspice', 'kernels')(name, body)` is uvu's `test`, or a skip that says what is missing. Any other need is a program. */
export function testWith(...needs) {
  const missing = needs.filter((need) => !(present[need] ?? program(need)));
  if (missing.length === 0) return test;
  return (name, body) => {
    console.log(`SKIP ${name} (needs ${missing.join(', ')})`);
    test.skip(name, body);
  };
}
