// SPICE's routines for DAS files.
import { Draft } from '../das/draft/draft.js';
import { appendRange, checkRange, readRange, toUnits, updateRange } from '../das/draft/ranges.js';
import { decodeComments, encodeComments } from '../das/format/comments.js';
import type { FileRecord } from '../das/format/file-record.js';
import { type ArrayCode, CHAR, DOUBLE, INT, type Units } from '../das/format/records.js';
import { EkError, invalidArgument } from '../errors.js';
import type { FileLocation } from '../io/location.js';
import { decodeText } from '../io/text.js';
import type { Text } from './arguments.js';
import { checkInteger, checkText, copyOf } from './arguments.js';
import { closeFile } from './closing.js';
import type { Handles } from './handles.js';
import { checkNotNegative, newHeader, scratchHeader } from './new-file.js';
import type { OpenFile } from './open-file.js';
import { checkHasData, gather, scatter } from './substrings.js';

export interface DasCounts {
  nresvr: number;
  nresvc: number;
  ncomr: number;
  ncomc: number;
}

export interface DasFileSummary extends DasCounts {
  /** The first unused record. */
  free: number;
  /** For characters, doubles and integers: the last address, and the directory record and word of the last cluster. */
  lastla: number[];
  lastrc: number[];
  lastwd: number[];
}

export interface DasRoutines {
  /** Creates a DAS file with `ncomr` comment records. The file appears at `dascls` or `daswbr`. */
  dasonw(fname: FileLocation, ftype: string, ifname: string, ncomr: number): Promise<number>;
  /** Opens a DAS file for reading. */
  dasopr(fname: FileLocation): Promise<number>;
  /** Opens a DAS file for writing. */
  dasopw(fname: FileLocation): Promise<number>;
  /** Creates a scratch file, which is gone once it is closed. */
  dasops(): Promise<number>;
  /** Closes a file, and puts it in place if it was written. */
  dascls(handle: number): Promise<void>;
  /** Puts the file in place as it stands, unsegregated. */
  daswbr(handle: number): Promise<void>;
  /** Closes, discarding all changes since the last `daswbr`. */
  dasllc(handle: number): Promise<void>;
  /** The name under which the file was opened. */
  dashfn(handle: number): string;
  /** The fields of the file record. */
  dasrfr(handle: number): Promise<{ idword: string; ifname: string } & DasCounts>;
  /** The counts of the file record, and where each array ends. */
  dashfs(handle: number): Promise<DasFileSummary>;
  /** The last address in use in each array. */
  daslla(handle: number): Promise<{ lastc: number; lastd: number; lasti: number }>;
  /** Appends integers. */
  dasadi(handle: number, data: ArrayLike<number>): Promise<void>;
  /** Appends doubles. */
  dasadd(handle: number, data: ArrayLike<number>): Promise<void>;
  /** Appends characters. */
  dasadc(handle: number, data: Text): Promise<void>;
  /** Appends `n` bytes, from positions `bpos` to `epos` of one string after another. */
  dasadc(handle: number, n: number, bpos: number, epos: number, data: readonly Text[]): Promise<void>;
  /** The integers from `first` to `last`. Addresses count from 1. */
  dasrdi(handle: number, first: number, last: number): Promise<number[]>;
  /** The doubles from `first` to `last`. */
  dasrdd(handle: number, first: number, last: number): Promise<number[]>;
  /** The characters from `first` to `last`. */
  dasrdc(handle: number, first: number, last: number): Promise<string>;
  /** Deals the bytes out to positions `bpos` to `epos` of copies of the strings in `data`, or of blank ones. */
  dasrdc(
    handle: number,
    first: number,
    last: number,
    bpos: number,
    epos: number,
    data?: readonly Text[],
  ): Promise<string[]>;
  /** Overwrites the integers from `first` to `last`. */
  dasudi(handle: number, first: number, last: number, data: ArrayLike<number>): Promise<void>;
  /** Overwrites the doubles from `first` to `last`. */
  dasudd(handle: number, first: number, last: number, data: ArrayLike<number>): Promise<void>;
  /** Overwrites the characters from `first` to `last`. */
  dasudc(handle: number, first: number, last: number, data: Text): Promise<void>;
  dasudc(handle: number, first: number, last: number, bpos: number, epos: number, data: readonly Text[]): Promise<void>;
  /** Appends lines to the comments. */
  dasac(handle: number, lines: readonly string[]): Promise<void>;
  /** All the comment lines. */
  dasec(handle: number): Promise<string[]>;
  /** The next `bufsiz` lines. After `done`, it starts over. */
  dasec(handle: number, bufsiz: number): Promise<{ lines: string[]; done: boolean }>;
  /** Deletes all comments. */
  dasdc(handle: number): Promise<void>;
}

