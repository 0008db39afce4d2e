// Divides a file into its stretches of records, as the file record and the directories do, and finds a byte in them.
import { type ArrayCode, RECORD_BYTES, UNITS_PER_RECORD } from '../../das/format/records.js';
import { bisect } from '../../math/bisect.js';
import type { Container } from './container.js';
import { unitBytes } from './fields.js';

interface PartPlace {
  readonly offset: number;
  readonly length: number;
}

/** Data records of one array. `first` is the index of the first among the array's records. */
export interface ClusterPart extends PartPlace {
  readonly kind: 'cluster';
  readonly type: ArrayCode;
  readonly first: number;
}

export interface OtherPart extends PartPlace {
  readonly kind: 'file record' | 'reserved records' | 'comments' | 'directory' | 'dead records' | 'unknown';
}

export type FilePart = ClusterPart | OtherPart;

/** The parts cover the file, in order. */
export function partsOf({ file, isDas, refusal }: Container): FilePart[] {
  const { header, layout, source } = file;
  const parts: FilePart[] = [];
  let offset = 0;
  const add = (records: number, part: Pick<OtherPart, 'kind'> | Omit<ClusterPart, keyof PartPlace>): void => {
    const length = Math.min(records * RECORD_BYTES, source.size - offset);
    if (length > 0) parts.push({ offset, length, ...part });
    offset += length;
  };
  if (isDas) {
    add(1, { kind: 'file record' });
    add(header.counts.reservedRecords, { kind: 'reserved records' });
    add(header.counts.commentRecords, { kind: 'comments' });
    for (const part of layout.walk()) {
      if ('type' in part) add(part.count, { kind: 'cluster', type: part.type, first: part.first });
      else add(1, { kind: 'directory' });
    }
  }
  add(Number.POSITIVE_INFINITY, { kind: refusal ? 'unknown' : 'dead records' });
  return parts;
}

/** The offset must be within the file. */
export function partAt(parts: readonly FilePart[], offset: number): FilePart {
  return parts[bisect(parts.length, (i) => parts[i].offset <= offset) - 1];
}

/** The address of the unit that has a byte of a cluster. */
export function addressAt({ type, first, offset: start }: ClusterPart, offset: number): number {
  return first * UNITS_PER_RECORD[type] + Math.floor((offset - start) / unitBytes(type)) + 1;
}
