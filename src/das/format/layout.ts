// Where the records of each array lie in a file, as its chain of directories says.

import { damaged, EkError } from '../../errors.js';
import type { OpenSource } from '../../io/byte-source.js';
import { readBytes } from '../../io/source.js';
import { bisect } from '../../math/bisect.js';
import type { ByteOrder } from './byte-order.js';
import {
  type Directory,
  decodeDirectory,
  emptyDirectory,
  encodeDirectory,
  type Links,
  MAX_CLUSTERS,
  recordsIn,
} from './directory.js';
import type { FileRecord } from './file-record.js';
import {
  ARRAY_NAMES,
  ARRAYS,
  type ArrayCode,
  type PerArray,
  perArray,
  RECORD_BYTES,
  recordsFor,
  UNITS_PER_RECORD,
} from './records.js';

/** Consecutive data records. `first` indexes their array; `place` counts records from the first directory, at 0. */
export interface Extent {
  type: ArrayCode;
  first: number;
  count: number;
  place: number;
}

/** A directory, by its position in the chain. */
export interface DirectoryPlace {
  directory: number;
  place: number;
}

export function cutShort(file: string, size: number, records: number): EkError {
  const message = `the file is cut short: it has ${size} bytes and needs at least ${records * RECORD_BYTES}`;
  return new EkError('SPICE(DASFILEREADFAILED)', message, { file });
}

/** The chain of directories: where each record of each array lies, and where appending would put the next. */
export class Layout {
  readonly directories: Directory[] = [emptyDirectory()];
  readonly lastAddress: PerArray<number> = [0, 0, 0];
  /** The file ends where a full directory says the next begins, which CSPICE can cause (D17). */
  lacksLastDirectory = false;
  /** For each array, the directory with its last record. */
  readonly #owners: PerArray<Directory | undefined> = [undefined, undefined, undefined];

  static async read(source: OpenSource, header: FileRecord): Promise<Layout> {
    const layout = new Layout();
    layout.directories.length = 0;
    for (let record = header.firstDirectory, previous = 0; ; ) {
      if (record * RECORD_BYTES > source.size) {
        const afterFull = layout.directories.at(-1)?.clusters.length === MAX_CLUSTERS;
        if (!afterFull || (record - 1) * RECORD_BYTES !== source.size) throw cutShort(source.name, source.size, record);
        layout.directories.push(emptyDirectory());
        layout.lacksLastDirectory = true;
        return layout;
      }
      const fault = (what: string): EkError => damaged(source.name, `the directory in record ${record} ${what}`);
      const bytes = await readBytes(source, (record - 1) * RECORD_BYTES, RECORD_BYTES);
      const directory = decodeDirectory(bytes, header.byteOrder);
      if (!directory) throw fault('names no valid type for its first cluster');
      if (directory.previous !== previous) throw fault(`points back to record ${directory.previous}, not ${previous}`);
      layout.#adopt(directory, fault);
      const last = record + recordsIn(directory);
      if (last * RECORD_BYTES > source.size) throw cutShort(source.name, source.size, last);
      if (directory.next === 0) return layout;
      // This also rules out cycles.
      if (directory.next !== last + 1) throw fault(`points on to record ${directory.next}, not ${last + 1}`);
      previous = record;
      record = directory.next;
    }
  }

  /** The layout that closing gives these arrays: one directory, then each array in one piece. */
  static segregated(lastAddress: Readonly<PerArray<number>>): Layout {
    const layout = new Layout();
    for (const type of ARRAYS) layout.append(type, lastAddress[type]);
    return layout;
  }

  get isSegregated(): boolean {
    const [{ clusters }] = this.directories;
    return this.directories.length === 1 && clusters.every(({ type }, i) => i === 0 || type > clusters[i - 1].type);
  }

  /** The records from the first directory to the last record in use. */
  get recordCount(): number {
    return this.directories.reduce((sum, directory) => sum + 1 + recordsIn(directory), 0);
  }

  /** Follows an append of `units` values, and returns the number of new data records. */
  append(type: ArrayCode, units: number): number {
    const before = recordsFor(type, this.lastAddress[type]);
    const filled = before * UNITS_PER_RECORD[type];
    this.lastAddress[type] += units;
    const last = this.lastAddress[type];
    const owner = this.#owners[type];
    if (owner) owner.ranges[type][1] = Math.min(last, filled);
    const records = recordsFor(type, last) - before;
    if (records === 0) return 0;

    const directory = this.directories[this.directories.length - 1];
    const cluster = directory.clusters.at(-1);
    if (cluster?.type === type) cluster.records += records;
    else directory.clusters.push({ type, records });
    directory.ranges[type] = [directory.ranges[type][0] || filled + 1, last];
    this.#owners[type] = directory;
    if (directory.clusters.length >= MAX_CLUSTERS) this.directories.push(emptyDirectory());
    return records;
  }

  /** Directories and data in file order. */
  *walk(): Generator<Extent | DirectoryPlace> {
    const seen = [0, 0, 0];
    let place = 0;
    for (const [directory, { clusters }] of this.directories.entries()) {
      yield { directory, place: place++ };
      for (const { type, records } of clusters) {
        yield { type, first: seen[type], count: records, place };
        seen[type] += records;
        place += records;
      }
    }
  }

  /** The bytes of a directory in a file whose first directory is record `origin`. */
  encode({ directory, place }: DirectoryPlace, origin: number, order: ByteOrder): Uint8Array {
    const { directories } = this;
    const record = origin + place;
    const previous = directory === 0 ? 0 : record - 1 - recordsIn(directories[directory - 1]);
    const next = directory === directories.length - 1 ? 0 : record + 1 + recordsIn(directories[directory]);
    return encodeDirectory(directories[directory], { previous, next }, order);
  }

  #adopt(directory: Directory & Links, fault: (what: string) => EkError): void {
    if (directory.clusters.length === MAX_CLUSTERS && directory.next === 0) {
      throw fault('is full, but has no successor');
    }
    for (const type of ARRAYS) {
      const records = recordsIn({ ...directory, clusters: directory.clusters.filter((c) => c.type === type) });
      const [low, high] = directory.ranges[type];
      const before = this.lastAddress[type];
      const sound =
        records === 0
          ? low === 0 && high === 0
          : low === before + 1 && before % UNITS_PER_RECORD[type] === 0 && recordsFor(type, high - before) === records;
      if (!sound) throw fault(`has ${records} ${ARRAY_NAMES[type]} records for addresses ${low} to ${high}`);
      if (records === 0) continue;
      this.lastAddress[type] = high;
      this.#owners[type] = directory;
    }
    this.directories.push(directory);
  }
}

/** Finds the extent of a record by bisection. */
export class ExtentMap {
  readonly #extents: PerArray<Extent[]> = perArray(() => []);

  constructor(layout: Layout) {
    for (const part of layout.walk()) if ('type' in part) this.#extents[part.type].push(part);
  }

  find(type: ArrayCode, index: number): Extent {
    const extents = this.#extents[type];
    return extents[Math.max(0, bisect(extents.length, (i) => extents[i].first <= index) - 1)];
  }
}
