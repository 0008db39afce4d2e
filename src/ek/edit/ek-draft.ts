// An EK being edited, and what is checked before it is changed.

import { Draft } from '../../das/draft/draft.js';
import { ARRAYS, RECORD_BYTES } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { damaged, EkError } from '../../errors.js';
import type { FileLocation } from '../../io/location.js';
import { closeOnError } from '../../io/source.js';
import { PagePool } from '../page/page-pool.js';
import type { Column } from '../schema/schema.js';
import { readCatalog } from '../segment/catalog.js';
import { readDescriptor, type SegmentDescriptor } from '../segment/descriptor.js';
import { Segment } from '../segment/segment.js';
import { append } from '../tree/edit.js';
import { isFaultOfFile } from '../verify/findings.js';
import type { Survey } from '../verify/state.js';
import { surveyEk } from '../verify/survey.js';
import { beginFile, beginSegment } from '../write/structure.js';
import { BulkAppends } from './bulk-appends.js';
import { closeDoubtfulPages } from './current-pages.js';
import { LinkCountDeficits } from './link-count-deficits.js';
import { checkPageUses } from './page-uses.js';
import { SegmentEditor } from './segment-editor.js';

type Repairs = Pick<Survey, 'soundFreeLists' | 'strays'>;

/** A file up to this size is surveyed in no time worth saving. */
const SMALL_FILE_BYTES = 2 ** 21;
/** With more than this share of a file free, using those pages again is worth a survey. */
const MOST_FREE_SHARE = 1 / 8;

/** The refusal to change a file that has this damage. */
export function uneditable(file: string, damage: string): EkError {
  return damaged(file, `${damage}; it cannot be edited; verifying lists its faults, and compacting may repair them`);
}

/**
 * An EK being edited: what `editEk` and the SPICE routines have in common. CSPICE can leave link counts and free lists
 * wrong, and acting on them would destroy data, so they are used only after a survey of the whole file. Adding rows
 * can do without them.
 */
export class EkDraft {
  readonly draft: Draft;
  readonly pool: PagePool;
  readonly deficits = new LinkCountDeficits();
  readonly bulk: BulkAppends;
  /** The first page of each segment's descriptor. */
  readonly #pages: number[];
  readonly #editors = new Map<number, SegmentEditor>();
  /** Segments whose record tree is misbuilt, and which can therefore only be read. */
  readonly #recovered = new Map<number, Segment>();
  /** Damage that rules out changes to the tables. */
  #blocker: string | undefined;
  /** What the first change must put right. */
  #repairs: Repairs | undefined;

  /** Until the survey: the segments whose current pages have been checked. */
  readonly #checkedRoom = new Set<number>();

  private constructor(draft: Draft, pages: number[]) {
    this.draft = draft;
    this.pool = new PagePool(draft.records);
    this.bulk = new BulkAppends(this.pool, () => draft.checkOpen());
    this.#pages = pages;
  }

  /** Makes an EK without segments of a new DAS file. */
  static create(draft: Draft): EkDraft {
    const ekDraft = new EkDraft(draft, []);
    beginFile(ekDraft.pool);
    return ekDraft;
  }

  /** Rows and segments may be added at once. Any other change must await `survey`. */
  static async open(path: FileLocation): Promise<EkDraft> {
    return closeOnError(await Draft.edit(path), (draft) => EkDraft.adopt(draft, true));
  }

