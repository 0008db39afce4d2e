// A table of a file being edited: rows by their number in the table, whichever segment has them.

import type { CallGuard } from '../../das/draft/call-guard.js';
import { type PieceData, truncatePiece } from '../column/piece.js';
import type { TimeConverter } from '../input/entry-encoder.js';
import { Intake } from '../input/intake.js';
import { RowEncoder } from '../input/row-encoder.js';
import type { RowSource } from '../input/row-source.js';
import { type RowOptions, TableReader } from '../read/table.js';
import { checkRow, TableParts } from '../read/table-parts.js';
import type { InputRow, Row } from '../schema/schema.js';
import type { ColumnDescriptor } from '../segment/descriptor.js';
import { BaseTableWriter, type TableWriter } from '../write/table-writer.js';
import type { EkDraft } from './ek-draft.js';
import type { SegmentEditor } from './segment-editor.js';
import type { TableSegments } from './table-segments.js';

/** All segments of one name in a file being edited. Each call takes effect whole or not at all. */
export interface TableEditor<R = InputRow> extends TableWriter<R> {
  /** A row as it stands now. */
  row(index: number, options?: RowOptions): Promise<Row>;
  /** Later rows move up by one. `at` may be the row count. */
  insert(at: number, row: R): Promise<void>;
  /** Changes the columns that `values` has. */
  update(at: number, values: Partial<R>): Promise<void>;
  delete(at: number): Promise<void>;
}

/** What the tables of one edit share. */
export interface EditSession {
  readonly ekDraft: EkDraft;
  readonly guard: CallGuard;
  readonly time: TimeConverter;
}

/** A segment's editor, with its columns in the table's order. */
interface OpenSegment {
  editor: SegmentEditor;
  columns: readonly ColumnDescriptor[];
}

function insertRow({ editor, columns }: OpenSegment, row: number, values: PieceData): void {
  const base = editor.insertRow(row);
  for (let c = 0; c < columns.length; c++) editor.addEntry(base, columns[c], values[c]);
}

export class TableInEdit<R> extends BaseTableWriter<R> implements TableEditor<R> {
  readonly #ekDraft: EkDraft;
  readonly #guard: CallGuard;
  readonly #segments: TableSegments;
  readonly #encoder: RowEncoder;
  #latest: OpenSegment | undefined;

  constructor({ ekDraft, guard, time }: EditSession, name: string, segments: TableSegments, keys?: readonly string[]) {
    const encoder = new RowEncoder({ file: ekDraft.draft.name, table: name }, segments.columns, time, keys);
    super(name, guard, encoder);
    this.#ekDraft = ekDraft;
    this.#guard = guard;
    this.#segments = segments;
    this.#encoder = encoder;
  }

  get rowCount(): number {
    this.#guard.checkOpen();
    return this.#segments.rowCount;
  }

  row(index: number, options?: RowOptions): Promise<Row> {
    const columns = Array.isArray(options?.columns) ? [...options.columns] : options?.columns;
    return this.#atRow(index, 0, 'SPICE(INDEXOUTOFRANGE)', (position, row) => {
      const table = new TableParts([this.#ekDraft.reader(position)]);
      const names = this.columns.map(({ name }) => name);
      return new TableReader(this.#ekDraft.draft.name, table).row(row, { columns: columns ?? names });
    });
  }

  insert(at: number, values: R): Promise<void> {
    const intake = new Intake(this.#encoder);
    intake.addRow(values);
    return this.#atRow(at, 1, 'SPICE(INVALIDINDEX)', (position, row) => {
      this.#ekDraft.changeSync(() => {
        const segment = this.#open(position);
        intake.useRow(at, (piece) => insertRow(segment, row, piece));
      });
      this.#segments.shiftAfter(at, 1);
    });
  }

  update(at: number, values: Partial<R>): Promise<void> {
    const intake = new Intake(this.#encoder);
    intake.addPartOfRow(values);
    return this.#atRow(at, 0, 'SPICE(INDEXOUTOFRANGE)', async (position, row) => {
      await this.#ekDraft.survey();
      this.#ekDraft.changeSync(() => {
        const { editor, columns } = this.#open(position);
        intake.useRow(at, (piece) => {
          const base = editor.baseOf(row);
          for (const [c, data] of piece.entries()) if (data.length > 0) editor.updateEntry(base, columns[c], data);
        });
      });
    });
  }

  delete(at: number): Promise<void> {
    return this.#atRow(at, 0, 'SPICE(INVALIDINDEX)', async (position, row) => {
      await this.#ekDraft.survey();
      this.#ekDraft.changeSync(() => this.#open(position).editor.deleteRow(row));
      this.#segments.shiftAfter(at, -1);
    });
  }

  protected append(source: RowSource): Promise<void> {
    return this.#guard.take(() => this.#ekDraft.change(() => this.#appendAll(source)));
  }

  /** Rows go in one by one, until so many have come that rebuilding the segment's trees is the cheaper way. */
  async #appendAll(source: RowSource): Promise<void> {
    const { bulk, draft } = this.#ekDraft;
    const firstRow = this.rowCount;
    const { position } = this.#segments.locate(firstRow);
    // A segment that cannot be changed is refused even if no row comes.
    this.#ekDraft.editor(position);
    const checkOpen = (): void => this.#guard.checkOpen();
    let expected = 0;
    const add = async (piece: PieceData): Promise<void> => {
      checkOpen();
      const { length } = piece[0];
      const segment = this.#open(position);
      const appender = await bulk.appenderFor(position, Math.max(expected, length), () =>
        this.#ekDraft.reader(position),
      );
      if (appender) {
        appender.expect(expected);
        expected = 0;
        return appender.add(segment.editor.descriptor.columns.map((column) => piece[segment.columns.indexOf(column)]));
      }
      expected = 0;
      const one = this.#encoder.emptyPiece();
      for (let row = 0; row < length; row++) {
        for (const [c, data] of one.entries()) data.addRow(piece[c], row);
        insertRow(segment, segment.editor.rowCount, one);
        truncatePiece(one, 0);
        if (draft.records.needsDraining) await draft.records.drain().then(checkOpen);
      }
    };
    await source({ firstRow, checkOpen, add, expect: (count) => (expected = count) });
    checkOpen();
  }

  /** Runs work on the segment that has row `at`, or that gets it if it is one of `beyond` rows past the end. */
  #atRow<T>(
    at: number,
    beyond: 0 | 1,
    code: string,
    work: (position: number, row: number) => T | Promise<T>,
  ): Promise<T> {
    return this.#guard.take(async () => {
      checkRow(this.where, at, this.rowCount + beyond, code);
      const { position, row } = this.#segments.locate(at);
      await this.#ekDraft.settle(position);
      return work(position, row);
    });
  }

  /** To be called within a change. */
  #open(position: number): OpenSegment {
    const editor = this.#ekDraft.editorWithRoom(position);
    if (this.#latest?.editor !== editor) {
      const own = new Map(editor.descriptor.columns.map((column) => [column.name, column]));
      this.#latest = { editor, columns: this.columns.map(({ name }) => own.get(name) as ColumnDescriptor) };
    }
    return this.#latest;
  }
}
