// editEk: changes to an existing EK, which show only when all are done.

import { CallGuard } from '../das/draft/call-guard.js';
import type { ByteOrder } from '../das/format/byte-order.js';
import { decodeComments } from '../das/format/comments.js';
import { draftControls } from '../das/write-das.js';
import type { FileLocation } from '../io/location.js';
import type { TimeOptions } from './create.js';
import { EkDraft } from './edit/ek-draft.js';
import { type EditSession, type TableEditor, TableInEdit } from './edit/table-editor.js';
import { TableSegments } from './edit/table-segments.js';
import { BUILT_IN_TIME } from './input/entry-encoder.js';
import { segmentInfo } from './read/ek-file.js';
import { tableFromSchema } from './schema/check-columns.js';
import { segmentsNamed } from './schema/find.js';
import { type InputRow, matchColumns, type RowOf, type SegmentInfo, type TableSchema } from './schema/schema.js';

/** An EK being edited. Others see the old file until `close`, and the new one after it. Calls must not overlap. */
export interface EkEditor extends AsyncDisposable {
  readonly name: string;
  readonly internalName: string;
  readonly byteOrder: ByteOrder;
  /** As they stand now. */
  readonly segments: readonly SegmentInfo[];
  readonly tables: readonly string[];
  /** All segments of this name, in any letter case. Appended rows go to the last. */
  table<R = InputRow>(name: string): TableEditor<R>;
  /** Adds a segment. If the name is in use, the columns must be the same, and the result is the whole table. */
  addTable<const S extends TableSchema>(name: string, columns: S): TableEditor<RowOf<S>>;
  comments(): Promise<string[]>;
  /** Appends lines of printable ASCII. */
  addComments(lines: readonly string[]): Promise<void>;
  deleteComments(): Promise<void>;
  /** Commits. If nothing was changed, the file is not touched. */
  close(): Promise<void>;
  /** Discards all changes, as disposal without `close` does. */
  abort(): Promise<void>;
}

/** Opens an EK for changes, in its own byte order. */
export async function editEk(path: FileLocation, options: TimeOptions = {}): Promise<EkEditor> {
  const time = options.kernels ?? BUILT_IN_TIME;
  const ekDraft = await EkDraft.open(path);
  const { draft } = ekDraft;
  const guard = new CallGuard(draft);
  const session: EditSession = { ekDraft, guard, time };
  const tables = new Map<string, TableSegments>();
  const register = (table: string, position: number): TableSegments => {
    const segments = tables.get(table) ?? new TableSegments(ekDraft);
    segments.positions.push(position);
    tables.set(table, segments);
    return segments;
  };
  for (let position = 0; position < ekDraft.segmentCount; position++)
    register(ekDraft.descriptor(position).table, position);

  return {
    name: draft.name,
    internalName: draft.header.internalName,
    byteOrder: draft.header.byteOrder,
    get segments() {
      guard.checkOpen();
      return Array.from({ length: ekDraft.segmentCount }, (_, position) => segmentInfo(ekDraft.descriptor(position)));
    },
    get tables() {
      return [...tables.keys()];
    },
    table<R>(name: string) {
      guard.checkOpen();
      const known = Array.from(tables, ([table, segments]) => ({ table, segments }));
      const [{ table, segments }] = segmentsNamed(draft.name, known, name);
      return new TableInEdit<R>(session, table, segments);
    },
    addTable<const S extends TableSchema>(name: string, schema: S) {
      guard.checkIdle();
      const { name: table, columns, keys } = tableFromSchema(draft.name, name, schema);
      const added = { columns, origin: `segment ${ekDraft.segmentCount} of ${draft.name}` };
      const namesakes = (tables.get(table)?.positions ?? []).slice(0, 1).map((position) => ekDraft.reader(position));
      for (const other of [added, ...namesakes]) matchColumns(table, other, added);
      const segments = register(table, ekDraft.changeSync(() => ekDraft.addSegment(table, columns)).position);
      return new TableInEdit<RowOf<S>>(session, table, segments, namesakes.length === 0 ? keys : undefined);
    },
    comments: async () => decodeComments(await draft.commentBytes()),
    ...draftControls(draft, guard),
    close: () => guard.close(() => ekDraft.settle().then(() => draft.commit('segregated'))),
  };
}
