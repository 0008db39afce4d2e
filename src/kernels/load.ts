// Reads the files of one call that loads kernels: a kernel, a meta-kernel and its files, or a folder.

import { isFolder } from '#file-input';
import { EkError } from '../errors.js';
import type { OpenSource, SourceOptions } from '../io/byte-source.js';
import { isRemote, shownName } from '../io/location.js';
import { MemoryFile } from '../io/memory-file.js';
import { closeOnError, type Input, openSource } from '../io/source.js';
import type { KernelPool } from '../text-kernel/index.js';
import { type Contents, readContents } from './contents.js';
import { checkPool } from './definitions.js';
import { type KernelEntry, type LoadedEk, type Origin, originOf } from './entry.js';
import type { FilePool } from './file-pool.js';
import { type FindOptions, kernelsInFolder } from './find-kernels.js';

/** How a kernel is fetched, and who hears of the files in a folder that are passed over. */
export type LoadOptions = SourceOptions & Pick<FindOptions, 'onNote'>;

/** What a load accepts: any kernel, or a folder of them; also any other text, as `furnsh` does; or only an EK, as `eklef` does. */
export type Acceptance = 'kernel' | 'any-text' | 'ek';

const NO_SEGMENTS = 'SPICE(EKNOSEGMENTS)';

/** The files of one call, read and checked but not yet part of the set. */
export class KernelLoad {
  readonly entries: KernelEntry[] = [];
  readonly opened: LoadedEk[] = [];
  /** Loaded EKs whose files have been rewritten, with their new versions. */
  readonly replaced = new Map<LoadedEk, LoadedEk>();
  pool: KernelPool;
  readonly #files: FilePool;
  readonly #acceptance: Acceptance;
  readonly #loaded: ReadonlyMap<Origin, LoadedEk>;
  readonly #origins = new Set<Origin>();
  readonly #fresh = new Map<Origin, LoadedEk>();

  /** `loaded` has each EK of the set under both its origin and its identity. */
  constructor(files: FilePool, loaded: ReadonlyMap<Origin, LoadedEk>, pool: KernelPool, acceptance: Acceptance) {
    this.#files = files;
    this.#loaded = loaded;
    this.pool = pool;
    this.#acceptance = acceptance;
  }

  async add(input: Input, options: LoadOptions): Promise<void> {
    const isPath = typeof input === 'string' || input instanceof URL;
    if (this.#acceptance !== 'kernel' || !isPath || !(await isFolder(input))) return this.#addFile(input, options, {});
    const folder = await originOf(input);
    for (const path of await kernelsInFolder(input, { onNote: options.onNote })) {
      const origin = await originOf(path);
      // A meta-kernel in the folder may have listed the file, and a text kernel that appends must not do so twice.
      if (this.#origins.has(origin)) continue;
      await this.#addFile(path, {}, { folder }).catch((error: EkError) => {
        // An EK with no tables is sound, and there is nothing in it to miss.
        if (error.code !== NO_SEGMENTS || error.file !== path) throw error;
        options.onNote?.(`${path} was passed over: ${error.reason}`);
      });
    }
  }

