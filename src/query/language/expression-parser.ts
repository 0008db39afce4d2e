// Parses the parts of a clause: conditions, columns, functions and values.
import { MAX_NESTING, MAX_TESTS } from '../limits.js';
import type { AggregateFunction, Operator } from '../plan.js';
import type {
  ColumnSyntax,
  ConditionSyntax,
  ExpressionSyntax,
  Name,
  OperandSyntax,
  TestSyntax,
  ValueSyntax,
} from './syntax.js';
import type { TokenStream } from './token-stream.js';

// biome-ignore format: a table
const OPERATORS: Readonly<Record<string, Operator>> = {
  '=': '=', EQ: '=', IS: '=',
  '<>': '<>', '!=': '<>', '^=': '<>', NE: '<>',
  '<': '<', LT: '<', '<=': '<=', LE: '<=',
  '>': '>', GT: '>', '>=': '>=', GE: '>=',
};

const AGGREGATES: readonly AggregateFunction[] = ['COUNT', 'MIN', 'MAX', 'SUM', 'AVG'];
const FUNCTIONS = `${AGGREGATES.join(', ')}, DATE_TRUNC and, in a test, ANY`;

export class ExpressionParser {
  /** How many `?` there have been. */
  placeholders = 0;
  /** Set in clauses that refer to the result's columns, where `COUNT` and its like may be names. */
  allowsResultNames = false;
  readonly #tokens: TokenStream;
  #tests = 0;

  constructor(tokens: TokenStream) {
    this.#tokens = tokens;
  }

  condition(depth = 0): ConditionSyntax {
    return this.#chain('or', () => this.#chain('and', () => this.#factor(depth)));
  }

  expression(expectation = 'a column', depth = 0): ExpressionSyntax {
    const tokens = this.#tokens;
    const { start } = tokens.token;
    const aggregate = AGGREGATES.find((name) => tokens.seesCall(name));
    if (!aggregate && !tokens.seesCall('DATE_TRUNC')) return this.#column(expectation);
    tokens.checkLimit(depth + 1, MAX_NESTING, 'levels of parentheses');
    this.#openCall();
    if (aggregate) {
      const isOfRows = aggregate === 'COUNT' && tokens.accept('*');
      const distinct = !isOfRows && tokens.accept('DISTINCT');
      const argument = isOfRows ? undefined : this.expression('a column', depth + 1);
      return { kind: 'aggregate', function: aggregate, distinct, argument, start, end: tokens.expect(')').end };
    }
    const unit = this.value("a unit in quotes, as in DATE_TRUNC('day', ET)");
    tokens.expect(',', 'a comma');
    const argument = this.expression('a time column', depth + 1);
    return { kind: 'truncation', unit, argument, start, end: tokens.expect(')').end };
  }

  value(expectation: string): ValueSyntax {
    const tokens = this.#tokens;
    if (!this.#seesValue()) throw tokens.expected(expectation);
    const { kind, text, start, end } = tokens.take();
    if (kind === 'parameter') return { kind, key: text === '?' ? this.placeholders++ : text.slice(1), start, end };
    const value = kind === 'string' ? text : Number(text.replace(/d/i, 'e'));
    if (kind === 'number' && !Number.isFinite(value)) throw tokens.fault({ start, end }, 'this number is too large');
    return { kind: 'literal', value, start, end };
  }

  /** The name of a column of the result. */
  resultName(expectation: string): Name {
    return this.#seesAggregate() ? this.#tokens.take() : this.#tokens.name(expectation);
  }

  #column(expectation: string): ColumnSyntax {
    const tokens = this.#tokens;
    const first = this.allowsResultNames ? this.resultName(expectation) : tokens.name(expectation);
    const name = tokens.accept('.') ? tokens.name('a column') : first;
    if (tokens.sees('(')) throw tokens.fault(name, `there is no such function here; there are ${FUNCTIONS}`);
    return { kind: 'column', qualifier: name === first ? undefined : first, name, start: first.start, end: name.end };
  }

