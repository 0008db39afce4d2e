// Copies segments into a new file, with new indexes and no wasted pages.

import { sequence } from '../../math/sequence.js';
import { ColumnData } from '../column/column-data.js';
import { sortRows } from '../column/sort.js';
import type { PagePool } from '../page/page-pool.js';
import { COMPARED_BYTES } from '../schema/limits.js';
import type { SegmentDescriptor } from '../segment/descriptor.js';
import type { Segment } from '../segment/segment.js';
import { beginPackedSegment, PackedColumnWriter } from './packed-writer.js';
import { SegmentBuilder } from './segment-builder.js';
import { beginSegment } from './structure.js';

/** Called after some rows have been copied. */
type Pause = (rows: number) => Promise<void>;

async function copyRows(pool: PagePool, from: Segment, to: SegmentDescriptor, pause: Pause): Promise<void> {
  const builder = new SegmentBuilder(pool, to);
  builder.reserve(from.rowCount);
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

/** Adds a copy of a segment. `onRows` is told how many more rows are done. */
export async function copySegment(pool: PagePool, from: Segment, onRows: (rows: number) => void): Promise<void> {
  const pause: Pause = (rows) => {
    onRows(rows);
    return pool.records.drain();
  };
  const copy = from.descriptor.fixedCount ? copyPackedColumns : copyRows;
  await copy(pool, from, beginSegment(pool, from.table, from.columns), pause);
  await pause(0);
}
