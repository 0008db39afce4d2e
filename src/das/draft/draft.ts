// A DAS file that is being created or edited, and how it is written out.

import type { FileLocation } from '../../io/location.js';
import { beginEdit, beginOutput, beginScratch, type OutputOptions } from '../../io/output.js';
import type { OutputTarget } from '../../io/output-target.js';
import { closedError, closeOnError, readBytes } from '../../io/source.js';
import { reorder } from '../format/byte-order.js';
import { CommentArea } from '../format/comments.js';
import type { FileRecord } from '../format/file-record.js';
import { type DirectoryPlace, type Extent, Layout } from '../format/layout.js';
import { type ArrayCode, RECORD_BYTES, type RecordStore, type RecordWindow } from '../format/records.js';
import { StoredFile } from '../stored/stored-file.js';
import { ChunkedSink } from './chunked-sink.js';
import { copyBytes, DeadRecords } from './dead-records.js';
import { Overlay } from './overlay.js';

/**
 * How records are laid out in the written file: as `dascls` leaves them, the same without the dead records, or in the
 * order of their appending, as `daswbr` leaves them.
 */
export type Arrangement = 'segregated' | 'tight' | 'appended';

/**
 * A DAS file being written. The file at the path stays as it is until `publish`. Meanwhile the draft follows where
 * CSPICE would have put each record, because traces of that remain in CSPICE's files.
 */
export class Draft implements RecordStore {
  readonly name: string;
  readonly records: Overlay;
  readonly layout: Layout;
  /** The file as it was, unless it is new. */
  readonly base: StoredFile | undefined;
  readonly #target: OutputTarget;
  readonly #header: FileRecord;
  /** What follows the last data record. If the last directory is empty, it counts as the first of these. */
  readonly #dead: DeadRecords;
  #comments: CommentArea;
  #commentsChanged = false;
  #closed = false;

