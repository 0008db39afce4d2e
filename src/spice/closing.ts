// Finishes fast loads and closes files.
import { ColumnData, UNFILLED } from '../ek/column/column-data.js';
import { EkError } from '../errors.js';
import type { Handles } from './handles.js';
import type { OpenFile, PendingLoad } from './open-file.js';

export function missingColumns(file: OpenFile, segno: number): EkError | undefined {
  const { table, columns } = file.ekDraft.descriptor(segno);
  const names = [...(file.loads.get(segno)?.missing ?? [])].map((position) => columns[position].name);
  if (names.length === 0) return undefined;
  const message = `the fast load of segment ${segno} (table ${table}) still lacks ${names.join(', ')}`;
  return new EkError('EKERNEL(UNFINISHEDLOAD)', message, { file: file.name });
}

/** Ends a fast load. Columns that never came are left unfilled. */
export async function finishLoad(file: OpenFile, segno: number): Promise<void> {
  const { ekDraft, loads } = file;
  const { columns, rowCount } = ekDraft.descriptor(segno);
  const { load, missing } = loads.get(segno) as PendingLoad;
  await ekDraft.change(async () => {
    for (const position of missing) {
      const data = new ColumnData(columns[position], rowCount);
      while (data.length < rowCount) data.addAbsent(UNFILLED);
      await load.addColumn(position, [data]);
    }
    await load.finish();
  });
  ekDraft.reload(segno);
  loads.delete(segno);
  ekDraft.draft.records.isStreaming = loads.size > 0;
}

/** SPICE: DASCLS and EKCLS. */
export function closeFile(handles: Handles, handle: number): Promise<void> {
  return handles.closing(finishAndClose(handles, handle));
}

async function finishAndClose(handles: Handles, handle: number): Promise<void> {
  const open = handles.find(handle);
  await open?.run(() => {
    // FIXED_COUNT columns have no way to be unfilled. The handle stays open, so that nothing is lost.
    for (const segno of open.loads.keys()) {
      const error = open.ekDraft.descriptor(segno).fixedCount && missingColumns(open, segno);
      if (error) throw error;
    }
  }, false);
  await handles.close(handle, async (file) => {
    if (!file.isWritable || !file.fname) return;
    for (const segno of [...file.loads.keys()]) await finishLoad(file, segno);
    const { draft } = file;
    if (draft.changed || !draft.layout.isSegregated) await draft.publish('segregated', true);
  });
}
