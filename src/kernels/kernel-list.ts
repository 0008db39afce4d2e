// Keeps the list of loaded kernels, and changes it one call at a time.
import type { TableParts } from '../ek/read/table-parts.js';
import type { Segment } from '../ek/segment/segment.js';
import { describe, EkError, invalidArgument } from '../errors.js';
import type { BodyRegistry } from '../ids/registry.js';
import { fixed } from '../io/location.js';
import { copyOptions, type Input } from '../io/source.js';
import type { Catalog } from '../query/catalog.js';
import { KernelPool } from '../text-kernel/index.js';
import { checkPool, Definitions } from './definitions.js';
import type { KernelEntry, LoadedEk, Origin } from './entry.js';
import type { FilePool } from './file-pool.js';
import { type Acceptance, KernelLoad, type LoadOptions } from './load.js';
import { type ColumnRule, LoadedTables } from './loaded-tables.js';

/** Follows the EKs of a list. If `opened` fails, so does the load. */
export interface EkWatcher {
  opened(ek: LoadedEk): Promise<void>;
  closed(ek: LoadedEk): void;
}

/** Loaded kernels, behind both `KernelSet` and SPICE's routines. Each change happens whole or not at all. */
export class KernelList implements Catalog {
  readonly times: Definitions;
  readonly #files: FilePool;
  readonly #watcher: EkWatcher | undefined;
  #entries: KernelEntry[] = [];
  /** Each under its origin and its identity. */
  readonly #eks = new Map<Origin, LoadedEk>();
  readonly #tables: LoadedTables;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(files: FilePool, bodies: BodyRegistry, watcher?: EkWatcher, rule: ColumnRule = 'same') {
    this.#tables = new LoadedTables(rule);
    this.#files = files;
    this.times = new Definitions(bodies);
    this.#watcher = watcher;
  }

  /** In load order, a meta-kernel before its files. */
  get entries(): readonly KernelEntry[] {
    return this.#entries;
  }

  /** Those of all EKs, in load order. */
  get segments(): Segment[] {
    return [...eksOf(this.#entries)].flatMap(({ segments }) => segments);
  }

  get hasTables(): boolean {
    return this.#eks.size > 0;
  }

  tableNames(): string[] {
    return this.#tables.names();
  }

  table(name: string): TableParts {
    const table = this.#tables.get(name);
    if (table) return table;
    throw new EkError('SPICE(TABLENOTLOADED)', `no loaded EK has a table ${describe(name)}`);
  }

  /** Runs work after all that was asked for earlier, so that changes apply in call order even if not awaited. */
  inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Resolves to the entry of `input` itself. */
  async load(given: Input, acceptance: Acceptance, givenOptions: LoadOptions = {}): Promise<KernelEntry> {
    if (typeof givenOptions !== 'object' || givenOptions === null) {
      throw invalidArgument(`expected options, not ${describe(givenOptions)}`);
    }
    // The load starts only in its turn, and by then the caller may have changed these.
    const input = fixed(given);
    const options = copyOptions(givenOptions);
    return this.inTurn(async () => {
      const load = new KernelLoad(this.#files, this.#eks, this.times.pool, acceptance);
      try {
        await load.add(input, options);
        for (const ek of load.opened) await this.#watcher?.opened(ek);
        await this.#tables.prepare(load.opened);
        this.#commit(load);
      } catch (error) {
        await this.#close(load.opened).catch(() => {});
        throw error;
      }
      await this.#close([...load.replaced.keys()]);
      return load.entries[0];
    });
  }

  /** Removes the chosen entries, and those that they loaded. Resolves to whether there were any. */
  unload(
    choose: (entries: readonly KernelEntry[]) => readonly KernelEntry[] | Promise<readonly KernelEntry[]>,
  ): Promise<boolean> {
    return this.inTurn(async () => {
      const chosen = new Set<KernelEntry | undefined>(await choose(this.#entries));
      if (chosen.size === 0) return false;
      const kept = this.#entries.filter((entry) => !chosen.has(entry) && !chosen.has(entry.parent));
      const texts = kept.flatMap(({ text }) => text ?? []);
      const isSamePool = texts.length === this.#entries.filter(({ text }) => text).length;
      const blame = `${[...chosen][0]?.name} cannot be unloaded, since the remaining kernels need it`;
      const pool = isSamePool ? this.times.pool : checkPool(new KernelPool(texts), blame);
      const needed = eksOf(kept);
      const gone = [...eksOf(this.#entries)].filter((ek) => !needed.has(ek));
      this.#entries = kept;
      this.#tables.remove(gone);
      this.times.adopt(pool);
      await this.#close(gone);
      return true;
    });
  }

  /** Only its first step can fail. */
  #commit({ entries, opened, replaced, pool }: KernelLoad): void {
    if (replaced.size > 0) {
      const current = (entry: KernelEntry): KernelEntry => {
        const ek = entry.ek && replaced.get(entry.ek);
        return ek ? current({ ...entry, ek }) : entry;
      };
      const all = [...this.#entries, ...entries].map(current);
      this.#tables.replace([...eksOf(all)]);
      this.#entries = all;
    } else {
      this.#tables.add(opened);
      for (const entry of entries) this.#entries.push(entry);
    }
    for (const ek of opened) this.#eks.set(ek.origin, ek).set(ek.identity, ek);
    this.times.adopt(pool);
  }

  async #close(eks: readonly LoadedEk[]): Promise<void> {
    for (const ek of eks) {
      for (const key of [ek.origin, ek.identity]) if (this.#eks.get(key) === ek) this.#eks.delete(key);
      this.#watcher?.closed(ek);
    }
    await Promise.all(eks.map(({ file }) => file.close()));
  }
}

function eksOf(entries: readonly KernelEntry[]): Set<LoadedEk> {
  return new Set(entries.map(({ ek }) => ek).filter((ek) => ek !== undefined));
}
