// The form of a parsed text kernel.
import { EkError } from '../errors.js';

/** A variable holds numbers or strings, never both, and at least one. */
export type VariableValues = readonly number[] | readonly string[];

export interface Assignment {
  readonly name: string;
  /** `+=` rather than `=`. */
  readonly appends: boolean;
  readonly values: VariableValues;
  /** Where it starts, counting from 1. */
  readonly line: number;
}

/** A parsed text kernel. It is plain data, and can be applied to any number of pools. */
export interface TextKernel {
  readonly file: string;
  readonly assignments: readonly Assignment[];
  /** Present for a meta-kernel alone: the files it lists, in order, with path symbols replaced. */
  readonly kernelsToLoad?: readonly string[];
}

export function faultAt(file: string, line: number, code: string, what: string): EkError {
  return new EkError(code, `${file}:${line}: ${what}`);
}