  #chain(kind: 'and' | 'or', term: () => ConditionSyntax): ConditionSyntax {
    const terms = [term()];
    while (this.#tokens.accept(kind.toUpperCase())) terms.push(term());
    return terms.length === 1 ? terms[0] : { kind, terms };
  }

  #factor(depth: number): ConditionSyntax {
    let negated = false;
    while (this.#tokens.accept('NOT')) negated = !negated;
    const term = this.#tokens.sees('(') ? this.#parenthesized(depth + 1) : this.#test();
    return negated ? { kind: 'not', term } : term;
  }

  #parenthesized(depth: number): ConditionSyntax {
    this.#tokens.checkLimit(depth, MAX_NESTING, 'levels of parentheses');
    this.#tokens.take();
    const condition = this.condition(depth);
    this.#tokens.expect(')', 'AND, OR or )');
    return condition;
  }

  #test(): TestSyntax {
    const tokens = this.#tokens;
    const subject = this.#seesValue() ? this.value('a value') : this.#anyOrExpression('a column');
    this.#countTest();
    const { kind, text } = tokens.token;
    if (kind === 'reserved' && Object.hasOwn(OPERATORS, text)) {
      tokens.take();
      const operator = text === 'IS' && tokens.accept('NOT') ? '<>' : OPERATORS[text];
      const operand = operator === '=' || operator === '<>' ? this.#operandOrNull() : this.#operand();
      return { kind: 'test', subject, operator, operands: [operand] };
    }
    const negated = tokens.accept('NOT');
    const expectation = negated ? 'LIKE, BETWEEN or IN' : 'an operator such as =, LIKE, BETWEEN or IN';
    return { kind: 'test', subject, negated, ...this.#wordTest(expectation) };
  }

  #wordTest(expectation: string): Pick<TestSyntax, 'operator' | 'operands'> {
    const tokens = this.#tokens;
    if (tokens.accept('LIKE')) return { operator: 'LIKE', operands: [this.#operand()] };
    if (tokens.accept('BETWEEN')) {
      const first = this.#operand();
      tokens.expect('AND');
      return { operator: 'BETWEEN', operands: [first, this.#operand()] };
    }
    tokens.expect('IN', expectation);
    tokens.expect('(');
    const operands: OperandSyntax[] = [];
    do {
      if (tokens.seesName() || this.#seesAggregate()) this.#countTest();
      operands.push(this.#operandOrNull());
    } while (tokens.accept(','));
    tokens.expect(')', 'a comma or )');
    return { operator: 'IN', operands };
  }

  #operandOrNull(): OperandSyntax {
    const { start, end } = this.#tokens.token;
    return this.#tokens.accept('NULL') ? { kind: 'literal', value: null, start, end } : this.#operand();
  }

  #operand(): OperandSyntax {
    const tokens = this.#tokens;
    let open = 0;
    while (tokens.accept('(')) tokens.checkLimit(++open, MAX_NESTING, 'levels of parentheses');
    if (tokens.sees('NULL')) throw tokens.fault(tokens.token, 'NULL can only follow IS, IS NOT, = or <>');
    if (open === 0 && !this.#seesValue()) return this.#anyOrExpression('a value or a column');
    const value = this.value('a value');
    for (; open > 0; open--) tokens.expect(')');
    return value;
  }

  #anyOrExpression(expectation: string): OperandSyntax {
    const tokens = this.#tokens;
    if (!tokens.seesCall('ANY')) return this.expression(expectation);
    const { start } = tokens.token;
    this.#openCall();
    return { kind: 'any', argument: this.expression('an array column'), start, end: tokens.expect(')').end };
  }

  #openCall(): void {
    this.#tokens.take();
    this.#tokens.expect('(');
  }

  #seesValue(): boolean {
    const { kind } = this.#tokens.token;
    return kind === 'number' || kind === 'string' || kind === 'parameter';
  }

  #seesAggregate(): boolean {
    return AGGREGATES.some((name) => this.#tokens.sees(name));
  }

  #countTest(): void {
    this.#tokens.checkLimit(++this.#tests, MAX_TESTS, 'comparisons');
  }
}
