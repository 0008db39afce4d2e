// From text to rows: parse, check, plan, execute.

import type { ColumnData } from '../ek/column/column-data.js';
import { flatten } from '../ek/read/flatten.js';
import { toBatch, toRows } from '../ek/read/values.js';
import { describe, invalidArgument } from '../errors.js';
import type { Catalog } from './catalog.js';
import { type CheckedQuery, check } from './language/checker.js';
import { parse } from './language/parser.js';
import type { QueryPlan } from './plan.js';
import { plan } from './planner.js';
import type { QueryOptions, QueryResult } from './result.js';
import { execute } from './run/execute.js';

function checked(catalog: Catalog, text: string, options: QueryOptions): CheckedQuery {
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw invalidArgument(`expected options such as { parameters }, not ${describe(options)}`);
  }
  const { parameters, signal } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw invalidArgument(`signal must be an AbortSignal, not ${describe(signal)}`);
  }
  signal?.throwIfAborted();
  return check(parse(text), catalog, parameters);
}

export function explain(catalog: Catalog, text: string, options?: QueryOptions): QueryPlan {
  return plan(checked(catalog, text, options ?? {}));
}

export function query<R>(catalog: Catalog, text: string, options?: QueryOptions): QueryResult<R> {
  const asked = checked(catalog, text, options ?? {});
  const planned = plan(asked);
  const signal = options?.signal;
  const names = asked.columns.map(({ name }) => name);

  async function* pieces<T>(
    convert: (names: string[], data: ColumnData[], length: number) => T,
  ): AsyncGenerator<T, void> {
    for await (const { data, length } of execute(asked, planned, { signal })) yield convert(names, data, length);
  }

  return {
    columns: Object.freeze(asked.columns),
    batches: () => pieces(toBatch),
    [Symbol.asyncIterator](): AsyncIterator<R> {
      const rows = flatten(pieces(toRows)) as AsyncIterableIterator<R>;
      if (!signal) return rows;
      // Rows that are already decoded must not outlast an abort.
      return { ...rows, next: () => (signal.aborted ? Promise.reject(signal.reason) : rows.next()) };
    },
    async toArray(): Promise<R[]> {
      const all: R[] = [];
      for await (const groups of pieces(toRows)) for (const rows of groups) all.push(...(rows as R[]));
      return all;
    },
  };
}
