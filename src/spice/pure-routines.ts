// Time, body names and math: the routines that never touch a file.
import type { BodyRegistry } from '../ids/registry.js';
import type { Definitions } from '../kernels/definitions.js';
import * as math from '../math/index.js';

type BodyRoutines = Pick<BodyRegistry, 'bodn2c' | 'bods2c' | 'bodc2n' | 'bodc2s' | 'boddef'>;
type MathRoutines = Pick<typeof math, 'brckti' | 'brcktd' | 'prsint' | 'prsdp' | 'vhat' | 'vnorm' | 'unorm'>;

export interface PureRoutines extends BodyRoutines, MathRoutines {
  /** ET of a time string or a Date. */
  str2et(time: string | Date): number;
  /** ET as a UTC string with `prec` decimals, in the format `ISOC`, `ISOD`, `C`, `D` or `J`. */
  et2utc(et: number, format: string, prec: number): string;
  /** ET of a reading of spacecraft `sc`'s clock. */
  scs2e(sc: number, sclkch: string): number;
}

export function pureRoutines(definitions: Definitions): PureRoutines {
  const { bodies } = definitions;
  return {
    ...math,
    str2et: (time) => definitions.str2et(time),
    et2utc: (et, format, prec) => definitions.et2utc(et, format, prec),
    scs2e: (sc, sclkch) => definitions.scs2e(sc, sclkch),
    bodn2c: bodies.bodn2c.bind(bodies),
    bods2c: bodies.bods2c.bind(bodies),
    bodc2n: bodies.bodc2n.bind(bodies),
    bodc2s: bodies.bodc2s.bind(bodies),
    boddef: bodies.boddef.bind(bodies),
  };
}
