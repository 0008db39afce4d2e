// SPICE's routines that read and write an EK entry by entry.
import { type ArrayCode, CHAR, DOUBLE, INT } from '../das/format/records.js';
import { ColumnData } from '../ek/column/column-data.js';
import type { SegmentEditor } from '../ek/edit/segment-editor.js';
import { EntryEncoder, type TimeConverter } from '../ek/input/entry-encoder.js';
import { checkSegment } from '../ek/read/ek-file.js';
import { readRow } from '../ek/read/single-row.js';
import { checkRow, isRow } from '../ek/read/table-parts.js';
import type { ColumnDescriptor } from '../ek/segment/descriptor.js';
import { EkError, located } from '../errors.js';
import { checkText } from './arguments.js';
import { addEntry, type CharacterEntry, columnFor, type DoubleEntry, type IntegerEntry, placeOf } from './entries.js';
import type { Handles } from './handles.js';
import type { OpenFile } from './open-file.js';

type Put<E> = (handle: number, segno: number, recno: number, column: string, values: E) => Promise<void>;
type Get<T> = (handle: number, segno: number, recno: number, column: string) => Promise<T[] | null>;

export interface RecordRoutines {
  /** Appends an empty row, and gives its number. */
  ekappr(handle: number, segno: number): Promise<number>;
  /** Inserts an empty row before row `recno`. */
  ekinsr(handle: number, segno: number, recno: number): Promise<void>;
  /** Deletes a row. */
  ekdelr(handle: number, segno: number, recno: number): Promise<void>;
  /** Fills an empty entry of an integer column. */
  ekacei: Put<IntegerEntry>;
  /** Fills an empty entry of a double or time column. */
  ekaced: Put<DoubleEntry>;
  /** Fills an empty entry of a character column. */
  ekacec: Put<CharacterEntry>;
  /** Replaces an entry of an integer column. */
  ekucei: Put<IntegerEntry>;
  /** Replaces an entry of a double or time column. */
  ekuced: Put<DoubleEntry>;
  /** Replaces an entry of a character column. */
  ekucec: Put<CharacterEntry>;
  /** The elements of an entry of an integer column, or null. */
  ekrcei: Get<number>;
  /** The elements of an entry of a double or time column, or null. */
  ekrced: Get<number>;
  /** The elements of an entry of a character column, or null. */
  ekrcec: Get<string>;
}

const INVALID_INDEX = 'SPICE(INVALIDINDEX)';

function checkNotLoading(file: OpenFile, segno: number, code: string): void {
  if (file.loads.has(segno))
    throw new EkError(code, `segment ${segno} is being fast-loaded; call ekffld first`, { file: file.name });
}

function editorOf(file: OpenFile, segno: number): SegmentEditor {
  const { ekDraft } = file;
  checkSegment(file.name, segno, ekDraft.segmentCount, INVALID_INDEX);
  const editor = ekDraft.editor(segno);
  checkNotLoading(file, segno, INVALID_INDEX);
  return editor;
}

export function recordRoutines(handles: Handles, time: TimeConverter): RecordRoutines {
  const encoders = new WeakMap<ColumnDescriptor, { encoder: EntryEncoder; data: ColumnData }>();

  function encode(column: ColumnDescriptor, entry: unknown): ColumnData {
    let known = encoders.get(column);
    if (!known) {
      known = { encoder: new EntryEncoder(column, time, true), data: new ColumnData(column) };
      encoders.set(column, known);
    }
    known.data.truncate(0);
    addEntry(known.encoder, entry, known.data);
    return known.data;
  }

  async function change<T>(
    handle: number,
    segno: number,
    work: (editor: SegmentEditor, file: string, entry: unknown) => T,
    entry?: unknown,
  ): Promise<T> {
    const file = handles.get(handle);
    return file.runEkOn(entry, (own) => {
      const editor = editorOf(file, segno);
      return file.ekDraft.changeSync(() => work(editor, file.name, own));
    });
  }

  const put =
    (type: ArrayCode, isUpdate: boolean): Put<unknown> =>
    (handle, segno, recno, name, entry) =>
      change(
        handle,
        segno,
        (editor, file, values) => {
          const { descriptor } = editor;
          const column = columnFor(file, descriptor, checkText('the column name', name), type);
          if (!isRow(recno, editor.rowCount)) checkRow(placeOf(file, descriptor), recno, editor.rowCount);
          const base = editor.baseOf(recno);
          let data: ColumnData;
          try {
            data = encode(column, values);
            if (!isUpdate && editor.isFilled(base, column)) {
              throw new EkError('SPICE(NONEMPTYENTRY)', 'the entry has been written already; update it instead');
            }
          } catch (error) {
            throw located({ ...placeOf(file, descriptor), row: recno, column: column.name }, error);
          }
          if (isUpdate) editor.updateEntry(base, column, data);
          else editor.addEntry(base, column, data);
        },
        entry,
      );

  const get =
    <T>(type: ArrayCode): Get<T> =>
    async (handle, segno, recno, name) => {
      checkText('the column name', name);
      const file = handles.get(handle);
      return file.runEk(() => {
        const segment = file.segment(segno, INVALID_INDEX);
        const column = columnFor(file.name, segment.descriptor, name, type);
        checkNotLoading(file, segno, 'SPICE(INDEXOUTOFRANGE)');
        checkRow(placeOf(file.name, segment.descriptor), recno, segment.rowCount);
        const window = file.store.window();
        return window.run(() => {
          const [value] = readRow(window, segment, recno, [column]);
          return (value === null || column.size !== 1 ? value : [value]) as T[] | null;
        });
      });
    };

  return {
    ekappr: (handle, segno) =>
      change(handle, segno, (editor) => {
        const recno = editor.rowCount;
        editor.insertRow(recno);
        return recno;
      }),
    ekinsr: (handle, segno, recno) =>
      change(handle, segno, (editor, file) => {
        checkRow(placeOf(file, editor.descriptor), recno, editor.rowCount + 1, INVALID_INDEX);
        editor.insertRow(recno);
      }),
    ekdelr: (handle, segno, recno) =>
      change(handle, segno, (editor, file) => {
        checkRow(placeOf(file, editor.descriptor), recno, editor.rowCount, INVALID_INDEX);
        editor.deleteRow(recno);
      }),
    ekacei: put(INT, false),
    ekaced: put(DOUBLE, false),
    ekacec: put(CHAR, false),
    ekucei: put(INT, true),
    ekuced: put(DOUBLE, true),
    ekucec: put(CHAR, true),
    ekrcei: get(INT),
    ekrced: get(DOUBLE),
    ekrcec: get(CHAR),
  };
}
