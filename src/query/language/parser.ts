// Parses a query's text into a syntax tree.
import { describe, EkError, invalidArgument } from '../../errors.js';
import { MAX_ITEMS, MAX_NESTING, MAX_QUERY_LENGTH, MAX_SOURCES, MAX_TESTS } from '../limits.js';
import type { Operator } from '../plan.js';
import { faultIn, OVER_LIMIT, type QueryPlace } from './place.js';
import { type QueryToken, tokenAt } from './scanner.js';
import type {
  ColumnSyntax,
  ConditionSyntax,
  ItemSyntax,
  Name,
  OperandSyntax,
  QuerySyntax,
  SortKeySyntax,
  SourceSyntax,
  TestSyntax,
  ValueSyntax,
} from './syntax.js';

// biome-ignore format: a table
const OPERATORS: Readonly<Record<string, Operator>> = {
  '=': '=', EQ: '=', IS: '=',
  '<>': '<>', '!=': '<>', '^=': '<>', NE: '<>',
  '<': '<', LT: '<', '<=': '<=', LE: '<=',
  '>': '>', GT: '>', '>=': '>=', GE: '>=',
};

const UNSUPPORTED = /^(ALL|AVG|DISTINCT|GROUP|HAVING|MAX|MIN|SUM)$/;

export function parse(text: string): QuerySyntax {
  if (typeof text !== 'string') throw invalidArgument(`a query must be a string, not ${describe(text)}`);
  if (text.length > MAX_QUERY_LENGTH) {
    throw new EkError(OVER_LIMIT, `the query has ${text.length} characters; the limit is ${MAX_QUERY_LENGTH}`);
  }
  return new Parser(text).query();
}

class Parser {
  readonly #text: string;
  #token: QueryToken;
  #tests = 0;
  #placeholders = 0;

  constructor(text: string) {
    this.#text = text;
    this.#token = tokenAt(text, 0);
  }

