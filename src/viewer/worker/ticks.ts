// Round times for the timeline's axis.
import type { KernelSet } from 'ekernel';
import type { TimeFormat } from './cells.js';

export interface Tick {
  et: number;
  label: string;
}

const MOST_TICKS = 7;
const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30.4 * DAY;

/** Steps in milliseconds, each with the number of characters that its labels drop from the end of an ISO time. */
const STEPS = (
  [
    [1, [1, 10, 50, 100, 250, 500], 0],
    [SECOND, [1, 2, 5, 10, 15, 30], 4],
    [MINUTE, [1, 2, 5, 10, 15, 30], 7],
    [HOUR, [1, 2, 3, 6, 12], 7],
    [DAY, [1, 2, 4, 7, 14], 13],
    [MONTH, [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000], 13],
  ] as const
).flatMap(([unit, counts, dropped]) => counts.map((count) => ({ unit, count, dropped })));

function multiples(step: number, start: number, end: number): number[] {
  const first = Math.ceil(start / step);
  return Array.from(
    { length: Math.min(MOST_TICKS + 1, Math.floor(end / step) - first + 1) },
    (_, i) => (first + i) * step,
  );
}

function numberTicks(start: number, end: number): Tick[] {
  const power = 10 ** Math.floor(Math.log10((end - start) / MOST_TICKS));
  const step = power * ([2, 5].find((factor) => (end - start) / (power * factor) <= MOST_TICKS) ?? 10);
  return multiples(step, start, end).map((et) => ({ et, label: String(Number(et.toPrecision(15))) }));
}

function calendarTicks(set: KernelSet, start: number, end: number, format: TimeFormat): Tick[] {
  // A Date has no leap second.
  const [first, last] = [start, end].map((et) => new Date(`${set.et2utc(et, 'ISOC', 3).replace(':60', ':59')}Z`));
  const step = STEPS.find(({ unit, count }) => (+last - +first) / (unit * count) <= MOST_TICKS);
  if (!step) return numberTicks(start, end);
  const monthOf = (date: Date): number => 12 * date.getUTCFullYear() + date.getUTCMonth();
  const instants =
    step.unit === MONTH
      ? multiples(step.count, monthOf(first) + 0.5, monthOf(last)).map((month) => Date.UTC(month / 12, month % 12))
      : multiples(step.unit * step.count, +first, +last);
  let lastDate = '';
  return instants.map((instant) => {
    const et = set.str2et(new Date(instant));
    const text = set.et2utc(et, format === 'doy' ? 'ISOD' : 'ISOC', 3);
    const [date, clock] = text.slice(0, text.length - step.dropped).split('T');
    const label = date === lastDate ? clock : `${date} ${clock ?? ''}`.trim();
    lastDate = date;
    return { et, label };
  });
}

export function ticksOf(set: KernelSet, start: number, end: number, format: TimeFormat): Tick[] {
  if (!(end > start)) return [];
  // The calendar is drawn for the years 1000 to 9000 or so.
  const hasCalendar = format !== 'et' && start > -3e10 && end < 2e11;
  return hasCalendar ? calendarTicks(set, start, end, format) : numberTicks(start, end);
}
