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

/** What a meta-kernel lists. */
export interface FileList {
  /** The files in order, with path symbols replaced. */
  readonly kernelsToLoad: readonly string[];
  /** For each file whose name keeps a `$`, why no symbol matched. A real name may have one, so this is no error yet. */
  readonly unmatched?: ReadonlyMap<string, string>;
}

/** A parsed text kernel. It is plain data, and can be applied to any number of pools. Only a meta-kernel lists files. */
export interface TextKernel extends Partial<FileList> {
  readonly file: string;
  readonly assignments: readonly Assignment[];
}

export function faultAt(file: string, line: number, code: string, what: string): EkError {
  return new EkError(code, `${file}:${line}: ${what}`);
}
