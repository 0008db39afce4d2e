// Translates between body names and codes.
import { describe, EkError, invalidArgument } from '../errors.js';
import { isInt32, isList, requireInt32, requireString } from '../math/arguments.js';
import { nearestInteger } from '../math/decimal.js';
import { BUILT_IN_BODIES } from './built-in.js';
import { isBlank, MAX_NAME_LENGTH, NameTable } from './name-table.js';

/** Body names and codes: SPICE's built-in ones, then those of `boddef`, then those of text kernels, which win. */
export class BodyRegistry {
  #defined: NameTable | undefined;
  #fromKernels = new NameTable();

  /** Filled on first use, so that a registry costs nothing until then. */
  get #base(): NameTable {
    if (!this.#defined) {
      this.#defined = new NameTable();
      for (const [code, ...names] of BUILT_IN_BODIES) for (const name of names) this.#defined.define(name, code);
    }
    return this.#defined;
  }

  /** The code of a name. Letter case and extra spaces do not matter. */
  bodn2c(name: string): number | undefined {
    requireName(name);
    return this.#fromKernels.codeOf(name) ?? this.#base.codeOf(name);
  }

  /** As `bodn2c`, but a code written in digits stands for itself. */
  bods2c(name: string): number | undefined {
    const code = this.bodn2c(name) ?? (/^ *[+-]?\d+ *$/.test(name) ? Number(name) : undefined);
    return isInt32(code) ? code | 0 : undefined;
  }

  /** The name most recently given to a code. */
  bodc2n(code: number): string | undefined {
    requireInt32(code, 'a body code');
    const assigned = this.#fromKernels.nameOf(code);
    if (assigned !== undefined) return assigned;
    const name = this.#base.nameOf(code);
    // A kernel that takes the name for another body masks this one: older names do not come back.
    return name === undefined || this.#fromKernels.codeOf(name) !== undefined ? undefined : name;
  }

  /** As `bodc2n`, but a code with no name is given in digits. Takes one code or an array of them. */
  bodc2s(code: number): string;
  bodc2s(codes: ArrayLike<number>): string[];
  bodc2s(codes: number | ArrayLike<number>): string | string[] {
    const label = (code: number) => this.bodc2n(code) ?? String(code);
    return isList(codes) ? Array.from(codes, label) : label(codes);
  }

  /** Gives a code a name, taking the name from any other code. Only its first 36 characters count. */
  boddef(name: string, code: number): void {
    requireName(name);
    requireInt32(code, 'a body code');
    if (isBlank(name)) throw new EkError('SPICE(BLANKNAMEASSIGNED)', `the name for body ${code} is blank`);
    this.#base.define(name, code);
  }

  /**
   * Replaces the pairs that come from text kernels with the values of NAIF_BODY_NAME and NAIF_BODY_CODE, each
   * undefined if it is not set. If the two are inconsistent it throws, and nothing changes.
   */
  setKernelPairs(names?: readonly (string | number)[], codes?: readonly (string | number)[]): void {
    this.#fromKernels = names === undefined && codes === undefined ? new NameTable() : kernelTable(names, codes);
  }
}

function requireName(name: string): void {
  requireString(name, 'a body name');
  if (name === '') throw new EkError('SPICE(EMPTYSTRING)', 'the body name is empty');
}

function kernelTable(names: readonly unknown[] = [], codes: readonly unknown[] = []): NameTable {
  if (!Array.isArray(names) || !Array.isArray(codes)) throw invalidArgument('body names and codes must be arrays');
  if (typeof names[0] !== 'string') {
    throw new EkError('SPICE(MISSINGKPV)', 'NAIF_BODY_CODE needs NAIF_BODY_NAME, a list of strings, beside it');
  }
  if (typeof codes[0] !== 'number') {
    throw new EkError('SPICE(MISSINGKPV)', 'NAIF_BODY_NAME needs NAIF_BODY_CODE, a list of numbers, beside it');
  }
  if (names.length !== codes.length) {
    const counts = `NAIF_BODY_NAME has ${names.length} values but NAIF_BODY_CODE has ${codes.length}`;
    throw new EkError('SPICE(BADDIMENSIONS)', counts);
  }

  const table = new NameTable();
  for (const [at, name] of names.entries()) {
    requireString(name, 'a body name');
    const code = typeof codes[at] === 'number' ? nearestInteger(codes[at]) : undefined;
    if (!isInt32(code)) {
      const what = `NAIF_BODY_CODE for ${describe(name)} is ${describe(codes[at])}, which is not a 32-bit integer`;
      throw new EkError('SPICE(INTOUTOFRANGE)', what);
    }
    if (isBlank(name)) throw new EkError('SPICE(BLANKNAMEASSIGNED)', `NAIF_BODY_NAME for body ${code} is blank`);
    // Unlike boddef, SPICE cuts these names before it squeezes their spaces.
    table.define(name.slice(0, MAX_NAME_LENGTH), code);
  }
  return table;
}
