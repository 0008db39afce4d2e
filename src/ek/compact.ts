import { Draft } from '../das/draft/draft.js';
import { type ByteOrder, checkByteOrder } from '../das/format/byte-order.js';
import { FileRecord } from '../das/format/file-record.js';
import type { OpenOptions } from '../das/stored/stored-file.js';
import { type LongJobOptions, Progress } from '../io/progress.js';
import type { Input } from '../io/source.js';
import { sequence } from '../math/sequence.js';
import { ColumnData } from './column/column-data.js';
import { sortRows } from './column/sort.js';
import { PagePool } from './page/page-pool.js';
import { openEkFile } from './read/ek-file.js';
import { COMPARED_BYTES } from './schema/limits.js';
import type { SegmentDescriptor } from './segment/descriptor.js';
import type { Segment } from './segment/segment.js';
import type { Finding } from './verify/findings.js';
import { surveyEk } from './verify/survey.js';
import { beginPackedSegment, PackedColumnWriter } from './write/packed-writer.js';
import { SegmentBuilder } from './write/segment-builder.js';
import { beginFile, beginSegment } from './write/structure.js';

export interface CompactOptions extends OpenOptions, LongJobOptions {
  /** The default is little-endian, which CSPICE can edit on today's machines. */
  byteOrder?: ByteOrder;
  /** Replace a file that is there already. It may be the input. */
  overwrite?: boolean;
}

export interface CompactReport {
  /** The errors that `verifyEk` finds in the input. Where one says that values are lost, the copy no longer shows it. */
  readonly findings: readonly Finding[];
}

/** Called after some rows have been copied. */
type Pause = (rows: number) => Promise<void>;

async function copyRows(pool: PagePool, from: Segment, to: SegmentDescriptor, pause: Pause): Promise<void> {
  const builder = new SegmentBuilder(pool, to);
  for await (const { data, length } of from.scan(from.columns, { keepUnfilled: true })) {
    builder.append(data, 0, length);
    await pause(length);
  }
  await builder.finish();
}

async function copyPackedColumns(pool: PagePool, from: Segment, to: SegmentDescriptor, pause: Pause): Promise<void> {
  // A type 2 segment that was begun but never loaded has no runs.
  if (from.rowCount === 0) return;
  const metadata = beginPackedSegment(pool, to, from.rowCount);
  for (const column of from.columns) {
    const writer = new PackedColumnWriter(pool, to, column.position, metadata);
    const keys = new ColumnData(column);
    for await (const { data, length } of from.scan([column])) {
      writer.add(data[0]);
      if (column.indexed) keys.addRange(data[0], 0, length, COMPARED_BYTES);
      await pause(length / from.columns.length);
    }
    const order = sequence(0, keys.length);
    sortRows(keys, order);
    writer.finish(column.indexed ? order : undefined);
  }
}

/**
 * Writes every segment, row and comment of an EK afresh, with new indexes and no wasted pages. This repairs all
 * faults that leave the rows readable. Strings keep their bytes. Progress is counted in rows.
 */
export async function compactEk(
  input: Input,
  output: string | URL,
  options: CompactOptions = {},
): Promise<CompactReport> {
  const { byteOrder = 'little', overwrite } = options;
  const progress = new Progress(options);
  checkByteOrder(String(output), byteOrder);
  const { file, segments } = await openEkFile(input, options);
  let draft: Draft | undefined;
  try {
    const header = FileRecord.create('DAS/EK', file.header.field('internalName'), byteOrder);
    draft = await Draft.create(output, header, { overwrite, source: file.source });
    const { findings } = await surveyEk(file, { signal: options.signal });
    draft.addComments(await file.commentBytes());
    const pool = new PagePool(draft.records);
    draft.records.isStreaming = true;
    beginFile(pool);
    progress.total = segments.reduce((sum, { rowCount }) => sum + rowCount, 0);
    const pause: Pause = async (rows) => {
      progress.advance(rows);
      await pool.records.drain();
    };
    for (const segment of segments) {
      const copy = segment.descriptor.fixedCount ? copyPackedColumns : copyRows;
      await copy(pool, segment, beginSegment(pool, segment.table, segment.columns), pause);
      await pause(0);
    }
    // Some systems cannot replace a file that is open.
    await file.close();
    await draft.commit('tight');
    return { findings: findings.all.filter(({ severity }) => severity === 'error') };
  } finally {
    await draft?.close();
    await file.close();
  }
}
