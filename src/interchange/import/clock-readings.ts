// Tells the readings of a spacecraft clock from decimal numbers. The point in 1100000000.230 stands between two counts,
// so as the number 1100000000.23 it would be another reading.
import type { FieldProfile } from './column-profile.js';
import { cited } from './conventions.js';

/** Column names that surely mean a spacecraft clock, and names that may. */
const SPACECRAFT_CLOCK = /SCLK|(^|_)(SPACECRAFT|S_?C)_?CLOCK|CLOCK_?((START|STOP|END)_?)?(COUNT|CNT)|(^|_)OBT(_|$)/;
const ANY_CLOCK = /CLOCK|(^|_)(CLK|FDS|FDSC)(_|$)/;
/** Words that make it a quantity to do with the clock, rather than a reading. */
const QUANTITY =
  /SCLKDP|_S$|(^|_|SCLK)(RATE|DRIFT|OFFSET|BIAS|ERR(OR)?|DELTA|DIFF|ANGLE|FREQ(UENCY)?|SPEED|PERIOD|TICKS|ENC(ODED)?|DP|ET|TDB|SECS?|SECONDS|[KMG]?HZ|DEG)(_|$)/;

/**
 * Why a field of numbers holds clock readings, if it does. `all` are the fields of the input, where its quotes are the
 * writer's choice.
 */
export function clockEvidence(name: string, profile: FieldProfile, all: readonly FieldProfile[]): string | undefined {
  const { clock, hasBare } = profile;
  if (!clock?.pointed) return undefined;
  const example = cited(clock.pointed);
  if (!QUANTITY.test(name) && (SPACECRAFT_CLOCK.test(name) || (clock.isLong && ANY_CLOCK.test(name)))) {
    return `its name says that ${example} is a clock reading, whose "." is no decimal point`;
  }
  const isBareValue = ({ scalars: { numbers, times }, hasBare }: FieldProfile): boolean =>
    hasBare && !(numbers.misfit && times.misfit);
  if (hasBare || !clock.isLong || !all.some(isBareValue)) return undefined;
  return `${example} has quotes that the file's other values lack, as a clock reading would`;
}
