// Counts a table's events over time, by the values of one column.
import type { KernelSet, Table } from 'ekernel';
import { type TimeFormat, timeText } from './cells.js';
import type { FileStore } from './files.js';
import { type Tick, ticksOf } from './ticks.js';

export interface TimelineSpec {
  file: string;
  table: string;
  /** The time column, and the column that gives the colours. */
  by: string;
  colour: string;
  /** Time strings. Without them the timeline spans all events. */
  from: string;
  to: string;
  time: TimeFormat;
}

export interface TimelineData {
  start: number;
  end: number;
  /** The commonest values, and then all the others as one. */
  series: { label: string; kind: 'value' | 'null' | 'other'; total: number; counts: number[] }[];
  ticks: Tick[];
}

/** The time of each row, NaN if it has none, and the position of its value in `values`. */
interface Events {
  times: Float64Array;
  codes: Uint16Array;
  values: unknown[];
}

const BINS = 120;
const COLOURS = 8;
/** A column with more distinct values than this, such as an id, has its later ones counted among the others. */
const MOST_VALUES = 4096;

async function readEvents(table: Table, by: string, colour: string, signal: AbortSignal): Promise<Events> {
  const [times, codes] = [new Float64Array(table.rowCount), new Uint16Array(table.rowCount)];
  const known = new Map<unknown, number>();
  let row = 0;
  for await (const { length, columns } of table.batches({ columns: colour ? [by, colour] : [by] })) {
    signal.throwIfAborted();
    const [time, shade] = [columns[by], columns[colour]];
    for (let i = 0; i < length; i++, row++) {
      const et = time.values[i] as number;
      times[row] = time.nulls[i] || !Number.isFinite(et) ? Number.NaN : et;
      const value = !shade ? 'rows' : shade.nulls[i] ? null : shade.values[i];
      if (!known.has(value) && known.size < MOST_VALUES) known.set(value, known.size);
      codes[row] = known.get(value) ?? MOST_VALUES;
    }
  }
  return { times, codes, values: [...known.keys()] };
}

/** A little more than the events cover, so that a drag to either end includes the event there. */
function spanOf(times: Float64Array): [number, number] {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const time of times) {
    if (time < first) first = time;
    if (time > last) last = time;
  }
  const margin = Math.max((last - first) / 200, 1);
  return first <= last ? [first - margin, last + margin] : [0, 1];
}

/** The colours go to the values that are commonest in the whole table, so that they stay the same in any stretch. */
function count({ times, codes, values }: Events, start: number, end: number): TimelineData['series'] {
  const totals = new Float64Array(MOST_VALUES + 1);
  for (const code of codes) totals[code]++;
  const ranked = [...values.keys()].sort((a, b) => totals[b] - totals[a]);
  const shown = ranked.slice(0, ranked.length > COLOURS ? COLOURS - 1 : COLOURS);
  const places = new Uint8Array(MOST_VALUES + 1).fill(shown.length);
  for (const [place, code] of shown.entries()) places[code] = place;
  const series = shown.map((code) => ({ label: String(values[code]), kind: values[code] === null ? 'null' : 'value' }));
  if (shown.length < ranked.length) series.push({ label: 'others', kind: 'other' });
  const counted = series.map((one) => ({ ...one, total: 0, counts: new Array<number>(BINS).fill(0) }));
  for (let row = 0; row < times.length; row++) {
    if (!(times[row] >= start && times[row] <= end)) continue;
    const own = counted[places[codes[row]]];
    own.counts[Math.min(BINS - 1, Math.floor((BINS * (times[row] - start)) / (end - start || 1)))]++;
    own.total++;
  }
  return counted as TimelineData['series'];
}

/** Keeps the last table's events, so that a new stretch of time needs no reading. */
export class Timelines {
  readonly #store: FileStore;
  #last: { key: string; events: Events } | undefined;

  constructor(store: FileStore) {
    this.#store = store;
  }

  readonly draw = async (
    { file, table: name, by, colour, from, to, time }: TimelineSpec,
    signal: AbortSignal,
  ): Promise<TimelineData> => {
    const set: KernelSet = this.#store.set(file);
    const table = set.table(name);
    const key = JSON.stringify([file, name, table.rowCount, by, colour]);
    const events = this.#last?.key === key ? this.#last.events : await readEvents(table, by, colour, signal);
    this.#last = { key, events };
    const [first, last] = spanOf(events.times);
    const [start, end] = [from ? set.str2et(from) : first, to ? set.str2et(to) : last];
    return { start, end, series: count(events, start, end), ticks: ticksOf(set, start, end, time) };
  };

  /** Times as a query takes them. */
  readonly timeText = ({ file, times }: { file: string; times: number[] }): string[] =>
    times.map((et) =>
      timeText(this.#store.set(file), Math.round(et * 1000) / 1000, 'utc').replace(/(\.\d{3})\d+$/, '$1'),
    );
}
