// The parser's position in a query, and the errors for tokens that it did not expect.
import { describe, type EkError } from '../../errors.js';
import { faultIn, OVER_LIMIT, type QueryPlace } from './place.js';
import { type QueryToken, tokenAt } from './scanner.js';

export class TokenStream {
  /** The next token to be taken. */
  token: QueryToken;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
    this.token = tokenAt(text, 0);
  }

  /** The token after the next one, or after the given one. */
  peek(after: QueryToken = this.token): QueryToken {
    return tokenAt(this.#text, after.end);
  }

  take(): QueryToken {
    const { token } = this;
    this.token = this.peek();
    return token;
  }

  /** Whether the next token is this word or symbol. */
  sees(text: string, token: QueryToken = this.token): boolean {
    return token.text === text && token.kind !== 'string' && token.kind !== 'bracketed';
  }

  seesName(): boolean {
    return this.token.kind === 'name' || this.token.kind === 'bracketed';
  }

  /** Whether the next tokens are this word and an opening parenthesis. */
  seesCall(word: string): boolean {
    return this.sees(word) && this.sees('(', this.peek());
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.take();
    return seen;
  }

  expect(text: string, expectation: string = text): QueryToken {
    if (!this.sees(text)) throw this.expected(expectation);
    return this.take();
  }

  name(expectation: string): QueryToken {
    if (this.seesName()) return this.take();
    if (this.token.kind === 'number') throw this.expected(expectation, '; columns go by name, not by number');
    const hint = this.#seesKeyword() ? `; if that is a name, write [${this.token.text}]` : '';
    throw this.expected(expectation, hint);
  }

  /** Items separated by commas. */
  list<T>(item: () => T, limit: number, what: string): T[] {
    const items = [item()];
    while (this.accept(',')) {
      this.checkLimit(items.length + 1, limit, what);
      items.push(item());
    }
    return items;
  }

  checkLimit(count: number, limit: number, what: string): void {
    if (count > limit) throw this.fault(this.token, `there are more than ${limit} ${what}`, OVER_LIMIT);
  }

  expected(expectation: string, hint = ''): EkError {
    const { kind, text, start, end } = this.token;
    const found = kind === 'end' ? 'the end of the query' : describe(this.#text.slice(start, end));
    const what = `expected ${expectation}, found ${this.#seesKeyword() ? `the keyword ${text}` : found}`;
    return this.fault(this.token, what + hint);
  }

  fault(place: QueryPlace, what: string, code?: string): EkError {
    return faultIn(this.#text, place, what, code);
  }

  #seesKeyword(): boolean {
    return this.token.kind === 'reserved' && /^\w/.test(this.token.text);
  }
}
