import { writeFileSync } from 'node:fs';
import { writeEk } from '../query/support.js';
import { scratchPath } from '../support/scratch.js';
import { data } from '../text-kernel/load.js';

export function fileWith(content, name = 'kernel.txt') {
  const path = scratchPath(name);
  writeFileSync(path, content);
  return path;
}

export const textKernel = (...lines) => fileWith(data(...lines));

export const metaText = (...files) => data(`KERNELS_TO_LOAD = (\n${files.map((file) => `'${file}'`).join('\n')} )`);
export const metaKernel = (...files) => fileWith(metaText(...files), 'meta.tm');

export const bodyKernel = (name, code) => textKernel(`NAIF_BODY_NAME += '${name}'`, `NAIF_BODY_CODE += ${code}`);

/** An EK whose table has one integer column, X. */
export const numbersEk = (values, { table = 'T', path, ...attributes } = {}) =>
  writeEk([[table, { X: { type: 'integer', ...attributes } }, values.map((X) => ({ X }))]], path);