  async #addFile(input: Input, options: SourceOptions, from: Pick<KernelEntry, 'parent' | 'folder'>): Promise<void> {
    const { parent } = from;
    const origin = await originOf(input);
    if (parent?.folder && this.#origins.has(origin)) return;
    this.#origins.add(origin);
    const entry: KernelEntry = { ...(await this.#read(input, origin, options, parent)), origin, ...from };
    this.entries.push(this.#acceptance === 'ek' ? { ...entry, unlisted: true } : entry);
    const { text, name } = entry;
    if (!text) return;
    if (parent && text.kernelsToLoad) {
      throw new EkError('SPICE(RECURSIVELOADING)', `a meta-kernel cannot list another, as ${name} is`, {
        file: parent.name,
      });
    }
    const pool = this.pool.clone();
    pool.apply(text);
    this.pool = checkPool(pool, name);
    for (const listed of text.kernelsToLoad ?? [])
      await this.#addFile(...reach(listed, entry, options), { parent: entry });
  }

  async #read(
    input: Input,
    origin: Origin,
    options: SourceOptions,
    parent?: KernelEntry,
  ): Promise<Contents & Pick<KernelEntry, 'name' | 'ek'>> {
    // The caller's own source must not be opened a second time, since that would close it.
    const same = typeof origin === 'object' && !(input instanceof MemoryFile) ? this.#find(origin) : undefined;
    if (same) return { type: 'EK', name: options.name ?? same.file.name, ek: same };

    const source = await openSource(input, options).catch((error) => {
      throw this.#acceptance === 'ek' ? error : missing(error, input, parent);
    });
    return closeOnError(source, async ({ name, identity = origin }) => {
      const known = this.#find(identity);
      const isEk = known || this.#acceptance === 'ek';
      const leniency = this.#acceptance === 'any-text' ? 'any-text' : parent ? 'plain-text' : 'kernel';
      const contents: Contents = isEk ? { type: 'EK' } : await readContents(source, leniency);
      if (contents.type === 'EK' && !known) return { ...contents, name, ek: await this.#openEk(source, origin) };
      await source.close();
      return { ...contents, name, ek: known };
    });
  }

  async #openEk(source: OpenSource, origin: Origin): Promise<LoadedEk> {
    const path = typeof origin === 'string' && !isRemote(origin) ? origin : undefined;
    const ek = { ...(await this.#files.openEk(source, path)), origin, identity: source.identity ?? origin };
    if (ek.segments.length === 0) {
      await ek.file.close();
      throw new EkError(NO_SEGMENTS, 'the EK has no segments', { file: source.name });
    }
    this.opened.push(ek);
    const older = this.#find(origin);
    if (older) this.replaced.set(older, ek);
    this.#fresh.set(origin, ek).set(ek.identity, ek);
    return ek;
  }

  #find(key: Origin): LoadedEk | undefined {
    return this.#fresh.get(key) ?? this.#loaded.get(key);
  }
}

function missing(error: unknown, input: Input, parent: KernelEntry | undefined): unknown {
  if (!(error instanceof EkError) || error.code !== 'SPICE(FILENOTFOUND)') return error;
  const { reason, file, cause } = error;
  const note = parent ? ` (${[`listed in ${parent.name}`, ...hintsOn(String(input), parent)].join('; ')})` : '';
  return new EkError('SPICE(NOSUCHFILE)', reason + note, { file, cause });
}

/** Why a file that a meta-kernel lists may have been sought in the wrong place. */
function hintsOn(sought: string, { origin, text }: KernelEntry): string[] {
  const isOnServer = isRemote(origin);
  for (const [listed, why] of text?.unmatched ?? []) {
    if (sought === (isOnServer ? urlOf(listed, origin as string)?.href : listed)) return [why];
  }
  return isOnServer ? [] : ['relative names start from the working directory'];
}

function urlOf(listed: string, base: string): URL | undefined {
  return URL.canParse(listed, base) ? new URL(listed, base) : undefined;
}

/**
 * Where a file that a meta-kernel lists is, and how to fetch it. One on a server lists files relative to itself: it
 * cannot reach local files, nor have the caller's headers sent to another server.
 */
function reach(listed: string, { origin, name }: KernelEntry, options: SourceOptions): [Input, SourceOptions] {
  const inherited = { ...options, name: undefined };
  if (typeof origin !== 'string' || !isRemote(origin)) return [listed, inherited];
  const url = urlOf(listed, origin);
  if (!url || !isRemote(url))
    throw new EkError('SPICE(NOSUCHFILE)', `${shownName(listed)} is not a file on a server`, { file: name });
  return [url, url.origin === new URL(origin).origin ? inherited : { ...inherited, headers: undefined }];
}
