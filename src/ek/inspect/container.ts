// Opens any file as a DAS file. Where the file record or a directory is damaged, it makes the likeliest sense of them.
import type { ByteOrder } from '../../das/format/byte-order.js';
import { type Cluster, type Directory, decodeDirectory, MAX_CLUSTERS } from '../../das/format/directory.js';
import { type Counts, FILE_RECORD_FIELDS, FileRecord } from '../../das/format/file-record.js';
import { hasDasIdWord } from '../../das/format/identify.js';
import { Layout } from '../../das/format/layout.js';
import { ARRAYS, RECORD_BYTES, recordsFor, UNITS_PER_RECORD } from '../../das/format/records.js';
import { type OpenOptions, StoredFile } from '../../das/stored/stored-file.js';
import type { EkError } from '../../errors.js';
import type { OpenSource } from '../../io/byte-source.js';
import { readBytes } from '../../io/source.js';
import { isFaultOfFile } from '../verify/findings.js';

export interface Container {
  /** After damage, its header and layout are guesses, and it has only the records that are there. */
  readonly file: StoredFile;
  /** False if nothing in the file suggests DAS. */
  readonly isDas: boolean;
  /** Why a reader refuses the file. */
  readonly refusal?: EkError;
}

/** How far into a file the first directory is sought, if it is not where the file record says. */
const SEARCHED_RECORDS = 1024;
/** Where a directory has word 9, the type of its first cluster. */
const FIRST_TYPE_OFFSET = 32;
const ORDERS: readonly ByteOrder[] = ['little', 'big'];

function total(clusters: readonly Cluster[], type?: number): number {
  return clusters.reduce((sum, cluster) => sum + ((type ?? cluster.type) === cluster.type ? cluster.records : 0), 0);
}

/** The clusters that the address ranges imply, if each array is in one piece, as closing a file leaves them. */
function impliedClusters({ ranges }: Directory): Cluster[] {
  return ARRAYS.map((type) => ({ type, records: recordsFor(type, ranges[type][1]) })).filter(
    ({ records }) => records > 0,
  );
}

function agreesWithRanges(directory: Directory): boolean {
  return ARRAYS.every((type) => total(directory.clusters, type) === total(impliedClusters(directory), type));
}

function isFirstDirectory(record: Uint8Array, order: ByteOrder): boolean {
  const directory = decodeDirectory(record.slice(), order);
  return directory?.previous === 0 && directory.clusters.length > 0 && agreesWithRanges(directory);
}

/** Searches the start of a file for its first directory, and tells how many records lie between that and the file record. */
function findFirstDirectory(start: Uint8Array): { order: ByteOrder; between: number } | undefined {
  for (let offset = RECORD_BYTES; offset + RECORD_BYTES <= start.length; offset += RECORD_BYTES) {
    const order = ORDERS.find((candidate) =>
      isFirstDirectory(start.subarray(offset, offset + RECORD_BYTES), candidate),
    );
    if (order) return { order, between: offset / RECORD_BYTES - 1 };
  }
  return undefined;
}

/** Takes the byte order and the counts from the file record only if no sound directory contradicts them. */
async function guessHeader(source: OpenSource): Promise<{ header: FileRecord; isDas: boolean }> {
  const start = await readBytes(source, 0, Math.min(source.size, SEARCHED_RECORDS * RECORD_BYTES));
  const stored = FileRecord.create('', '', 'little');
  stored.bytes.fill(0).set(start.subarray(0, RECORD_BYTES));
  const found = findFirstDirectory(start);
  const order = found?.order ?? (stored.field('binaryFormat')[0] === 'B'.charCodeAt(0) ? 'big' : 'little');
  const count = (name: keyof Counts): number =>
    Math.max(0, new DataView(stored.bytes.buffer).getInt32(FILE_RECORD_FIELDS[name][0], order === 'little'));

  let [reservedRecords, commentRecords] = [count('reservedRecords'), count('commentRecords')];
  if (found && reservedRecords + commentRecords !== found.between)
    [reservedRecords, commentRecords] = [0, found.between];
  const commentChars = Math.min(count('commentChars'), commentRecords * RECORD_BYTES, start.length);
  const header = stored.withCounts({ reservedRecords, commentRecords, commentChars }, order);
  return { header, isDas: found !== undefined || hasDasIdWord(start) };
}

/** Reads a directory, taking a first cluster of no known type for characters. */
async function readDirectory(source: OpenSource, record: number, order: ByteOrder) {
  const bytes = await readBytes(source, (record - 1) * RECORD_BYTES, RECORD_BYTES);
  const directory = decodeDirectory(bytes.slice(), order);
  if (directory) return directory;
  new DataView(bytes.buffer).setInt32(FIRST_TYPE_OFFSET, 1, order === 'little');
  return decodeDirectory(bytes, order) as NonNullable<typeof directory>;
}

/** Follows the directories by their clusters, as far as the file goes. */
async function guessLayout(source: OpenSource, { firstDirectory, byteOrder }: FileRecord): Promise<Layout> {
  const layout = new Layout();
  const lastRecord = Math.floor(source.size / RECORD_BYTES);
  layout.directories.length = 0;
  for (let record = firstDirectory, isChained = true; isChained && record <= lastRecord; record++) {
    const directory = await readDirectory(source, record, byteOrder);
    let { clusters } = directory;
    isChained = clusters.length === MAX_CLUSTERS || directory.next === record + total(clusters) + 1;
    if (record === firstDirectory && !isChained && !agreesWithRanges(directory)) {
      // The directory gives each array's length twice. Believe the version that better fills the file.
      const gap = (candidate: Cluster[]): number => Math.abs(lastRecord - record - total(candidate));
      if (gap(impliedClusters(directory)) <= gap(clusters)) clusters = impliedClusters(directory);
    }
    const present: Cluster[] = [];
    for (const { type, records } of clusters) {
      const count = Math.min(records, lastRecord - record);
      if (count > 0) present.push({ type, records: count });
      layout.lastAddress[type] += count * UNITS_PER_RECORD[type];
      record += count;
    }
    layout.directories.push({ ...directory, clusters: present });
  }
  return layout;
}

/** Throws only if the bytes cannot be had. The container does not close the source. */
export async function openContainer(source: OpenSource, options: OpenOptions): Promise<Container> {
  try {
    // A refusal closes what it was given.
    return { file: await StoredFile.open({ ...source, close: undefined }, options), isDas: true };
  } catch (refusal) {
    if (!isFaultOfFile(refusal)) throw refusal;
    const { header, isDas } = await guessHeader(source);
    const layout = await guessLayout(source, header);
    return { file: StoredFile.over(source, header, isDas ? layout : new Layout(), options), isDas, refusal };
  }
}
