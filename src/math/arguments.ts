// Checks of the types of callers' arguments.
import { describe, invalidArgument } from '../errors.js';

/** Whether SPICE can hold the value as an integer. */
export function isInt32(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

export function requireInt32(value: unknown, what: string): asserts value is number {
  if (!isInt32(value)) throw invalidArgument(`${what} must be a 32-bit integer, not ${describe(value)}`);
}

export function requireNumber(value: unknown, what: string): asserts value is number {
  if (typeof value !== 'number') throw invalidArgument(`${what} must be a number, not ${describe(value)}`);
}

export function requireString(value: unknown, what: string): asserts value is string {
  if (typeof value !== 'string') throw invalidArgument(`${what} must be a string, not ${describe(value)}`);
}

/** Whether the value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}
