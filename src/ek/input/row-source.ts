import type { ErrorPlace } from '../../errors.js';
import { describe, invalidArgument } from '../../errors.js';
import { PLAIN_ROWS } from './plain-values.js';

export type Rows<R> = Iterable<R> | AsyncIterable<R>;

export interface RowConsumer {
  /** Says how many rows are coming, where that is known. */
  expect?(count: number): void;
  add(row: unknown): void;
  /** Takes several rows at once, or declines them. */
  addPlain(rows: readonly unknown[]): boolean;
  /** Called after rows were added. When it returns a promise, no more are drawn until that settles. */
  pause(): Promise<void> | undefined;
}

/** Delivers rows to a consumer. */
export type RowSource = (consumer: RowConsumer) => Promise<void>;

/** Each row is taken as it comes, since an iterator may hand out the same object again. */
async function drain(rows: Iterable<unknown>, consumer: RowConsumer): Promise<void> {
  for (const row of rows) {
    consumer.add(row);
    const busy = consumer.pause();
    if (busy) await busy;
  }
}

async function drainArray(rows: readonly unknown[], consumer: RowConsumer): Promise<void> {
  for (let from = 0; from < rows.length; from += PLAIN_ROWS) {
    const some = rows.slice(from, from + PLAIN_ROWS);
    await (consumer.addPlain(some) ? consumer.pause() : drain(some, consumer));
  }
}

export function rowSource(where: ErrorPlace, rows: Rows<unknown>): RowSource {
  return async (consumer) => {
    const isObject = typeof rows === 'object' && rows !== null;
    if (Array.isArray(rows)) {
      consumer.expect?.(rows.length);
      await drainArray(rows, consumer);
    } else if (isObject && Symbol.asyncIterator in rows) {
      for await (const row of rows) {
        consumer.add(row);
        const busy = consumer.pause();
        if (busy) await busy;
      }
    } else if (isObject && Symbol.iterator in rows) {
      await drain(rows, consumer);
    } else {
      throw invalidArgument(`expected an array, iterable or stream of rows, not ${describe(rows)}`, where);
    }
  };
}

export function groupSource(groups: AsyncIterable<unknown[]>): RowSource {
  return async (consumer) => {
    for await (const group of groups) await drainArray(group, consumer);
  };
}
