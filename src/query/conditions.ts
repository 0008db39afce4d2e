// Taking conditions apart and putting them together. Nothing here makes a condition larger.
import type { Aggregate, ColumnRef, Condition, Operand, Operator, Test } from './plan.js';

/** The condition that no row passes. It stands only alone, never as a term. */
export const NEVER: Condition = Object.freeze({ kind: 'or', terms: [] });

export function isAggregate(expression: ColumnRef | Aggregate): expression is Aggregate {
  return 'function' in expression;
}

export function isColumn(operand: Operand): operand is ColumnRef {
  return 'source' in operand;
}

export function isTest(condition: Condition): condition is Test {
  return !('terms' in condition);
}

/** The terms joined by AND or OR, or undefined if there are none. */
export function combine(kind: 'and' | 'or', terms: readonly (Condition | undefined)[]): Condition | undefined {
  const flat = terms.flatMap((term) => termsOf(kind, term));
  return flat.length > 1 ? { kind, terms: flat } : flat[0];
}

export function termsOf(kind: 'and' | 'or', condition: Condition | undefined): readonly Condition[] {
  if (!condition) return [];
  return !isTest(condition) && condition.kind === kind ? condition.terms : [condition];
}

export function testsIn(condition: Condition | undefined, found: Test[] = []): Test[] {
  if (condition && isTest(condition)) found.push(condition);
  else for (const term of condition?.terms ?? []) testsIn(term, found);
  return found;
}

/** The columns that a test looks at, its own first. */
export function columnsOfTest(test: Test): ColumnRef[] {
  if (test.kind === 'in') return [test.column];
  const operands = test.kind === 'between' ? test.bounds : [test.kind === 'like' ? test.pattern : test.operand];
  return [test.column, ...operands.filter(isColumn)];
}

export function columnsIn(condition: Condition | undefined): ColumnRef[] {
  return distinctColumns(testsIn(condition).flatMap(columnsOfTest));
}

export const columnKey = ({ source, position }: ColumnRef): string => `${source}.${position}`;

export function distinctColumns(columns: readonly ColumnRef[]): ColumnRef[] {
  return [...new Map(columns.map((column) => [columnKey(column), column])).values()];
}

/** Drops the tests that are not usable, so that the result passes at least the same rows. Undefined passes all. */
export function weaken(condition: Condition | undefined, isUsable: (test: Test) => boolean): Condition | undefined {
  if (!condition || isTest(condition)) return condition && isUsable(condition) ? condition : undefined;
  if (condition === NEVER) return NEVER;
  const terms = condition.terms.map((term) => weaken(term, isUsable));
  return condition.kind === 'or' && terms.includes(undefined) ? undefined : combine(condition.kind, terms);
}

/** Whether each operator holds of a lesser, an equal and a greater value. */
export const OUTCOMES: Readonly<Record<Operator, readonly [boolean, boolean, boolean]>> = {
  '<': [true, false, false],
  '<=': [true, true, false],
  '=': [false, true, false],
  '<>': [true, false, true],
  '>=': [false, true, true],
  '>': [false, false, true],
};

/** The operator that holds just where this one does not. */
// biome-ignore format: a table
export const OPPOSITE: Readonly<Record<Operator, Operator>> = {
  '=': '<>', '<>': '=', '<': '>=', '>=': '<', '>': '<=', '<=': '>',
};

/** The operator that says the same when the two sides change places. */
// biome-ignore format: a table
export const MIRRORED: Readonly<Record<Operator, Operator>> = {
  '=': '=', '<>': '<>', '<': '>', '>': '<', '<=': '>=', '>=': '<=',
};
