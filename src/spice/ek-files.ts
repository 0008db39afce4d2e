// SPICE's routines that open and close EKs, and begin and describe segments.
import { CHAR, recordsFor } from '../das/format/records.js';
import { checkColumnCount, checkName } from '../ek/schema/check-columns.js';
import { COLUMN_TYPES, type Column, classOf } from '../ek/schema/schema.js';
import { EkError, invalidArgument } from '../errors.js';
import type { FileLocation } from '../io/location.js';
import { checkText, checkTexts } from './arguments.js';
import { closeFile } from './closing.js';
import { parseDeclaration } from './declarations.js';
import type { Handles } from './handles.js';
import { checkNotNegative, newHeader, scratchHeader } from './new-file.js';

/** A column's attributes as SPICE gives them. A variable `strlen` or `size` is `SPICE_EK_VARSIZ`. */
export interface ColumnAttributes {
  cclass: number;
  /** `SPICE_CHR` (0), `SPICE_DP` (1), `SPICE_INT` (2) or `SPICE_TIME` (3). */
  dtype: number;
  strlen: number;
  size: number;
  indexd: boolean;
  nullok: boolean;
}

/** What `ekssum` says of a segment. */
export interface SegmentSummary {
  tabnam: string;
  nrows: number;
  ncols: number;
  cnames: string[];
  cdescrs: ColumnAttributes[];
}

export interface EkFileRoutines {
  /** Creates an EK with room for `ncomch` characters of comments. The file appears at `ekcls`. */
  ekopn(fname: FileLocation, ifname: string, ncomch: number): Promise<number>;
  /** Opens an EK for reading. */
  ekopr(fname: FileLocation): Promise<number>;
  /** Opens an EK for writing. The changes appear at `ekcls`. */
  ekopw(fname: FileLocation): Promise<number>;
  /** Creates a scratch EK, which is gone once it is closed. */
  ekops(): Promise<number>;
  /** Closes an EK, and puts it in place if it was written. */
  ekcls(handle: number): Promise<void>;
  /** The number of segments. */
  eknseg(handle: number): Promise<number>;
  /** Describes a segment and its columns. */
  ekssum(handle: number, segno: number): Promise<SegmentSummary>;
  /** Begins a segment that is written row by row, and gives its number. */
  ekbseg(handle: number, tabnam: string, cnames: readonly string[], decls: readonly string[]): Promise<number>;
}

export function attributesOf(column: Column): ColumnAttributes {
  const { type, length, size, indexed, nullable } = column;
  return {
    cclass: classOf(column),
    dtype: COLUMN_TYPES.indexOf(type),
    strlen: length,
    size,
    indexd: indexed,
    nullok: nullable,
  };
}

/** Checks the arguments of `ekbseg` and `ekifld`, in CSPICE's order. */
export function declaredTable(
  file: string,
  tabnam: string,
  cnames: readonly string[],
  decls: readonly string[],
): { table: string; columns: Column[] } {
  const table = checkName({ file }, 'table', tabnam);
  const where = { file, table };
  checkColumnCount(where, checkTexts('cnames', cnames).length);
  if (checkTexts('decls', decls).length !== cnames.length) {
    throw invalidArgument(`there are ${cnames.length} column names but ${decls.length} declarations`, where);
  }
  const columns = cnames
    .map((name) => checkName(where, 'column', name))
    .map((name, i) => parseDeclaration(where, name, decls[i]));
  if (columns.some(({ fixedCount }) => fixedCount !== columns[0].fixedCount)) {
    throw new EkError('SPICE(BADATTRIBUTES)', 'FIXED_COUNT must be true of all columns or of none', where);
  }
  return { table, columns };
}

export function ekFileRoutines(handles: Handles): EkFileRoutines {
  return {
    async ekopn(fname, ifname, ncomch) {
      const commentRecords = recordsFor(CHAR, checkNotNegative('the number of comment characters', ncomch));
      return handles.create(fname, newHeader('EK', ifname, commentRecords), 'ek');
    },
    ekopr: (fname) => handles.openToRead(fname, 'ek'),
    ekopw: (fname) => handles.openToWrite(fname, 'ek'),
    ekops: () => handles.createScratch(scratchHeader(), 'ek'),
    ekcls: (handle) => closeFile(handles, handle),
    async eknseg(handle) {
      const file = handles.get(handle);
      return file.runEk(() => file.segmentCount);
    },
    async ekssum(handle, segno) {
      const file = handles.get(handle);
      const { table, rowCount, columns } = await file.runEk(() => file.segment(segno, 'SPICE(INDEXOUTOFRANGE)'));
      const cnames = columns.map(({ name }) => name);
      return { tabnam: table, nrows: rowCount, ncols: columns.length, cnames, cdescrs: columns.map(attributesOf) };
    },
    async ekbseg(handle, tabnam, cnames, decls) {
      checkText('the table name', tabnam);
      const file = handles.get(handle);
      return file.runEkOn([cnames, decls], ([names, declarations]) => {
        const { ekDraft } = file;
        const { table, columns } = declaredTable(file.name, tabnam, names, declarations);
        return ekDraft.changeSync(() => ekDraft.addSegment(table, columns)).position;
      });
    },
  };
}
