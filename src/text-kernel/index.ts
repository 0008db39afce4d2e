// What other layers use of text kernels.
export type { Assignment, TextKernel, VariableValues } from './kernel.js';
export { parseTextKernel } from './parse.js';
export { KernelPool } from './pool.js';
