// Applies a condition to frames.
import { PRESENT } from '../../ek/column/column-data.js';
import { compareCells } from '../../ek/column/order.js';
import { fillSequence, sequence } from '../../math/sequence.js';
import { columnsOfTest, isColumn, isTest, OUTCOMES, termsOf, testsIn } from '../conditions.js';
import { constantData } from '../constant-data.js';
import type { Condition, Operand, Operator, Test } from '../plan.js';
import { type Predicate, testElements, testJoined } from './array-tests.js';
import { constantLoop } from './constant-loops.js';
import type { RunContext } from './context.js';
import { type Cells, cellsOf, choose, FRAME_ROWS, type Frame, sideOf } from './frame.js';
import { KeyTable } from './key-table.js';
import { Pattern } from './like.js';

/** A condition whose constants are prepared. It is bound to the columns of each frame in turn. */
type Compiled = (frame: Frame) => Predicate;

/** The most tests made between two chances to abort. */
const TESTS_PER_FRAME = 2 ** 20;
/** The picks of a constant. Shared safely, since picks are never written to. */
const ALWAYS_FIRST = new Int32Array(FRAME_ROWS);

/** Keeps those of the first `count` rows in `kept` that pass, and returns their number. */
type Sieve = (frame: Frame, kept: Int32Array, count: number) => number;

/** A condition, ready to be applied to frames. */
export class Filter {
  /** The most rows that a frame should have. */
  readonly frameRows: number;
  /** One for each term that must hold. */
  readonly #sieves: Sieve[];
  #kept = new Int32Array(0);

  constructor(condition: Condition | undefined, context: RunContext) {
    this.frameRows = Math.min(FRAME_ROWS, Math.ceil(TESTS_PER_FRAME / testsIn(condition).length));
    this.#sieves = termsOf('and', condition).map((term) => sieveFor(term, context));
  }

