// Joins the rows that stream with the held rows of one more table.
import { combine } from '../conditions.js';
import type { Condition, Equality, Join } from '../plan.js';
import type { RunContext } from './context.js';
import { Filter } from './filter.js';
import { choose, type Frame, sideOf } from './frame.js';
import { everyRow, hashed, type Matcher, sorted } from './matchers.js';

/** One way of finding pairs. No pair comes from two passes. */
interface Pass {
  readonly matcher: Matcher;
  readonly filter: Filter;
}

function unequal(equalities: readonly Equality[]): Condition | undefined {
  return combine(
    'or',
    equalities.map(({ outer, inner }) => ({ kind: 'compare', column: outer, operator: '<>', operand: inner })),
  );
}

async function passesOf(context: RunContext, { match, filter }: Join, inner: Frame): Promise<Pass[]> {
  if (match.kind !== 'hash') {
    const matcher = match.kind === 'range' ? sorted(inner, match) : everyRow(inner);
    return [{ matcher, filter: new Filter(filter, context.sources) }];
  }
  const passes: Pass[] = [];
  for (const [a, equalities] of match.alternatives.entries()) {
    const isNew = combine('and', [...match.alternatives.slice(0, a).map(unequal), filter]);
    passes.push({ matcher: await hashed(context, inner, equalities), filter: new Filter(isNew, context.sources) });
  }
  return passes;
}

/** Lists the pairs that a matcher finds for a frame, some at a time. */
class JoinedPairs {
  readonly #order: Int32Array;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  #row = 0;
  remaining = 0;

  constructor(matcher: Matcher, outer: Frame) {
    this.#order = matcher.order;
    this.#from = new Int32Array(outer.length);
    this.#to = new Int32Array(outer.length);
    matcher.locate(outer, this.#from, this.#to);
    for (let row = 0; row < outer.length; row++) this.remaining += this.#to[row] - this.#from[row];
  }

  take(most: number): { outerRows: Int32Array; innerRows: Int32Array } {
    const count = Math.min(most, this.remaining);
    const [outerRows, innerRows] = [new Int32Array(count), new Int32Array(count)];
    const [order, from, to] = [this.#order, this.#from, this.#to];
    let row = this.#row;
    for (let i = 0; i < count; i++) {
      while (from[row] === to[row]) row++;
      outerRows[i] = row;
      innerRows[i] = order[from[row]++];
    }
    this.#row = row;
    this.remaining -= count;
    return { outerRows, innerRows };
  }
}

/**
 * Pairs streaming frames with the held rows of one more table. With `countOnly`, pairs that need no further test are
 * not listed: their frames have a length, but no sides.
 */
export async function* joinFrames(
  context: RunContext,
  frames: AsyncIterable<Frame>,
  join: Join,
  inner: Frame,
  countOnly: boolean,
): AsyncGenerator<Frame, void> {
  const { source } = join.scan;
  const passes = await passesOf(context, join, inner);
  for await (const outer of frames) {
    for (const { matcher, filter } of passes) {
      const pairs = new JoinedPairs(matcher, outer);
      if (countOnly && !join.filter) {
        yield { length: pairs.remaining, sides: [] };
        continue;
      }
      while (pairs.remaining > 0) {
        await context.pause();
        const { outerRows, innerRows } = pairs.take(filter.frameRows);
        const sides = [...choose(outer, outerRows).sides];
        sides[source] = { ...sideOf(inner, source), picks: innerRows };
        const passed = filter.apply({ length: outerRows.length, sides });
        if (passed.length > 0) yield passed;
      }
    }
  }
}
