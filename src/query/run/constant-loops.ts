// The commonest tests, of a column against constants, as loops over many rows. A call for each row would cost more than
// the test itself, above all before the engine has optimised it.

import { PRESENT } from '../../ek/column/column-data.js';
import { compareBytes } from '../../ek/column/order.js';
import { COMPARED_BYTES } from '../../ek/schema/limits.js';
import { isColumn, OUTCOMES } from '../conditions.js';
import { constantData } from '../constant-data.js';
import type { Operand, Test } from '../plan.js';
import type { RunContext } from './context.js';
import type { Cells } from './frame.js';

/** Keeps those of the first `count` rows in `kept` that pass, and returns their number. */
export type Loop = (cells: Cells, kept: Int32Array, count: number) => number;

/** Whether a value passes if it is below, within, or above. Nulls are below everything, and NaN above. */
type Outcomes = readonly [boolean, boolean, boolean];

function keepNumbers(
  { data, picks }: Cells,
  kept: Int32Array,
  count: number,
  low: number,
  high: number,
  outcomes: Outcomes,
): number {
  const { states, numbers } = data;
  let left = 0;
  for (let i = 0; i < count; i++) {
    const at = picks[kept[i]];
    if (outcomes[states[at] !== PRESENT || numbers[at] < low ? 0 : numbers[at] <= high ? 1 : 2]) kept[left++] = kept[i];
  }
  return left;
}

function keepStrings(
  { data, picks }: Cells,
  kept: Int32Array,
  count: number,
  text: Uint8Array,
  outcomes: Outcomes,
): number {
  const { states, bytes, bounds } = data;
  let left = 0;
  for (let i = 0; i < count; i++) {
    const at = picks[kept[i]];
    const order =
      states[at] !== PRESENT
        ? -1
        : compareBytes(bytes, bounds[at], bounds[at + 1], text, 0, text.length, COMPARED_BYTES);
    if (outcomes[order < 0 ? 0 : order === 0 ? 1 : 2]) kept[left++] = kept[i];
  }
  return left;
}

function numberIn(operand: Operand): number {
  return !isColumn(operand) && typeof operand.value === 'number' ? operand.value : Number.NaN;
}

export function constantLoop(test: Test, context: RunContext): Loop | undefined {
  if (test.kind === 'in' || test.elements) return undefined;
  if (test.kind === 'like') {
    if (isColumn(test.pattern) || test.swapped) return undefined;
    const pattern = context.pattern(test, test.pattern.value);
    return (cells, kept, count) => pattern.keep(cells, kept, count, test.negated);
  }
  const outcomes: Outcomes =
    test.kind === 'compare' ? OUTCOMES[test.operator] : [test.negated, !test.negated, test.negated];
  if (test.kind === 'compare' && !isColumn(test.operand) && typeof test.operand.value === 'string') {
    const text = constantData({ type: 'character' }, [test.operand.value]).string(0);
    return (cells, kept, count) => keepStrings(cells, kept, count, text, outcomes);
  }
  const bounds = (test.kind === 'compare' ? [test.operand] : test.bounds).map(numberIn);
  const [low, high] = [Math.min(...bounds), Math.max(...bounds)];
  return Number.isNaN(low) ? undefined : (cells, kept, count) => keepNumbers(cells, kept, count, low, high, outcomes);
}
