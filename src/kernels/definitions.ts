// The leap seconds, clocks and body names that loaded text kernels define.
import { EkError, located } from '../errors.js';
import { BodyRegistry } from '../ids/registry.js';
import type { Times } from '../query/catalog.js';
import { KernelPool } from '../text-kernel/index.js';
import {
  BUILT_IN_LEAP_SECONDS,
  dateToEt,
  et2utc,
  type LeapSeconds,
  leapSecondsFrom,
  sce2s,
  scs2e,
  str2et,
} from '../time/index.js';

function defineBodies(bodies: BodyRegistry, pool: KernelPool): void {
  bodies.setKernelPairs(pool.get('NAIF_BODY_NAME'), pool.get('NAIF_BODY_CODE'));
}

/** Refuses a pool whose leap seconds or body names are faulty. `blame` starts the message. */
export function checkPool(pool: KernelPool, blame: string): KernelPool {
  try {
    leapSecondsFrom(pool);
    defineBodies(new BodyRegistry(), pool);
    return pool;
  } catch (error) {
    throw located({ subject: blame }, error);
  }
}

/** What the loaded text kernels define: leap seconds, clocks and body names. */
export class Definitions implements Times {
  readonly bodies: BodyRegistry;
  #pool = new KernelPool();
  #leapSeconds: LeapSeconds = BUILT_IN_LEAP_SECONDS;

  constructor(bodies: BodyRegistry) {
    this.bodies = bodies;
  }

  get pool(): KernelPool {
    return this.#pool;
  }

  get leapSeconds(): LeapSeconds {
    return this.#leapSeconds;
  }

  get clocks(): number[] {
    return this.#pool.names().flatMap((name) => {
      const code = /^SCLK_DATA_TYPE_(-?\d+)$/.exec(name)?.[1];
      return code === undefined ? [] : [0 - Number(code)];
    });
  }

  /** The pool must have passed `checkPool`. */
  adopt(pool: KernelPool): void {
    if (pool === this.#pool) return;
    this.#pool = pool;
    this.#leapSeconds = leapSecondsFrom(pool);
    defineBodies(this.bodies, pool);
  }

  str2et(time: string | Date): number {
    return time instanceof Date ? dateToEt(time, this.#leapSeconds) : str2et(time, this.#leapSeconds);
  }

  et2utc(et: number, format: string, prec: number): string {
    return et2utc(et, format, prec, this.#leapSeconds);
  }

  scs2e(clock: number, reading: string): number {
    return scs2e(this.#pool, clock, reading);
  }

  sce2s(clock: number, et: number): string {
    return sce2s(this.#pool, clock, et);
  }

  bodn2c(name: string): number | undefined {
    return this.bodies.bodn2c(name);
  }

  clockToEt(clock: number, reading: string): number {
    const variable = `SCLK_DATA_TYPE_${-clock}`;
    const type = this.#pool.numbers(variable)?.[0];
    if (type === 1) return this.scs2e(clock, reading);
    throw type === undefined
      ? new EkError('SPICE(KERNELVARNOTFOUND)', `clock ${clock} needs ${variable}; load its SCLK kernel`)
      : new EkError('SPICE(NOTSUPPORTED)', `clock ${clock} is of type ${type}; only type 1 exists`);
  }
}
