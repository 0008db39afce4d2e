// CSPICE's fast loader builds wrong trees for exactly 5,167 and 5,168 rows (D1), but the rows themselves are intact.

import { INT, type RecordStore } from '../../das/format/records.js';
import { EkError } from '../../errors.js';
import { sequence } from '../../math/sequence.js';
import { baseOfPage, getPage, linkCount } from '../page/pages.js';
import { treeSize, valuesAt } from '../tree/lookup.js';
import type { SegmentDescriptor } from './descriptor.js';
import { POINTER_HEADER, pointersPerPage } from './record-pointer.js';

export function mayBeMisbuilt({ fixedCount, rowCount }: SegmentDescriptor): boolean {
  return !fixedCount && (rowCount === 5167 || rowCount === 5168);
}

/** If the record tree is misbuilt, the record pointers in row order, found where the loader put them. */
export async function recoverPointers(store: RecordStore, segment: SegmentDescriptor): Promise<Int32Array | undefined> {
  const { rowCount, columns, recordTree, pageTrees } = segment;
  const window = store.window();
  const rows = sequence(0, rowCount);
  try {
    await valuesAt(window, recordTree, rows);
    return undefined;
  } catch (error) {
    if (!(error instanceof EkError) || error.code !== 'EKERNEL(DAMAGED)') throw error;
    const perPage = pointersPerPage(columns.length);
    const pages = await valuesAt(window, pageTrees[INT], sequence(0, Math.ceil(rowCount / perPage)));
    await window.load(INT, [...pages]);
    // Only the loader leaves these counts at 0, and a deletion would have taken a page out of the list.
    const isAsLoaded = await window.run(
      () =>
        treeSize(window, recordTree) === rowCount &&
        pages.every((page) => linkCount(INT, getPage(window, INT, page)) === 0),
    );
    if (!isAsLoaded) throw error;
    const width = POINTER_HEADER + columns.length;
    return rows.map((row) => baseOfPage(INT, pages[Math.floor(row / perPage)]) + (row % perPage) * width);
  }
}
