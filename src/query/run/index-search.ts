// Narrows the rows of a segment by its stored indexes. The answers may hold rows too many, never too few.

import { type ColumnData, UNFILLED } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import type { TablePart } from '../../ek/read/table-parts.js';
import { ColumnIndex } from '../../ek/segment/column-index.js';
import { isColumn, isTest, OUTCOMES } from '../conditions.js';
import { constantData } from '../constant-data.js';
import type { Condition, Constant, Operand, Scan, Test } from '../plan.js';
import type { RunContext } from './context.js';

/** Looking up one value costs about as much as scanning this many rows. */
export const ROWS_PER_LOOKUP = 256;
/** An index that leaves a larger share of the rows saves nothing. */
const USEFUL_SHARE = 0.25;

/** Positions in an index. Lists of them are ascending and disjoint. */
type RankRange = readonly [from: number, to: number];
/** The rows that lie in any of these spans, by the position of the indexed column. */
type IndexedRanks = Map<number, readonly RankRange[]>;

function merged(spans: readonly RankRange[]): RankRange[] {
  const result: [number, number][] = [];
  for (const [from, to] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else if (from < to) result.push([from, to]);
  }
  return result;
}

function complement(spans: readonly RankRange[], size: number): RankRange[] {
  return merged([...spans, [size, size]].map(([from], i) => [i === 0 ? 0 : spans[i - 1][1], from]));
}

function rowsIn(found: IndexedRanks): number {
  return [...found.values()].flat().reduce((sum, [from, to]) => sum + to - from, 0);
}

function concatenated(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

export class IndexSearch {
  readonly #context: RunContext;
  readonly #part: TablePart;
  readonly #size: number;
  readonly #indexes = new Map<number, ColumnIndex | undefined>();
  #lookupsLeft: number;

  constructor(context: RunContext, part: TablePart) {
    this.#context = context;
    this.#part = part;
    this.#size = part.segment.rowCount;
    this.#lookupsLeft = this.#size / ROWS_PER_LOOKUP;
  }

  /** Ascending rows of the segment, or undefined if it is better to look at all. */
  async rowsFor(lookup: Condition | undefined, top: Scan['top']): Promise<Int32Array | undefined> {
    const found = top ? await this.#findTop(top) : lookup && (await this.#find(lookup));
    if (!found || rowsIn(found) > USEFUL_SHARE * this.#size) return undefined;
    const { segment, columns } = this.#part;
    const lists: Int32Array[] = [];
    for (const [position, spans] of found) {
      if (spans.length > 0) lists.push(await new ColumnIndex(segment, columns[position]).rows(spans));
    }
    if (lists.length === 1) return lists[0];
    const rows = concatenated(lists).sort();
    return rows.filter((row, i) => i === 0 || row !== rows[i - 1]);
  }

  async #find(condition: Condition): Promise<IndexedRanks | undefined> {
    if (isTest(condition)) {
      const spans = await this.#spansOf(condition);
      return spans && new Map([[condition.column.position, spans]]);
    }
    return condition.kind === 'and' ? this.#findAll(condition.terms) : this.#findAny(condition.terms);
  }

  async #findAny(terms: readonly Condition[]): Promise<IndexedRanks | undefined> {
    const union = new Map<number, RankRange[]>();
    for (const term of terms) {
      const found = await this.#find(term);
      if (!found) return undefined;
      for (const [position, spans] of found) union.set(position, union.get(position)?.concat(spans) ?? [...spans]);
    }
    return new Map([...union].map(([position, spans]) => [position, merged(spans)]));
  }

  /** Tests of one column narrow each other. Among columns, the one that leaves the fewest rows wins. */
  async #findAll(terms: readonly Condition[]): Promise<IndexedRanks | undefined> {
    const excluded = new Map<number, RankRange[]>();
    let best: IndexedRanks | undefined;
    for (const term of terms) {
      let found = await this.#find(term);
      if (found?.size === 1) {
        const [[position, spans]] = found;
        const outside = merged([...(excluded.get(position) ?? []), ...complement(spans, this.#size)]);
        excluded.set(position, outside);
        found = new Map([[position, complement(outside, this.#size)]]);
      }
      if (found && (!best || rowsIn(found) < rowsIn(best))) best = found;
      if (best && rowsIn(best) === 0) break;
    }
    return best;
  }

  async #spansOf(test: Test): Promise<RankRange[] | undefined> {
    const operands = test.kind === 'between' ? test.bounds : test.kind === 'compare' ? [test.operand] : [];
    const values = test.kind === 'in' ? test.values : constantsAmong(operands);
    const { position } = test.column;
    const index = await this.#open(position, test.kind === 'in' ? values.length : 1);
    if (!index) return undefined;
    const keys = values.map((value) => constantData(this.#part.columns[position], [value]));
    const ranges = test.kind === 'between' ? [keys.sort((a, b) => compareCells(a, 0, b, 0))] : keys.map((key) => [key]);

    const spans: RankRange[] = [];
    for (const [low, high] of ranges) {
      const span = await this.#span(index, low, high);
      if (!span) return undefined;
      spans.push(span);
    }
    if (test.kind !== 'compare') return test.negated ? complement(merged(spans), this.#size) : merged(spans);
    const [[from, to]] = spans;
    const thirds: RankRange[] = [[0, from], spans[0], [to, this.#size]];
    return merged(thirds.filter((_, i) => OUTCOMES[test.operator][i]));
  }

  /** All rows that tie with the last one wanted are kept, since other keys or the file order decide among them. */
  async #findTop({
    column: { position },
    descending,
    count,
  }: NonNullable<Scan['top']>): Promise<IndexedRanks | undefined> {
    const index = count <= USEFUL_SHARE * this.#size ? await this.#open(position, 1) : undefined;
    if (!index) return undefined;
    const { segment, columns } = this.#part;
    const last = descending ? this.#size - count : count - 1;
    const [key] = await segment.read(await index.rows([[last, last + 1]]), [columns[position]], { keepUnfilled: true });
    const ties = key.states[0] === UNFILLED ? undefined : await this.#span(index, key);
    return ties && new Map([[position, [descending ? [ties[0], this.#size] : [0, ties[1]]]]]);
  }

  /** The index of a column, if it is sound and so many lookups in it are cheaper than a scan. */
  async #open(position: number, lookups: number): Promise<ColumnIndex | undefined> {
    if (lookups > this.#lookupsLeft) return undefined;
    this.#lookupsLeft -= lookups;
    const { segment, columns } = this.#part;
    if (!this.#indexes.has(position)) this.#indexes.set(position, await ColumnIndex.open(segment, columns[position]));
    return this.#indexes.get(position);
  }

  async #span(index: ColumnIndex, low: ColumnData, high: ColumnData = low): Promise<RankRange | undefined> {
    await this.#context.pause();
    const from = await index.seek(low, 'before');
    const to = await index.seek(high, 'after');
    return from === undefined || to === undefined || to < from ? undefined : [from, to];
  }
}

function constantsAmong(operands: readonly Operand[]): Constant[] {
  return operands.flatMap((operand) => (isColumn(operand) ? [] : [operand.value]));
}
