// Checks the runs of values, null flags and indexes that make up a type 2 segment.
import { damaged } from '../../errors.js';
import { pageName } from '../page/pages.js';
import { type ColumnDescriptor, PACKED_INDEX } from '../segment/descriptor.js';
import { PackedColumn, type PackedRun, packedIndex } from '../segment/packed-runs.js';
import type { Segment } from '../segment/segment.js';
import { checkIndex } from './indexes.js';
import { indexLabel, type Role, type RunRole, runRole } from './roles.js';
import type { Survey } from './state.js';

/** `dataRole` is the role of the pages that the segment's page trees list. */
export async function checkRuns(survey: Survey, segment: Segment, dataRole: Role): Promise<void> {
  const { file, pages, findings, progress } = survey;
  const { descriptor, rowCount, columns } = segment;
  if (rowCount === 0) return;
  const own = ({ type, firstPage, pageCount }: PackedRun, kind: RunRole['kind'], column: ColumnDescriptor): void => {
    const role = runRole(kind, descriptor, column, firstPage);
    for (let page = firstPage; page < firstPage + pageCount; page++) {
      if (pages.roleOf(type, page) !== dataRole) throw damaged(file.name, `${pageName(type, page)} is not its to use`);
      pages.refine(type, page, role);
    }
  };
  for (const column of columns) {
    await findings.attempt(`segment ${descriptor.position}, column ${column.name}`, async () => {
      const window = file.window();
      const { values, nullFlags } = await window.run(() => new PackedColumn(window, column, rowCount));
      own(values, 'values', column);
      if (nullFlags) own(nullFlags, 'null flags', column);
      for await (const { length } of segment.scan([column])) progress.advance(length / columns.length);
      if (!column.indexed) return;
      if (column.indexKind !== PACKED_INDEX) throw damaged(file.name, 'its index was never built');
      own(packedIndex(window, column, rowCount), 'index run', column);
      if (!survey.checksIndexes) return;
      await checkIndex(
        findings,
        indexLabel(descriptor, column),
        { segment, column, size: rowCount },
        (item) => item - 1,
      );
    });
  }
}
