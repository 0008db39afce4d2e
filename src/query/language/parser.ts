// Parses a query's text into a syntax tree, clause by clause.
import { describe, EkError, invalidArgument } from '../../errors.js';
import { MAX_ITEMS, MAX_QUERY_LENGTH, MAX_SOURCES } from '../limits.js';
import { ExpressionParser } from './expression-parser.js';
import { OVER_LIMIT } from './place.js';
import type { ItemSyntax, QuerySyntax, SortKeySyntax, SourceSyntax } from './syntax.js';
import { TokenStream } from './token-stream.js';

export function parse(text: string): QuerySyntax {
  if (typeof text !== 'string') throw invalidArgument(`a query must be a string, not ${describe(text)}`);
  if (text.length > MAX_QUERY_LENGTH) {
    throw new EkError(OVER_LIMIT, `the query has ${text.length} characters; the limit is ${MAX_QUERY_LENGTH}`);
  }
  return { text, ...new ClauseParser(text).query() };
}

class ClauseParser {
  readonly #tokens: TokenStream;
  readonly #parts: ExpressionParser;

  constructor(text: string) {
    this.#tokens = new TokenStream(text);
    this.#parts = new ExpressionParser(this.#tokens);
  }

  /** As in SPICE, the clauses may come in any order. */
  query(): Omit<QuerySyntax, 'text'> {
    const tokens = this.#tokens;
    let query: Partial<QuerySyntax> = {};
    while (tokens.token.kind !== 'end' && !tokens.sees(';')) {
      const keyword = tokens.token;
      const clause = this.#clause(query.select || query.from ? 'another clause or the end of the query' : 'SELECT');
      if (Object.keys(clause)[0] in query) throw tokens.fault(keyword, `there is a second ${keyword.text} clause`);
      query = { ...query, ...clause };
    }
    if (tokens.accept(';') && tokens.token.kind !== 'end') throw tokens.expected('nothing after the semicolon');
    const { select, from, order = [] } = query;
    if (!select || !from) throw tokens.fault(tokens.token, `there is no ${select ? 'FROM' : 'SELECT'} clause`);
    return { ...query, select, from, order, placeholders: this.#parts.placeholders };
  }

  #clause(expectation: string): Partial<QuerySyntax> {
    const [tokens, parts] = [this.#tokens, this.#parts];
    parts.allowsResultNames = tokens.sees('HAVING') || tokens.sees('ORDER');
    if (tokens.accept('SELECT')) {
      const distinct = tokens.accept('DISTINCT');
      return { select: tokens.list(() => this.#item(), MAX_ITEMS, 'columns in SELECT'), distinct };
    }
    if (tokens.accept('FROM')) return { from: tokens.list(() => this.#source(), MAX_SOURCES, 'tables in FROM') };
    if (tokens.accept('WHERE')) return { where: parts.condition() };
    if (tokens.accept('GROUP')) {
      tokens.expect('BY');
      return { group: tokens.list(() => parts.expression(), MAX_ITEMS, 'columns in GROUP BY') };
    }
    if (tokens.accept('HAVING')) return { having: parts.condition() };
    if (tokens.accept('ORDER')) {
      tokens.expect('BY');
      return { order: tokens.list(() => this.#sortKey(), MAX_ITEMS, 'columns in ORDER BY') };
    }
    if (tokens.accept('LIMIT')) return { limit: parts.value('a number of rows') };
    if (tokens.accept('OFFSET')) return { offset: parts.value('a number of rows') };
    throw tokens.expected(expectation, this.#seesJoin() ? '; list the tables with commas, and link them in WHERE' : '');
  }

  #item(): ItemSyntax {
    const tokens = this.#tokens;
    const { start, end } = tokens.token;
    if (tokens.accept('*')) return { kind: 'all', start, end };
    if (tokens.seesName() && tokens.sees('.', tokens.peek()) && tokens.sees('*', tokens.peek(tokens.peek()))) {
      const qualifier = tokens.take();
      tokens.expect('.');
      return { kind: 'all', qualifier, start, end: tokens.expect('*').end };
    }
    const expression = this.#parts.expression('a column, * or a function');
    return tokens.accept('AS') ? { ...expression, alias: this.#parts.resultName('a name') } : expression;
  }

  #source(): SourceSyntax {
    const tokens = this.#tokens;
    const table = tokens.name('a table');
    if (!this.#seesAlias()) return { table };
    // With no name after it, AS is the alias itself, as it is in SPICE.
    const isAs = tokens.sees('AS');
    const first = tokens.take();
    return { table, alias: isAs && this.#seesAlias() ? tokens.take() : first };
  }

  #seesAlias(): boolean {
    const tokens = this.#tokens;
    const mayBeClause = tokens.sees('LIMIT') || tokens.sees('OFFSET');
    return tokens.seesName() && !(mayBeClause && ['number', 'parameter'].includes(tokens.peek().kind));
  }

  #seesJoin(): boolean {
    return ['JOIN', 'INNER', 'LEFT', 'CROSS'].some((word) => this.#tokens.sees(word));
  }

  #sortKey(): SortKeySyntax {
    const expression = this.#parts.expression();
    return { expression, descending: !this.#tokens.accept('ASC') && this.#tokens.accept('DESC') };
  }
}
