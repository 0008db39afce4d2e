// What the parts of a survey share, and what its callers get.
import type { ArrayCode, PerArray } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import type { Progress } from '../../io/progress.js';
import type { SegmentDescriptor } from '../segment/descriptor.js';
import type { Findings } from './findings.js';
import type { PageMap } from './page-map.js';

/** What a walk through the whole of an EK has found. The checker reports it, and the editor acts on it. */
export interface Survey {
  readonly file: StoredFile;
  readonly findings: Findings;
  readonly pages: PageMap;
  /** Pages whose link count is below their real number of users. */
  readonly deficits: { type: ArrayCode; page: number; missing: number }[];
  /** Pages that rows use, but that their segment does not list. */
  readonly strays: { segment: SegmentDescriptor; type: ArrayCode; page: number }[];
  /** For each faulty free list, those of its pages that really are free. */
  readonly soundFreeLists: PerArray<number[] | undefined>;
  /** The positions of the segments whose rows were all reached. */
  readonly walked: Set<number>;
  readonly checksIndexes: boolean;
  /** Counted in rows. */
  readonly progress: Progress;
}
