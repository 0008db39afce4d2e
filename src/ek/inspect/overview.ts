// The report on a whole file: its container, its regions, and where its space goes.
import type { ByteOrder } from '../../das/format/byte-order.js';
import { decodeComments } from '../../das/format/comments.js';
import { INT } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { readBytes } from '../../io/source.js';
import { recordOfPage } from '../page/pages.js';
import type { Finding } from '../verify/findings.js';
import { directoryAt, fileRecordOf } from './das-fields.js';
import { metadataAreaOf } from './ek-fields.js';
import type { Structure } from './fields.js';
import { type FileMap, type Region, type RegionKind, regionsOf } from './file-map.js';

/** The bytes of all the regions of one kind that serve one table and column. */
export interface SpaceUse {
  readonly kind: RegionKind;
  readonly table?: string;
  readonly column?: string;
  readonly bytes: number;
}

/** The byte map of a file. */
export interface MapReport {
  readonly name: string;
  readonly size: number;
  /** This and `fileRecord` are absent if the file is no DAS file at all. */
  readonly byteOrder?: ByteOrder;
  readonly fileRecord?: Structure;
  readonly comments: readonly string[];
  readonly directories: readonly Structure[];
  /** EKs only. */
  readonly metadataArea?: Structure;
  /** The segments that can be found. `offset` is that of the descriptor. */
  readonly segments: readonly { segment: number; table: string; rows: number; columns: number; offset: number }[];
  /** In order, with no gap and no overlap. */
  readonly regions: readonly Region[];
  /** Largest first. */
  readonly space: readonly SpaceUse[];
  /** The errors met in making the map. They are those of `verifyEk`, less what only comparing an index with its rows shows. */
  readonly errors: readonly Finding[];
}

/** The bytes of comment in use, as far as the file has them. */
export function commentBytesOf({ source, header }: StoredFile): Promise<Uint8Array> {
  const length = Math.min(header.counts.commentChars, source.size - header.commentStart);
  return readBytes(source, header.commentStart, Math.max(0, length));
}

function spaceOf({ ek }: FileMap, regions: readonly Region[]): SpaceUse[] {
  const uses = new Map<string, SpaceUse>();
  for (const { kind, segment, column, length } of regions) {
    const table = ek?.catalog.segments.get(segment ?? -1)?.table;
    const key = JSON.stringify([kind, table, column]);
    const bytes = (uses.get(key)?.bytes ?? 0) + length;
    uses.set(key, { kind, ...(table && { table }), ...(column && { column }), bytes });
  }
  return [...uses.values()].sort((a, b) => b.bytes - a.bytes);
}

export async function mapReport(map: FileMap): Promise<MapReport> {
  const { file, isDas, parts, ek, errors } = map;
  const regions = regionsOf(map);
  const directories: Structure[] = [];
  for (const { kind, offset } of parts) if (kind === 'directory') directories.push(await directoryAt(file, offset));
  return {
    name: file.name,
    size: file.source.size,
    ...(isDas && { byteOrder: file.header.byteOrder, fileRecord: await fileRecordOf(file) }),
    comments: isDas ? decodeComments(await commentBytesOf(file)) : [],
    directories,
    ...(ek && { metadataArea: await metadataAreaOf(file) }),
    segments: [...(ek?.catalog.segments.values() ?? [])].map(({ position, table, rowCount, columns, page }) => ({
      segment: position,
      table,
      rows: rowCount,
      columns: columns.length,
      offset: file.position(INT, recordOfPage(INT, page)),
    })),
    regions,
    space: spaceOf(map, regions),
    errors,
  };
}
