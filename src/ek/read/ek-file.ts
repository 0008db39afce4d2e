// Opens an EK and lists its segments.
import { type OpenOptions, StoredFile } from '../../das/stored/stored-file.js';
import { describe, EkError } from '../../errors.js';
import { closeOnError, type Input } from '../../io/source.js';
import { columnInfo, type SegmentInfo } from '../schema/schema.js';
import { readCatalog } from '../segment/catalog.js';
import type { SegmentDescriptor } from '../segment/descriptor.js';
import { Segment } from '../segment/segment.js';

/** An open EK as the engine sees it. */
export interface EkFile {
  readonly file: StoredFile;
  readonly segments: readonly Segment[];
}

export async function readSegments(file: StoredFile): Promise<Segment[]> {
  const segments: Segment[] = [];
  for (const descriptor of await readCatalog(file, file.header)) segments.push(await Segment.open(file, descriptor));
  return segments;
}

export async function openEkFile(input: Input, options?: OpenOptions): Promise<EkFile> {
  return closeOnError(await StoredFile.open(input, options), async (file) => ({
    file,
    segments: await readSegments(file),
  }));
}

export function segmentInfo({ table, rowCount, columns }: SegmentDescriptor): SegmentInfo {
  return Object.freeze({ table, rowCount, columns: Object.freeze(columns.map(columnInfo)) });
}

export function checkSegment(file: string, index: number, count: number, code = 'SPICE(INDEXOUTOFRANGE)'): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new EkError(code, `there is no segment ${describe(index)}; the file has ${count}`, { file });
}
