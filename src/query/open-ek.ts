// Opens one EK for reading and for queries.
import type { OpenOptions } from '../das/stored/stored-file.js';
import { type EkContents, EkReader } from '../ek/ek-reader.js';
import { type EkFile, openEkFile } from '../ek/read/ek-file.js';
import type { Row } from '../ek/schema/schema.js';
import type { Input } from '../io/source.js';
import type { Catalog } from './catalog.js';
import type { QueryPlan } from './plan.js';
import { explain, query } from './query.js';
import type { Queryable, QueryOptions, QueryResult, SearchHit, SearchOptions } from './result.js';
import { search } from './search.js';

/** An EK open for reading. Reads may overlap. */
export interface Ek extends EkContents, Queryable {}

class QueryableEk extends EkReader implements Ek {
  readonly #file: EkFile;

  constructor(file: EkFile) {
    super(file);
    this.#file = file;
  }

  async query<R = Row>(text: string, options?: QueryOptions): Promise<QueryResult<R>> {
    return query(this.#catalog(), text, options);
  }

  async explain(text: string, options?: QueryOptions): Promise<QueryPlan> {
    return explain(this.#catalog(), text, options);
  }

  search(text: string, options?: SearchOptions): AsyncIterableIterator<SearchHit> {
    this.checkOpen();
    return search(this.#file.segments, text, options);
  }

  #catalog(): Catalog {
    this.checkOpen();
    return { tableNames: () => this.tables, table: (name) => this.partsOf(name) };
  }
}

/** Opens an EK for reading. This reads only its descriptors. */
export async function openEk(input: Input, options?: OpenOptions): Promise<Ek> {
  return new QueryableEk(await openEkFile(input, options));
}
