// Completes the map of a damaged EK. The survey stops at a fault; this follows whatever still leads somewhere, and
// marks the pages on which it meets faults. It never takes a page from an owner that the survey has confirmed.
import { type ArrayCode, CHAR, INT, recordKey, recordsFor } from '../../das/format/records.js';
import { ANCHOR_PAGE, pageExists, pageOfAddress } from '../page/pages.js';
import { arrayOf } from '../schema/schema.js';
import { descriptorWords, nameBytes } from '../segment/descriptor.js';
import { PackedColumn, type PackedRun, packedIndex } from '../segment/packed-runs.js';
import { pointerPage } from '../segment/record-pointer.js';
import {
  ANCHOR_ROLE,
  type Role,
  type RunRole,
  runRole,
  segmentRole,
  segmentTreeRole,
  type TreeRole,
} from '../verify/roles.js';
import type { Survey } from '../verify/state.js';
import { treesOf } from './ek-fields.js';
import { faultOf } from './fields.js';
import { findPointers, traceRows } from './row-tracer.js';
import type { FoundSegment, FoundSegments } from './segments.js';
import { type TreeWalk, walkTree } from './tree-walk.js';

class Salvage {
  /** The first fault on each page that has one, by `recordKey` of its array and its number. */
  readonly faults = new Map<number, string>();
  readonly #survey: Survey;

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  /** Gives a page a role if it has none, and tells whether the page has that role now. */
  take(type: ArrayCode, page: number, role: Role): boolean {
    const { file, pages } = this.#survey;
    if (!pages.roleOf(type, page) && pageExists(file.window(), type, page)) pages.claim(type, page, role);
    return pages.roleOf(type, page)?.label === role.label;
  }

  mark(type: ArrayCode, page: number, fault: string | undefined): void {
    if (fault && !this.faults.has(recordKey(type, page))) this.faults.set(recordKey(type, page), fault);
  }

  async tree(role: TreeRole): Promise<TreeWalk> {
    const walk = await walkTree(this.#survey.file, role.root, { admits: (page) => this.take(INT, page, role) });
    for (const { page, fault } of walk.nodes) this.mark(INT, page, fault);
    return walk;
  }

  descriptor(segment: FoundSegment): void {
    const { page, names, columns, fault } = segment;
    const takeAll = (type: ArrayCode, first: number, units: number, role: Role): void => {
      for (let i = 0; i < recordsFor(type, units); i++) this.take(type, first + i, role);
    };
    takeAll(INT, page, descriptorWords(columns.length), segmentRole('descriptor', segment));
    takeAll(CHAR, pageOfAddress(CHAR, names + 1), nameBytes(columns.length), segmentRole('names', segment));
    this.mark(INT, page, fault);
  }

  async content(segment: FoundSegment): Promise<void> {
    const data = segmentRole('data', segment);
    let hasRecordTree = false;
    for (const role of treesOf(segment)) {
      const { nodes, values } = await this.tree(role);
      const { kind, listed } = role;
      if (nodes.length === 0)
        this.mark(INT, segment.page, `${role.label}: its root cannot be integer page ${role.root}`);
      else if (kind === 'record tree') hasRecordTree = true;
      if (listed !== undefined) for (const page of values) this.take(listed, page ?? 0, data);
    }
    if (segment.fixedCount) await this.#runs(segment, data);
    else if (hasRecordTree && !this.#survey.walked.has(segment.position)) await this.#rows(segment, data);
  }

  async #rows(segment: FoundSegment, data: Role): Promise<void> {
    const { file, pages, progress } = this.#survey;
    const { values: bases } = await findPointers(file, segment, 0, Number.POSITIVE_INFINITY);
    await traceRows(file, segment, { bases }, ({ row, base, entries, fault }) => {
      progress.advance(0);
      if (!entries || !this.take(INT, pointerPage(base), data)) return;
      pages.noteRow(INT, pointerPage(base), row);
      this.mark(INT, pointerPage(base), fault && `row ${row}: ${fault}`);
      for (const { column, stretches, fault: entryFault } of entries) {
        const type = arrayOf(column.type);
        const own = stretches.filter(({ page }) => this.take(type, page, data));
        for (const { page } of own) pages.noteRow(type, page, row, column.position);
        const last = own.at(-1);
        if (!entryFault) continue;
        if (last) this.mark(type, last.page, `row ${row}: ${entryFault}`);
        else this.mark(INT, pointerPage(base), `row ${row}: ${entryFault}`);
      }
    });
  }

  async #runs(segment: FoundSegment, data: Role): Promise<void> {
    const { file, pages } = this.#survey;
    const { rowCount, columns } = segment;
    const window = file.window();
    for (const column of rowCount > 0 ? columns : []) {
      const own = (kind: RunRole['kind'], { type, firstPage, pageCount }: PackedRun): void => {
        const role = runRole(kind, segment, column, firstPage);
        for (let page = firstPage; page < firstPage + pageCount; page++)
          if (this.take(type, page, data)) pages.refine(type, page, role);
      };
      const ownAll = (): void => {
        const { values, nullFlags } = new PackedColumn(window, column, rowCount);
        own('values', values);
        if (nullFlags) own('null flags', nullFlags);
        if (column.indexed) own('index run', packedIndex(window, column, rowCount));
      };
      this.mark(INT, segment.page, await window.run(() => faultOf(ownAll)));
    }
  }
}

/** Adds to the survey's map, and returns the faults by `recordKey` of the array and the page. */
export async function salvagePages(
  survey: Survey,
  { root, segments }: FoundSegments,
): Promise<ReadonlyMap<number, string>> {
  const salvage = new Salvage(survey);
  salvage.take(INT, ANCHOR_PAGE, ANCHOR_ROLE);
  for (const segment of segments.values()) salvage.descriptor(segment);
  await salvage.tree(segmentTreeRole(root));
  for (const segment of segments.values()) await salvage.content(segment);
  return salvage.faults;
}
