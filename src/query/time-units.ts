// `DATE_TRUNC`: finds the start of the UTC year, month, day, hour, minute or second in which a time lies.
import { type ColumnData, PRESENT } from '../ek/column/column-data.js';
import { calendarDate, dayNumber, SECONDS_PER_DAY } from '../time/calendar.js';
import type { LeapSeconds } from '../time/index.js';
import { etToTai, hasDate, taiToUtc, utcToEt } from '../time/scales.js';

const MEAN_YEAR = 365.2425 * SECONDS_PER_DAY;
const MEAN_SECONDS = {
  year: MEAN_YEAR,
  month: MEAN_YEAR / 12,
  day: SECONDS_PER_DAY,
  hour: 3600,
  minute: 60,
  second: 1,
};

export type TimeUnit = keyof typeof MEAN_SECONDS;
export const TIME_UNITS = Object.keys(MEAN_SECONDS) as readonly TimeUnit[];

type Period = [start: number, end: number];

/** The ends are to the bit what `str2et` gives for them. */
function periodAt(tai: number, unit: TimeUnit, leapSeconds: LeapSeconds): Period {
  const { day, seconds } = taiToUtc(tai, leapSeconds);
  const midnight = (of: number): number => utcToEt(of, 0, leapSeconds);
  if (unit === 'year' || unit === 'month') {
    const { year, month } = calendarDate(day);
    const next = unit === 'year' || month === 12 ? dayNumber(year + 1, 1, 1) : dayNumber(year, month + 1, 1);
    return [midnight(dayNumber(year, unit === 'year' ? 1 : month, 1)), midnight(next)];
  }
  // A leap second is a second of its own, and lengthens the last minute, hour and day.
  const width = MEAN_SECONDS[unit];
  const start = width * Math.floor((unit === 'second' ? seconds : Math.min(seconds, SECONDS_PER_DAY - 1)) / width);
  const isLast = unit !== 'second' && start + width === SECONDS_PER_DAY;
  return [utcToEt(day, start, leapSeconds), isLast ? midnight(day + 1) : utcToEt(day, start + width, leapSeconds)];
}

/** Converting a time takes several sines, so this many periods are remembered. */
const SLOTS = 2 ** 16;

export class TimeTruncator {
  readonly #unit: TimeUnit;
  readonly #leapSeconds: LeapSeconds;
  readonly #periodsPerSecond: number;
  /** The start and the end of a period, in the slot of its start. */
  readonly #periods = new Float64Array(2 * SLOTS);

  constructor(unit: TimeUnit, leapSeconds: LeapSeconds) {
    this.#unit = unit;
    this.#leapSeconds = leapSeconds;
    this.#periodsPerSecond = 1 / MEAN_SECONDS[unit];
  }

  /** Changes a column of times in place. One that has no date, such as NaN, stays as it is. */
  truncate({ numbers: times, states, elements, isArray }: ColumnData): void {
    const periods = this.#periods;
    for (let i = 0; i < elements; i++) {
      if (!isArray && states[i] !== PRESENT) continue;
      const time = times[i];
      let at = this.#slotOf(time, 0);
      if (!(time >= periods[at] && time < periods[at + 1])) at = this.#slotOf(time, 1);
      times[i] = time >= periods[at] && time < periods[at + 1] ? periods[at] : this.#startOf(time);
    }
  }

  /** The quarter keeps the starts of months, which vary by days, away from the edges of slots. */
  #slotOf(time: number, back: number): number {
    return 2 * ((Math.floor(time * this.#periodsPerSecond + 0.25) - back) & (SLOTS - 1));
  }

  #startOf(time: number): number {
    if (!hasDate(time)) return time;
    const tai = etToTai(time, this.#leapSeconds);
    let [start, end] = periodAt(tai, this.#unit, this.#leapSeconds);
    // Rounding can put a time that is at the very edge of its period into the neighbour.
    if (time < start || time >= end) {
      [start, end] = periodAt(tai + (time < start ? -0.5 : 0.5), this.#unit, this.#leapSeconds);
    }
    const at = this.#slotOf(start, 0);
    this.#periods[at] = start;
    this.#periods[at + 1] = end;
    return start;
  }
}
