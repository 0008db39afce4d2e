// Checks WHERE and HAVING. It moves every NOT onto the tests, puts a column on the left of each test, and decides the
// tests that have no column, so that later stages meet only AND, OR and tests of columns.
import { compareCells } from '../../ek/column/order.js';
import { combine, MIRRORED, NEVER, OPPOSITE, OUTCOMES } from '../conditions.js';
import { constantData } from '../constant-data.js';
import type { ColumnRef, Condition, Operand, Operator, Test } from '../plan.js';
import type { Scope } from './scope.js';
import {
  type ConditionSyntax,
  type ExpressionSyntax,
  isValue,
  type OperandSyntax,
  type TestSyntax,
  type ValueSyntax,
} from './syntax.js';
import type { ConstantBinder, ValueType } from './values.js';

/** A condition, or its answer if that is the same for all rows. */
type Checked = Condition | boolean;

const family = ({ type }: ValueType): string => (type === 'integer' ? 'double' : type);

function joined(kind: 'and' | 'or', terms: readonly Checked[]): Checked {
  const decisive = kind === 'or';
  if (terms.includes(decisive)) return decisive;
  const open = terms.filter((term) => typeof term !== 'boolean');
  return combine(kind, open) ?? !decisive;
}

export class ConditionChecker {
  readonly #scope: Scope;
  readonly #values: ConstantBinder;
  readonly #resolve: (syntax: ExpressionSyntax) => ColumnRef;

  constructor(scope: Scope, values: ConstantBinder, resolve: (syntax: ExpressionSyntax) => ColumnRef) {
    this.#scope = scope;
    this.#values = values;
    this.#resolve = resolve;
  }

  /** Undefined if all rows pass. */
  check(syntax: ConditionSyntax | undefined): Condition | undefined {
    const checked = !syntax || this.#condition(syntax, false);
    return checked === true ? undefined : checked || NEVER;
  }

  #condition(syntax: ConditionSyntax, negated: boolean): Checked {
    if (syntax.kind === 'not') return this.#condition(syntax.term, !negated);
    if (syntax.kind === 'test') return this.#test(syntax, negated);
    const terms = syntax.terms.map((term) => this.#condition(term, negated));
    return joined((syntax.kind === 'and') !== negated ? 'and' : 'or', terms);
  }

  #test(syntax: TestSyntax, negated: boolean): Checked {
    const { subject, operator, operands } = syntax;
    const isComparison = operator !== 'LIKE' && operator !== 'BETWEEN' && operator !== 'IN';
    const [other] = operands;
    if (isComparison && !isValue(other) && subject.kind !== 'any' && (isValue(subject) || other.kind === 'any')) {
      return this.#test({ kind: 'test', subject: other, operator: MIRRORED[operator], operands: [subject] }, negated);
    }
    if (isValue(subject)) return this.#ofValue(subject, syntax, negated !== !!syntax.negated);
    if (subject.kind !== 'any') {
      const column = this.#resolve(subject);
      const isArray = this.#scope.column(column).size !== 1;
      if (isArray && operator !== 'LIKE' && !this.#isNullTest(syntax)) throw this.#arrayFault(subject, column);
      const tested = isArray && operator === 'LIKE' ? { column, elements: 'joined' as const } : { column };
      return this.#ofColumn(tested, syntax, negated !== !!syntax.negated);
    }

    const column = this.#resolve(subject.argument);
    if (this.#scope.column(column).size === 1) {
      throw this.#scope.fault(subject, `${column.name} holds no arrays, so test it without ANY`);
    }
    const listedColumn = operator === 'IN' && operands.find((operand) => !isValue(operand));
    if (listedColumn) throw this.#scope.fault(listedColumn, 'after ANY, the list of IN takes values but no columns');
    return this.#ofColumn({ column, elements: negated ? 'none' : 'some' }, syntax, !!syntax.negated);
  }

