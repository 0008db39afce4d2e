// Joins the rows that stream with the held rows of one more table.
import { combine } from '../conditions.js';
import { outside, rangesOf } from '../join-ranges.js';
import type { Condition, Equality, Join } from '../plan.js';
import type { BoundTree } from './bound-tree.js';
import type { RunContext } from './context.js';
import { Filter } from './filter.js';
import { choose, type Frame, sideOf } from './frame.js';
import { hashed, type Matcher, oneGroup, ranged } from './matchers.js';

/** Groups of up to this many rows are quicker to test whole than to sort and search. */
const SMALL_GROUP = 4;
/** The most work in a `BoundTree` between two chances to abort. */
const VISITS_PER_FRAME = 2 ** 19;

/** One way of finding pairs. No pair comes from two passes. */
interface Pass {
  readonly matcher: Matcher;
  readonly filter: Filter;
}

interface RowPairs {
  readonly outerRows: Int32Array;
  readonly innerRows: Int32Array;
}

function unequal(equalities: readonly Equality[]): Condition | undefined {
  return combine(
    'or',
    equalities.map(({ outer, inner }) => ({ kind: 'compare', column: outer, operator: '<>', operand: inner })),
  );
}

/** A pass for each alternative of the equalities with each range. It leaves out the pairs of those before it. */
async function passesOf(context: RunContext, { match, filter }: Join, inner: Frame): Promise<Pass[]> {
  const alternatives = match.kind === 'hash' ? match.alternatives : [[]];
  const ranges = rangesOf(match);
  const passes: Pass[] = [];
  for (const [a, equalities] of alternatives.entries()) {
    const partition = equalities.length > 0 ? await hashed(context, inner, equalities) : oneGroup(inner);
    const add = (matcher: Matcher, isNew: readonly (Condition | undefined)[]): void => {
      const condition = combine('and', [...alternatives.slice(0, a).map(unequal), ...isNew, filter]);
      passes.push({ matcher, filter: new Filter(condition, context) });
    };
    if (ranges.length === 0 || partition.largest <= SMALL_GROUP) {
      add({ order: partition.arrange(), locate: partition.locate }, []);
      continue;
    }
    for (const [r, range] of ranges.entries()) {
      await context.pause();
      add(ranged(partition, inner, range), ranges.slice(0, r).map(outside));
    }
  }
  return passes;
}

/** Lists the pairs that a matcher finds for a frame, some at a time. */
class JoinedPairs {
  readonly #matcher: Matcher;
  readonly #outer: Frame;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  #row = 0;
  /** The places that are left in the stretches. Without a tree, each is a pair. */
  remaining = 0;

  constructor(matcher: Matcher, outer: Frame) {
    this.#matcher = matcher;
    this.#outer = outer;
    this.#from = new Int32Array(outer.length);
    this.#to = new Int32Array(outer.length);
    matcher.locate(outer, this.#from, this.#to);
    for (let row = 0; row < outer.length; row++) this.remaining += this.#to[row] - this.#from[row];
  }

  take(most: number): RowPairs {
    const count = Math.min(most, this.remaining);
    const pairs = { outerRows: new Int32Array(count), innerRows: new Int32Array(count) };
    const { tree } = this.#matcher;
    return tree ? this.#takeFound(tree, pairs) : this.#takeAll(pairs);
  }

  #takeAll(pairs: RowPairs): RowPairs {
    const { outerRows, innerRows } = pairs;
    const [order, from, to] = [this.#matcher.order, this.#from, this.#to];
    let row = this.#row;
    for (let i = 0; i < outerRows.length; i++) {
      while (from[row] === to[row]) row++;
      outerRows[i] = row;
      innerRows[i] = order[from[row]++];
    }
    this.#row = row;
    this.remaining -= outerRows.length;
    return pairs;
  }

  #takeFound(tree: BoundTree, { outerRows, innerRows }: RowPairs): RowPairs {
    const [order, from, to] = [this.#matcher.order, this.#from, this.#to];
    const bounds = tree.boundsIn(this.#outer);
    let count = 0;
    for (tree.visits = 0; count < outerRows.length && this.remaining > 0 && tree.visits < VISITS_PER_FRAME; ) {
      while (from[this.#row] === to[this.#row]) this.#row++;
      const row = this.#row;
      let place = tree.next(bounds, row, from[row], to[row]);
      if (place < to[row]) {
        outerRows[count] = row;
        innerRows[count++] = order[place++];
      }
      this.remaining -= place - from[row];
      from[row] = place;
    }
    return { outerRows: outerRows.subarray(0, count), innerRows: innerRows.subarray(0, count) };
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
