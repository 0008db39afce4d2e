// Writes an EK afresh: as it is, or with wider columns in one table.

import { Draft } from '../das/draft/draft.js';
import { type ByteOrder, checkByteOrder } from '../das/format/byte-order.js';
import { FileRecord } from '../das/format/file-record.js';
import type { OpenOptions, StoredFile } from '../das/stored/stored-file.js';
import { type FileLocation, fixed, shownName } from '../io/location.js';
import { type LongJobOptions, Progress } from '../io/progress.js';
import { closeOnError, type Input } from '../io/source.js';
import { beginNewEk, type EkWriter, type TimeOptions } from './create.js';
import { uneditable } from './edit/ek-draft.js';
import { openEkFile } from './read/ek-file.js';
import { tableFromSchema } from './schema/check-columns.js';
import { segmentsNamed } from './schema/find.js';
import type { TableSchema } from './schema/schema.js';
import type { Segment } from './segment/segment.js';
import type { Finding } from './verify/findings.js';
import { surveyEk } from './verify/survey.js';
import { copySegment } from './write/segment-copy.js';
import { type TableWriter, writePieces } from './write/table-writer.js';
import { widenedPieces } from './write/widened-pieces.js';

/** The options of `compactEk`. */
export interface CompactOptions extends OpenOptions, LongJobOptions {
  /** The default is little-endian, which CSPICE can edit on today's machines. */
  byteOrder?: ByteOrder;
  /** Replace a file that is there already. It may be the input. */
  overwrite?: boolean;
}

/** What `compactEk` found on its way. */
export interface CompactReport {
  /** The errors that `verifyEk` finds in the input. Where one says that values are lost, the copy no longer shows it. */
  readonly findings: readonly Finding[];
}

/** Starts a file with the internal name and the comments of another. */
async function draftLike(
  file: StoredFile,
  output: FileLocation,
  byteOrder: ByteOrder,
  overwrite?: boolean,
): Promise<Draft> {
  const header = FileRecord.create('DAS/EK', file.header.field('internalName'), byteOrder);
  return closeOnError(await Draft.create(output, header, { overwrite, source: file.source }), async (draft) => {
    draft.addComments(await file.commentBytes());
    await draft.records.stash.open();
    return draft;
  });
}

function rowsIn(segments: readonly Segment[]): number {
  return segments.reduce((sum, { rowCount }) => sum + rowCount, 0);
}

/**
 * Writes every segment, row and comment of an EK afresh, with new indexes, page lists and link counts, and no wasted
 * pages. Values are copied as they are, so wrong or missing ones stay so. Progress is counted in rows.
 */
export async function compactEk(
  input: Input,
  location: FileLocation,
  options: CompactOptions = {},
): Promise<CompactReport> {
  const output = fixed(location);
  const { byteOrder = 'little', overwrite, signal } = options;
  const progress = new Progress(options);
  checkByteOrder(shownName(output), byteOrder);
  const { file, segments } = await openEkFile(input, options);
  let draft: Draft | undefined;
  try {
    draft = await draftLike(file, output, byteOrder, overwrite);
    const { findings } = await surveyEk(file, { signal });
    const { pool } = beginNewEk(draft);
    progress.total = rowsIn(segments);
    for (const segment of segments) await copySegment(pool, segment, (rows) => progress.advance(rows));
    // Some systems cannot replace a file that is open.
    await file.close();
    await draft.commit('tight');
    return { findings: findings.all.filter(({ severity }) => severity === 'error') };
  } finally {
    await draft?.close();
    await file.close();
  }
}

/**
 * Starts a new version of a file, in which one table has wider columns. Returns it uncommitted, with the writer of that
 * table's last segment. Progress is counted in the rows copied.
 */
export async function rewriteEk(
  location: FileLocation,
  name: string,
  schema: TableSchema,
  options: TimeOptions & LongJobOptions = {},
): Promise<{ writer: EkWriter; table: TableWriter }> {
  const { signal, kernels } = options;
  const progress = new Progress(options);
  const { columns } = tableFromSchema(shownName(location), name, schema);
  const { file, segments } = await openEkFile(location, {});
  const onRows = (rows: number): void => progress.advance(rows);
  try {
    const widened = new Set(segmentsNamed(file.name, segments, name));
    return await closeOnError(await draftLike(file, location, file.header.byteOrder, true), async (draft) => {
      const { blocker } = (await surveyEk(file, { signal })).findings;
      if (blocker) throw uneditable(file.name, blocker);
      const { pool, writer } = beginNewEk(draft, kernels);
      let table: TableWriter | undefined;
      progress.total = rowsIn(segments);
      for (const segment of segments) {
        if (widened.has(segment)) {
          table = writer.addTable(name, schema) as TableWriter;
          await writePieces(table, widenedPieces(segment, columns, onRows), segment.rowCount);
        } else {
          await copySegment(pool, segment, onRows);
        }
      }
      return { writer, table: table as TableWriter };
    });
  } finally {
    await file.close();
  }
}
