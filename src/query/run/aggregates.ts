// The running values of COUNT, SUM, AVG, MIN and MAX, for all groups at once.
import { ColumnData, NULL, PRESENT } from '../../ek/column/column-data.js';
import { compareBytes } from '../../ek/column/order.js';
import type { Column } from '../../ek/schema/schema.js';
import { sequence } from '../../math/sequence.js';
import type { Aggregate } from '../plan.js';
import { type Cells, pick } from './frame.js';
import { GroupTable } from './group-table.js';

export interface Accumulator {
  /** Roughly the bytes that it needs for so many groups. */
  weight(groupCount: number): number;
  /** Takes in some rows: row i is in group `groups[i]`. `COUNT(*)` has no cells. */
  add(cells: Cells | undefined, groups: Int32Array, groupCount: number): void;
  /** Adds a group's result to `out` as one more row. */
  finish(group: number, out: ColumnData): void;
}

/** Keeps `width` numbers for each group, which start as 0. */
abstract class NumberAccumulator implements Accumulator {
  readonly #width: number;
  #state: Float64Array;

  constructor(width: number) {
    this.#width = width;
    this.#state = new Float64Array(width);
  }

  weight(groupCount: number): number {
    return Math.max(this.#state.byteLength, this.#width * groupCount * Float64Array.BYTES_PER_ELEMENT);
  }

  add(cells: Cells | undefined, groups: Int32Array, groupCount: number): void {
    if (this.#width * groupCount > this.#state.length) {
      const old = this.#state;
      this.#state = new Float64Array(Math.max(this.#width * groupCount, 2 * old.length));
      this.#state.set(old);
    }
    this.update(this.#state, groups, cells);
  }

  finish(group: number, out: ColumnData): void {
    const value = this.result(this.#state, this.#width * group);
    if (value === null) {
      out.addAbsent(NULL);
    } else {
      out.addNumber(value);
      out.endRow();
    }
  }

  protected abstract update(state: Float64Array, groups: Int32Array, cells: Cells | undefined): void;
  protected abstract result(state: Float64Array, at: number): number | null;
}

class Count extends NumberAccumulator {
  constructor() {
    super(1);
  }

  protected update(counts: Float64Array, groups: Int32Array, cells: Cells | undefined): void {
    for (let row = 0; row < groups.length; row++) {
      if (!cells || cells.data.states[cells.picks[row]] === PRESENT) counts[groups[row]]++;
    }
  }

  protected result(counts: Float64Array, at: number): number {
    return counts[at];
  }
}

/** Keeps a count, a sum, and what rounding has taken from the sum (Neumaier's method). For integers nothing is lost. */
class Sum extends NumberAccumulator {
  readonly #isMean: boolean;

  constructor(isMean: boolean) {
    super(3);
    this.#isMean = isMean;
  }

  protected update(state: Float64Array, groups: Int32Array, { data: { states, numbers }, picks }: Cells): void {
    for (let row = 0; row < groups.length; row++) {
      if (states[picks[row]] !== PRESENT) continue;
      const at = 3 * groups[row];
      const value = numbers[picks[row]];
      const before = state[at + 1];
      const sum = before + value;
      state[at]++;
      state[at + 1] = sum;
      state[at + 2] += Math.abs(before) >= Math.abs(value) ? before - sum + value : value - sum + before;
    }
  }

  protected result(state: Float64Array, at: number): number | null {
    const count = state[at];
    const sum = Number.isFinite(state[at + 1]) ? state[at + 1] + state[at + 2] : state[at + 1];
    return count === 0 ? null : this.#isMean ? sum / count : sum;
  }
}

/** Keeps whether there has been a value, and the best so far. As everywhere, NaN is the greatest number. */
class ExtremeNumber extends NumberAccumulator {
  readonly #isMax: boolean;

  constructor(isMax: boolean) {
    super(2);
    this.#isMax = isMax;
  }

  protected update(state: Float64Array, groups: Int32Array, { data: { states, numbers }, picks }: Cells): void {
    for (let row = 0; row < groups.length; row++) {
      if (states[picks[row]] !== PRESENT) continue;
      const at = 2 * groups[row];
      const value = numbers[picks[row]];
      const best = state[at + 1];
      const isBetter = this.#isMax ? value > best || Number.isNaN(value) : value < best || Number.isNaN(best);
      if (isBetter || state[at] === 0) state[at + 1] = value;
      state[at] = 1;
    }
  }

  protected result(state: Float64Array, at: number): number | null {
    return state[at] === 0 ? null : state[at + 1];
  }
}

/** Roughly what a typed array costs besides its content. */
const ARRAY_OVERHEAD = 200;

class ExtremeString implements Accumulator {
  readonly #sign: number;
  readonly #best: (Uint8Array | undefined)[] = [];
  #bytes = 0;

  constructor(isMax: boolean) {
    this.#sign = isMax ? 1 : -1;
  }

  weight(groupCount: number): number {
    return this.#bytes + ARRAY_OVERHEAD * groupCount;
  }

  add({ data: { states, bytes, bounds }, picks }: Cells, groups: Int32Array, groupCount: number): void {
    while (this.#best.length < groupCount) this.#best.push(undefined);
    for (let row = 0; row < groups.length; row++) {
      if (states[picks[row]] !== PRESENT) continue;
      const from = bounds[picks[row]];
      const to = bounds[picks[row] + 1];
      const best = this.#best[groups[row]];
      if (best && this.#sign * compareBytes(bytes, from, to, best, 0, best.length, Infinity) <= 0) continue;
      this.#bytes += to - from - (best?.length ?? 0);
      this.#best[groups[row]] = bytes.slice(from, to);
    }
  }

  finish(group: number, out: ColumnData): void {
    const best = this.#best[group];
    if (best) {
      out.addBytes(best, 0, best.length);
      out.endString();
      out.endRow();
    } else {
      out.addAbsent(NULL);
    }
  }
}

const GROUP_NUMBER = { type: 'integer', size: 1 } as const;

/** Passes on only the first row of each value in each group. */
class OfDistinctValues implements Accumulator {
  readonly #inner: Accumulator;
  readonly #seen: GroupTable;
  readonly #groups = new ColumnData(GROUP_NUMBER);

  constructor(inner: Accumulator, column: Column) {
    this.#inner = inner;
    this.#seen = new GroupTable([GROUP_NUMBER, column]);
  }

  weight(groupCount: number): number {
    return this.#inner.weight(groupCount) + this.#seen.weight;
  }

  add(cells: Cells, groups: Int32Array, groupCount: number): void {
    this.#groups.truncate(0);
    this.#groups.addNumbers(groups);
    const rows = this.#seen.newRows([{ data: this.#groups, picks: sequence(0, groups.length) }, cells], groups.length);
    this.#inner.add({ data: cells.data, picks: pick(cells.picks, rows) }, pick(groups, rows), groupCount);
  }

  finish(group: number, out: ColumnData): void {
    this.#inner.finish(group, out);
  }
}

/** `column` is that of the aggregate's argument. */
export function accumulatorFor({ function: name, distinct }: Aggregate, column: Column | undefined): Accumulator {
  if (name === 'MIN' || name === 'MAX') {
    return column?.type === 'character' ? new ExtremeString(name === 'MAX') : new ExtremeNumber(name === 'MAX');
  }
  const plain = name === 'COUNT' ? new Count() : new Sum(name === 'AVG');
  return distinct && column ? new OfDistinctValues(plain, column) : plain;
}
