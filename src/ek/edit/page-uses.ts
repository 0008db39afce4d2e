// The quick check that comes before appending to a large file, in place of a survey. It reads about 1% of the file.

import { INT, type RecordStore, recordsFor } from '../../das/format/records.js';
import { damaged } from '../../errors.js';
import { sequence } from '../../math/sequence.js';
import { ANCHOR_PAGE, pageCount } from '../page/pages.js';
import { segmentTreeRoot } from '../segment/catalog.js';
import { descriptorWords, type SegmentDescriptor } from '../segment/descriptor.js';
import { treeValues } from '../tree/build.js';
import { nodePages } from '../tree/check.js';
import { treeSize } from '../tree/lookup.js';

/** Tells whether all of the pages exist, and were unused so far. */
function markUsed(isUsed: Uint8Array, pages: Int32Array): boolean {
  for (let i = 0; i < pages.length; i++) if (isUsed[pages[i]]++ !== 0) return false;
  return true;
}

/**
 * Throws unless the upper levels of all trees are sound, and no integer page has two uses. Then a change to a
 * descriptor or a tree node cannot hit anything else. The store must allow synchronous reads.
 */
export async function checkPageUses(store: RecordStore, segments: readonly SegmentDescriptor[]): Promise<void> {
  const records = store.window();
  const isUsed = new Uint8Array(pageCount(records, INT) + 1);
  const claim = (pages: Int32Array): void => {
    if (!markUsed(isUsed, pages)) throw damaged(store.name, 'an integer page has two uses, or does not exist');
  };
  const claimTree = (root: number): void => {
    for (const pages of [Int32Array.of(root), ...nodePages(records, root)]) claim(pages);
  };

  // Page 0 stands for the metadata area.
  claim(Int32Array.of(0, ANCHOR_PAGE));
  claimTree(segmentTreeRoot(records));
  for (const { page, columns, pageTrees, recordTree, fixedCount, rowCount } of segments) {
    claim(sequence(page, recordsFor(INT, descriptorWords(columns.length))));
    for (const root of pageTrees) claimTree(root);
    claim(await treeValues(records, pageTrees[INT]));
    if (fixedCount) continue;
    for (const root of [recordTree, ...columns.filter(({ indexed }) => indexed).map(({ index }) => index)]) {
      claimTree(root);
      if (treeSize(records, root) !== rowCount) throw damaged(store.name, 'a tree does not list each row once');
    }
  }
}
