// Clamps a number to an interval.
import { requireInt32, requireNumber } from './arguments.js';

/** An integer clamped to the interval between two ends, given in either order. */
export function brckti(number: number, end1: number, end2: number): number {
  requireInt32(number, 'brckti: number');
  requireInt32(end1, 'brckti: end1');
  requireInt32(end2, 'brckti: end2');
  return clamp(number, end1, end2) | 0;
}

/** A number clamped to the interval between two ends, given in either order. NaN passes through. */
export function brcktd(number: number, end1: number, end2: number): number {
  requireNumber(number, 'brcktd: number');
  requireNumber(end1, 'brcktd: end1');
  requireNumber(end2, 'brcktd: end2');
  return clamp(number, end1, end2);
}

// Math.min and Math.max would treat NaN and -0 differently from SPICE.
function clamp(number: number, end1: number, end2: number): number {
  const [low, high] = end1 < end2 ? [end1, end2] : [end2, end1];
  if (number < low) return low;
  if (number > high) return high;
  return number;
}
