import { describe, invalidArgument } from '../../errors.js';

export type Rows<R> = Iterable<R> | AsyncIterable<R>;

/** Takes rows one at a time. When it returns a promise, no more are drawn until that settles. */
export type RowConsumer = (row: unknown) => Promise<void> | undefined;

/** Delivers rows to a consumer. */
export type RowSource = (consume: RowConsumer) => Promise<void>;

async function drain(rows: Iterable<unknown>, consume: RowConsumer): Promise<void> {
  for (const row of rows) {
    const busy = consume(row);
    if (busy) await busy;
  }
}

export function rowSource(where: string, rows: Rows<unknown>): RowSource {
  return async (consume) => {
    const isObject = typeof rows === 'object' && rows !== null;
    if (isObject && Symbol.asyncIterator in rows) {
      for await (const row of rows) {
        const busy = consume(row);
        if (busy) await busy;
      }
    } else if (isObject && Symbol.iterator in rows) {
      await drain(rows, consume);
    } else {
      throw invalidArgument(`${where}: expected an array, iterable or stream of rows, not ${describe(rows)}`);
    }
  };
}

export function groupSource(groups: AsyncIterable<unknown[]>): RowSource {
  return async (consume) => {
    for await (const group of groups) await drain(group, consume);
  };
}
