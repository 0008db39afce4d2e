import { KernelPool } from '../../dist/text-kernel/index.js';
import { readTextKernel } from '../../dist/time/index.js';

/** Parses a kernel given as text or bytes. Errors call it `test.tk`. */
export const read = (content) => readTextKernel(Buffer.from(content), 'test.tk');

export const poolOf = (...contents) => new KernelPool(contents.map(read));

export const variablesOf = (pool) => Object.fromEntries(pool.names().map((name) => [name, pool.get(name)]));

/** A kernel with these lines as its data; the first of them is line 2. */
export const data = (...lines) => `\\begindata\n${lines.join('\n')}\n`;