  /** As in SPICE, the clauses may come in any order. */
  query(): QuerySyntax {
    let query: Partial<QuerySyntax> = {};
    while (this.#token.kind !== 'end' && !this.#sees(';')) {
      const keyword = this.#token;
      const clause = this.#clause(query.select || query.from ? 'another clause or the end of the query' : 'SELECT');
      if (Object.keys(clause)[0] in query) throw this.#fault(keyword, `there is a second ${keyword.text} clause`);
      query = { ...query, ...clause };
    }
    if (this.#accept(';') && this.#token.kind !== 'end') throw this.#expected('nothing after the semicolon');
    const { select, from, order = [] } = query;
    if (!select || !from) throw this.#fault(this.#token, `there is no ${select ? 'FROM' : 'SELECT'} clause`);
    return { ...query, text: this.#text, select, from, order, placeholders: this.#placeholders };
  }

  #clause(expectation: string): Partial<QuerySyntax> {
    if (this.#accept('SELECT')) return { select: this.#list(() => this.#item(), MAX_ITEMS, 'columns in SELECT') };
    if (this.#accept('FROM')) return { from: this.#list(() => this.#source(), MAX_SOURCES, 'tables in FROM') };
    if (this.#accept('WHERE')) return { where: this.#condition(0) };
    if (this.#accept('ORDER')) {
      this.#expect('BY');
      return { order: this.#list(() => this.#sortKey(), MAX_ITEMS, 'columns in ORDER BY') };
    }
    if (this.#accept('LIMIT')) return { limit: this.#value('a number of rows') };
    throw this.#expected(expectation);
  }

  #item(): ItemSyntax {
    const { start, end } = this.#token;
    if (this.#accept('*')) return { kind: 'all', start, end };
    if (this.#accept('COUNT')) {
      for (const symbol of '(*') this.#expect(symbol, 'COUNT(*)');
      return { kind: 'count', start, end: this.#expect(')').end };
    }
    const name = this.#name('a column, * or COUNT(*)');
    if (!this.#sees('.') || this.#peek().text !== '*') return this.#column(name);
    this.#take();
    return { kind: 'all', qualifier: name, start, end: this.#expect('*').end };
  }

  #source(): SourceSyntax {
    const table = this.#name('a table');
    const beginsLimit = this.#sees('LIMIT') && ['number', 'parameter'].includes(this.#peek().kind);
    return this.#token.kind === 'name' && !beginsLimit ? { table, alias: this.#take() } : { table };
  }

  #sortKey(): SortKeySyntax {
    const column = this.#column();
    return { column, descending: !this.#accept('ASC') && this.#accept('DESC') };
  }

  #condition(depth: number): ConditionSyntax {
    return this.#chain('or', () => this.#chain('and', () => this.#factor(depth)));
  }

  #chain(kind: 'and' | 'or', term: () => ConditionSyntax): ConditionSyntax {
    const terms = [term()];
    while (this.#accept(kind.toUpperCase())) terms.push(term());
    return terms.length === 1 ? terms[0] : { kind, terms };
  }

  #factor(depth: number): ConditionSyntax {
    let negated = false;
    while (this.#accept('NOT')) negated = !negated;
    const term = this.#sees('(') ? this.#group(depth + 1) : this.#test();
    return negated ? { kind: 'not', term } : term;
  }

  #group(depth: number): ConditionSyntax {
    this.#checkLimit(depth, MAX_NESTING, 'levels of parentheses');
    this.#take();
    const condition = this.#condition(depth);
    this.#expect(')', 'AND, OR or )');
    return condition;
  }

  #test(): ConditionSyntax {
    const column = this.#column();
    this.#countTest();
    const { kind, text } = this.#token;
    if (kind === 'reserved' && Object.hasOwn(OPERATORS, text)) {
      this.#take();
      const operator = text === 'IS' && this.#accept('NOT') ? '<>' : OPERATORS[text];
      const operand = operator === '=' || operator === '<>' ? this.#operandOrNull() : this.#operand();
      return { kind: 'test', column, operator, operands: [operand] };
    }
    if (!this.#accept('NOT')) return this.#wordTest(column, 'an operator such as =, LIKE, BETWEEN or IN');
    return { kind: 'not', term: this.#wordTest(column, 'LIKE, BETWEEN or IN') };
  }

  #wordTest(column: ColumnSyntax, expectation: string): TestSyntax {
    if (this.#accept('LIKE')) return { kind: 'test', column, operator: 'LIKE', operands: [this.#operand()] };
    if (this.#accept('BETWEEN')) {
      const first = this.#operand();
      this.#expect('AND');
      return { kind: 'test', column, operator: 'BETWEEN', operands: [first, this.#operand()] };
    }
    this.#expect('IN', expectation);
    this.#expect('(');
    const operands: OperandSyntax[] = [];
    do {
      if (this.#token.kind === 'name') this.#countTest();
      operands.push(this.#operandOrNull());
    } while (this.#accept(','));
    this.#expect(')', 'a comma or )');
    return { kind: 'test', column, operator: 'IN', operands };
  }

  #operandOrNull(): OperandSyntax {
    const { start, end } = this.#token;
    return this.#accept('NULL') ? { kind: 'literal', value: null, start, end } : this.#operand();
  }

  #operand(): OperandSyntax {
    if (this.#token.kind === 'name') return this.#column();
    let open = 0;
    while (this.#accept('(')) this.#checkLimit(++open, MAX_NESTING, 'levels of parentheses');
    if (this.#sees('NULL')) throw this.#fault(this.#token, 'NULL can only follow IS, IS NOT, = or <>');
    const value = this.#value(open > 0 ? 'a value' : 'a value or a column');
    for (; open > 0; open--) this.#expect(')');
    return value;
  }

  #value(expectation: string): ValueSyntax {
    const { kind, text, start, end } = this.#token;
    if (kind !== 'number' && kind !== 'string' && kind !== 'parameter') throw this.#expected(expectation);
    this.#take();
    if (kind === 'parameter') return { kind, key: text === '?' ? this.#placeholders++ : text.slice(1), start, end };
    const value = kind === 'string' ? text : Number(text.replace(/d/i, 'e'));
    if (kind === 'number' && !Number.isFinite(value)) throw this.#fault({ start, end }, 'this number is too large');
    return { kind: 'literal', value, start, end };
  }

  #column(first: Name = this.#name('a column')): ColumnSyntax {
    const name = this.#accept('.') ? this.#name('a column') : first;
    return { kind: 'column', qualifier: name === first ? undefined : first, name, start: first.start, end: name.end };
  }

  #name(expectation: string): Name {
    if (this.#token.kind !== 'name') throw this.#expected(expectation);
    return this.#take();
  }

  #list<T>(item: () => T, limit: number, what: string): T[] {
    const items = [item()];
    while (this.#accept(',')) {
      this.#checkLimit(items.length + 1, limit, what);
      items.push(item());
    }
    return items;
  }

  #countTest(): void {
    this.#checkLimit(++this.#tests, MAX_TESTS, 'comparisons');
  }

  #checkLimit(count: number, limit: number, what: string): void {
    if (count > limit) throw this.#fault(this.#token, `there are more than ${limit} ${what}`, OVER_LIMIT);
  }

  #peek(): QueryToken {
    return tokenAt(this.#text, this.#token.end);
  }

  #take(): QueryToken {
    const token = this.#token;
    this.#token = this.#peek();
    return token;
  }

  #sees(text: string): boolean {
    return this.#token.text === text && this.#token.kind !== 'string';
  }

  #accept(text: string): boolean {
    const seen = this.#sees(text);
    if (seen) this.#take();
    return seen;
  }

  #expect(text: string, expectation: string = text): QueryToken {
    if (!this.#sees(text)) throw this.#expected(expectation);
    return this.#take();
  }

  #expected(expectation: string): EkError {
    const { kind, text, start, end } = this.#token;
    const found = kind === 'end' ? 'the end of the query' : describe(this.#text.slice(start, end));
    const isKeyword = kind === 'reserved' && /^\w/.test(text);
    const hint = isKeyword && UNSUPPORTED.test(text) ? `; EK queries have no ${text}` : '';
    return this.#fault(
      this.#token,
      `expected ${expectation}, found ${isKeyword ? `the keyword ${text}` : found}${hint}`,
    );
  }

  #fault(place: QueryPlace, what: string, code?: string): EkError {
    return faultIn(this.#text, place, what, code);
  }
}