/** More than a JavaScript array or string is sure to hold. */
const MAX_READ = 2 ** 26;

type Values = ArrayLike<number> | string;
const asGiven = (values: Values): Values => values;

function countsOf({ counts }: FileRecord): DasCounts {
  const { reservedRecords, reservedChars, commentRecords, commentChars } = counts;
  return { nresvr: reservedRecords, nresvc: reservedChars, ncomr: commentRecords, ncomc: commentChars };
}

export function dasRoutines(handles: Handles): DasRoutines {
  /** The first record of each file that `dasonw` made and that is not on disk yet. */
  const unwritten = new WeakMap<object, FileRecord>();

  async function change<A>(handle: number, argument: A, work: (file: OpenFile, argument: A) => unknown): Promise<void> {
    const file = handles.get(handle);
    await file.runOn(argument, async (own) => {
      await work(file, own);
      file.comments = undefined;
      file.forgetDescriptors();
    });
  }

  const append = <A>(handle: number, type: ArrayCode, argument: A, values: (argument: A) => Values): Promise<void> =>
    change(handle, argument, ({ draft }, own) => appendRange(draft, type, toUnits(draft.name, type, values(own))));

  /** As in CSPICE, the arguments are checked before the right to write. */
  const update = <A>(
    handle: number,
    type: ArrayCode,
    first: number,
    last: number,
    argument: A,
    values: (argument: A) => Values,
  ): Promise<void> =>
    change(handle, argument, (file, own) => {
      for (const end of [first, last]) checkRange(file.store, type, end, end, 'SPICE(INVALIDADDRESS)');
      const given = values(own);
      if (first > last) return undefined;
      const units = toUnits(file.name, type, given);
      if (units.length <= last - first) {
        throw invalidArgument(`${units.length} values cannot fill addresses ${first} to ${last}`, { file: file.name });
      }
      return updateRange(file.draft, type, first, units.subarray(0, last - first + 1));
    });

  async function read<T extends ArrayCode>(handle: number, type: T, first: number, last: number): Promise<Units<T>> {
    const file = handles.get(handle, 'SPICE(INVALIDHANDLE)');
    return file.run(() => {
      checkRange(file.store, type, first, last, 'SPICE(DASNOSUCHADDRESS)');
      if (last - first < MAX_READ) return readRange(file.store, type, first, last);
      throw new EkError('EKERNEL(LIMIT)', `read more than ${MAX_READ} values at once with ekernel/das`, {
        file: file.name,
      });
    });
  }

  type Substrings = [bpos: number, epos: number, data: readonly Text[]];

  return {
    async dasonw(fname, ftype, ifname, ncomr) {
      const type = checkText('the file type', ftype).replace(/^ +/, '').slice(0, 4);
      if (type === '') throw new EkError('SPICE(BLANKFILETYPE)', 'the file type is blank');
      if (/[^ -~]/.test(type)) throw new EkError('SPICE(ILLEGALCHARACTER)', 'the file type must be printable ASCII');
      const header = newHeader(type, ifname, checkNotNegative('the number of comment records', ncomr));
      const handle = await handles.create(fname, header, 'das');
      unwritten.set(handles.get(handle), header);
      return handle;
    },
    dasopr: (fname) => handles.openToRead(fname, 'das'),
    dasopw: (fname) => handles.openToWrite(fname, 'das'),
    dasops: () => handles.createScratch(scratchHeader(), 'das'),
    dascls: (handle) => closeFile(handles, handle),
    async daswbr(handle) {
      const file = handles.get(handle);
      await file.run(async () => {
        if (file.draft.changed && file.fname) await file.draft.publish('appended');
        unwritten.delete(file);
      });
    },
    dasllc: (handle) =>
      handles.closing(
        handles.close(handle, async (file) => {
          const header = unwritten.get(file);
          if (!header) return;
          // In CSPICE, the empty file has been there since `dasonw`.
          await file.close();
          await (await Draft.create(file.origin, header)).commit('appended');
        }),
      ),

    dashfn: (handle) => handles.get(handle).fname,
    async dasrfr(handle) {
      const file = handles.get(handle, 'SPICE(NOSUCHHANDLE)');
      const header = await file.run(() => file.store.header);
      return { idword: header.idWord, ifname: header.internalName, ...countsOf(header) };
    },
    async dashfs(handle) {
      const file = handles.get(handle);
      return file.run(() => {
        const { header, layout } = file.store;
        const [lastrc, lastwd] = [
          [0, 0, 0],
          [0, 0, 0],
        ];
        let [record, word] = [0, 0];
        for (const part of layout.walk()) {
          if ('type' in part) [lastrc[part.type], lastwd[part.type]] = [record, ++word];
          else [record, word] = [header.firstDirectory + part.place, 9];
        }
        const free = header.firstDirectory + layout.recordCount;
        return { ...countsOf(header), free, lastla: [...layout.lastAddress], lastrc, lastwd };
      });
    },
    async daslla(handle) {
      const file = handles.get(handle);
      const [lastc, lastd, lasti] = await file.run(() => [...file.store.layout.lastAddress]);
      return { lastc, lastd, lasti };
    },

    dasadi: (handle, data) => append(handle, INT, data, asGiven),
    dasadd: (handle, data) => append(handle, DOUBLE, data, asGiven),
    async dasadc(handle: number, ...rest: [Text] | [count: number, ...Substrings]) {
      if (rest.length !== 1) checkHasData('dasadc', rest[3]);
      await append(handle, CHAR, rest, (own) => (own.length === 1 ? own[0] : gather('dasadc', ...own)));
    },
    dasrdi: async (handle, first, last) => Array.from(await read(handle, INT, first, last)),
    dasrdd: async (handle, first, last) => Array.from(await read(handle, DOUBLE, first, last)),
    dasrdc: (async (handle: number, first: number, last: number, ...rest: Substrings | []) => {
      const own = copyOf(rest);
      const bytes = await read(handle, CHAR, first, last);
      return own.length === 0 ? decodeText(bytes) : scatter(bytes, ...own);
    }) as DasRoutines['dasrdc'],
    dasudi: (handle, first, last, data) => update(handle, INT, first, last, data, asGiven),
    dasudd: (handle, first, last, data) => update(handle, DOUBLE, first, last, data, asGiven),
    async dasudc(handle: number, first: number, last: number, ...rest: Substrings | [Text]) {
      if (rest.length !== 1) checkHasData('dasudc', rest[2]);
      await update(handle, CHAR, first, last, rest, (own) =>
        own.length === 1 ? own[0] : gather('dasudc', last - first + 1, ...own),
      );
    },

    dasac: (handle, lines) =>
      change(handle, lines, ({ draft }, own) => {
        const text = encodeComments(draft.name, own);
        if (text.length === 0) throw invalidArgument('there are no comment lines to add', { file: draft.name });
        draft.addComments(text);
      }),
    dasec: (async (handle: number, bufsiz?: number) => {
      const file = handles.get(handle);
      if (bufsiz !== undefined && checkInteger('bufsiz', bufsiz) < 1)
        throw invalidArgument('bufsiz must be at least 1');
      return file.run(async () => {
        if (bufsiz === undefined) return decodeComments(await file.store.commentBytes());
        const { lines, next } = file.comments ?? { lines: decodeComments(await file.store.commentBytes()), next: 0 };
        const done = next + bufsiz >= lines.length;
        file.comments = done ? undefined : { lines, next: next + bufsiz };
        return { lines: lines.slice(next, next + bufsiz), done };
      });
    }) as DasRoutines['dasec'],
    dasdc: (handle) => change(handle, undefined, ({ draft }) => draft.deleteComments()),
  };
}
