// The state that all steps of a running query share.
import type { Column } from '../../ek/schema/schema.js';
import { TimeSlice } from '../../io/time-slice.js';
import type { LeapSeconds } from '../../time/index.js';
import { formatConstant } from '../format-plan.js';
import type { CheckedQuery } from '../language/checker.js';
import { columnOf, type Schemas, type Source, type Truncation } from '../language/scope.js';
import type { ColumnRef, Constant, Test } from '../plan.js';
import { TimeTruncator, type TimeUnit } from '../time-units.js';
import { Pattern } from './like.js';

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Pass on selected entries that were never written, instead of failing on them. */
  readonly keepUnfilled?: boolean;
  /** Called after the last row. */
  readonly onNotes?: (notes: readonly string[]) => void;
}

export class RunContext {
  readonly sources: readonly Source[];
  readonly schemas: Schemas;
  readonly keepUnfilled: boolean;
  readonly #leapSeconds: LeapSeconds;
  readonly #signal: AbortSignal | undefined;
  readonly #slice = new TimeSlice();
  readonly #patterns = new Map<Test, { pattern: Pattern; value: Constant }>();
  readonly #truncators = new Map<TimeUnit, TimeTruncator>();

  constructor({ sources, schemas, leapSeconds }: CheckedQuery, { signal, keepUnfilled = false }: RunOptions) {
    this.sources = sources;
    this.schemas = schemas;
    this.keepUnfilled = keepUnfilled;
    this.#leapSeconds = leapSeconds;
    this.#signal = signal;
  }

  column(ref: ColumnRef): Column {
    return columnOf(this.schemas, ref);
  }

  /** To be awaited between pieces of work. Work on cached data would otherwise never let an abort happen. */
  async pause(): Promise<void> {
    if (this.#slice.isOver) await this.#slice.yield();
    this.#signal?.throwIfAborted();
  }

  truncator({ unit }: Truncation): TimeTruncator {
    const truncator = this.#truncators.get(unit) ?? new TimeTruncator(unit, this.#leapSeconds);
    this.#truncators.set(unit, truncator);
    return truncator;
  }

  /** The pattern of a LIKE whose right side is `value`. It is kept, so that `notes` can tell whether it ever matched. */
  pattern(test: Test, value: Constant): Pattern {
    const known = this.#patterns.get(test) ?? { pattern: Pattern.of(value, test), value };
    this.#patterns.set(test, known);
    return known.pattern;
  }

  /** Those who know SQL write `%` for any text, which here finds nothing and is no error. */
  notes(): string[] {
    const notes = [...this.#patterns.values()].flatMap(({ pattern, value }) => {
      const text = formatConstant(value);
      if (pattern.hasMatched || !text.includes('%') || text.includes('*')) return [];
      const advice = `% stands for exactly one character and * for any text, so try ${text.replace(/%+/g, '*')}`;
      return [`the pattern ${text} matched nothing; ${advice}`];
    });
    return [...new Set(notes)];
  }
}
