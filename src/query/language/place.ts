// Places in a query's text, and errors that point at them.
import { EkError } from '../../errors.js';

/** A stretch of a query's text, from `start` up to `end`. */
export interface QueryPlace {
  readonly start: number;
  readonly end: number;
}

export const BAD_QUERY = 'EKERNEL(BADQUERY)';
export const OVER_LIMIT = 'EKERNEL(LIMIT)';

/** The characters shown on each side of a fault. */
const CONTEXT = 50;

/** An error that quotes the query and underlines the place. */
export function faultIn(text: string, { start, end }: QueryPlace, what: string, code: string = BAD_QUERY): EkError {
  const before = text.slice(0, start).split(/\r\n?|\n/);
  const head = before[before.length - 1];
  const [tail] = text.slice(start, start + CONTEXT + 1).split(/[\r\n]/);
  const left = head.length > CONTEXT ? `...${head.slice(-CONTEXT)}` : head;
  const right = tail.length > CONTEXT ? `${tail.slice(0, CONTEXT)}...` : tail;
  const excerpt = (left + right).replace(/\p{Cc}/gu, ' ');
  const marks = ' '.repeat(left.length) + '^'.repeat(Math.max(1, Math.min(end - start, right.length)));
  const where = `query, line ${before.length}, column ${head.length + 1}`;
  return new EkError(code, `${where}: ${what}\n  ${excerpt}\n  ${marks}`);
}
