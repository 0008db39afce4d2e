// An EK being edited, and what is checked before it is changed.

import { Draft } from '../../das/draft/draft.js';
import { ARRAYS } from '../../das/format/records.js';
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
import type { Survey } from '../verify/state.js';
import { surveyEk } from '../verify/survey.js';
import { beginFile, beginSegment } from '../write/structure.js';
import { LinkCountDeficits } from './link-count-deficits.js';
import { SegmentEditor } from './segment-editor.js';

type Repairs = Pick<Survey, 'soundFreeLists' | 'strays'>;

/** The refusal to change a file that has this damage. */
export function uneditable(file: string, damage: string): EkError {
  return damaged(file, `${damage}; it cannot be edited; verifying lists its faults, and compacting may repair them`);
}

/** An EK being edited: what `editEk` and the SPICE routines have in common. */
export class EkDraft {
  readonly draft: Draft;
  readonly pool: PagePool;
  readonly deficits = new LinkCountDeficits();
  /** The first page of each segment's descriptor. */
  readonly #pages: number[];
  readonly #editors = new Map<number, SegmentEditor>();
  /** Segments whose record tree is misbuilt, and which can therefore only be read. */
  readonly #recovered = new Map<number, Segment>();
  /** Damage that rules out changes to the tables. */
  #blocker: string | undefined;
  /** What the first change must put right. */
  #repairs: Repairs | undefined;

  private constructor(draft: Draft, pages: number[]) {
    this.draft = draft;
    this.pool = new PagePool(draft.records);
    this.#pages = pages;
  }

  /** Makes an EK without segments of a new DAS file. */
  static create(draft: Draft): EkDraft {
    const ekDraft = new EkDraft(draft, []);
    beginFile(ekDraft.pool);
    return ekDraft;
  }

  static async open(path: FileLocation): Promise<EkDraft> {
    return closeOnError(await Draft.edit(path), (draft) => EkDraft.adopt(draft));
  }

  /** Takes up the EK in a draft of an existing file, whose arrays have not been changed. */
  static async adopt(draft: Draft): Promise<EkDraft> {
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
    await ekDraft.#inspect(base);
    return ekDraft;
  }

  get segmentCount(): number {
    return this.#pages.length;
  }

  rowCount(position: number): number {
    return this.#editor(position).rowCount;
  }

  /** The descriptor as it stands. */
  descriptor(position: number): SegmentDescriptor {
    const editor = this.#editor(position);
    return { ...editor.descriptor, rowCount: editor.rowCount };
  }

  /** For reading the segment as it stands, until the next change. */
  reader(position: number): Segment {
    return new Segment(this.draft, this.descriptor(position), this.#recovered.get(position)?.recovered);
  }

  /** Refuses a segment whose rows cannot be changed. */
  editor(position: number): SegmentEditor {
    const editor = this.#editor(position);
    const { fixedCount, table } = editor.descriptor;
    if (!fixedCount && !this.#recovered.has(position)) return editor;
    const where = `${this.draft.name}: segment ${position} (table ${table})`;
    if (fixedCount) throw new EkError('SPICE(INVALIDINDEX)', `${where} has FIXED_COUNT columns, and cannot be changed`);
    throw new EkError('EKERNEL(DAMAGED)', `${where} has trees that CSPICE misbuilt (D1); compact the file first`);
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

  /**
   * Link counts, free lists and indexes are not taken on trust: CSPICE leaves them wrong, and acting on them would
   * destroy data. So the file is surveyed first, which costs about as much as writing its new version will.
   */
  async #inspect(base: StoredFile): Promise<void> {
    const { findings, deficits, soundFreeLists, strays } = await surveyEk(base);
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

  #editor(position: number): SegmentEditor {
    let editor = this.#editors.get(position);
    if (!editor) {
      editor = new SegmentEditor(
        this.pool,
        this.deficits,
        readDescriptor(this.pool.records, this.#pages[position], position),
      );
      this.#editors.set(position, editor);
    }
    return editor;
  }

  #begin(): number {
    this.draft.checkOpen();
    if (this.#blocker) throw uneditable(this.draft.name, this.#blocker);
    const repairs = this.#repairs;
    if (repairs) this.draft.records.atomicallySync(() => this.#repair(repairs));
    this.#repairs = undefined;
    return this.#pages.length;
  }

  #keep<T>(result: T): T {
    this.deficits.keep();
    return result;
  }

  #rollBack(segmentCount: number): void {
    this.deficits.rollBack();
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
