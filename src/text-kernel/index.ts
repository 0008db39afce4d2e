export type { Assignment, TextKernel, Values } from './kernel.js';
export { parseTextKernel } from './parse.js';
export { KernelPool } from './pool.js';
