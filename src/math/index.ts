// The entry point `ekernel/math`.
export { brcktd, brckti } from './bracket.js';
export { prsdp, prsint } from './parse.js';
export { unorm, type Vector3, vhat, vnorm } from './vector.js';
