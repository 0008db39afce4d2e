// Hashes of values. Numbers that are equal hash alike: 2 and 2.0, 0 and -0, and all NaNs.

/** Differs from run to run, so that no file can be made whose keys all collide. Results do not depend on it. */
export const SEED = (Math.random() * 2 ** 32) | 0;

// Shared safely: each use writes it and reads it back with no call between.
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function hashNumber(start: number, value: number): number {
  if ((value | 0) === value || Number.isNaN(value)) return mix(start, value | 0);
  double[0] = value;
  return mix(mix(start, halves[0]), halves[1]);
}

export function hashBytes(start: number, bytes: Uint8Array, from: number, to: number): number {
  let hash = start;
  for (let at = from; at < to; at++) hash = mix(hash, bytes[at]);
  return mix(hash, to - from);
}
