// The quick check that comes before appending to a large file, in place of a survey. It reads about 2% of the file.

import { ARRAYS, type ArrayCode, CHAR, INT, perArray, type RecordStore, recordsFor } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { ANCHOR_PAGE, checkPage, pageCount, pageName, pageOfAddress } from '../page/pages.js';
import { segmentTreeRoot } from '../segment/catalog.js';
import { descriptorWords, nameBytes, type SegmentDescriptor } from '../segment/descriptor.js';
import { treeValues } from '../tree/build.js';
import { nodePages } from '../tree/check.js';
import { treeSize } from '../tree/lookup.js';

/**
 * Throws unless the upper levels of all trees are sound, and no page has two uses. Then a change to a descriptor or a
 * tree node cannot hit anything else. The store must allow synchronous reads.
 */
export async function checkPageUses(store: RecordStore, segments: readonly SegmentDescriptor[]): Promise<void> {
  const records = store.window();
  const isUsed = perArray((type) => new Uint8Array(pageCount(records, type) + 1));
  const claim = (type: ArrayCode, page: number): void => {
    checkPage(records, type, page);
    if (isUsed[type][page]) throw damaged(store.name, `${pageName(type, page)} has two uses`);
    isUsed[type][page] = 1;
  };
  const claimRun = (type: ArrayCode, first: number, units: number): void => {
    for (let i = 0; i < recordsFor(type, units); i++) claim(type, first + i);
  };
  const claimTree = (root: number): void => {
    claim(INT, root);
    for (const page of nodePages(records, root)) claim(INT, page);
  };

  claim(INT, ANCHOR_PAGE);
  claimTree(segmentTreeRoot(records));
  for (const { page, names, columns, pageTrees, recordTree, fixedCount, rowCount } of segments) {
    claimRun(INT, page, descriptorWords(columns.length));
    claimRun(CHAR, pageOfAddress(CHAR, names + 1), nameBytes(columns.length));
    for (const type of ARRAYS) {
      claimTree(pageTrees[type]);
      const pages = await treeValues(records, pageTrees[type]);
      for (let i = 0; i < pages.length; i++) claim(type, pages[i]);
    }
    if (fixedCount) continue;
    for (const root of [recordTree, ...columns.filter(({ indexed }) => indexed).map(({ index }) => index)]) {
      claimTree(root);
      if (treeSize(records, root) !== rowCount) throw damaged(store.name, 'a tree does not list each row once');
    }
  }
}
