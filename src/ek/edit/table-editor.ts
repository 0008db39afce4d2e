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
import { SegmentBuilder } from '../write/segment-builder.js';
import { BaseTableWriter, type TableWriter } from '../write/table-writer.js';
import type { EkDraft } from './ek-draft.js';
import type { SegmentEditor } from './segment-editor.js';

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
export interface Session {
  readonly ekDraft: EkDraft;
  readonly guard: CallGuard;
  readonly time: TimeConverter;
  /** The positions of each table's segments. */
  readonly segments: ReadonlyMap<string, readonly number[]>;
}

const MIN_BULK_ROWS = 1000;
/** About how many rows a rebuild handles in the time of one insertion. */
const REBUILD_ADVANTAGE = 32;

/** A row's place: its segment, its number there, and that segment's columns in the table's order. */
interface RowPlace {
  editor: SegmentEditor;
  row: number;
  columns: readonly ColumnDescriptor[];
}

function partsOf({ ekDraft, segments }: Session, name: string): TableParts {
  return new TableParts((segments.get(name) ?? []).map((position) => ekDraft.reader(position)));
}

export class TableInEdit<R> extends BaseTableWriter<R> implements TableEditor<R> {
  readonly #session: Session;
  readonly #positions: readonly number[];
  readonly #encoder: RowEncoder;

  constructor(session: Session, name: string, keys?: readonly string[]) {
    const { columns } = partsOf(session, name);
    const encoder = new RowEncoder({ file: session.ekDraft.draft.name, table: name }, columns, session.time, keys);
    super(name, session.guard, encoder);
    this.#session = session;
    this.#positions = session.segments.get(name) ?? [];
    this.#encoder = encoder;
  }

  get rowCount(): number {
    const { ekDraft, guard } = this.#session;
    guard.checkOpen();
    return this.#positions.reduce((sum, position) => sum + ekDraft.rowCount(position), 0);
  }

  row(index: number, options?: RowOptions): Promise<Row> {
    const { ekDraft, guard } = this.#session;
    return guard.take(async () => {
      await ekDraft.draft.records.drain();
      return new TableReader(ekDraft.draft.name, partsOf(this.#session, this.name)).row(index, options);
    });
  }

  insert(at: number, row: R): Promise<void> {
    const intake = new Intake(this.#encoder);
    intake.addRow(row);
    return this.#change(() => {
      checkRow(this.where, at, this.rowCount + 1, 'SPICE(INVALIDINDEX)');
      const place = this.#locate(at);
      intake.useRow(at, (piece) => this.#insert(place, piece));
    });
  }

  update(at: number, values: Partial<R>): Promise<void> {
    const intake = new Intake(this.#encoder);
    intake.addPartOfRow(values);
    return this.#change(() => {
      checkRow(this.where, at, this.rowCount);
      const { editor, row, columns } = this.#locate(at);
      intake.useRow(at, (piece) => {
        const base = editor.baseOf(row);
        for (const [c, data] of piece.entries()) if (data.length > 0) editor.updateEntry(base, columns[c], data);
      });
    });
  }

  delete(at: number): Promise<void> {
    return this.#change(() => {
      checkRow(this.where, at, this.rowCount, 'SPICE(INVALIDINDEX)');
      const { editor, row } = this.#locate(at);
      editor.deleteRow(row);
    });
  }

  protected append(source: RowSource): Promise<void> {
    const { ekDraft, guard } = this.#session;
    return guard.take(() => ekDraft.change(() => this.#appendAll(source)));
  }

  /** Rows go in one by one, until so many have come that rebuilding the segment's trees is the cheaper way. */
  async #appendAll(source: RowSource): Promise<void> {
    const { ekDraft, guard } = this.#session;
    const { records } = ekDraft.draft;
    const firstRow = this.rowCount;
    const place = this.#locate(firstRow);
    const singly = place.row + MIN_BULK_ROWS + place.row / REBUILD_ADVANTAGE;
    const order = place.editor.descriptor.columns.map((column) => place.columns.indexOf(column));
    const one = this.#encoder.emptyPiece();
    const checkOpen = (): void => guard.checkOpen();
    let builder: SegmentBuilder | undefined;
    const add = async (piece: PieceData): Promise<void> => {
      checkOpen();
      if (builder || place.row + piece[0].length > singly) {
        builder ??= await SegmentBuilder.resume(ekDraft.pool, ekDraft.reader(place.editor.descriptor.position));
        return builder.appendInSteps(
          order.map((c) => piece[c]),
          checkOpen,
        );
      }
      for (let row = 0; row < piece[0].length; row++, place.row++) {
        truncatePiece(one, 0);
        for (const [c, data] of one.entries()) data.addRow(piece[c], row);
        this.#insert(place, one);
        if (records.needsDraining) await records.drain().then(checkOpen);
      }
    };
    await source({ firstRow, checkOpen, add });
    checkOpen();
    await builder?.finish();
  }

  #change(work: () => void): Promise<void> {
    const { ekDraft, guard } = this.#session;
    return guard.take(async () => {
      await ekDraft.draft.records.drain();
      ekDraft.changeSync(work);
    });
  }

  /** The row count leads to the end of the last segment. */
  #locate(at: number): RowPlace {
    const { ekDraft } = this.#session;
    const positions = this.#positions;
    let part = 0;
    let row = at;
    while (part < positions.length - 1 && row >= ekDraft.rowCount(positions[part])) {
      row -= ekDraft.rowCount(positions[part++]);
    }
    const editor = ekDraft.editor(positions[part]);
    const own = new Map(editor.descriptor.columns.map((column) => [column.name, column]));
    return { editor, row, columns: this.columns.map(({ name }) => own.get(name) as ColumnDescriptor) };
  }

  #insert({ editor, row, columns }: RowPlace, piece: PieceData): void {
    const base = editor.insertRow(row);
    for (let c = 0; c < columns.length; c++) editor.addEntry(base, columns[c], piece[c]);
  }
}
