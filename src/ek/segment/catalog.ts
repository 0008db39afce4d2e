// Checks that a DAS file is an EK, and finds its segments.
import type { FileRecord } from '../../das/format/file-record.js';
import {
  ARRAY_NAMES,
  ARRAYS,
  INT,
  type RecordStore,
  type Records,
  UNITS_PER_RECORD,
} from '../../das/format/records.js';
import { damaged, EkError } from '../../errors.js';
import { sequence } from '../../math/sequence.js';
import { ANCHOR_PAGE, ARCHITECTURE_CODE, baseOfPage, getPage, metadataWords, pageCount } from '../page/pages.js';
import { treeSize, valuesAt } from '../tree/lookup.js';
import { readDescriptor, type SegmentDescriptor } from './descriptor.js';

export function segmentTreeRoot(records: Records): number {
  return getPage(records, INT, ANCHOR_PAGE)[0];
}

/** Refuses a DAS file that is not an EK, or whose arrays are not as long as the EK says. */
export async function checkArchitecture(store: RecordStore, { idWord }: FileRecord): Promise<void> {
  const window = store.window();
  const metadata =
    store.lastAddress(INT) < UNITS_PER_RECORD[INT] ? undefined : await window.run(() => window.get(INT, 0).slice());
  const hasPages = ARRAYS.every((type) => metadata?.[metadataWords(type).pageSize] === UNITS_PER_RECORD[type]);
  if (metadata?.[0] !== ARCHITECTURE_CODE || !hasPages) {
    const what =
      idWord === 'DAS/DSK'
        ? 'this is a DSK (a shape model), not an EK'
        : `this DAS file (${JSON.stringify(idWord)}) does not have the structure of an EK`;
    throw new EkError('SPICE(WRONGARCHITECTURE)', what, { file: store.name });
  }
  for (const type of ARRAYS) {
    const words = metadataWords(type);
    const pages = metadata[words.pages];
    if (metadata[words.base] !== baseOfPage(type, 1) || baseOfPage(type, pages + 1) !== store.lastAddress(type)) {
      const found = pageCount(window, type);
      throw damaged(
        store.name,
        `the metadata area counts ${pages} ${ARRAY_NAMES[type]} pages; the directories, ${found}`,
      );
    }
  }
}

/** The first page of each segment's descriptor. */
export async function descriptorPages(store: RecordStore): Promise<number[]> {
  const window = store.window();
  const root = await window.run(() => segmentTreeRoot(window));
  const count = await window.run(() => treeSize(window, root));
  if (count > pageCount(window, INT)) throw damaged(store.name, `the segment tree claims ${count} segments`);
  const pages = [...(await valuesAt(window, root, sequence(0, count)))];
  if (new Set(pages).size < count) throw damaged(store.name, 'the segment tree lists a segment twice');
  return pages;
}

/** Reads what an EK says about itself, and nothing else. */
export async function readCatalog(store: RecordStore, header: FileRecord): Promise<SegmentDescriptor[]> {
  await checkArchitecture(store, header);
  const pages = await descriptorPages(store);
  const window = store.window();
  await window.load(INT, pages);
  const descriptors: SegmentDescriptor[] = [];
  await window.run(() => {
    for (let i = descriptors.length; i < pages.length; i++) descriptors.push(readDescriptor(window, pages[i], i));
  });
  return descriptors;
}
