// Checks and copies the options of a query or a search, which may be read long after the call.
import { describe, invalidArgument } from '../errors.js';
import { isList } from '../math/arguments.js';
import type { QueryParameters } from './result.js';

/** A shallow copy. Throws if the signal has been aborted already. */
export function checkOptions<T extends { signal?: AbortSignal }>(options: T | undefined): Partial<T> {
  if (options === undefined || options === null) return {};
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw invalidArgument(`expected an object of options, not ${describe(options)}`);
  }
  const { signal } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw invalidArgument(`signal must be an AbortSignal, not ${describe(signal)}`);
  }
  signal?.throwIfAborted();
  return { ...options, signal };
}

/** For a query that is checked only later. What is not a valid parameter is left for the check to refuse. */
export function copyParameters(parameters: QueryParameters | undefined): QueryParameters | undefined {
  if (typeof parameters !== 'object' || parameters === null) return parameters;
  if (isList(parameters)) return Array.from(parameters, copyParameter) as QueryParameters;
  const entries = parameters instanceof Map ? [...parameters] : Object.entries(parameters);
  return new Map(entries.map(([name, value]) => [name, copyParameter(value)])) as QueryParameters;
}

function copyParameter(value: unknown): unknown {
  return Array.isArray(value) || value instanceof Set ? Array.from(value, copyValue) : copyValue(value);
}

function copyValue(value: unknown): unknown {
  if (value instanceof Date) return new Date(value);
  // The `slice` of a Buffer makes no copy.
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  return isList(value) ? Array.from(value) : value;
}