  /** Takes up the EK in a draft of an existing file, whose arrays have not been changed. */
  static async adopt(draft: Draft, maySkipSurvey = false): Promise<EkDraft> {
    const base = draft.base as StoredFile;
    const descriptors = await readCatalog(base, base.header);
    const ekDraft = new EkDraft(
      draft,
      descriptors.map(({ page }) => page),
    );
    for (const descriptor of descriptors) {
      const segment = await Segment.open(base, descriptor);
      if (segment.recovered) ekDraft.#recovered.set(descriptor.position, segment);
    }
    ekDraft.pool.isTrusted = false;
    if (!maySkipSurvey || (await ekDraft.#needsSurvey(base, descriptors))) await ekDraft.survey();
    return ekDraft;
  }

  get segmentCount(): number {
    return this.#pages.length;
  }

  rowCount(position: number): number {
    return this.bulk.rowCount(position) ?? this.#editor(position).rowCount;
  }

  /** The descriptor as it stands. */
  descriptor(position: number): SegmentDescriptor {
    return { ...this.#editor(position).descriptor, rowCount: this.rowCount(position) };
  }

  /** For reading the segment as it stands, until the next change. After appending in bulk, `settle` comes first. */
  reader(position: number): Segment {
    return new Segment(this.draft, this.descriptor(position), this.#recovered.get(position)?.recovered);
  }

  /** Refuses a segment whose rows cannot be changed. */
  editor(position: number): SegmentEditor {
    const editor = this.#editor(position);
    const { fixedCount, table } = editor.descriptor;
    if (!fixedCount && !this.#recovered.has(position)) return editor;
    const what = `segment ${position} (table ${table}) has`;
    const place = { file: this.draft.name };
    if (fixedCount)
      throw new EkError('SPICE(INVALIDINDEX)', `${what} FIXED_COUNT columns, and cannot be changed`, place);
    // With a file in its place, the message would gain the words "damaged file".
    throw new EkError(
      'EKERNEL(DAMAGED)',
      `${place.file}: ${what} trees that CSPICE misbuilt (D1); compact the file first`,
    );
  }

  /** Like `editor`, within a change that may add entries before there has been a survey. */
  editorWithRoom(position: number): SegmentEditor {
    const editor = this.editor(position);
    if (this.pool.isTrusted || this.#checkedRoom.has(position)) return editor;
    closeDoubtfulPages(this.pool, editor.descriptor);
    this.#checkedRoom.add(position);
    return editor;
  }

  /** Puts the rows that were appended in bulk in place, in one segment or in all, and lets changes go to disk. */
  async settle(position?: number): Promise<void> {
    this.bulk.checkIntact();
    for (const own of position === undefined ? this.bulk.positions : [position]) {
      if (this.bulk.rowCount(own) === undefined) continue;
      await this.bulk.finish(own);
      this.reload(own);
    }
    if (this.draft.records.needsDraining) await this.draft.records.drain();
  }

  /** To be called after a descriptor, or any of them, was changed other than by its editor. */
  reload(position?: number): void {
    if (position === undefined) this.#editors.clear();
    else this.#editors.delete(position);
  }

  /** To be called within a change. */
  addSegment(table: string, columns: readonly Column[]): SegmentDescriptor {
    const descriptor = beginSegment(this.pool, table, columns);
    this.#pages.push(descriptor.page);
    return descriptor;
  }

  /** Surveys the file as it was, unless that has been done. Rows added since cannot have changed the findings. */
  async survey(): Promise<void> {
    if (this.pool.isTrusted) return;
    await this.settle();
    const { findings, deficits, soundFreeLists, strays } = await surveyEk(this.draft.base as StoredFile);
    this.pool.isTrusted = true;
    this.#blocker = findings.blocker;
    this.#repairs = { soundFreeLists, strays };
    for (const { type, page, missing } of deficits) this.deficits.add(type, page, missing);
    this.deficits.keep();
  }

  /** Runs a change that takes effect whole or not at all. */
  changeSync<T>(work: () => T): T {
    const segmentCount = this.#begin();
    try {
      return this.#keep(this.draft.records.atomicallySync(work));
    } catch (error) {
      this.#rollBack(segmentCount);
      throw error;
    }
  }

  async change<T>(work: () => Promise<T>): Promise<T> {
    const segmentCount = this.#begin();
    try {
      return this.#keep(await this.draft.records.atomically(work));
    } catch (error) {
      this.#rollBack(segmentCount);
      throw error;
    }
  }

  async #needsSurvey(base: StoredFile, segments: readonly SegmentDescriptor[]): Promise<boolean> {
    const { size } = base.source;
    if (size <= SMALL_FILE_BYTES || this.pool.freeCount * RECORD_BYTES > MOST_FREE_SHARE * size) return true;
    try {
      await checkPageUses(base, segments);
      return false;
    } catch (error) {
      // The survey tells whether the fault rules out editing.
      if (isFaultOfFile(error)) return true;
      throw error;
    }
  }

  #editor(position: number): SegmentEditor {
    let editor = this.#editors.get(position);
    if (!editor) {
      editor = new SegmentEditor(
        this.pool,
        this.deficits,
        readDescriptor(this.pool.records, this.#pages[position], position, true),
      );
      this.#editors.set(position, editor);
    }
    return editor;
  }

  #begin(): number {
    this.draft.checkOpen();
    this.bulk.checkIntact();
    if (this.#blocker) throw uneditable(this.draft.name, this.#blocker);
    const repairs = this.#repairs;
    if (repairs) this.draft.records.atomicallySync(() => this.#repair(repairs));
    this.#repairs = undefined;
    return this.#pages.length;
  }

  #keep<T>(result: T): T {
    this.deficits.keep();
    this.bulk.keep();
    return result;
  }

  #rollBack(segmentCount: number): void {
    this.deficits.rollBack();
    this.bulk.rollBack();
    this.#checkedRoom.clear();
    this.#pages.length = segmentCount;
    this.#editors.clear();
  }

  /** Takes pages that CSPICE freed while they were in use (D2, D3) off the free lists, and back to their segments. */
  #repair({ soundFreeLists, strays }: Repairs): void {
    for (const type of ARRAYS) {
      const pages = soundFreeLists[type];
      if (pages) this.pool.resetFreeList(type, pages);
    }
    for (const { segment, type, page } of strays) append(this.pool, segment.pageTrees[type], page);
  }
}
