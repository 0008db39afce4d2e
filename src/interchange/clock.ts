// Finds the spacecraft clock that an import or export is told to use.
import { describe, EkError, invalidArgument } from '../errors.js';

/** What a `KernelSet` knows about clocks. */
export interface ClockNames {
  /** The codes of the clocks whose kernels are loaded. */
  readonly clocks?: readonly number[];
  bods2c?(name: string): number | undefined;
}

/** The code of a clock, given as a spacecraft's name or code. Without one, it is the only clock that is loaded. */
export function clockCode(clock: string | number | undefined, kernels: ClockNames | undefined): number {
  if (!kernels?.bods2c) throw invalidArgument('spacecraft clock times need the option kernels, with an SCLK kernel');
  if (clock === undefined) {
    const { clocks = [] } = kernels;
    if (clocks.length === 1) return clocks[0];
    if (clocks.length === 0) throw new EkError('SPICE(KERNELVARNOTFOUND)', 'no clock is loaded; load an SCLK kernel');
    throw invalidArgument(`several clocks are loaded; choose with --clock from ${clocks.join(', ')}`);
  }
  // SPICE names a clock by its spacecraft, with or without the word SCLK.
  const code = kernels.bods2c(String(clock).replace(/\s+SCLK\s*$/i, ''));
  if (code !== undefined) return code;
  throw new EkError('SPICE(IDCODENOTFOUND)', `no spacecraft is named ${describe(clock)}; give its code, such as -82`);
}