  apply(frame: Frame): Frame {
    if (this.#sieves.length === 0) return frame;
    if (this.#kept.length < frame.length) this.#kept = new Int32Array(frame.length);
    const kept = fillSequence(this.#kept.subarray(0, frame.length), 0);
    let count = frame.length;
    for (const sieve of this.#sieves) count = sieve(frame, kept, count);
    return count === frame.length ? frame : choose(frame, kept.subarray(0, count));
  }
}

function keepPassing(passes: Predicate, kept: Int32Array, count: number): number {
  let left = 0;
  for (let i = 0; i < count; i++) if (passes(kept[i])) kept[left++] = kept[i];
  return left;
}

function sieveFor(condition: Condition, context: RunContext): Sieve {
  const compiled = compile(condition, context);
  const loop = isTest(condition) ? constantLoop(condition, context) : undefined;
  return (frame, kept, count) => {
    const isPlain = loop && isTest(condition) && !sideOf(frame, condition.column.source).requireFilled;
    return isPlain ? loop(cellsOf(frame, condition.column), kept, count) : keepPassing(compiled(frame), kept, count);
  };
}

function compile(condition: Condition, context: RunContext): Compiled {
  if (isTest(condition)) return refusingUnfilled(condition, compileTest(condition, context));
  const terms = condition.terms.map((term) => compile(term, context));
  const decisive = condition.kind === 'or';
  return (frame) => {
    const predicates = terms.map((term) => term(frame));
    return (row) => {
      for (let t = 0; t < predicates.length; t++) if (predicates[t](row) === decisive) return decisive;
      return !decisive;
    };
  };
}

/** An entry that was never written is an error only if a test reaches it, so an earlier test can step round it. */
function refusingUnfilled(test: Test, compiled: Compiled): Compiled {
  const columns = columnsOfTest(test);
  return (frame) => {
    const passes = compiled(frame);
    const { requireFilled, picks } = sideOf(frame, test.column.source);
    if (!requireFilled) return passes;
    return (row) => {
      for (const { position } of columns) requireFilled(position, picks[row]);
      return passes(row);
    };
  };
}

function compileTest(test: Test, context: RunContext): Compiled {
  const ofScalar = compileScalarTest(test, context);
  return (frame) => {
    const cells = cellsOf(frame, test.column);
    if (!test.elements) return ofScalar(cells, frame);
    const inFrame = (own: Cells): Predicate => ofScalar(own, frame);
    return test.elements === 'joined'
      ? testJoined(cells, inFrame)
      : testElements(cells, inFrame, test.elements === 'some');
  };
}

/** `own` stands for the test's column. */
function compileScalarTest(test: Test, context: RunContext): (own: Cells, frame: Frame) => Predicate {
  const column = context.column(test.column);
  const cellsFor = (operand: Operand): ((frame: Frame) => Cells) => {
    if (isColumn(operand)) return (frame) => cellsOf(frame, operand);
    const cells = { data: constantData(column, [operand.value]), picks: ALWAYS_FIRST };
    return () => cells;
  };
  switch (test.kind) {
    case 'compare': {
      const { operator, operand } = test;
      const value = isColumn(operand) ? undefined : operand.value;
      if (typeof value === 'number' && !Number.isNaN(value)) return (own) => withNumber(own, operator, value);
      const other = cellsFor(operand);
      return (own, frame) => comparison(own, operator, other(frame));
    }
    case 'between': {
      const [first, second] = test.bounds.map(cellsFor);
      return (own, frame) => between(own, first(frame), second(frame), test.negated);
    }
    case 'like': {
      const { pattern, negated, swapped } = test;
      if (!isColumn(pattern) && !swapped) {
        const fixed = context.pattern(test, pattern.value);
        return (own) => like(own, fixed, negated);
      }
      const other = cellsFor(pattern);
      return (own, frame) => (swapped ? likeColumn(other(frame), own, test) : likeColumn(own, other(frame), test));
    }
    case 'in': {
      const { values, negated } = test;
      const listed = new KeyTable([{ data: constantData(column, values), picks: sequence(0, values.length) }]);
      for (let row = 0; row < values.length; row++) listed.add(row);
      return (own) => {
        const cells = [own];
        return (row) => listed.find(cells, row) < 0 === negated;
      };
    }
  }
}

function comparison({ data, picks }: Cells, operator: Operator, other: Cells): Predicate {
  const [ifLess, ifEqual, ifGreater] = OUTCOMES[operator];
  return (row) => {
    const order = compareCells(data, picks[row], other.data, other.picks[row]);
    return order < 0 ? ifLess : order > 0 ? ifGreater : ifEqual;
  };
}

/** The commonest comparison, without the general one's calls. A NaN fails both of its tests, and so is greater. */
function withNumber({ data: { states, numbers }, picks }: Cells, operator: Operator, value: number): Predicate {
  const [ifLess, ifEqual, ifGreater] = OUTCOMES[operator];
  return (row) => {
    const at = picks[row];
    if (states[at] !== PRESENT || numbers[at] < value) return ifLess;
    return numbers[at] === value ? ifEqual : ifGreater;
  };
}

/** The bounds may come in either order. */
function between({ data, picks }: Cells, first: Cells, second: Cells, negated: boolean): Predicate {
  return (row) => {
    const a = compareCells(data, picks[row], first.data, first.picks[row]);
    const b = compareCells(data, picks[row], second.data, second.picks[row]);
    return ((a < 0 && b < 0) || (a > 0 && b > 0)) === negated;
  };
}

/** As in SPICE, a null fails both LIKE and NOT LIKE here, but is a blank string when the pattern is a column. */
function like({ data, picks }: Cells, pattern: Pattern, negated: boolean): Predicate {
  return (row) => data.states[picks[row]] === PRESENT && pattern.matches(data, picks[row]) !== negated;
}

function likeColumn({ data, picks }: Cells, patterns: Cells, test: Test & { kind: 'like' }): Predicate {
  const parsed = new Map<number, Pattern>();
  return (row) => {
    const at = patterns.picks[row];
    let pattern = parsed.get(at);
    if (!pattern) {
      pattern = new Pattern(patterns.data, at, test);
      parsed.set(at, pattern);
    }
    return pattern.matches(data, picks[row]) !== test.negated;
  };
}
