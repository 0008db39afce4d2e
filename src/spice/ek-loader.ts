// SPICE's fast loader, which writes a segment column by column.
import { type ArrayCode, CHAR, DOUBLE, INT, MAX_ADDRESS } from '../das/format/records.js';
import { ColumnData } from '../ek/column/column-data.js';
import { beginFastLoad } from '../ek/edit/fast-load.js';
import { EntryEncoder, isList, type TimeConverter } from '../ek/input/entry-encoder.js';
import { addPlainValues, PLAIN_ROWS } from '../ek/input/plain-values.js';
import { MAX_LOADED_ROWS } from '../ek/schema/limits.js';
import type { Column } from '../ek/schema/schema.js';
import { POINTER_HEADER } from '../ek/segment/record-pointer.js';
import { checkPackable } from '../ek/write/packed-writer.js';
import type { ErrorPlace } from '../errors.js';
import { describe, EkError, located } from '../errors.js';
import { checkInteger, checkText } from './arguments.js';
import { finishLoad, missingColumns } from './closing.js';
import { declaredTable } from './ek-files.js';
import { addEntry, type CharacterEntry, columnFor, type DoubleEntry, type IntegerEntry, placeOf } from './entries.js';
import type { Handles } from './handles.js';
import type { OpenFile, PendingLoad } from './open-file.js';

type LoadInProgress<E> = (handle: number, segno: number, column: string, entries: ArrayLike<E>) => Promise<void>;

/** Any number of fast loads may be under way at once. */
export interface LoaderRoutines {
  /** Begins the fast load of a segment of `nrows` rows, and gives its number. */
  ekifld(
    handle: number,
    tabnam: string,
    nrows: number,
    cnames: readonly string[],
    decls: readonly string[],
  ): Promise<number>;
  /** Loads an integer column, from an entry for each row. */
  ekacli: LoadInProgress<IntegerEntry>;
  /** Loads a double or time column. */
  ekacld: LoadInProgress<DoubleEntry>;
  /** Loads a character column. */
  ekaclc: LoadInProgress<CharacterEntry>;
  /** Finishes a fast load, once every column has been loaded. */
  ekffld(handle: number, segno: number): Promise<void>;
}

function pendingLoad(file: OpenFile, segno: number): PendingLoad {
  const pending = file.loads.get(segno);
  if (!pending)
    throw new EkError('SPICE(WRONGSEGMENT)', `segment ${segno} is not being fast-loaded`, { file: file.name });
  return pending;
}

const PIECE_BYTES = 2 ** 18;

/** Encodes all the entries at once, since the caller may change them as soon as the load first has to wait. */
function encodePieces(
  where: ErrorPlace,
  column: Column,
  entries: ArrayLike<unknown>,
  time: TimeConverter,
): ColumnData[] {
  const pieces: ColumnData[] = [];
  let data = new ColumnData(column);
  const encoder = new EntryEncoder(column, time, true);
  for (let row = 0, singly = 0; row < entries.length; ) {
    const some = row >= singly ? Array.prototype.slice.call(entries, row, row + PLAIN_ROWS) : [];
    if (some.length > 0 && addPlainValues(some, column, data)) {
      row += some.length;
    } else {
      singly = Math.max(singly, row + some.length);
      try {
        addEntry(encoder, entries[row], data);
      } catch (error) {
        throw located({ ...where, row, column: column.name }, error);
      }
      row++;
    }
    if (data.weight < PIECE_BYTES && row < entries.length) continue;
    pieces.push(data);
    const { length, byteLength } = data;
    data = new ColumnData(column, Math.min(length, entries.length - row));
    if (row < entries.length) data.reserveBytes(byteLength);
  }
  return pieces;
}

export function loaderRoutines(handles: Handles, time: TimeConverter): LoaderRoutines {
  const load =
    (type: ArrayCode): LoadInProgress<unknown> =>
    async (handle, segno, name, given) => {
      checkText('the column name', name);
      const file = handles.get(handle);
      return file.runEkOn(given, async (entries) => {
        const { ekDraft } = file;
        const { descriptor, rowCount } = file.segment(segno, 'SPICE(INDEXOUTOFRANGE)');
        const column = columnFor(file.name, descriptor, name, type);
        const where = placeOf(file.name, descriptor);
        const pending = pendingLoad(file, segno);
        const { position } = column;
        if (!pending.missing.has(position)) {
          throw new EkError('SPICE(NONEMPTYENTRY)', `column ${column.name} has been loaded already`, where);
        }
        if (!isList(entries) || entries.length !== rowCount) {
          const message = `expected ${rowCount} entries, not ${describe(entries)}`;
          throw new EkError('SPICE(INVALIDCOUNT)', message, { ...where, column: column.name });
        }
        const pieces = encodePieces(where, column, entries, time);
        await ekDraft.change(() => pending.load.addColumn(position, pieces));
        ekDraft.reload(segno);
        pending.missing.delete(position);
      });
    };

  return {
    async ekifld(handle, tabnam, nrows, cnames, decls) {
      checkText('the table name', tabnam);
      if (checkInteger('nrows', nrows) < 1)
        throw new EkError('SPICE(INVALIDCOUNT)', `a fast load needs rows, not ${nrows}`);
      const file = handles.get(handle);
      return file.runEkOn([cnames, decls], ([names, declarations]) => {
        const { ekDraft } = file;
        const { table, columns } = declaredTable(file.name, tabnam, names, declarations);
        const where = { file: file.name, table };
        if (columns[0].fixedCount) for (const column of columns) checkPackable(where, column);
        const most = Math.min(MAX_LOADED_ROWS, Math.floor(MAX_ADDRESS / (POINTER_HEADER + columns.length)));
        if (nrows > most) throw new EkError('EKERNEL(LIMIT)', `a fast load has at most ${most} rows`, where);
        const [segno, pending] = ekDraft.changeSync((): [number, PendingLoad] => {
          const segment = ekDraft.addSegment(table, columns);
          const begun = beginFastLoad(ekDraft.pool, ekDraft.deficits, segment, nrows);
          return [segment.position, { load: begun, missing: new Set(columns.keys()) }];
        });
        file.loads.set(segno, pending);
        ekDraft.draft.records.isStreaming = true;
        return segno;
      });
    },
    ekacli: load(INT),
    ekacld: load(DOUBLE),
    ekaclc: load(CHAR),
    async ekffld(handle, segno) {
      const file = handles.get(handle);
      return file.runEk(() => {
        file.segment(segno, 'SPICE(INVALIDINDEX)');
        pendingLoad(file, segno);
        const incomplete = missingColumns(file, segno);
        if (incomplete) throw incomplete;
        return finishLoad(file, segno);
      });
    },
  };
}