  private constructor(target: OutputTarget, header: FileRecord, comments: Uint8Array, base?: StoredFile) {
    this.name = target.name;
    this.#target = target;
    this.base = base;
    this.#header = header;
    this.#comments = new CommentArea(comments, header.counts.commentChars);
    this.layout = base?.layout ?? new Layout();
    this.#dead = new DeadRecords(base?.source, (header.firstDirectory - 1 + this.#liveRecords) * RECORD_BYTES);
    this.records = new Overlay(target, base, (type, units) => this.#follow(type, units));
  }

  /** Without a path, the draft is scratch space. */
  static async create(path: FileLocation | undefined, header: FileRecord, options: OutputOptions = {}): Promise<Draft> {
    return Draft.createIn(await (path === undefined ? beginScratch() : beginOutput(path, options)), header);
  }

  /** Takes over the target. */
  static createIn(target: OutputTarget, header: FileRecord): Promise<Draft> {
    const comments = (): Uint8Array => new Uint8Array(header.counts.commentRecords * RECORD_BYTES);
    return closeOnError(target, async () => new Draft(target, header, comments()));
  }

  static async edit(path: FileLocation): Promise<Draft> {
    return closeOnError(await beginEdit(path), async (target) =>
      closeOnError(await StoredFile.open(await target.open(), { name: target.name }), async (base) => {
        const { source, header } = base;
        const comments = await readBytes(source, header.commentStart, header.counts.commentRecords * RECORD_BYTES);
        return new Draft(target, header, comments, base);
      }),
    );
  }

  get header(): FileRecord {
    return this.#header.withCounts({ commentRecords: this.#comments.records, commentChars: this.#comments.used });
  }

  /** Whether there is anything to publish. */
  get changed(): boolean {
    return !this.base || this.records.changed || this.#commentsChanged;
  }

  checkOpen(): void {
    if (this.#closed) throw closedError(this.name);
  }

  lastAddress(type: ArrayCode): number {
    return this.records.lastAddress[type];
  }

  window(): RecordWindow {
    this.checkOpen();
    return this.records;
  }

  copyRecords(type: ArrayCode, first: number, target: Uint8Array): Promise<void> {
    return this.records.copyRecords(type, first, target);
  }

  async commentBytes(): Promise<Uint8Array> {
    this.checkOpen();
    return this.#comments.bytes.slice(0, this.#comments.used);
  }

  /** Takes lines as they are stored (SPICE: DASAC). */
  addComments(text: Uint8Array): void {
    if (text.length === 0) return;
    const gained = this.#comments.append(this.name, text, () => this.#encode({ directory: 0, place: 0 }));
    this.#dead.overwrite(gained);
    this.#commentsChanged = true;
  }

  /** SPICE: DASDC. CSPICE moves the records in use toward the start, and leaves their old bytes behind at the end. */
  async deleteComments(): Promise<void> {
    const vacated = this.#comments.records;
    if (vacated === 0) return;
    const live = this.#liveRecords;
    const left = new Uint8Array(vacated * RECORD_BYTES);
    const slice = (from: number, to: number): Uint8Array =>
      left.subarray((from - live + vacated) * RECORD_BYTES, (to - live + vacated) * RECORD_BYTES);
    if (live < vacated) left.set(this.#comments.bytes.subarray(live * RECORD_BYTES));
    for (const part of this.layout.walk()) {
      const end = part.place + ('type' in part ? part.count : 1);
      const from = Math.max(part.place, live - vacated);
      if (from >= Math.min(end, live)) continue;
      if ('type' in part) await this.#copyInFileOrder(part.type, part.first + from - part.place, slice(from, end));
      else slice(from, end).set(this.#encode(part));
    }
    this.#dead.uncover(left);
    this.#comments = new CommentArea(new Uint8Array(0), 0);
    this.#commentsChanged = true;
  }

  /** Replaces the file with the draft, which stays open. After the last time, it can only be closed. */
  async publish(arrangement: Arrangement, isLast = false): Promise<void> {
    this.checkOpen();
    await this.records.settled();
    const { header, layout } = this;
    await this.#target.publish(async (sink) => {
      const out = new ChunkedSink(sink, (header.firstDirectory + layout.recordCount) * RECORD_BYTES);
      await out.write(header.bytes);
      if (this.base) await copyBytes(this.base.source, RECORD_BYTES, header.commentStart, out.write);
      await out.write(this.#comments.bytes);
      const written = arrangement === 'appended' ? layout : Layout.segregated(layout.lastAddress);
      for (const part of written.walk()) {
        if ('type' in part) await this.#writeExtent(part, out);
        else await out.write(written.encode(part, header.firstDirectory, header.byteOrder));
      }
      if (arrangement === 'segregated') {
        for (const part of layout.walk()) {
          const isFormer = 'directory' in part && part.directory > 0 && !this.#isEmptyLast(part.directory);
          if (isFormer) await out.write(this.#encode(part));
        }
      }
      const replaced = arrangement === 'appended' && this.#endsEmpty ? 1 : 0;
      if (arrangement !== 'tight') await this.#dead.write(out.write, replaced);
      await out.finish();
      // On Windows, a file that stayed open would have to be copied before it could be replaced.
      if (isLast) await this.base?.close();
    });
  }

  /** Publishes the draft if it has changed, and closes it whatever happens. */
  async commit(arrangement: Arrangement): Promise<void> {
    try {
      if (this.changed) await this.publish(arrangement, true);
    } finally {
      await this.close();
    }
  }

  /** Discards whatever was not published. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.records.settled().catch(() => {});
    await this.#target.close();
    await this.base?.close();
  }

  #isEmptyLast(directory: number): boolean {
    return directory > 0 && this.layout.directories[directory].clusters.length === 0;
  }

  get #endsEmpty(): boolean {
    return this.#isEmptyLast(this.layout.directories.length - 1);
  }

  get #liveRecords(): number {
    return this.layout.recordCount - (this.#endsEmpty ? 1 : 0);
  }

  #follow(type: ArrayCode, units: number): void {
    const { directories } = this.layout;
    const [count, endedEmpty] = [directories.length, this.#endsEmpty];
    const records = this.layout.append(type, units);
    if (records > 0) this.#dead.overwrite(endedEmpty ? records + 1 : records);
    if (directories.length > count) {
      this.#dead.overwrite(1);
      this.#dead.uncover(this.#encode({ directory: count, place: this.#liveRecords }));
    }
  }

  #encode(directory: DirectoryPlace): Uint8Array {
    const { firstDirectory, byteOrder } = this.header;
    return this.layout.encode(directory, firstDirectory, byteOrder);
  }

  async #copyInFileOrder(type: ArrayCode, first: number, target: Uint8Array): Promise<void> {
    await this.copyRecords(type, first, target);
    reorder(type, target, this.#header.byteOrder);
  }

  #writeExtent({ type, first, count }: Extent, out: ChunkedSink): Promise<void> {
    return out.produce(count * RECORD_BYTES, (piece, done) =>
      this.#copyInFileOrder(type, first + done / RECORD_BYTES, piece),
    );
  }
}
