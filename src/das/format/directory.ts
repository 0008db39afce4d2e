// Encodes and decodes a directory record, which says to which array each of the next records belongs.

import { type ByteOrder, reorder } from './byte-order.js';
import { ARRAYS, type ArrayCode, bytesOf, INT, type PerArray, perArray, UNITS_PER_RECORD } from './records.js';

export const MAX_CLUSTERS = 247;

// Positions in a directory record, from 0.
const PREVIOUS = 0;
const NEXT = 1;
const RANGES = 2;
export const FIRST_TYPE = 8;
const CLUSTERS = 9;

/** A run of consecutive data records of one array. */
export interface Cluster {
  type: ArrayCode;
  records: number;
}

/** Describes the data records that follow it. */
export interface Directory {
  clusters: Cluster[];
  /** The lowest and highest address in use in those records; 0, 0 for none. */
  ranges: PerArray<[low: number, high: number]>;
}

/** Record numbers of the neighbouring directories; 0 for none. */
export interface Links {
  previous: number;
  next: number;
}

export function emptyDirectory(): Directory {
  return { clusters: [], ranges: perArray(() => [0, 0]) };
}

export function recordsIn(directory: Directory): number {
  return directory.clusters.reduce((sum, cluster) => sum + cluster.records, 0);
}

/** Consumes `bytes`. Gives `undefined` if the type of the first cluster makes no sense. */
export function decodeDirectory(bytes: Uint8Array, order: ByteOrder): (Directory & Links) | undefined {
  reorder(INT, bytes, order);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, UNITS_PER_RECORD[INT]);
  const clusters: Cluster[] = [];
  let type = words[FIRST_TYPE] - 1;
  if (words[CLUSTERS] !== 0 && !ARRAYS.includes(type as ArrayCode)) return undefined;
  for (let at = CLUSTERS; at < words.length && words[at] !== 0; at++) {
    // A sign is a step forward or back on the cycle character, double, integer.
    if (at > CLUSTERS) type = (type + (words[at] > 0 ? 1 : 2)) % 3;
    clusters.push({ type: type as ArrayCode, records: Math.abs(words[at]) });
  }
  const ranges = perArray<[number, number]>((array) => [words[RANGES + 2 * array], words[RANGES + 2 * array + 1]]);
  return { previous: words[PREVIOUS], next: words[NEXT], clusters, ranges };
}

export function encodeDirectory({ clusters, ranges }: Directory, links: Links, order: ByteOrder): Uint8Array {
  const words = new Int32Array(UNITS_PER_RECORD[INT]);
  words[PREVIOUS] = links.previous;
  words[NEXT] = links.next;
  words.set(ranges.flat(), RANGES);
  clusters.forEach(({ type, records }, i) => {
    if (i === 0) words[FIRST_TYPE] = type + 1;
    words[CLUSTERS + i] = i === 0 || type === (clusters[i - 1].type + 1) % 3 ? records : -records;
  });
  const bytes = bytesOf(words);
  reorder(INT, bytes, order);
  return bytes;
}