  #ofColumn(tested: Pick<Test, 'column' | 'elements'>, syntax: TestSyntax, negated: boolean): Checked {
    const { subject, operator, operands } = syntax;
    const left = this.#scope.column(tested.column);
    const compare = (asked: Operator, operand: OperandSyntax): Condition => ({
      kind: 'compare',
      ...tested,
      operator: negated ? OPPOSITE[asked] : asked,
      operand: this.#operand(operand, left),
    });
    switch (operator) {
      case 'LIKE': {
        this.#requireCharacters(subject, left);
        const pattern = this.#operand(operands[0], left);
        if ('value' in pattern && pattern.value === null) throw this.#scope.fault(operands[0], 'the pattern is null');
        return { kind: 'like', ...tested, pattern, negated };
      }
      case 'BETWEEN':
        return { kind: 'between', ...tested, bounds: operands.map((bound) => this.#operand(bound, left)), negated };
      case 'IN': {
        const values = operands.flatMap((item) => (isValue(item) ? this.#values.constants(item, left) : []));
        const terms = operands.filter((item) => !isValue(item)).map((item) => compare('=', item));
        if (terms.length < operands.length) terms.push({ kind: 'in', ...tested, values, negated });
        return joined(negated ? 'and' : 'or', terms);
      }
      default:
        return compare(operator, operands[0]);
    }
  }

  /** A test with a literal or parameter on the left. */
  #ofValue(subject: ValueSyntax, { operator, operands }: TestSyntax, negated: boolean): Checked {
    const first = operands.find((operand) => !isValue(operand));
    const column = first && this.#scalar(first);
    const like = column ? this.#scope.column(column) : this.#values.typeOf([subject, ...operands.filter(isValue)]);
    const value = this.#values.constant(subject, like);
    const compare = (asked: Operator, syntax: OperandSyntax): Checked => {
      const wanted = negated ? OPPOSITE[asked] : asked;
      if (!isValue(syntax)) {
        const right = this.#comparable(syntax, like);
        return { kind: 'compare', column: right, operator: MIRRORED[wanted], operand: { value } };
      }
      const pair = constantData(like, [value, this.#values.constant(syntax, like)]);
      return OUTCOMES[wanted][Math.sign(compareCells(pair, 0, pair, 1)) + 1];
    };
    const [all, any] = negated ? (['or', 'and'] as const) : (['and', 'or'] as const);
    switch (operator) {
      case 'LIKE':
        if (!column) throw this.#scope.fault(subject, 'LIKE needs a column on one of its sides');
        this.#requireCharacters(operands[0], like);
        return { kind: 'like', column, pattern: { value }, negated, swapped: true };
      case 'BETWEEN': {
        const orders = [operands, operands.toReversed()];
        const within = orders.map(([low, high]) => joined(all, [compare('>=', low), compare('<=', high)]));
        return joined(any, within);
      }
      case 'IN': {
        const equalities = operands.map((item) => compare('=', item));
        return joined(any, equalities);
      }
      default:
        return compare(operator, operands[0]);
    }
  }

  #isNullTest({ operator, operands: [operand] }: TestSyntax): boolean {
    return (operator === '=' || operator === '<>') && isValue(operand) && this.#values.isNull(operand);
  }

  #requireCharacters(syntax: OperandSyntax, { name, type }: ValueType): void {
    if (type !== 'character')
      throw this.#scope.fault(syntax, `LIKE needs a character column; ${name} is of type ${type}`);
  }

  #operand(syntax: OperandSyntax, left: ValueType): Operand {
    return isValue(syntax) ? { value: this.#values.constant(syntax, left) } : this.#comparable(syntax, left);
  }

  #comparable(syntax: Exclude<OperandSyntax, ValueSyntax>, left: ValueType): ColumnRef {
    const ref = this.#scalar(syntax);
    const right = this.#scope.column(ref);
    if (family(left) === family(right)) return ref;
    const what = `${left.type} column ${left.name} cannot be compared with ${right.type} column ${right.name}`;
    throw this.#scope.fault(syntax, what);
  }

  #scalar(syntax: Exclude<OperandSyntax, ValueSyntax>): ColumnRef {
    if (syntax.kind === 'any')
      throw this.#scope.fault(syntax, 'a test takes one ANY, and this one must have it on the left');
    const ref = this.#resolve(syntax);
    if (this.#scope.column(ref).size !== 1) throw this.#arrayFault(syntax, ref);
    return ref;
  }

  #arrayFault(syntax: ExpressionSyntax, ref: ColumnRef): Error {
    const whole = this.#scope.column(ref).type === 'character' ? ', or its whole text with LIKE' : '';
    return this.#scope.fault(syntax, `${ref.name} holds arrays; test its elements with ANY(${ref.name})${whole}`);
  }
}
