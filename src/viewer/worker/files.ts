// The files that the page has opened, and the kernel sets through which they are read.
import { type ColumnInfo, KernelSet, openEk } from 'ekernel';
import { type EkSummary, summarizeEk } from 'ekernel/interchange';

/** A dropped file, or a URL. */
export interface FileSource {
  name: string;
  input: Blob | string;
}

export interface TableInfo {
  name: string;
  rowCount: number;
  columns: readonly ColumnInfo[];
  /** Why it cannot be read, as when its segments have different columns. */
  error?: string;
}

export interface FileInfo {
  /** Unique among the open files. */
  name: string;
  /** Absent if the file could not be loaded. */
  type?: string;
  tables: TableInfo[];
  error?: string;
}

/** The name under which all EKs are read as one. */
const ALL_FILES = '*';
/** Fetching a page again costs a request, so far more is kept than for a local file. */
const CACHE_BYTES = 2 ** 29;

function tablesOf(set: KernelSet): TableInfo[] {
  return set.tables.map((name) => {
    try {
      const { rowCount, columns } = set.table(name);
      return { name, rowCount, columns };
    } catch (error) {
      return { name, rowCount: 0, columns: [], error: (error as Error).message };
    }
  });
}

/** Each EK has a set of its own, so that damage in one leaves the others working. All sets have the text kernels. */
export class FileStore {
  readonly #files = new Map<string, FileSource & FileInfo>();
  readonly #sets = new Map<string, KernelSet>();

  /** Adds files, and lists all that are open. `first` names the first new one that is no text kernel. */
  readonly open = async (sources: readonly FileSource[]): Promise<{ files: FileInfo[]; first?: string }> => {
    const added: FileInfo[] = [];
    for (const source of sources) added.push(await this.#add(source));
    return { files: this.#list(), first: added.find(({ type }) => type !== 'TEXT')?.name };
  };

  /** The entry for all files together comes last. */
  #list(): FileInfo[] {
    const listed = Array.from(this.#files.values(), ({ input: _, ...info }): FileInfo => info);
    const together = this.#sets.get(ALL_FILES);
    if (!together || listed.filter(({ type }) => type === 'EK').length < 2) return listed;
    return [...listed, { name: ALL_FILES, type: 'EK', tables: tablesOf(together) }];
  }

  file(name: string): FileSource {
    const file = this.#files.get(name);
    if (!file) throw new Error(`${name} is not open`);
    return file;
  }

  set(name: string): KernelSet {
    const set = this.#sets.get(name);
    if (!set) throw new Error(`${name} is not an open EK`);
    return set;
  }

  async #add({ name: given, input }: FileSource): Promise<FileInfo> {
    let name = given;
    for (let copy = 2; this.#files.has(name) || name === ALL_FILES; copy++) name = `${given} (${copy})`;
    const file: FileSource & FileInfo = { name, input, tables: [] };
    this.#files.set(name, file);
    try {
      const set = await this.#newSet();
      await set.load(input, { name });
      file.type = set.kernels.find((kernel) => kernel.name === name)?.type;
      if (file.type === 'TEXT') for (const other of this.#sets.values()) await other.load(input, { name });
      if (file.type !== 'EK') return file;
      file.tables = tablesOf(set);
      this.#sets.set(name, set);
      if (!this.#sets.has(ALL_FILES)) this.#sets.set(ALL_FILES, await this.#newSet());
      await this.set(ALL_FILES).load(input, { name });
    } catch (error) {
      file.error = (error as Error).message;
    }
    return file;
  }

  async #newSet(): Promise<KernelSet> {
    const set = new KernelSet({ cacheSize: CACHE_BYTES });
    for (const { name, input, type } of this.#files.values()) if (type === 'TEXT') await set.load(input, { name });
    return set;
  }
}

export async function describeFile(
  store: FileStore,
  file: string,
  signal: AbortSignal,
): Promise<EkSummary & { comments: string[] }> {
  const { name, input } = store.file(file);
  const ek = await openEk(input, { name });
  const comments = await ek.comments().finally(() => ek.close());
  return { ...(await summarizeEk(input, { name, signal, kernels: store.set(file) })), comments };
}
