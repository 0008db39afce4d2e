// Time, body names and math: the routines that never touch a file.
import type { BodyRegistry } from '../ids/registry.js';
import type { Definitions } from '../kernels/definitions.js';
import * as math from '../math/index.js';
import { sce2s, utc2et } from '../time/index.js';

type BodyRoutines = Pick<BodyRegistry, 'bodn2c' | 'bods2c' | 'bodc2n' | 'bodc2s' | 'boddef'>;
type MathRoutines = Pick<typeof math, 'brckti' | 'brcktd' | 'prsint' | 'prsdp' | 'vhat' | 'vnorm' | 'unorm'>;

export interface PureRoutines extends BodyRoutines, MathRoutines {
  /** ET of a time string or a Date. */
  str2et(time: string | Date): number;
  /** ET as a UTC string with `prec` decimals, in the format `ISOC`, `ISOD`, `C`, `D` or `J`. */
  et2utc(et: number, format: string, prec: number): string;
  /** ET of a reading of spacecraft `sc`'s clock. */
  scs2e(sc: number, sclkch: string): number;
  /** The nearest reading of spacecraft `sc`'s clock. */
  sce2s(sc: number, et: number): string;
  /** ET of a UTC string. Unlike in `str2et`, fields that are out of range roll over. */
  utc2et(utcstr: string): number;
}

export function pureRoutines(definitions: Definitions): PureRoutines {
  const { bodies } = definitions;
  return {
    ...math,
    str2et: (time) => definitions.str2et(time),
    et2utc: (et, format, prec) => definitions.et2utc(et, format, prec),
    scs2e: (sc, sclkch) => definitions.scs2e(sc, sclkch),
    sce2s: (sc, et) => sce2s(definitions.pool, sc, et),
    utc2et: (utcstr) => utc2et(utcstr, definitions.leapSeconds),
    bodn2c: bodies.bodn2c.bind(bodies),
    bods2c: bodies.bods2c.bind(bodies),
    bodc2n: bodies.bodc2n.bind(bodies),
    bodc2s: bodies.bodc2s.bind(bodies),
    boddef: bodies.boddef.bind(bodies),
  };
}
