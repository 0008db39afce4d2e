// From text to rows: parse, check, plan, execute.
import { flatten } from '../ek/read/flatten.js';
import { asBatches, type NamedPiece, PIECES, type PieceSource } from '../ek/read/pieces.js';
import { toRows } from '../ek/read/values.js';
import type { Row } from '../ek/schema/schema.js';
import type { Catalog } from './catalog.js';
import { check } from './language/checker.js';
import { parse } from './language/parser.js';
import { checkOptions } from './options.js';
import type { QueryPlan } from './plan.js';
import { plan } from './planner.js';
import type { QueryOptions, QueryResult } from './result.js';
import { execute } from './run/execute.js';

export function explain(catalog: Catalog, text: string, options?: QueryOptions): QueryPlan {
  const { parameters } = checkOptions(options);
  return plan(check(parse(text), catalog, parameters));
}

export function query<R>(catalog: Catalog, text: string, options?: QueryOptions): QueryResult<R> & PieceSource {
  const { parameters, signal } = checkOptions(options);
  const asked = check(parse(text), catalog, parameters);
  const planned = plan(asked);
  const names = asked.columns.map(({ name }) => name);
  let notes: readonly string[] = [];
  const onNotes = (found: readonly string[]): void => {
    notes = found;
  };

  async function* pieces(): AsyncGenerator<NamedPiece, void> {
    for await (const piece of execute(asked, planned, { signal, onNotes })) yield { names, ...piece };
  }

  async function* rowGroups(): AsyncGenerator<Generator<Row[]>, void> {
    for await (const { data, length } of pieces()) yield toRows(names, data, length);
  }

  return {
    name: asked.sources[0].table.name,
    columns: Object.freeze(asked.columns),
    get notes() {
      return notes;
    },
    [PIECES]: pieces,
    batches: () => asBatches(pieces()),
    [Symbol.asyncIterator](): AsyncIterator<R> {
      const rows = flatten(rowGroups()) as AsyncIterableIterator<R>;
      if (!signal) return rows;
      // Rows that are already decoded must not outlast an abort.
      return { ...rows, next: () => (signal.aborted ? Promise.reject(signal.reason) : rows.next()) };
    },
    async toArray(): Promise<R[]> {
      const all: R[] = [];
      for await (const groups of rowGroups()) for (const rows of groups) all.push(...(rows as R[]));
      return all;
    },
  };
}
