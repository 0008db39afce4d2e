// Converts the times that a query names to ET.
import { foldName } from '../../ek/schema/schema.js';
import { describe, EkError } from '../../errors.js';
import { dateToEt, timeToEt } from '../../time/index.js';
import type { Times } from '../catalog.js';
import { BAD_QUERY } from './place.js';

const CLOCK_MARK = 'SCLK';

/** Faults of the text itself, which SPICE counts as faults of the query. */
const MALFORMED = /^SPICE\((UNPARSEDTIME|EMPTYSTRING|INVALIDSCLKSTRING|BADPARTNUMBER|NOTINPART|NOPARTITION)\)$/;

function clockTime(body: string, reading: string, times: Times | undefined): number {
  if (body === '') throw new EkError(BAD_QUERY, `${CLOCK_MARK} must follow the name of a spacecraft`);
  if (!times) {
    const advice = 'load it and the EK into a KernelSet, and query that';
    throw new EkError('SPICE(KERNELVARNOTFOUND)', `a spacecraft clock time needs a clock kernel; ${advice}`);
  }
  const clock = times.bodn2c(body);
  if (clock === undefined) throw new EkError(BAD_QUERY, `${describe(body)} is not the name of a known spacecraft`);
  return times.clockToEt(clock, reading);
}

/** ET of a Date, a time string or `<spacecraft> SCLK <clock string>`. Its errors do not yet name the place. */
export function timeValue(time: string | Date, times: Times | undefined): number {
  if (time instanceof Date) return dateToEt(time, times?.leapSeconds);
  const text = foldName(time).replace(/ +/g, ' ');
  const mark = text.lastIndexOf(CLOCK_MARK);
  try {
    if (mark >= 0) return clockTime(text.slice(0, mark).trim(), text.slice(mark + CLOCK_MARK.length), times);
    return timeToEt(text, times?.leapSeconds);
  } catch (error) {
    throw error instanceof EkError && MALFORMED.test(error.code) ? new EkError(BAD_QUERY, error.message) : error;
  }
}
